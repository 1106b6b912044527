import { InputError } from "../base/errors.ts";
import { symmetricSpectrum, symmetrise } from "../linalg/dense.ts";
import { readVector, removeMean } from "./box/correctors.ts";
import type { BoxWork } from "./box/work.ts";
import { ClassicalEstimator } from "./classical/estimator.ts";
import { type BoxSolution, type Monitor, UNCONVERGED } from "./estimator.ts";
import { dyadic, oversampled, regularised } from "./filtered/elliptic.ts";
import { type Filter, filterOf, kernelOfPlan } from "./filtered/kernel.ts";
import { modified } from "./filtered/modified.ts";
import { parabolic } from "./filtered/parabolic.ts";
import { isClassical, type Plan } from "./methods.ts";
import { cubicWave } from "./wave/cubic.ts";
import { wave } from "./wave/wave.ts";

const AVERAGED = { oversampled, regularised, parabolic, modified, dyadic, wave, "wave-kernel": wave };

export const INDEFINITE =
  "The estimate is not positive definite. Widen the averaging window, or lower the order of its kernel.";

export interface SolveOptions {
  tolerance: number;
  monitor?: Monitor;
  /** In place of the plan's own. */
  filter?: Filter;
}

export function filterOfPlan(plan: Plan, cells: readonly number[]): Filter {
  return filterOf(kernelOfPlan(plan), plan.L / plan.R, cells);
}

/** The filtered problem (Paganoni 2020, Eq. 2.46) is the Neumann one with the filter as a weight throughout. */
function filteredProblem(work: BoxWork, filter: Filter, { tolerance, monitor }: SolveOptions): BoxSolution {
  if (work.operator.summary.hasVoid) {
    throw new InputError(
      "The filtered problem loads every point of the box, so it cannot be posed with voids. Choose another method.",
    );
  }
  const { weighted, weights } = work.average(filter);
  weighted.assembleStiffness();
  return work
    .tool("filtered", (arena) => new ClassicalEstimator(arena, weighted, "neumann", { weights }))
    .estimate(tolerance, monitor);
}

function averagedProblem(work: BoxWork, plan: Plan, filter: Filter, { tolerance, monitor }: SolveOptions): BoxSolution {
  const { operator } = work;
  let ticks = 0;
  const { correctors, ...finding } = AVERAGED[plan.kind as keyof typeof AVERAGED]({
    work,
    plan,
    tolerance,
    system: work.system(plan.box === "periodic" ? "periodic" : "fixed"),
    average: work.average(filter),
    tick: () => monitor?.(1 - 0.99 ** ++ticks),
  });
  return {
    ...finding,
    warnings: finding.converged ? [] : [UNCONVERGED],
    correctors() {
      const fields = correctors().map((corrector) => readVector(operator.layout, corrector));
      // Only a solve with the singular K leaves the constant open.
      const floats = plan.box === "periodic" && (plan.kind === "oversampled" || plan.route === "lanczos-solve");
      if (floats) for (const field of fields) removeMean(operator, field);
      return fields;
    },
  };
}

/** The estimate of one method on an assembled box. */
export function solveBox(work: BoxWork, plan: Plan, options: SolveOptions): BoxSolution {
  const { kind } = plan;
  const { operator } = work;
  work.begin();
  if (isClassical(kind)) {
    return work
      .tool(kind, (arena) => new ClassicalEstimator(arena, operator, kind))
      .estimate(options.tolerance, options.monitor);
  }
  const filter = options.filter ?? filterOfPlan(plan, operator.box.cells);
  if (kind === "filtered") return filteredProblem(work, filter, options);
  const solution = plan.degree === 3 ? cubicWave(work, plan) : averagedProblem(work, plan, filter, options);
  if (!solution.tensor.flat().every(Number.isFinite)) return { ...solution, converged: false, warnings: [UNCONVERGED] };
  const { values } = symmetricSpectrum(symmetrise(solution.tensor));
  const definite = values[0] >= -1e-9 * Math.abs(values[values.length - 1]);
  return definite ? solution : { ...solution, warnings: [...solution.warnings, INDEFINITE] };
}
