// The two direct solvers of a window, which impose its coupling by Lagrange multipliers.
import { range } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner, type Matrix, matrixOf, symmetrise } from "../../linalg/dense.ts";
import { SparseLdl } from "../../linalg/sparse/general.ts";
import { entryIndex, type Pattern, patternOf } from "../../linalg/sparse/pattern.ts";
import { analyse } from "../../linalg/sparse/symbolic.ts";
import type { BoxOperator } from "../box/operator.ts";
import { SaddlePoint } from "../constrained/saddle-point.ts";
import { boxProblem } from "../constrained/window-problem.ts";
import type { Coupling, NonconformingGrid, SolvedFields } from "./grid.ts";
import { isEven } from "./spaces.ts";

/** Voids are factored with this share of the softest conductivity. The tensor leaves it out, so it errs by its square. */
const VOID_SHARE = 1e-8;
/** The residual of a Q1 solve that counts as converged. The tensor errs by about its square. */
const BALANCED = 1e-7;

/** The signs of a vertex function's gradient, for the corners in the order of the grid. */
const SLOPES_X = [-1, 1, -1, 1];
const SLOPES_Y = [-1, -1, 1, 1];

type Row = [vertex: number, entry: number][];

/** Equal values at opposite midpoints, or zero coefficients on the boundary. No row depends on the others. */
function constraintRows({ nx, ny, vertexCount }: NonconformingGrid, coupling: Coupling): Row[] {
  const stride = nx + 1;
  if (coupling === "dirichlet") {
    return range(vertexCount)
      .filter((vertex) => (vertex % stride) % nx === 0 || Math.floor(vertex / stride) % ny === 0)
      .map((vertex) => [[vertex, 1]]);
  }
  const tie = (start: number, step: number, across: number): Row =>
    [start, start + step].flatMap((vertex): Row => [
      [vertex, 1],
      [vertex + across, -1],
    ]);
  const rows = [...range(ny).map((j) => tie(j * stride, stride, nx)), ...range(nx).map((i) => tie(i, 1, ny * stride))];
  // The midpoint values round the box add up to zero with alternating signs, which on an even grid implies one tie.
  return isEven([nx, ny]) ? rows.slice(1) : rows;
}

function forEachElement({ nx, ny }: NonconformingGrid, visit: (vertices: Int32Array, element: number) => void): void {
  const vertices = new Int32Array(4);
  for (let element = 0; element < nx * ny; element++) {
    const low = element + Math.floor(element / nx);
    for (let a = 0; a < 4; a++) vertices[a] = low + (a & 1) + (a >> 1) * (nx + 1);
    visit(vertices, element);
  }
}

function saddleEntries(grid: NonconformingGrid, pattern: Pattern, rows: readonly Row[]): Float64Array {
  const { nx, ny, hx, hy, vertexCount } = grid;
  const [a11, a12, a22] = grid.tensors;
  const means = grid.meanDiagonal();
  const inVoid = VOID_SHARE * grid.rangeAgainst(means)[0] * Math.min(...means);
  const entries = new Float64Array(pattern.columns.length);
  const share = 1 / (4 * nx * ny);
  forEachElement(grid, (vertices, e) => {
    for (let a = 0; a < 4; a++) {
      const qx = ((a11[e] || inVoid) * SLOPES_X[a]) / hx + (a12[e] * SLOPES_Y[a]) / hy;
      const qy = (a12[e] * SLOPES_X[a]) / hx + ((a22[e] || inVoid) * SLOPES_Y[a]) / hy;
      for (let b = 0; b < 4; b++)
        entries[entryIndex(pattern, vertices[a], vertices[b])] +=
          share * ((qx * SLOPES_X[b]) / hx + (qy * SLOPES_Y[b]) / hy);
    }
  });
  rows.forEach((row, number) => {
    for (const [vertex, entry] of row) {
      entries[entryIndex(pattern, vertex, vertexCount + number)] = entry;
      entries[entryIndex(pattern, vertexCount + number, vertex)] = entry;
    }
  });
  return entries;
}

/**
 * P1-nonconforming, on all vertices of the grid. The periodic constraints admit the alternating functions of themselves.
 * A spring on one vertex of each colour removes the constant and the checkerboard, and carries no force; the dense row of
 * the mean is thereby eliminated, and the mean is subtracted afterwards.
 */
export function solveWithMultipliers(arena: Arena, grid: NonconformingGrid, coupling: Coupling): SolvedFields {
  const { nx, ny, vertexCount } = grid;
  const rows = constraintRows(grid, coupling);
  const pattern = patternOf(vertexCount + rows.length, (connect) => {
    forEachElement(grid, connect);
    rows.forEach((row, number) => row.forEach(([vertex]) => connect([vertex, vertexCount + number])));
  });
  // The factor swaps no rows. Placed beyond the box, the multipliers come after their vertices.
  const coordinates = new Float64Array(2 * pattern.size).fill(nx + ny);
  for (let vertex = 0; vertex < vertexCount; vertex++) {
    coordinates[2 * vertex] = vertex % (nx + 1);
    coordinates[2 * vertex + 1] = Math.floor(vertex / (nx + 1));
  }
  const entries = saddleEntries(grid, pattern, rows);
  const solid = coupling === "periodic" ? grid.tensors[0].findIndex((modulus) => modulus > 0) : 0;
  const sprung = solid + Math.floor(solid / nx);
  for (const vertex of [sprung, sprung + 1]) entries[entryIndex(pattern, vertex, vertex)] *= 2;
  const factor = new SparseLdl(arena, analyse(pattern, { dimension: 2, coordinates }));
  factor.factor(entries);

  const solved: SolvedFields = { fields: [], converged: true, iterations: 0 };
  for (const j of [0, 1]) {
    const unknowns = new Float64Array(pattern.size);
    grid.writeForces(unknowns, new Float64Array(vertexCount), j - 1, -j);
    const { converged } = factor.solve(unknowns);
    solved.converged &&= converged;
    solved.fields.push(unknowns.slice(0, vertexCount));
  }
  return solved;
}

/** Conforming Q1, by the saddle point system of the original FE-HMM. Its fields are nodal values. */
export function solveBilinear(
  arena: Arena,
  operator: BoxOperator,
  coupling: Coupling,
): SolvedFields & { tensor: Matrix } {
  const { spacing, layout, volume } = operator;
  const problem = boxProblem(operator);
  const { coordinates } = problem.cell.mesh;
  const system = new SaddlePoint(arena, problem, coupling);
  const linear = [0, 1].map((axis) => new Float64Array(system.unknowns).map((_, node) => coordinates[2 * node + axis]));
  const solutions = linear.map((macro) => system.solve(macro));
  const fields = solutions.map(({ field }, j) => {
    const corrector = new Float64Array(layout.nodeCount);
    field.forEach((value, node) => {
      const onGrid =
        Math.round(linear[0][node] / spacing[0]) + Math.round(linear[1][node] / spacing[1]) * layout.strides[1];
      corrector[onGrid] = value - linear[j][node];
    });
    return corrector;
  });
  const tensor = symmetrise(matrixOf(2, 2, (j, k) => inner(solutions[j].field, solutions[k].forces) / volume));
  return { fields, tensor, converged: solutions.every(({ residual }) => residual < BALANCED), iterations: 0 };
}
