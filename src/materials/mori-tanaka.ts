// The estimate of Mori and Tanaka (1973) in the form of Benveniste (1987), for ellipsoids in any matrix.
import { extent, filled, range, sum } from "../base/arrays.ts";
import { gaussRule } from "../fem/quadrature.ts";
import { cubeOf } from "../geometry/cells.ts";
import { identity, type Matrix, matrixOf, multiply, symmetricSpectrum, symmetrise } from "../linalg/dense.ts";
import { weightedSum } from "../linalg/dense.ts";
import { anisotropy } from "./constants.ts";
import type { Physics } from "./laws.ts";

export interface Ellipsoid {
  /** One per axis. Only their ratios matter; a fibre has one that is infinite, and a layer all but one. */
  radii: number[];
  /** Row k is the direction of radius k. */
  axes: Matrix;
}

export interface Inclusions {
  fraction: number;
  /** Zero for voids. */
  tensor: Matrix;
  shape: Ellipsoid;
}

/** The most directions along one angle, on a circle and on a sphere. */
const MAX_DIRECTIONS = { 2: 20_000, 3: 200 };

/** By Gauss-Jordan elimination with row pivoting. */
function inverse(matrix: Matrix): Matrix {
  const size = matrix.length;
  const rows = matrixOf(size, 2 * size, (i, j) => (j < size ? matrix[i][j] : Number(j - size === i)));
  for (let k = 0; k < size; k++) {
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(rows[i][k]) > Math.abs(rows[k][k])) [rows[i], rows[k]] = [rows[k], rows[i]];
    }
    for (let j = 2 * size - 1; j >= k; j--) rows[k][j] /= rows[k][k];
    for (let i = 0; i < size; i++) {
      if (i === k) continue;
      for (let j = 2 * size - 1; j >= k; j--) rows[i][j] -= rows[i][k] * rows[k][j];
    }
  }
  return rows.map((row) => row.slice(size));
}

/** A rule for even functions on the unit sphere of 1, 2 or 3 dimensions; its weights are not normalised. */
function sphereRule(dimension: number, wanted: number): { direction: number[]; weight: number }[] {
  if (dimension === 1) return [{ direction: [1], weight: 1 }];
  const count = Math.min(Math.ceil(wanted), MAX_DIRECTIONS[dimension as 2 | 3]);
  const circle = range(count).map((k) => [Math.cos((Math.PI * k) / count), Math.sin((Math.PI * k) / count)]);
  if (dimension === 2) return circle.map((direction) => ({ direction, weight: 1 }));
  const { points, weights } = gaussRule(cubeOf(1), count);
  return range(count).flatMap((k) => {
    const z = 2 * points[k][0] - 1;
    const radius = Math.sqrt(1 - z * z);
    return circle.map(([x, y]) => ({ direction: [radius * x, radius * y, z], weight: weights[k] }));
  });
}

/**
 * Hill's polarisation tensor P = ⟨B (Bᵀ C B)⁻¹ Bᵀ⟩, where B(ξ) gives the strain of a wave along ξ = ζ/radii, and the
 * mean is over unit vectors ζ. The rule is laid halfway between ζ and ξ, so that its size grows only with the root of
 * the aspect ratio.
 */
export function hillTensor(physics: Physics, matrix: Matrix, { radii, axes }: Ellipsoid): Matrix {
  const { size, components, dimension, terms } = physics;
  const bounded = range(dimension).filter((k) => radii[k] < Infinity);
  const [least, greatest] = extent(bounded.map((k) => radii[k]));
  const roots = bounded.map((k) => Math.sqrt(radii[k] / greatest));
  const [softest, stiffest] = extent(symmetricSpectrum(matrix).values);
  const contrast = anisotropy(physics, matrix) < 1e-9 ? 1 : stiffest / softest;

  const hill = matrixOf(size, size, () => 0);
  let total = 0;
  for (const { direction, weight } of sphereRule(bounded.length, 16 * Math.sqrt((contrast * greatest) / least))) {
    const share = weight / Math.hypot(...direction.map((entry, k) => entry * roots[k])) ** bounded.length;
    const wave = filled(dimension, 0);
    for (let k = 0; k < bounded.length; k++) {
      for (let axis = 0; axis < dimension; axis++) wave[axis] += (axes[bounded[k]][axis] * direction[k]) / roots[k];
    }
    const acoustic = matrixOf(components, components, () => 0);
    for (const a of terms) {
      for (const b of terms) acoustic[a.component][b.component] += wave[a.axis] * matrix[a.row][b.row] * wave[b.axis];
    }
    const green = inverse(acoustic);
    for (const a of terms) {
      for (const b of terms)
        hill[a.row][b.row] += share * wave[a.axis] * green[a.component][b.component] * wave[b.axis];
    }
    total += share;
  }
  return weightedSum([hill], [1 / total]);
}

/**
 * C = ⟨C A⟩ ⟨A⟩⁻¹, where A = (I + P (C − C₀))⁻¹ is the strain in a lone inclusion. The matrix takes the volume that the
 * inclusions leave. Inclusions of both different materials and different shapes give an unsymmetric tensor, of which
 * this is the symmetric part. The entries are not finite where the estimate breaks down.
 */
export function moriTanaka(physics: Physics, matrix: Matrix, families: readonly Inclusions[]): Matrix {
  const unit = identity(physics.size);
  const hillTensors = new Map<string, Matrix>();
  const strains = families.map(({ tensor, shape }) => {
    const key = String([shape.radii.map((radius) => radius / Math.min(...shape.radii)), shape.axes]);
    if (!hillTensors.has(key)) hillTensors.set(key, hillTensor(physics, matrix, shape));
    const jump = weightedSum([tensor, matrix], [1, -1]);
    return inverse(weightedSum([unit, multiply(hillTensors.get(key)!, jump)], [1, 1]));
  });
  const fractions = families.map(({ fraction }) => fraction);
  const shares = [1 - sum(fractions), ...fractions];
  const stresses = families.map(({ tensor }, k) => multiply(tensor, strains[k]));
  const [stress, strain] = [weightedSum([matrix, ...stresses], shares), weightedSum([unit, ...strains], shares)];
  return symmetrise(multiply(stress, inverse(strain)));
}
