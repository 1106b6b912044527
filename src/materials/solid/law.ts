/**
 * A material with memory, at one point. It keeps no state of its own: the history of a point is `historySize` numbers
 * in the caller's arrays, all zero at first. The first of them is the equivalent plastic strain.
 */
export interface SolidLaw {
  /** The length of its strain and stress. */
  readonly size: number;
  readonly historySize: number;
  /** Its stress is a function of the strain alone, and not a linear one. Any history is only a first guess. */
  readonly nonlinearElastic?: boolean;
  /** The von Mises stress of the last response. */
  readonly intensity: number;
  /**
   * Writes the stress and the row-major algorithmic tangent of the point's strain, and its history after the step.
   * Says whether the response is other than that of the linear elastic material. A strain out of range gives NaN.
   */
  respond(point: LawPoint): boolean;
}

export function hasHistory({ historySize, nonlinearElastic }: SolidLaw): boolean {
  return historySize > 0 && !nonlinearElastic;
}

/** Where a law reads and writes. */
export interface LawPoint {
  strain: Float64Array;
  stress: Float64Array;
  tangent: Float64Array;
  /** The point's number in those three. */
  index: number;
  committed: Float64Array;
  trial: Float64Array;
  /** Where its history starts in those two. */
  historyAt: number;
}

/** Room for one point. */
export function lawPoint(size: number, historySize = 0): LawPoint {
  return {
    strain: new Float64Array(size),
    stress: new Float64Array(size),
    tangent: new Float64Array(size * size),
    index: 0,
    committed: new Float64Array(historySize),
    trial: new Float64Array(historySize),
    historyAt: 0,
  };
}

/** Lets the point of a wrapped law use the history of the wrapper's. */
export function shareHistory(inner: LawPoint, { committed, trial, historyAt }: LawPoint): void {
  inner.committed = committed;
  inner.trial = trial;
  inner.historyAt = historyAt;
}

/**
 * The rows of a small strain, with engineering shear: 3 for (11, 22, 12) with ε₃₃ = 0, 4 for (11, 22, 12, 33), and 6
 * for (11, 22, 33, 23, 13, 12).
 */
export type StrainRows = 3 | 4 | 6;

/** 1 for each normal component of the full tensor, and 0 for each shear. */
export function normalsOf(rows: number): Float64Array {
  return rows === 6 ? Float64Array.of(1, 1, 1, 0, 0, 0) : Float64Array.of(1, 1, 0, 1);
}

/** σ = C ε for any tensor. Rows that the tensor lacks carry no stress. */
export class LinearLaw implements SolidLaw {
  readonly size: StrainRows;
  readonly historySize = 0;
  intensity = 0;
  private readonly tensor: Float64Array;
  private readonly normals: Float64Array;

  constructor(size: StrainRows, tensor: ArrayLike<number>) {
    const given = Math.sqrt(tensor.length);
    this.size = size;
    this.normals = normalsOf(size);
    this.tensor = new Float64Array(size * size);
    for (let i = 0; i < given; i++) for (let j = 0; j < given; j++) this.tensor[i * size + j] = tensor[i * given + j];
  }

  respond({ strain, stress, tangent, index }: LawPoint): boolean {
    const { size, tensor, normals } = this;
    const at = index * size;
    let trace = 0;
    let squared = 0;
    for (let i = 0; i < size; i++) {
      let total = 0;
      for (let j = 0; j < size; j++) {
        total += tensor[i * size + j] * strain[at + j];
        tangent[(at + i) * size + j] = tensor[i * size + j];
      }
      stress[at + i] = total;
      trace += normals[i] * total;
      squared += (2 - normals[i]) * total * total;
    }
    this.intensity = Math.sqrt(Math.max(0, 1.5 * squared - 0.5 * trace * trace));
    return false;
  }
}

/** The row-major tangent of a law at rest. */
export function elasticTangent(law: SolidLaw): Float64Array {
  const point = lawPoint(law.size, law.historySize);
  law.respond(point);
  return point.tangent;
}
