import { range } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { ConstrainedSystem, withCopies } from "../../fem/constrained-system.ts";
import type { Space } from "../../fem/space.ts";
import { type Arena, doublesAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { inner } from "../../linalg/dense.ts";
import { multiplySparse, type Pattern } from "../../linalg/sparse/pattern.ts";
import { SlicedMatrix } from "../../linalg/sparse/sliced.ts";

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
  private readonly arena: Arena;
  private readonly stiffness: SlicedMatrix;
  /** The inverse of a diagonal M; or else ones, and its factor. */
  private readonly scale: Address;
  private readonly factor: ConstrainedSystem | undefined;
  private greatest: number | undefined;

  constructor(arena: Arena, matrices: WaveMatrices) {
    const { space, pattern, mass, stiffness, fixed } = matrices;
    const diagonal = soleDiagonal(pattern, mass);
    this.arena = arena;
    this.matrices = matrices;
    this.held = new Int32Array(space.size).map((_, i) => i).filter((i) => fixed[i]);
    this.stiffness = new SlicedMatrix(arena, pattern, stiffness);
    this.factor = diagonal ? undefined : new ConstrainedSystem(arena, space, pattern, fixed);
    this.factor?.factor(mass);
    this.scale = arena.doubles(space.size);
    const scale = this.view(this.scale);
    withCopies(space, fixed).forEach((still, i) => (scale[i] = still ? 0 : 1 / (diagonal?.[i] ?? 1)));
  }

  /** It lasts until the kernels' memory grows. */
  view(vector: Address): Float64Array {
    return doublesAt(vector, this.matrices.space.size);
  }

  times(matrix: "mass" | "stiffness", x: Float64Array, out: Float64Array = new Float64Array(x.length)): Float64Array {
    multiplySparse(out, this.matrices.pattern, this.matrices[matrix], x);
    return out;
  }

  /** out = M⁻¹ (load − A u). The held unknowns take their entries of `driven`, which is zero elsewhere; or else zero. */
  accelerate(out: Address, u: Address, load: Address, driven?: Float64Array): void {
    this.stiffness.residual(out, u, load, this.scale);
    if (this.factor) this.factor.solveInPlace(this.view(out), driven);
    else if (driven) {
      const values = this.view(out);
      for (const i of this.held) values[i] = driven[i];
    }
  }

  /** The longest stable step: Δt² λ < 4 for leap-frog and < 12 at order 4, with λ the greatest eigenvalue of M⁻¹A. */
  stepLimit(order: TimeOrder): number {
    return Math.sqrt((order === 2 ? 4 : 12) / (this.greatest ??= MARGIN * this.powerIteration()));
  }

  private powerIteration(): number {
    const { size } = this.matrices.space;
    const [vector, image, zero] = range(3).map(() => this.arena.doubles(size));
    const [x, work] = [this.view(vector), this.view(image)];
    const next = uniformNumbers(1);
    for (let i = 0; i < size; i++) x[i] = next() - 0.5;
    for (let iteration = 1; iteration < POWER_ITERATIONS; iteration++) {
      this.accelerate(image, vector, zero);
      const norm = kernels.greatestMagnitude(image, 16 * Math.ceil(size / 2));
      if (!(norm > 0)) return 0;
      for (let i = 0; i < size; i++) x[i] = work[i] / norm;
    }
    return inner(x, this.times("stiffness", x, work)) / inner(x, this.times("mass", x, work));
  }
}
