// Where a finite element stress is at its best, and its values there.
import { product, range } from "../base/arrays.ts";
import type { CellType } from "../geometry/cells.ts";
import { countOf, typeOfCell } from "../geometry/mesh.ts";
import { gaussRule, type Quadrature, stiffnessRule } from "./quadrature.ts";
import type { Space, Visit } from "./space.ts";

export interface Samples {
  width: number;
  /** The first sample of each cell. */
  cellStart: Int32Array;
  /** By sample, then axis; and by sample, then entry. */
  coordinates: Float64Array;
  values: Float64Array;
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

/** `write` puts the `width` numbers of one sample of a cell into `values`, from `at` on. */
export function samplesBy(
  space: Space,
  width: number,
  write: (cell: Visit, sample: number, values: Float64Array, at: number) => void,
): Samples {
  const { mesh } = space;
  const cellStart = new Int32Array(countOf(mesh.cells) + 1);
  const byNodeCount: number[] = [];
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = mesh.cells.start[cell + 1] - mesh.cells.start[cell];
    cellStart[cell + 1] = cellStart[cell] + (byNodeCount[nodes] ??= samplingRule(typeOfCell(mesh, cell)).points.length);
  }
  const [coordinates, values] = [mesh.dimension, width].map((each) => new Float64Array(cellStart.at(-1)! * each));
  space.forEachCell(samplingRule, (cell) => {
    coordinates.set(cell.values.x, cell.firstPoint * mesh.dimension);
    for (let sample = 0; sample < cell.values.pointCount; sample++)
      write(cell, sample, values, (cell.firstPoint + sample) * width);
  });
  return { width, cellStart, coordinates, values };
}

/** From `width` numbers at each point of the stiffness rule. */
export function samplesOf(space: Space, atPoints: ArrayLike<number>, width: number): Samples {
  const weights = new Map<CellType, number[][]>();
  let first = 0;
  return samplesBy(space, width, ({ values: { type, pointCount } }, sample, values, at) => {
    if (!weights.has(type)) weights.set(type, weightsOf(type));
    const row = weights.get(type)![sample];
    for (let q = 0; q < row.length; q++)
      for (let entry = 0; entry < width; entry++) values[at + entry] += row[q] * atPoints[(first + q) * width + entry];
    if (sample === pointCount - 1) first += row.length;
  });
}
