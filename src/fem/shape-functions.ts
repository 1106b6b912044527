import { sum } from "../base/arrays.ts";
import type { CellType } from "../geometry/cells.ts";

export interface ShapeFunctions {
  /** By node. */
  values: number[];
  /** By node, then reference axis. */
  slopes: number[][];
}

/** The Lagrange polynomials of the given nodes, at x. */
function lagrangeBasis(nodes: readonly number[], x: number): ShapeFunctions {
  const factorsExcept = (own: number, skipped: number): number =>
    nodes.reduce(
      (total, node, k) => (k === own ? total : (total * (k === skipped ? 1 : x - node)) / (nodes[own] - node)),
      1,
    );
  return {
    values: nodes.map((_, own) => factorsExcept(own, -1)),
    slopes: nodes.map((_, own) => [sum(nodes.map((__, k) => (k === own ? 0 : factorsExcept(own, k))))]),
  };
}

/** The basis of a cell at the reference point `xi`. */
export function basisAt({ simplex, corners, degree }: CellType, xi: readonly number[]): ShapeFunctions {
  if (degree) return lagrangeBasis(corners.flat(), xi[0]);
  if (simplex) {
    return {
      values: [1 - sum(xi), ...xi],
      slopes: corners.map((corner, node) => (node === 0 ? xi.map(() => -1) : corner)),
    };
  }
  const factorsExcept = (corner: number[], skipped: number): number =>
    xi.reduce((total, value, axis) => (axis === skipped ? total : total * (corner[axis] ? value : 1 - value)), 1);
  return {
    values: corners.map((corner) => factorsExcept(corner, -1)),
    slopes: corners.map((corner) => corner.map((end, axis) => (end ? 1 : -1) * factorsExcept(corner, axis))),
  };
}
