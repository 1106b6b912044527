import type { Matrix } from "../linalg/dense.ts";

export interface Estimate {
  tensor: Matrix;
  converged: boolean;
  iterations: number;
  /** Why the tensor is singular, or not to be trusted. Equal causes give equal sentences. */
  warnings: string[];
}

/** Told the rough share of the work that is done; it may throw to cancel. */
export type Monitor = (share: number) => void;

/** A way to get an effective tensor from the box operator that it was built on. */
export interface Estimator {
  /** For the operator as last assembled; `tolerance` is the relative accuracy asked of the solver. */
  estimate(tolerance: number, monitor?: Monitor): Estimate;
  /** Those of the last estimate, one per unit strain, by node and then component. */
  correctors(): Float64Array[];
}
