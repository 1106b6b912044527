import { filled, product, range, stridesOf, sum, unflatten } from "../base/arrays.ts";
import { isBroken } from "../geometry/broken.ts";
import { type CellType, linearOf } from "../geometry/cells.ts";
import { countOf, type Mesh, meshBounds, nodeAt, nodesOf, typeOfCell } from "../geometry/mesh.ts";
import { applyMatrix, inner, matrixOf, multiply, symmetricInverse, transpose } from "../linalg/dense.ts";
import { stiffnessRule } from "./quadrature.ts";
import { basisAt } from "./shape-functions.ts";

/** A point this far outside the reference cell still counts as on its boundary. */
const SLACK = 1e-7;
/** The same for a cell of high degree, if the point is in no other: its sides meet their arcs only at the nodes. */
const CURVED_SLACK = 5e-3;
/** A curved side stays within this share of its cell's size from the box round the cell's nodes. */
const BULGE = 0.1;

export interface Location {
  cell: number;
  type: CellType;
  nodes: Int32Array;
  /** In the reference cell. */
  xi: number[];
  /** The same point in the other cells that touch it, where a field may jump between them. */
  others?: Location[];
}

/** Inverts a cell's map by Newton's method, which is exact after one step on simplices and parallelograms. */
function referencePoint(type: CellType, places: number[][], point: readonly number[]): number[] | undefined {
  const d = point.length;
  const linear = linearOf(type);
  const byAxis = transpose(places.slice(0, type.corners.length));
  let xi = type.degree ? referencePoint(linear, places, point) : filled(d, type.simplex ? 1 / (d + 1) : 0.5);
  // Far from a cell its polynomial map means nothing.
  if (!xi || distanceOutside(type, xi) > 1) return undefined;
  let stride = Infinity;
  for (let iteration = 0; iteration < 20 && stride > 1e-12; iteration++) {
    const { values, slopes } = basisAt(type, xi);
    const miss = byAxis.map((coordinates, axis) => point[axis] - inner(values, coordinates));
    const tangents = matrixOf(d, d, (k, axis) => byAxis[axis].reduce((total, x, a) => total + x * slopes[a][k], 0));
    const step = applyMatrix(symmetricInverse(multiply(tangents, transpose(tangents))), applyMatrix(tangents, miss));
    xi = xi.map((value, k) => value + step[k]);
    stride = Math.hypot(...step);
  }
  return !type.degree || stride < 1e-4 ? xi : undefined;
}

/** In the reference cell; negative within it. */
function distanceOutside({ simplex }: CellType, xi: readonly number[]): number {
  return Math.max(-Math.min(...xi), (simplex ? sum(xi) : Math.max(...xi)) - 1);
}

/** Finds the cell under a point, through a grid of buckets. */
export class Locator {
  private readonly mesh: Mesh;
  private readonly origin: number[];
  private readonly bucketSize: number[];
  private readonly shape: number[];
  private readonly buckets: number[][];
  /** By cell, then axis: the least and the greatest coordinate that it may reach. */
  private readonly reaches: Float64Array;

  constructor(mesh: Mesh) {
    const { dimension, coordinates, cells } = mesh;
    const { min, max } = meshBounds(mesh);
    this.mesh = mesh;
    this.origin = min;
    this.shape = filled(dimension, Math.ceil((countOf(cells) / 2) ** (1 / dimension)));
    this.bucketSize = max.map((end, axis) => (end - min[axis]) / this.shape[axis]);
    this.buckets = range(product(this.shape)).map(() => []);
    this.reaches = new Float64Array(2 * dimension * countOf(cells));
    const strides = stridesOf(this.shape);
    const first = filled(dimension, 0);
    const span = filled(dimension, 0);
    for (let cell = 0; cell < countOf(cells); cell++) {
      const reach = this.reaches.subarray(2 * dimension * cell, 2 * dimension * (cell + 1));
      let size = 0;
      for (let axis = 0; axis < dimension; axis++) {
        let [low, high] = [Infinity, -Infinity];
        for (let at = cells.start[cell]; at < cells.start[cell + 1]; at++) {
          low = Math.min(low, coordinates[cells.nodes[at] * dimension + axis]);
          high = Math.max(high, coordinates[cells.nodes[at] * dimension + axis]);
        }
        reach[2 * axis] = low;
        reach[2 * axis + 1] = high;
        size = Math.max(size, high - low);
      }
      const margin = size * (typeOfCell(mesh, cell).degree ? BULGE : 4 * SLACK);
      for (let axis = 0; axis < dimension; axis++) {
        first[axis] = this.bucketAlong(axis, (reach[2 * axis] -= margin));
        span[axis] = this.bucketAlong(axis, (reach[2 * axis + 1] += margin)) - first[axis] + 1;
      }
      for (let step = 0; step < product(span); step++) {
        this.buckets[inner(first, strides) + inner(unflatten(step, span), strides)].push(cell);
      }
    }
  }

