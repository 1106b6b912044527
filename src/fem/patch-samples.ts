// Where a finite element stress is at its best, and its values there.
import { product, range } from "../base/arrays.ts";
import type { CellType } from "../geometry/cells.ts";
import { countOf } from "../geometry/mesh.ts";
import { gaussRule, type Quadrature, stiffnessRule } from "./quadrature.ts";
import type { Space } from "./space.ts";

export interface Samples {
  width: number;
  /** The first sample of each cell. */
  cellStart: Int32Array;
  /** By sample, then axis; and by sample, then entry. */
  coordinates: number[];
  values: number[];
}

/** At degree p: the p^d Gauss points of a quad or hexahedron (Barlow 1976), and the stiffness points of a simplex. */
function samplingRule(type: CellType): Quadrature {
  return type.simplex ? stiffnessRule(type) : gaussRule(type, type.degree ?? 1);
}

/** By sample, the weights of the stiffness points that interpolate to it. */
function weightsOf(type: CellType): number[][] {
  const { points } = stiffnessRule(type);
  if (type.simplex) return points.map((_, own) => points.map((__, other) => Number(own === other)));
  const levels = [...new Set(points.map(([x]) => x))];
  const lagrange = (own: number, x: number): number =>
    product(levels.map((level) => (level === own ? 1 : (x - level) / (own - level))));
  return samplingRule(type).points.map((xi) =>
    points.map((point) => product(range(type.dimension).map((axis) => lagrange(point[axis], xi[axis])))),
  );
}

/** From `width` numbers at each point of the stiffness rule. */
export function samplesOf(space: Space, atPoints: ArrayLike<number>, width: number): Samples {
  const cellStart = new Int32Array(countOf(space.mesh.cells) + 1);
  const samples: Samples = { width, cellStart, coordinates: [], values: [] };
  const weights = new Map<CellType, number[][]>();
  let first = 0;
  space.forEachCell(samplingRule, ({ index, values: { type, x, pointCount } }) => {
    if (!weights.has(type)) weights.set(type, weightsOf(type));
    const rows = weights.get(type)!;
    for (const row of rows) {
      for (let entry = 0; entry < width; entry++) {
        let value = 0;
        for (let q = 0; q < row.length; q++) value += row[q] * atPoints[(first + q) * width + entry];
        samples.values.push(value);
      }
    }
    for (let at = 0; at < x.length; at++) samples.coordinates.push(x[at]);
    cellStart[index + 1] = cellStart[index] + pointCount;
    first += rows[0].length;
  });
  return samples;
}
