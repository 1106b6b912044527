import { uniformNumbers } from "../../base/random.ts";
import { ConstrainedSystem, withCopies } from "../../fem/constrained-system.ts";
import type { Space } from "../../fem/space.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { multiplySparse, type Pattern } from "../../linalg/sparse/pattern.ts";

/** The order in time: 2 is leap-frog, and 4 the modified-equation scheme. */
export type TimeOrder = 2 | 4;

export interface WaveMatrices {
  space: Space;
  pattern: Pattern;
  mass: Float64Array;
  stiffness: Float64Array;
  fixed: Uint8Array;
}

const POWER_ITERATIONS = 60;
/** The power iteration nears the greatest eigenvalue from below. */
const MARGIN = 1.05;

/** The diagonal of a matrix, if it has no other entries. */
function soleDiagonal({ size, rowStart, columns }: Pattern, matrix: Float64Array): Float64Array | undefined {
  const diagonal = new Float64Array(size);
  for (let row = 0; row < size; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (columns[at] === row) diagonal[row] = matrix[at];
      else if (matrix[at] !== 0) return undefined;
    }
  }
  return diagonal;
}

/** M U″ + A U = F, with M factored once, or inverted if it is diagonal. */
export class WaveSystem {
  readonly matrices: WaveMatrices;
  /** The unknowns whose values are prescribed. */
  readonly held: Int32Array;
  private readonly inverse: Float64Array | ConstrainedSystem;
  private greatest: number | undefined;

  constructor(arena: Arena, matrices: WaveMatrices) {
    const { space, pattern, mass, fixed } = matrices;
    const still = withCopies(space, fixed);
    const diagonal = soleDiagonal(pattern, mass);
    this.matrices = matrices;
    this.held = new Int32Array(space.size).map((_, i) => i).filter((i) => fixed[i]);
    this.inverse =
      diagonal?.map((entry, i) => (still[i] ? 0 : 1 / entry)) ?? new ConstrainedSystem(arena, space, pattern, fixed);
    if (this.inverse instanceof ConstrainedSystem) this.inverse.factor(mass);
  }

  /** Whether a step needs no solve. */
  get explicit(): boolean {
    return this.inverse instanceof Float64Array;
  }

  times(matrix: "mass" | "stiffness", x: Float64Array, out: Float64Array = new Float64Array(x.length)): Float64Array {
    multiplySparse(out, this.matrices.pattern, this.matrices[matrix], x);
    return out;
  }

  /** out = M⁻¹ (load − A u). The held unknowns take their entries of `driven`, which is zero elsewhere; or else zero. */
  accelerate(out: Float64Array, u: Float64Array, load: Float64Array, driven?: Float64Array): void {
    const { inverse, held } = this;
    this.times("stiffness", u, out);
    if (inverse instanceof Float64Array) {
      for (let i = 0; i < out.length; i++) out[i] = inverse[i] * (load[i] - out[i]);
      if (driven) for (const i of held) out[i] = driven[i];
      return;
    }
    for (let i = 0; i < out.length; i++) out[i] = load[i] - out[i];
    inverse.solveInPlace(out, driven);
  }

  /** The longest stable step: Δt² λ < 4 for leap-frog and < 12 at order 4, with λ the greatest eigenvalue of M⁻¹A. */
  stepLimit(order: TimeOrder): number {
    return Math.sqrt((order === 2 ? 4 : 12) / (this.greatest ??= MARGIN * this.powerIteration()));
  }

  private powerIteration(): number {
    const { size } = this.matrices.space;
    const [zero, work] = [new Float64Array(size), new Float64Array(size)];
    const next = uniformNumbers(1);
    const x = zero.map(() => next() - 0.5);
    let quotient = 0;
    for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
      const norm = Math.sqrt(inner(x, this.times("mass", x, work)));
      if (!(norm > 0)) return 0;
      for (let i = 0; i < size; i++) x[i] /= norm;
      if (iteration === POWER_ITERATIONS - 1) quotient = inner(x, this.times("stiffness", x, work));
      this.accelerate(work, x, zero);
      x.set(work);
    }
    return quotient;
  }
}
