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

/** A corrector problem in time, under one mean strain. Frames run by node, then component. */
export interface Evolution {
  times: number[];
  frames: Float64Array[];
  /** For a wave, its kernel-weighted mean so far. */
  runningMeans?: Float64Array[];
}

/** What a method gives on one box. The fields can be had until that box is next used. */
export interface BoxSolution extends Estimate {
  /** One per unit strain, by node and then component. */
  correctors(): Float64Array[];
  /** What `momentsOf` gives, from a method whose correctors are finer than those above. */
  moments?(whole: boolean): Matrix;
  evolve?(strain: readonly number[], frameCount: number): Evolution;
}

export const UNCONVERGED = "The cell solver did not converge, so the tensor is not accurate to the tolerance.";
export const ROUNDING = "The contrast is so high that rounding limits the accuracy of the tensor.";
