import { sum } from "../base/arrays.ts";
import type { CellType } from "../geometry/cells.ts";

export interface ShapeFunctions {
  /** By node. */
  values: number[];
  /** By node, then reference axis. */
  slopes: number[][];
}

/** The P1 or Q1 basis of a cell at the reference point `xi`. */
export function linearBasis({ simplex, corners }: CellType, xi: readonly number[]): ShapeFunctions {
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
