// Small dense matrices, as arrays of rows: tensors and their kin, never anything of the size of a mesh.
import { range } from "../base/arrays.ts";

export type Matrix = number[][];

export function matrixOf(rows: number, columns: number, entry: (i: number, j: number) => number): Matrix {
  const matrix: Matrix = [];
  for (let i = 0; i < rows; i++) {
    const row: number[] = [];
    for (let j = 0; j < columns; j++) row.push(entry(i, j));
    matrix.push(row);
  }
  return matrix;
}

export function identity(size: number): Matrix {
  return matrixOf(size, size, (i, j) => (i === j ? 1 : 0));
}

export function inner(u: ArrayLike<number>, v: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < u.length; i++) total += u[i] * v[i];
  return total;
}

export function applyMatrix(a: Matrix, v: ArrayLike<number>): number[] {
  return a.map((row) => inner(row, v));
}

export function quadraticForm(a: Matrix, v: ArrayLike<number>): number {
  return inner(v, applyMatrix(a, v));
}

export function transpose(a: Matrix): Matrix {
  return matrixOf(a[0].length, a.length, (i, j) => a[j][i]);
}

export function multiply(a: Matrix, b: Matrix): Matrix {
  const columns = transpose(b);
  return a.map((row) => applyMatrix(columns, row));
}

export function symmetrise(a: Matrix): Matrix {
  return matrixOf(a.length, a.length, (i, j) => (a[i][j] + a[j][i]) / 2);
}

/** Σ weights[k] · matrices[k] */
export function weightedSum(matrices: readonly Matrix[], weights: ArrayLike<number>): Matrix {
  return matrixOf(matrices[0].length, matrices[0][0].length, (i, j) =>
    matrices.reduce((total, matrix, k) => total + weights[k] * matrix[i][j], 0),
  );
}

export function frobenius(a: Matrix): number {
  return Math.hypot(...a.flat());
}

export function frobeniusDistance(a: Matrix, b: Matrix): number {
  return frobenius(weightedSum([a, b], [1, -1]));
}

export interface Spectrum {
  /** In rising order. */
  values: number[];
  /** `vectors[k]` has unit length and belongs to `values[k]`. */
  vectors: Matrix;
}

function rotate(u: number[], v: number[], cosine: number, sine: number): void {
  for (let k = 0; k < u.length; k++) {
    const first = u[k];
    u[k] = cosine * first - sine * v[k];
    v[k] = sine * first + cosine * v[k];
  }
}

/** By cyclic Jacobi rotations, which keep small eigenvalues accurate. */
export function symmetricSpectrum(matrix: Matrix): Spectrum {
  const size = matrix.length;
  const a = matrix.map((row) => [...row]);
  const vectors = identity(size);
  for (let sweep = 0, turned = true; turned && sweep < 50; sweep++) {
    turned = false;
    for (let p = 0; p < size; p++) {
      for (let q = p + 1; q < size; q++) {
        if (!(Math.abs(a[p][q]) > 1e-17 * Math.sqrt(Math.abs(a[p][p])) * Math.sqrt(Math.abs(a[q][q])))) continue;
        turned = true;
        const cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        const tangent = (cotangent < 0 ? -1 : 1) / (Math.abs(cotangent) + Math.hypot(cotangent, 1));
        const cosine = 1 / Math.hypot(tangent, 1);
        const sine = tangent * cosine;
        rotate(a[p], a[q], cosine, sine);
        rotate(vectors[p], vectors[q], cosine, sine);
        for (const row of a) [row[p], row[q]] = [cosine * row[p] - sine * row[q], sine * row[p] + cosine * row[q]];
        a[p][q] = a[q][p] = 0;
      }
    }
  }
  const order = range(size).toSorted((i, j) => a[i][i] - a[j][j]);
  return { values: order.map((k) => a[k][k]), vectors: order.map((k) => vectors[k]) };
}

/** Σ f(λ) v vᵀ over the spectrum. */
export function spectralFunction({ values, vectors }: Spectrum, f: (value: number) => number): Matrix {
  const mapped = values.map(f);
  return matrixOf(values.length, values.length, (i, j) =>
    vectors.reduce((total, vector, k) => total + mapped[k] * (vector[i] * vector[j]), 0),
  );
}

export function symmetricInverse(a: Matrix): Matrix {
  return spectralFunction(symmetricSpectrum(a), (value) => 1 / value);
}
