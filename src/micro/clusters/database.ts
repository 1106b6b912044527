// The offline stage of clustering analysis: which pixels strain alike, and how their clusters act on each other.
import { range, sum } from "../../base/arrays.ts";
import { kMeans } from "../../linalg/k-means.ts";
import { strainConcentration } from "./concentration.ts";
import { type Interaction, interactionOf } from "./green.ts";
import type { PixelCell } from "./pixel-cell.ts";
import { dimensionOfRows, writeIsotropic } from "./reference-medium.ts";

/** It holds no modulus, so it serves any materials on the same pixels. */
export interface Database extends Interaction {
  /** By pixel, its cluster. Within a material the clusters are in rising order of their strain. */
  labels: Int32Array;
  /** By cluster. */
  materialOf: number[];
}

/** On hard inclusions, which depends on the geometry alone, or on the cell's own elastic moduli. */
export type Training = "hard" | "own";

/** The training pair of Liu, Fleming and Liu (2018, Eqs. 57 and 59), as E and ν. */
const MATRIX = [1, 0.3];
const INCLUSION = [5, 0.19];
/** A pore is trained as a solid this much softer, whose strain is well defined. */
const PORE = 0.01;

export function trainingTensors({ materials, matrix, physics }: PixelCell, training: Training): Float64Array[] {
  const { size } = physics;
  const isotropic = ([E, nu]: number[]): Float64Array => {
    const mu = E / (2 * (1 + nu));
    const kappa = (2 * mu * nu) / (1 - 2 * nu) + (2 * mu) / dimensionOfRows(size);
    return writeIsotropic(new Float64Array(size * size), size, { kappa, mu });
  };
  const softest = Math.min(...materials.map(({ isVoid, tensor }) => (isVoid ? Infinity : tensor[0])));
  return materials.map(({ phase, isVoid, tensor }) => {
    if (isVoid) return isotropic([PORE, MATRIX[1]]);
    return training === "own"
      ? tensor.map((entry) => entry / softest)
      : isotropic(phase === matrix ? MATRIX : INCLUSION);
  });
}

export function trainedFeatures(
  cell: PixelCell,
  training: Training,
  onIteration?: (column: number) => void,
): Float64Array {
  return strainConcentration(cell, cell.physics, cell.materialOf, trainingTensors(cell, training), onIteration);
}

/** By material. The grains of a phase share its clusters by volume, and each has at least one. */
export function clustersWanted(
  { materials, materialOf, matrix }: PixelCell,
  inMatrix: number,
  inOthers: number,
): number[] {
  const sizes = materials.map(() => 0);
  for (const material of materialOf) sizes[material]++;
  return materials.map(({ phase }, k) => {
    const ofPhase = sum(sizes.filter((_, other) => materials[other].phase === phase));
    return sizes[k] && Math.max(1, Math.round(((phase === matrix ? inMatrix : inOthers) * sizes[k]) / ofPhase));
  });
}

/** Each material is clustered by itself (section 4.1). `onWork` is told the share that is done, and may throw. */
export function databaseOf(
  cell: PixelCell,
  features: Float64Array,
  wanted: readonly number[],
  { seed, starts, onWork }: { seed?: number; starts?: number; onWork?: (share: number) => void } = {},
): Database {
  const width = cell.physics.size ** 2;
  const labels = new Int32Array(cell.materialOf.length);
  const members = wanted.map((): number[] => []);
  cell.materialOf.forEach((material, pixel) => members[material].push(pixel));
  const materialOf: number[] = [];
  members.forEach((pixels, material) => {
    if (pixels.length === 0) return;
    const points = new Float64Array(pixels.length * width);
    pixels.forEach((pixel, k) => points.set(features.subarray(pixel * width, (pixel + 1) * width), k * width));
    const found = kMeans(points, width, wanted[material], {
      seed,
      starts,
      onSweep: () => onWork?.(material / wanted.length / 2),
    });
    const strains = range(found.count).map((I) => Math.hypot(...found.centres.subarray(I * width, (I + 1) * width)));
    const order = range(found.count).toSorted((a, b) => strains[a] - strains[b]);
    pixels.forEach((pixel, k) => (labels[pixel] = materialOf.length + order.indexOf(found.labels[k])));
    materialOf.push(...order.map(() => material));
  });
  const count = materialOf.length;
  const interaction = interactionOf(cell, cell.physics, labels, count, (I) => onWork?.((1 + (I / count) ** 2) / 2));
  return { ...interaction, labels, materialOf };
}
