// One assembled window, by any of the three solvers of Yim, Sheen and Sim.
import { product, sum } from "../../base/arrays.ts";
import { withArena } from "../../kernels/heap.ts";
import { type Matrix, matrixOf } from "../../linalg/dense.ts";
import { primeFactors } from "../../linalg/line-transforms.ts";
import { removeMean } from "../box/correctors.ts";
import type { BoxOperator } from "../box/operator.ts";
import { BLOCKED, zeroBlocked } from "../classical/blocked.ts";
import { type BoxSolution, type Monitor, UNCONVERGED } from "../estimator.ts";
import { type Coupling, NonconformingGrid, type SolvedFields } from "./grid.ts";
import { solveIteratively } from "./iterative.ts";
import { solveBilinear, solveWithMultipliers } from "./multipliers.ts";

export type CellSolver = "cg" | "multipliers" | "q1-multipliers";

export const MAX_ELEMENTS: Record<CellSolver, number> = {
  cg: 2048 ** 2,
  multipliers: 512 ** 2,
  "q1-multipliers": 512 ** 2,
};

const TRY_DIRECT = "Conjugate gradients are slow at a high contrast; the solver with multipliers is not.";

/** The rough time of one window, on one core of a desktop. */
export function secondsFor(solver: CellSolver, cells: readonly number[], contrast: number): number {
  const count = product(cells);
  if (solver !== "cg") return 1e-3 + count * ((solver === "multipliers" ? 4e-6 : 1e-5) + 1e-8 * Math.sqrt(count));
  const iterations = Math.min(6 * Math.sqrt(contrast), 10 * Math.sqrt(Math.max(...cells)));
  const perIteration = 2e-8 + 6e-10 * sum(cells.flatMap(primeFactors).map((radix) => Math.min(radix, 4 + radix / 2)));
  return 3e-4 + count * (1e-7 + iterations * perIteration);
}

export function solveWindow(
  operator: BoxOperator,
  coupling: Coupling,
  solver: CellSolver,
  tolerance: number,
  monitor?: Monitor,
): BoxSolution {
  const { summary, medium } = operator;
  const grid = new NonconformingGrid(operator);
  const means = grid.meanDiagonal();
  if (means[0] === 0) {
    const correctors = (): Float64Array[] => means.map(() => new Float64Array(grid.vertexCount));
    const warnings = ["The box holds nothing but void."];
    return { tensor: matrixOf(2, 2, () => 0), converged: true, iterations: 0, warnings, correctors };
  }
  const solved = withArena((arena): SolvedFields & { tensor?: Matrix } => {
    if (solver === "cg") return solveIteratively(arena, grid, coupling, tolerance, monitor);
    return solver === "multipliers"
      ? solveWithMultipliers(arena, grid, coupling)
      : solveBilinear(arena, operator, coupling);
  });
  const { fields, converged, iterations, tensor = grid.tensorOf(fields) } = solved;
  const warnings = converged ? [] : [solver === "cg" ? `${UNCONVERGED} ${TRY_DIRECT}` : UNCONVERGED];
  const floor = summary.hasVoid ? Math.max(BLOCKED * grid.rangeAgainst(means)[0], 1e-13) * Math.min(...means) : 0;
  if (coupling === "periodic") for (const field of fields) removeMean(operator, field);
  const connected = floor > 0 ? zeroBlocked(medium.physics, tensor, floor, warnings) : tensor;
  return { tensor: connected, converged, iterations, warnings, correctors: () => fields };
}
