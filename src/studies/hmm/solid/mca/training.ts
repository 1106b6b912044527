// What the points of a part are clustered by: their elastic strain under the real loads.
import { range } from "../../../../base/arrays.ts";
import { nodesOf } from "../../../../geometry/mesh.ts";
import type { Part } from "../../../../macro/solid/part.ts";
import type { Physics } from "../../../../materials/laws.ts";
import { smallStrain } from "../fields.ts";

/** A small strain in Mandel's form, whose length is the tensor's norm. */
function mandelStrain({ labels, size }: Physics, strain: Float64Array): Float64Array {
  const weights = labels.map(([i, j]) => (i === j ? 1 : Math.SQRT1_2));
  return strain.map((entry, at) => entry * weights[at % size]);
}

/** A rotation θ strains a point by θ²/2, so it counts with the weight of the greatest one. */
function weightedRotations({ dimension: d }: Physics, H: Float64Array): Float64Array {
  const pairs = range(d).flatMap((i) => range(i).map((j) => [i * d + j, j * d + i]));
  const angles = new Float64Array((H.length / d ** 2) * pairs.length).map((_, at) => {
    const [below, above] = pairs[at % pairs.length];
    const first = Math.floor(at / pairs.length) * d ** 2;
    return (H[first + below] - H[first + above]) / 2;
  });
  const greatest = angles.reduce((most, angle) => Math.max(most, Math.abs(angle)), 0);
  return angles.map((angle) => angle * Math.min(1, greatest));
}

/** The features of these points side by side, from the strain fields of all load patterns. */
export function featuresOf(
  physics: Physics,
  patterns: readonly Float64Array[],
  count: number,
  points: readonly number[],
): Float64Array {
  const fields = patterns.flatMap((strain) =>
    strain.length === count * physics.size
      ? [mandelStrain(physics, strain)]
      : [mandelStrain(physics, smallStrain(physics, strain)), weightedRotations(physics, strain)],
  );
  const width = fields.reduce((total, { length }) => total + length / count, 0);
  const features = new Float64Array(points.length * width);
  let at = 0;
  for (const point of points) {
    for (const field of fields) {
      const size = field.length / count;
      for (let row = 0; row < size; row++) features[at++] = field[point * size + row];
    }
  }
  return features;
}

/** Each element's mean over those of its material that share a node with it: on a grid, over 3 × 3 (× 3) elements. */
export function smoothed({ space, table }: Part, materials: ArrayLike<number>, field: Float64Array): Float64Array {
  const { elements, weights, rows } = table;
  const around: number[][] = [];
  elements.forEach((_, cell) => nodesOf(space.mesh.cells, cell).forEach((node) => (around[node] ??= []).push(cell)));
  const result = new Float64Array(field.length);
  elements.forEach((own, cell) => {
    const mean = new Float64Array(rows);
    let volume = 0;
    for (const other of new Set([...nodesOf(space.mesh.cells, cell)].flatMap((node) => around[node]))) {
      const { firstPoint, pointCount } = elements[other];
      if (materials[firstPoint] !== materials[own.firstPoint]) continue;
      for (let point = firstPoint; point < firstPoint + pointCount; point++) {
        volume += weights[point];
        for (let row = 0; row < rows; row++) mean[row] += weights[point] * field[point * rows + row];
      }
    }
    for (let at = 0; at < own.pointCount * rows; at++) result[own.firstPoint * rows + at] = mean[at % rows] / volume;
  });
  return result;
}

/** The norm of the small strain at each of `count` points, from strains or from displacement gradients. */
export function strainNorms(physics: Physics, strain: Float64Array, count: number): Float64Array {
  const { size } = physics;
  const mandel = mandelStrain(physics, strain.length === count * size ? strain : smallStrain(physics, strain));
  return new Float64Array(count).map((_, point) => Math.hypot(...mandel.subarray(point * size, (point + 1) * size)));
}
