import type { Address } from "../../kernels/kernels.ts";
import type { Matrix } from "../../linalg/dense.ts";
import type { LumpedSystem } from "../box/lumped-system.ts";
import type { BoxWork } from "../box/work.ts";
import type { BoxSolution } from "../estimator.ts";
import type { Plan } from "../methods.ts";
import type { FilteredAverage } from "./average.ts";

/** What a method that ends in a filtered average works with. */
export interface Task {
  work: BoxWork;
  plan: Plan;
  system: LumpedSystem;
  average: FilteredAverage;
  tolerance: number;
  /** To be called at each iteration or step; it may throw to cancel. */
  tick(): void;
}

export interface Finding extends Pick<BoxSolution, "converged" | "iterations" | "evolve"> {
  tensor: Matrix;
  correctors(): Address[];
}

/** The finding of a method whose tensor is the plan's form of its correctors. */
export function fromCorrectors(
  { average, plan }: Task,
  fields: Address[],
  report: Pick<Finding, "converged" | "iterations">,
): Finding {
  const { converged, iterations } = report;
  return { converged, iterations, tensor: average.tensor(plan.form, fields), correctors: () => fields };
}
