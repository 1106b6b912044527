import type { Correctors } from "./box/correctors.ts";
import type { BoxOperator } from "./box/operator.ts";
import type { BoxSolution, Estimate, Monitor } from "./estimator.ts";
import type { Scales } from "./medium/scales.ts";
import type { OpenMesh } from "./mesh/mesh-response.ts";
import type { Plan } from "./methods.ts";

/** A solved box, for looking into. It lasts until the model is next asked. */
export interface OpenBox {
  operator: BoxOperator;
  plan: Plan;
  solution: BoxSolution;
  scales(): Scales;
  /** The correctors are P1-nonconforming, as `Correctors` explains. */
  nonconforming?: boolean;
}

/** What a macro solver asks at each of its quadrature points. It never learns which model answers. */
export interface LinearMicroModel {
  /** Points with equal keys have the same tensor, up to the solver's tolerance. */
  keyAt(x: readonly number[]): string;
  /** The rough cost of one point. Refuses a problem that would not fit. */
  forecast(x: readonly number[]): { seconds: number; elements: readonly number[] };
  /** Positive semidefinite, and symmetric if the medium is. */
  tensorAt(x: readonly number[], monitor?: Monitor): Estimate;
  /** As functions of the fast variable y = x/ε. */
  correctorsAt(x: readonly number[]): Correctors;
  open(x: readonly number[]): OpenBox | OpenMesh;
}
