// The linear system at any penalty: its solution, whether it is stable, and by how much.
import { extent } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { tridiagonalEigenbasis } from "../../linalg/eigenbasis.ts";
import { SparseCholesky } from "../../linalg/sparse/cholesky.ts";
import { SparseLdl } from "../../linalg/sparse/general.ts";
import { multiplySparse } from "../../linalg/sparse/pattern.ts";
import type { SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import { type Forms, matrixAt } from "./forms.ts";

const LANCZOS_STEPS = 40;

export interface Outcome {
  rise: Float64Array;
  relativeError: number;
  /** False if Cholesky's method failed. */
  definite: boolean;
  /** The number of negative eigenvalues. */
  unstableModes: number;
}

const lengthOf = (vector: Float64Array): number => Math.max(...extent(vector).map(Math.abs));

/** The ordering and the room for the factors are shared by all materials and penalties. */
export class PenalisedSystem {
  private readonly arena: Arena;
  private readonly symbolic: SymbolicFactor;
  private readonly cholesky: SparseCholesky;
  private indefinite: SparseLdl | undefined;

  constructor(arena: Arena, symbolic: SymbolicFactor) {
    this.arena = arena;
    this.symbolic = symbolic;
    this.cholesky = new SparseCholesky(arena, symbolic);
  }

  /** The first unknown at which Cholesky's method fails; none if the matrix is positive definite. */
  breakdownAt(forms: Forms, alpha: number): number | undefined {
    return this.factor(matrixAt(forms, alpha));
  }

  solve(forms: Forms, alpha: number): Outcome {
    const matrix = matrixAt(forms, alpha);
    const load = forms.load.map((own, i) => own + alpha * forms.penaltyLoad[i]);
    const rise = load.slice();
    if (this.factor(matrix) !== undefined) {
      const ldl = (this.indefinite ??= new SparseLdl(this.arena, this.symbolic));
      ldl.factor(matrix);
      const { converged } = ldl.solve(rise);
      return { rise, relativeError: Number(!converged), definite: false, unstableModes: ldl.negativeCount() };
    }
    this.cholesky.solve(rise);
    // A second round gauges the rounding.
    const change = new Float64Array(load.length);
    multiplySparse(change, this.symbolic.pattern, matrix, rise);
    for (let i = 0; i < change.length; i++) change[i] = load[i] - change[i];
    this.cholesky.solve(change);
    for (let i = 0; i < change.length; i++) rise[i] += change[i];
    return { rise, relativeError: lengthOf(change) / (lengthOf(rise) || 1), definite: true, unstableModes: 0 };
  }

  /**
   * The least B(v, v) / ‖v‖², where the norm has the energy within the elements and the penalised jumps. It is negative
   * below the threshold and tends to 1 with α. By Lanczos's method on the consistency terms, so it errs upwards.
   */
  leastEigenvalue({ bulk, consistency, penalty }: Forms, alpha: number): number {
    const { pattern } = this.symbolic;
    if (this.factor(bulk.map((own, at) => own + alpha * penalty[at])) !== undefined) return NaN;
    // Each Lanczos vector v is known by its image under the norm's matrix.
    const random = uniformNumbers(1);
    let image = new Float64Array(pattern.size).map(() => random() - 0.5);
    let before = new Float64Array(pattern.size);
    const [v, next] = [before.slice(), before.slice()];
    const [diagonal, norms]: number[][] = [[], []];
    while (diagonal.length < LANCZOS_STEPS) {
      v.set(image);
      this.cholesky.solve(v);
      const norm = Math.sqrt(inner(v, image));
      if (!(norm > (diagonal.length > 0 ? 1e-9 : 0))) break;
      for (let i = 0; i < v.length; i++) {
        v[i] /= norm;
        image[i] /= norm;
      }
      multiplySparse(next, pattern, consistency, v);
      const own = inner(next, v);
      for (let i = 0; i < v.length; i++) before[i] = next[i] - own * image[i] - norm * before[i];
      [image, before] = [before, image];
      diagonal.push(own);
      norms.push(norm);
    }
    return 1 - extent(tridiagonalEigenbasis(diagonal, norms.slice(1)).values)[1];
  }

  private factor(matrix: Float64Array): number | undefined {
    this.cholesky.factor(matrix);
    return this.cholesky.droppedUnknowns()[0];
  }
}
