import type { Attempt } from "../../../macro/nonlinear/iteration.ts";
import type { Compared } from "../comparisons.ts";

/** Why a run was made: on coarse cells to get near, as the case asks, after that had failed, or only to compare. */
export type Purpose = "coarse" | "main" | "fallback" | "comparison";

export interface Run extends Attempt {
  purpose: Purpose;
}

/** `values.nonlinear`. While the iteration goes on, it has `runs` and `mean` only. */
export interface NonlinearValues {
  runs: Run[];
  /** Of u over the part. */
  mean: number;
  /** The steps of the run that gave the solution. */
  iterations?: number;
  /** Its order of convergence, if it took steps enough to tell. */
  order?: number;
  /** Through the boundaries with a fixed value. */
  inflow?: number;
  outflow?: number;
  /** Why the method that the case asks for did not converge. */
  failure?: string;
  /** The greatest relative distance of a tabulated tensor from its true window, over those that were checked. */
  tableError?: number;
  /** With `both`: the steps of the other method, and max |U − U′|, if that has converged. */
  other?: { iterations: number; gap: number };
  /** `resolvedL2` is its own relative distance from the resolved solution. */
  unresolved?: Compared & { resolvedL2?: number };
}

/** `values.nonlinear` of an opened window. */
export interface WindowState {
  u: number;
}

export const NONLINEAR_PLOTS = { history: "nonlinear-history", tensor: "nonlinear-tensor" };