  /** With the other cells that touch the point, if each cell has nodes of its own. */
  locateAround(point: readonly number[]): Location | undefined {
    const first = this.locate(point);
    if (!first || !isBroken(this.mesh)) return first;
    const others: Location[] = [];
    for (let next = this.locate(point, first.cell + 1); next; next = this.locate(point, next.cell + 1)) {
      if (distanceOutside(next.type, next.xi) <= SLACK) others.push(next);
    }
    return { ...first, others };
  }

  /** In the first cell that holds the point, from number `from` on. */
  locate(point: readonly number[], from = 0): Location | undefined {
    const { mesh, reaches } = this;
    let nearest: { location?: Location; gap: number } = { gap: CURVED_SLACK };
    const bucket = point.map((value, axis) => this.bucketAlong(axis, value));
    for (const cell of this.buckets[inner(bucket, stridesOf(this.shape))] ?? []) {
      if (cell < from) continue;
      const at = 2 * mesh.dimension * cell;
      if (point.some((value, axis) => value < reaches[at + 2 * axis] || value > reaches[at + 2 * axis + 1])) continue;
      const nodes = nodesOf(mesh.cells, cell);
      const type = typeOfCell(mesh, cell);
      const corners = Array.from(nodes, (node) => nodeAt(mesh, node));
      const xi = referencePoint(type, corners, point);
      if (!xi) continue;
      const gap = distanceOutside(type, xi);
      if (gap <= SLACK) return { cell, type, nodes, xi };
      if (type.degree && mesh.dimension > 1 && gap < nearest.gap)
        nearest = { location: { cell, type, nodes, xi }, gap };
    }
    return nearest.location;
  }

  private bucketAlong(axis: number, value: number): number {
    const index = Math.floor((value - this.origin[axis]) / this.bucketSize[axis]);
    return Math.min(this.shape[axis] - 1, Math.max(0, index));
  }
}

/** The value at a location of a nodal field, which runs by node and then component; at a jump, the mean. */
export function interpolate(location: Location, field: ArrayLike<number>, components: number): number[] {
  const each = [location, ...(location.others ?? [])].map((own) => valueIn(own, field, components));
  return each.length === 1 ? each[0] : transpose(each).map((values) => sum(values) / each.length);
}

function valueIn({ type, nodes, xi }: Location, field: ArrayLike<number>, components: number): number[] {
  // On a side, the rounding in the weights of the other nodes would spoil a value that is held at 0.
  const values = basisAt(type, xi).values.map((weight) => (type.degree && Math.abs(weight) < 1e-14 ? 0 : weight));
  return range(components).map((component) =>
    values.reduce((total, weight, a) => total + weight * field[nodes[a] * components + component], 0),
  );
}

/** The index, in the cell's stiffness rule, of the quadrature point in whose part of the cell `xi` lies. */
export function nearestStiffnessPoint(type: CellType, xi: readonly number[]): number {
  if (type.degree && type.dimension === 1)
    return Math.min(type.degree - 1, Math.floor(Math.max(0, xi[0]) * type.degree));
  if (type.degree) {
    // Barycentric coordinates treat the corners of a simplex alike.
    const { points } = stiffnessRule(type);
    let [nearest, least] = [0, Infinity];
    for (let q = 0; q < points.length; q++) {
      let squared = 0;
      let total = 0;
      for (let axis = 0; axis < xi.length; axis++) {
        squared += (points[q][axis] - xi[axis]) ** 2;
        total += points[q][axis] - xi[axis];
      }
      if (type.simplex) squared += total ** 2;
      if (squared < least) [nearest, least] = [q, squared];
    }
    return nearest;
  }
  return type.simplex ? 0 : xi.reduce((index, value, axis) => index + (value > 0.5 ? 2 ** axis : 0), 0);
}
