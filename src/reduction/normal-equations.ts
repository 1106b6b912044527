// The small least-squares problem of `petrov-galerkin.ts`.

/** The place of entry (row, column ≤ row) in a lower triangle that is stored by rows. */
export function packed(row: number, column: number): number {
  return (row * (row + 1)) / 2 + column;
}

/** The Θ_q Θ_r with r ≤ q, from `start` on. */
export function writePairs(pairs: Float64Array, theta: Float64Array, start = 0): void {
  for (let q = 0, at = start; q < theta.length; q++) for (let r = 0; r <= q; r++) pairs[at++] = theta[q] * theta[r];
}

/** A pivot below this share of its diagonal entry is rounding, and its function is left out. */
const PIVOT_FLOOR = 1e-14;

export class NormalEquations {
  /** After `solve`, the α of Â α = Ĝ. */
  readonly amounts: Float64Array;
  /** Cholesky's, with reciprocals on its diagonal. */
  private readonly factor: Float64Array;

  constructor(most: number) {
    this.amounts = new Float64Array(most);
    this.factor = new Float64Array(packed(most, 0));
  }

  /** `matrix` is packed, with the load in row and column 0. Returns the residual's norm with the first `size` functions. */
  solve(matrix: Float64Array, size: number): number {
    const { factor: L, amounts: z } = this;
    let squared = matrix[0];
    for (let i = 0, row = 0; i < size; row += ++i) {
      const given = packed(i + 1, 0);
      let load = matrix[given];
      for (let j = 0, other = 0; j <= i; other += ++j) {
        let entry = matrix[given + 1 + j];
        for (let k = 0; k < j; k++) entry -= L[row + k] * L[other + k];
        if (j < i) load -= (L[row + j] = entry * L[other + j]) * z[j];
        else L[row + i] = entry > PIVOT_FLOOR * matrix[given + 1 + i] ? 1 / Math.sqrt(entry) : 0;
      }
      z[i] = load * L[row + i];
      squared -= z[i] * z[i];
    }
    for (let i = size - 1; i >= 0; i--) {
      const row = packed(i, 0);
      z[i] *= L[row + i];
      for (let j = 0; j < i; j++) z[j] -= L[row + j] * z[i];
    }
    return Math.sqrt(Math.max(0, squared));
  }
}
