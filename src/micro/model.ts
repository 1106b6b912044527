import type { Correctors } from "./box/correctors.ts";
import type { LocalResponse } from "./box/local-response.ts";
import type { Estimate, Monitor } from "./estimator.ts";

/** What a macro solver asks at each of its quadrature points. It never learns which model answers. */
export interface LinearMicroModel {
  /** Points with equal keys have the same tensor, up to the solver's tolerance. */
  keyAt(x: readonly number[]): string;
  tensorAt(x: readonly number[], monitor?: Monitor): Estimate;
  /** As functions of the fast variable y = x/ε. */
  correctorsAt(x: readonly number[]): Correctors;
  responseAt(x: readonly number[], strain: readonly number[]): LocalResponse & Estimate;
}
