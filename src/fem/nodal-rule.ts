import { range, sum } from "../base/arrays.ts";
import { type CellType, withDegree } from "../geometry/cells.ts";
import { massRule, type Quadrature } from "./quadrature.ts";
import { basisAt } from "./shape-functions.ts";

const rules = new Map<CellType, Quadrature>();

/** Whether a rule on the cell's nodes keeps its order: those of lines, full quads and hexahedra, and linear simplices do. */
export function hasNodalRule(type: CellType): boolean {
  const { simplex, dimension, degree } = type;
  return !degree || dimension === 1 || (!simplex && withDegree(type, degree) === type);
}

/** The rule whose points are the cell's nodes, which makes the mass matrix diagonal. On lines and quads it is Gauss-Lobatto's. */
export function nodalRule(type: CellType): Quadrature {
  if (!rules.has(type)) {
    const exact = massRule(type);
    const shapes = exact.points.map((point) => basisAt(type, point).values);
    const weights = range(type.corners.length).map((node) => sum(shapes.map((N, q) => N[node] * exact.weights[q])));
    rules.set(type, { points: type.corners, weights });
  }
  return rules.get(type)!;
}
