import { product, stridesOf, wrap } from "../../base/arrays.ts";
import { heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { basisAt } from "../../fem/shape-functions.ts";
import { cubeOf } from "../../geometry/cells.ts";
import { inner } from "../../linalg/dense.ts";
import type { GridLayout } from "../../linalg/grid/layout.ts";
import type { Box } from "../medium/medium.ts";
import type { BoxOperator } from "./operator.ts";

/** The correctors χʲ of a box, one per unit strain; each runs by node, then component. */
export interface Correctors {
  box: Box;
  fields: Float64Array[];
  /** The fields are no nodal values: on each element the function is the linear part of their interpolant. */
  nonconforming?: boolean;
}

/** Copies a vector out of the kernels' memory, by node and then component. */
export function readVector({ nodeCount, components, pitch }: GridLayout, vector: Address): Float64Array {
  const heap = heapDoubles();
  if (components === 1) return heap.slice(vector / 8, vector / 8 + nodeCount);
  const field = new Float64Array(nodeCount * components);
  for (let component = 0; component < components; component++) {
    const plane = (vector + component * pitch) / 8;
    for (let node = 0; node < nodeCount; node++) field[node * components + component] = heap[plane + node];
  }
  return field;
}

/** Visits each line of elements along x, with the first node of its first element and that element's number. */
export function forEachLine({ layout }: BoxOperator, visit: (node: number, element: number) => void): void {
  const [nx, ny = 1, nz = 1] = layout.cells;
  const [, rowStride = 0, layerStride = 0] = layout.strides;
  for (let k = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) visit(j * rowStride + k * layerStride, (k * ny + j) * nx);
  }
}

/** Shifts a field so that its mean over the solid is zero. */
export function removeMean(operator: BoxOperator, field: Float64Array): void {
  const { cornerShifts, layout } = operator;
  const { components } = layout;
  const [length] = layout.cells;
  const heap = heapDoubles();
  const solid = operator.channels[0][0].plane / 8;
  for (let component = 0; component < components; component++) {
    let total = 0;
    let count = 0;
    forEachLine(operator, (first) => {
      let lineTotal = 0;
      let lineCount = 0;
      for (const shift of cornerShifts) {
        for (let node = first; node < first + length; node++) {
          if (heap[solid + node] === 0) continue;
          lineTotal += field[(node + shift) * components + component];
          lineCount++;
        }
      }
      total += lineTotal;
      count += lineCount;
    });
    const mean = count > 0 ? total / count : 0;
    for (let at = component; at < field.length; at += components) field[at] -= mean;
  }
}

/** Σ strain[j] χʲ and its gradient (by component, then axis) at y, which is shifted into the box by whole sides. */
export function fluctuationAt(
  { box, fields, nonconforming }: Correctors,
  strain: ArrayLike<number>,
  y: readonly number[],
): { value: number[]; gradient: number[][] } {
  const nodes = box.cells.map((count) => count + 1);
  const strides = stridesOf(nodes);
  const position = y.map((value, axis) => wrap((value - box.origin[axis]) / box.size[axis], 1) * box.cells[axis]);
  const first = position.map((value, axis) => Math.min(Math.floor(value), box.cells[axis] - 1));
  const cube = cubeOf(y.length);
  const xi = position.map((value, axis) => value - first[axis]);
  const about = nonconforming ? xi.map(() => 0.5) : xi;
  const { values, slopes } = basisAt(cube, about);

  const components = fields[0].length / product(nodes);
  const value: number[] = [];
  const gradient: number[][] = [];
  for (let component = 0; component < components; component++) {
    const atCorners = cube.corners.map((corner) => {
      const at = (inner(first, strides) + inner(corner, strides)) * components + component;
      return fields.reduce((total, field, j) => total + strain[j] * field[at], 0);
    });
    const slopeAlong = (axis: number): number => atCorners.reduce((total, u, a) => total + u * slopes[a][axis], 0);
    value.push(
      xi.reduce((total, own, axis) => total + (own - about[axis]) * slopeAlong(axis), inner(atCorners, values)),
    );
    gradient.push(y.map((_, axis) => (slopeAlong(axis) * box.cells[axis]) / box.size[axis]));
  }
  return { value, gradient };
}
