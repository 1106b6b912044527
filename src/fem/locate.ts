import { filled, product, range, stridesOf, sum, unflatten } from "../base/arrays.ts";
import type { CellType } from "../geometry/cells.ts";
import { countOf, type Mesh, meshBounds, nodeAt, nodesOf, typeOfCell } from "../geometry/mesh.ts";
import { applyMatrix, inner, matrixOf, multiply, symmetricInverse, transpose } from "../linalg/dense.ts";
import { stiffnessRule } from "./quadrature.ts";
import { basisAt } from "./shape-functions.ts";

/** A point this far outside the reference cell still counts as on its boundary. */
const SLACK = 1e-7;

export interface Location {
  cell: number;
  type: CellType;
  nodes: Int32Array;
  /** In the reference cell. */
  xi: number[];
}

/** Inverts a cell's map by Newton's method, which is exact after one step on simplices and parallelograms. */
function referencePoint(type: CellType, corners: number[][], point: readonly number[]): number[] {
  const d = point.length;
  const byAxis = transpose(corners);
  let xi = filled(d, type.simplex ? 1 / (d + 1) : 0.5);
  for (let iteration = 0; iteration < 20; iteration++) {
    const { values, slopes } = basisAt(type, xi);
    const miss = byAxis.map((coordinates, axis) => point[axis] - inner(values, coordinates));
    const tangents = matrixOf(d, d, (k, axis) => byAxis[axis].reduce((total, x, a) => total + x * slopes[a][k], 0));
    const step = applyMatrix(symmetricInverse(multiply(tangents, transpose(tangents))), applyMatrix(tangents, miss));
    xi = xi.map((value, k) => value + step[k]);
    if (!(Math.hypot(...step) > 1e-12)) break;
  }
  return xi;
}

/** Finds the cell under a point, through a grid of buckets. */
export class Locator {
  private readonly mesh: Mesh;
  private readonly origin: number[];
  private readonly bucketSize: number[];
  private readonly shape: number[];
  private readonly buckets: number[][];

  constructor(mesh: Mesh) {
    const { dimension, coordinates, cells } = mesh;
    const { min, max } = meshBounds(mesh);
    this.mesh = mesh;
    this.origin = min;
    this.shape = filled(dimension, Math.ceil((countOf(cells) / 2) ** (1 / dimension)));
    this.bucketSize = max.map((end, axis) => (end - min[axis]) / this.shape[axis]);
    this.buckets = range(product(this.shape)).map(() => []);
    const strides = stridesOf(this.shape);
    const first = filled(dimension, 0);
    const span = filled(dimension, 0);
    for (let cell = 0; cell < countOf(cells); cell++) {
      for (let axis = 0; axis < dimension; axis++) {
        let [low, high] = [Infinity, -Infinity];
        for (let at = cells.start[cell]; at < cells.start[cell + 1]; at++) {
          low = Math.min(low, coordinates[cells.nodes[at] * dimension + axis]);
          high = Math.max(high, coordinates[cells.nodes[at] * dimension + axis]);
        }
        first[axis] = this.bucketAlong(axis, low - SLACK * (high - low));
        span[axis] = this.bucketAlong(axis, high + SLACK * (high - low)) - first[axis] + 1;
      }
      for (let step = 0; step < product(span); step++) {
        this.buckets[inner(first, strides) + inner(unflatten(step, span), strides)].push(cell);
      }
    }
  }

  locate(point: readonly number[]): Location | undefined {
    const { mesh } = this;
    const bucket = point.map((value, axis) => this.bucketAlong(axis, value));
    for (const cell of this.buckets[inner(bucket, stridesOf(this.shape))] ?? []) {
      const nodes = nodesOf(mesh.cells, cell);
      const type = typeOfCell(mesh, cell);
      const corners = Array.from(nodes, (node) => nodeAt(mesh, node));
      const xi = referencePoint(type, corners, point);
      const inside = xi.every((value) => value >= -SLACK) && (type.simplex ? sum(xi) : Math.max(...xi)) <= 1 + SLACK;
      if (inside) return { cell, type, nodes, xi };
    }
    return undefined;
  }

  private bucketAlong(axis: number, value: number): number {
    const index = Math.floor((value - this.origin[axis]) / this.bucketSize[axis]);
    return Math.min(this.shape[axis] - 1, Math.max(0, index));
  }
}

/** The value at a location of a nodal field, which runs by node and then component. */
export function interpolate({ type, nodes, xi }: Location, field: ArrayLike<number>, components: number): number[] {
  const { values } = basisAt(type, xi);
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
    const gaps = stiffnessRule(type).points.map((point) => {
      const offset = point.map((value, axis) => value - xi[axis]);
      return inner(offset, offset) + (type.simplex ? sum(offset) ** 2 : 0);
    });
    return gaps.indexOf(Math.min(...gaps));
  }
  return type.simplex ? 0 : xi.reduce((index, value, axis) => index + (value > 0.5 ? 2 ** axis : 0), 0);
}
