// From strains, stresses and tangents to numbers of order one (Eivazi et al. 2023, Eqs. 67 and 68).
import { range } from "../../base/arrays.ts";
import type { Samples } from "./samples.ts";
import type { Scale } from "./shape.ts";

/** A column that hardly varies, such as a linear cell's tangent, would else have its rounding errors learned. */
const LEAST_DEVIATION = 1e-7;

export function scaleOf(rows: Float64Array, width: number): Scale {
  const count = rows.length / width;
  const meanOf = (column: number, of: (value: number) => number): number => {
    let total = 0;
    for (let at = column; at < rows.length; at += width) total += of(rows[at]);
    return total / count;
  };
  const least = LEAST_DEVIATION * rows.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  const mean = range(width).map((column) => meanOf(column, (value) => value));
  const variances = mean.map((own, column) => meanOf(column, (value) => (value - own) ** 2));
  return { mean, deviation: variances.map((variance) => Math.max(least, Math.sqrt(variance))) };
}

export function scaled(rows: Float64Array, { mean, deviation }: Scale): Float64Array {
  return rows.map((value, at) => (value - mean[at % mean.length]) / deviation[at % mean.length]);
}

/** J_ij = C_ij s_E,j / s_T,i, the Jacobian of the scaled stress by the scaled strain. */
export function scaledJacobians(tangents: Float64Array, strain: Scale, stress: Scale): Float64Array {
  const size = strain.mean.length;
  return tangents.map((C, at) => (C * strain.deviation[at % size]) / stress.deviation[Math.floor(at / size) % size]);
}

/**
 * Reflects the normal components of one vector, so that the first is their mean and the others are deviatoric. Done
 * twice, it changes nothing. A stiff bulk modulus then no longer hides the error of the deviatoric stress.
 */
function reflect(all: Float64Array, first: number, stride: number, normals: number): void {
  const share = 1 / Math.sqrt(normals);
  let along = 0;
  for (let i = 0; i < normals; i++) along += share * all[first + i * stride];
  const shift = (along - all[first]) / (1 - share);
  for (let i = 1; i < normals; i++) all[first + i * stride] -= share * shift;
  all[first] = along;
}

/** In place, for strains or stresses by point. */
export function reflectVectors(vectors: Float64Array, size: number): void {
  for (let at = 0; at < vectors.length; at += size) reflect(vectors, at, 1, size === 3 ? 2 : 3);
}

export function reflectTangents(tangents: Float64Array, size: number): void {
  reflectVectors(tangents, size);
  for (let at = 0; at < tangents.length; at += size * size)
    for (let j = 0; j < size; j++) reflect(tangents, at + j, size, size === 3 ? 2 : 3);
}

export function reflected(samples: Samples): Samples {
  const copy = structuredClone(samples);
  reflectVectors(copy.strain, copy.size);
  reflectVectors(copy.stress, copy.size);
  reflectTangents(copy.tangent, copy.size);
  return copy;
}
