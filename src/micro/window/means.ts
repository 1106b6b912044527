// The Voigt and Reuss means of a medium over a box, ⟨a⟩ and ⟨a⁻¹⟩⁻¹, between which every window's tensor lies.
import { product, range, stridesOf, sum } from "../../base/arrays.ts";
import { type Matrix, matrixOf, symmetricInverse, symmetrise, weightedSum } from "../../linalg/dense.ts";
import type { Box, Medium } from "../medium/medium.ts";

export type Mean = "arithmetic" | "harmonic";

const GAUSS_OFFSETS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

/** Each modulus at the points where the box's elements take it, with the slow variable held at `at`. */
function moduliOver(medium: Medium, { origin, size, cells }: Box, at: readonly number[]): Float64Array[] {
  const offsets = medium.pointsPerElement === 1 ? [0.5] : GAUSS_OFFSETS;
  const lines = cells.map((count, axis) =>
    medium.dependence[axis].fast
      ? range(count).flatMap((i) => offsets.map((offset) => origin[axis] + (size[axis] * (i + offset)) / count))
      : [origin[axis]],
  );
  const shape = lines.map(({ length }) => length);
  const strides = stridesOf(shape);
  const y = lines.map((line, axis) =>
    new Float64Array(product(shape)).map((_, point) => line[Math.floor(point / strides[axis]) % line.length]),
  );
  return medium.moduliAt(
    y,
    at.map((x) => new Float64Array(y[0].length).fill(x)),
  );
}

/** Gauss-Jordan in place, which needs no pivoting since the matrix is positive definite. */
function invert(a: Float64Array, n: number): void {
  for (let k = 0; k < n; k++) {
    const pivot = 1 / a[k * n + k];
    a[k * n + k] = 1;
    for (let j = 0; j < n; j++) a[k * n + j] *= pivot;
    for (let i = 0; i < n; i++) {
      if (i === k) continue;
      const factor = a[i * n + k];
      a[i * n + k] = 0;
      for (let j = 0; j < n; j++) a[i * n + j] -= factor * a[k * n + j];
    }
  }
}

function meanInverse(basis: readonly Matrix[], moduli: readonly Float64Array[]): Matrix {
  const n = basis[0].length;
  const parts = basis.map((part) => Float64Array.from(part.flat()));
  const [tensor, total] = [new Float64Array(n * n), new Float64Array(n * n)];
  const count = moduli[0].length;
  for (let point = 0; point < count; point++) {
    tensor.fill(0);
    for (let k = 0; k < parts.length; k++) for (let i = 0; i < n * n; i++) tensor[i] += moduli[k][point] * parts[k][i];
    invert(tensor, n);
    for (let i = 0; i < n * n; i++) total[i] += tensor[i];
  }
  return matrixOf(n, n, (i, j) => total[i * n + j] / count);
}

/** The harmonic mean of a box with a void in it is zero, and is left undefined. */
export function meanTensor(medium: Medium, box: Box, at: readonly number[], mean: Mean): Matrix | undefined {
  const { basis, isotropic, unsymmetric } = medium.law;
  const moduli = moduliOver(medium, box, at);
  const average = (values: Float64Array): number => sum(values) / values.length;
  if (mean === "arithmetic") return weightedSum(basis, moduli.map(average));
  if (moduli[0].includes(0)) return undefined;
  if (unsymmetric) return meanInverse([meanInverse(basis, moduli)], [Float64Array.of(1)]);
  if (!isotropic) return symmetricInverse(symmetrise(meanInverse(basis, moduli)));
  return weightedSum(
    basis,
    moduli.map((values) => 1 / average(values.map((value) => 1 / value))),
  );
}
