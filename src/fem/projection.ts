// From values at the quadrature points to a polynomial in each cell.
import { type CellType, withDegree } from "../geometry/cells.ts";
import { countOf, type Mesh, typeOfCell } from "../geometry/mesh.ts";
import { type Matrix, multiply, symmetricInverse, transpose } from "../linalg/dense.ts";
import { stiffnessRule } from "./quadrature.ts";
import { basisAt } from "./shape-functions.ts";

const projections = new Map<CellType, Matrix>();

/** By node, then point: the L² projection onto the polynomials that hold the slopes of the cell's basis. */
function projectionOf(type: CellType): Matrix {
  if (!projections.has(type)) {
    const target = type.simplex ? withDegree(type, type.degree! - 1) : type;
    const { points, weights } = stiffnessRule(type);
    const atPoints = points.map((xi) => basisAt(target, xi).values);
    const weighted = transpose(atPoints.map((row, q) => row.map((value) => value * weights[q])));
    const coefficients = multiply(symmetricInverse(multiply(weighted, atPoints)), weighted);
    projections.set(
      type,
      multiply(
        type.corners.map((xi) => basisAt(target, xi).values),
        coefficients,
      ),
    );
  }
  return projections.get(type)!;
}

/**
 * For a mesh of degree 2 or more: each cell's own values at its nodes, in the order of `mesh.cells.nodes`. `data` has
 * `stride` numbers per point of the stiffness rule, of which `entry` is taken.
 */
export function withinCells(mesh: Mesh, data: Float64Array, stride: number, entry: number): Float32Array {
  const values = new Float32Array(mesh.cells.nodes.length);
  for (let cell = 0, at = 0, firstPoint = 0; cell < countOf(mesh.cells); cell++) {
    const projection = projectionOf(typeOfCell(mesh, cell));
    for (const row of projection) {
      let total = 0;
      for (let q = 0; q < row.length; q++) total += row[q] * data[(firstPoint + q) * stride + entry];
      values[at++] = total;
    }
    firstPoint += projection[0].length;
  }
  return values;
}
