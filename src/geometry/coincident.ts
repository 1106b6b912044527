import { DisjointSets } from "../base/disjoint-sets.ts";

/** Along this direction no two points of a regular grid are level. */
const SKEW = [1, Math.SQRT1_2, Math.sqrt(1 / 3)];

/** Joins the points, of `dimension` coordinates each, that differ by at most `gap` along every axis. */
export function coincidentPoints(coordinates: Float64Array, dimension: number, gap: number): DisjointSets {
  const count = coordinates.length / dimension;
  const levels = new Float64Array(count);
  for (let at = 0; at < coordinates.length; at++)
    levels[Math.floor(at / dimension)] += SKEW[at % dimension] * coordinates[at];
  const order = new Int32Array(count).map((_, point) => point).toSorted((a, b) => levels[a] - levels[b]);
  const sets = new DisjointSets(count);
  for (let rank = 0; rank < count; rank++) {
    const a = order[rank];
    for (let next = rank + 1; next < count && levels[order[next]] - levels[a] <= 3 * gap; next++) {
      let near = true;
      for (let axis = 0; near && axis < dimension; axis++) {
        near = Math.abs(coordinates[a * dimension + axis] - coordinates[order[next] * dimension + axis]) <= gap;
      }
      if (!near) continue;
      sets.join(a, order[next]);
      break;
    }
  }
  return sets;
}
