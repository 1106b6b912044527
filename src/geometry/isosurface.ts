// Level surfaces of values at the nodes of a grid, by marching tetrahedra, which has no ambiguous cases.
import { product, range, stridesOf } from "../base/arrays.ts";
import type { Skin } from "./skin.ts";
import { cross, dot, moved } from "./space-vectors.ts";
import { firstNodeOf, type Grid, nodeShapeOf, placeNode } from "./voxel-skin.ts";

/** Corner c of a voxel lies one step along each axis whose bit it has. Neighbours cut their shared face alike. */
const TETRAHEDRA = ["0137", "0157", "0237", "0267", "0457", "0467"].map((corners) => Array.from(corners, Number));

const cornerPoint = (corner: number): number[] => [corner & 1, (corner >> 1) & 1, corner >> 2];

/** The triangles in a tetrahedron as edges from a corner above the level to one below, facing those below. */
function trianglesOf(above: number[], below: number[]): number[][][] {
  const edges = above.flatMap((high) => below.map((low) => [high, low]));
  const triangles = edges.length === 4 ? [edges.slice(0, 3), edges.slice(1)] : edges.length === 3 ? [edges] : [];
  return triangles.map((triangle) => {
    const [a, b, c] = triangle.map(([high, low]) => moved(cornerPoint(high), cornerPoint(low)));
    const downhill = moved(cornerPoint(below[0]), cornerPoint(above[0]), -1);
    return dot(cross(moved(b, a, -1), moved(c, a, -1)), downhill) > 0 ? triangle : triangle.toReversed();
  });
}

/** For each set of a voxel's corners that are above the level, the two ends of the edge of each point, end to end. */
const EDGES_BY_CASE = range(256).map((highs) =>
  TETRAHEDRA.flatMap((corners) =>
    trianglesOf(
      corners.filter((corner) => (highs >> corner) & 1),
      corners.filter((corner) => !((highs >> corner) & 1)),
    ).flat(2),
  ),
);

function cornerSteps(cells: readonly number[]): number[] {
  const strides = stridesOf(nodeShapeOf(cells));
  return range(8).map((corner) => dot(cornerPoint(corner), strides));
}

/** At each node, the mean of the values of the voxels round it. Those that are NaN do not count. */
export function nodalMeans(cells: readonly number[], values: Float32Array): Float32Array {
  const steps = cornerSteps(cells);
  const totals = new Float32Array(product(nodeShapeOf(cells)));
  const counts = new Uint8Array(totals.length);
  for (let voxel = 0; voxel < values.length; voxel++) {
    if (Number.isNaN(values[voxel])) continue;
    for (let corner = 0, first = firstNodeOf(cells, voxel); corner < 8; corner++) {
      totals[first + steps[corner]] += values[voxel];
      counts[first + steps[corner]]++;
    }
  }
  for (let node = 0; node < totals.length; node++) totals[node] /= counts[node];
  return totals;
}

/** The slope along an axis at a node, from those of its two neighbours that exist and have a value. */
function slopeAt({ cells, size }: Grid, values: Float32Array, node: number, axis: number, stride: number): number {
  const index = Math.floor(node / stride) % (cells[axis] + 1);
  const back = index > 0 && !Number.isNaN(values[node - stride]) ? 1 : 0;
  const ahead = index < cells[axis] && !Number.isNaN(values[node + stride]) ? 1 : 0;
  return ((values[node + ahead * stride] - values[node - back * stride]) * cells[axis]) / ((back + ahead) * size[axis]);
}

export interface IsosurfaceOptions {
  /** Whether the surface may enter a voxel. It never enters one that has NaN at a corner. */
  enters?(voxel: number): boolean;
  /** Three numbers per node, by which the grid is deformed. */
  shifts?: ArrayLike<number>;
}

/** The surface where the values equal `level`, facing the lesser ones. It is closed except where it leaves the grid. */
export function isosurface(
  grid: Grid,
  values: Float32Array,
  level: number,
  { enters, shifts }: IsosurfaceOptions = {},
): Skin {
  const { cells } = grid;
  const steps = cornerSteps(cells);
  const cases = new Uint8Array(product(cells));
  let count = 0;
  for (let voxel = 0; voxel < cases.length; voxel++) {
    let highs = 0;
    let total = 0;
    for (let corner = 0, first = firstNodeOf(cells, voxel); corner < 8; corner++) {
      total += values[first + steps[corner]];
      if (values[first + steps[corner]] > level) highs |= 1 << corner;
    }
    if (highs === 0 || highs === 255 || Number.isNaN(total) || enters?.(voxel) === false) continue;
    cases[voxel] = highs;
    count += EDGES_BY_CASE[highs].length / 2;
  }

  const [points, normals] = [new Float32Array(3 * count), new Float32Array(3 * count)];
  const [places, slopes, gradient] = [new Float32Array(24), new Float64Array(24), new Float64Array(3)];
  for (let voxel = 0, at = 0; voxel < cases.length; voxel++) {
    if (cases[voxel] === 0) continue;
    const first = firstNodeOf(cells, voxel);
    for (let corner = 0; corner < 8; corner++) {
      placeNode(places, 3 * corner, grid, first + steps[corner], shifts);
      for (let axis = 0; axis < 3; axis++)
        slopes[3 * corner + axis] = slopeAt(grid, values, first + steps[corner], axis, steps[1 << axis]);
    }
    const edges = EDGES_BY_CASE[cases[voxel]];
    for (let end = 0; end < edges.length; end += 2, at += 3) {
      const high = edges[end];
      const low = edges[end + 1];
      const share = (values[first + steps[high]] - level) / (values[first + steps[high]] - values[first + steps[low]]);
      let squared = 0;
      for (let axis = 0; axis < 3; axis++) {
        points[at + axis] = (1 - share) * places[3 * high + axis] + share * places[3 * low + axis];
        gradient[axis] = (1 - share) * slopes[3 * high + axis] + share * slopes[3 * low + axis];
        squared += gradient[axis] ** 2;
      }
      for (let axis = 0; axis < 3; axis++) normals[at + axis] = squared > 0 ? -gradient[axis] / Math.sqrt(squared) : 1;
    }
  }
  return { points, normals };
}
