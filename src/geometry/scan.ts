import { product, threeAxes } from "../base/arrays.ts";
import { cellTypeOf, piecesOfCell } from "./cells.ts";
import { countOf, type Mesh, nodesOf } from "./mesh.ts";

/** Points at `start + index · step` along each axis, the first axis fastest. */
export interface PointGrid {
  start: readonly number[];
  step: readonly number[];
  counts: readonly number[];
}

/** A point lies in a simplex of these nodes, with these barycentric weights. Both arrays are reused. */
export type ScanVisit = (point: number, cell: number, nodes: Int32Array, weights: Float64Array) => void;

const SLACK = 1e-9;

export function pixelCentres(size: readonly number[], period: readonly number[]): PointGrid {
  const step = size.map((count, axis) => period[axis] / count);
  return { start: step.map((length) => length / 2), step, counts: size };
}

/** Overwrites `inverse` with that of the row-major 3 × 3 matrix `m`. */
function invert(inverse: Float64Array, m: Float64Array): void {
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      const [r, s, u, v] = [3 * ((j + 1) % 3), 3 * ((j + 2) % 3), (i + 1) % 3, (i + 2) % 3];
      inverse[3 * i + j] = m[r + u] * m[s + v] - m[r + v] * m[s + u];
    }
  }
  const determinant = m[0] * inverse[0] + m[1] * inverse[3] + m[2] * inverse[6];
  for (let at = 0; at < 9; at++) inverse[at] /= determinant;
}

/** Visits the points of a grid that the mesh covers; one on the border of several cells, once for each. */
export function scanMesh(
  { dimension: d, coordinates, cells }: Pick<Mesh, "dimension" | "coordinates" | "cells">,
  grid: PointGrid,
  visit: ScanVisit,
): void {
  const [start, step, counts] = [threeAxes(grid.start, 0), threeAxes(grid.step), threeAxes(grid.counts)];
  const [nodes, weights] = [new Int32Array(d + 1), new Float64Array(d + 1)];
  const [sides, inverse] = [Float64Array.of(1, 0, 0, 0, 1, 0, 0, 0, 1), new Float64Array(9)];
  const [origin, first, last] = [new Float64Array(3), new Int32Array(3), new Int32Array(3)];
  const piecesByCount: number[][][] = [];

  function scanSimplex(cell: number): void {
    for (let axis = 0; axis < d; axis++) {
      origin[axis] = coordinates[nodes[0] * d + axis];
      let [low, high] = [0, 0];
      for (let k = 0; k < d; k++) {
        const side = (sides[3 * axis + k] = coordinates[nodes[k + 1] * d + axis] - origin[axis]);
        low = Math.min(low, side);
        high = Math.max(high, side);
      }
      first[axis] = Math.max(0, Math.ceil((origin[axis] + low - start[axis]) / step[axis] - 1e-6));
      last[axis] = Math.min(counts[axis] - 1, Math.floor((origin[axis] + high - start[axis]) / step[axis] + 1e-6));
      if (last[axis] < first[axis]) return;
    }
    invert(inverse, sides);
    for (let l = first[2]; l <= last[2]; l++) {
      for (let j = first[1]; j <= last[1]; j++) {
        for (let i = first[0]; i <= last[0]; i++) {
          const x = start[0] + i * step[0] - origin[0];
          const y = start[1] + j * step[1] - origin[1];
          const z = start[2] + l * step[2] - origin[2];
          let least = (weights[0] = 1);
          for (let k = 0; k < d; k++) {
            weights[k + 1] = inverse[3 * k] * x + inverse[3 * k + 1] * y + inverse[3 * k + 2] * z;
            weights[0] -= weights[k + 1];
            least = Math.min(least, weights[k + 1]);
          }
          if (Math.min(least, weights[0]) >= -SLACK) visit(i + counts[0] * (j + counts[1] * l), cell, nodes, weights);
        }
      }
    }
  }

  for (let cell = 0; cell < countOf(cells); cell++) {
    const own = nodesOf(cells, cell);
    for (const piece of (piecesByCount[own.length] ??= piecesOfCell(cellTypeOf(d, own.length)!))) {
      for (let k = 0; k <= d; k++) nodes[k] = own[piece[k]];
      scanSimplex(cell);
    }
  }
}

/** The cell under each point of the grid, or −1. */
export function cellsUnder(mesh: Parameters<typeof scanMesh>[0], grid: PointGrid): Int32Array {
  const cells = new Int32Array(product(grid.counts)).fill(-1);
  scanMesh(mesh, grid, (point, cell) => (cells[point] = cell));
  return cells;
}
