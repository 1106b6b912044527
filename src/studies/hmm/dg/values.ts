import type { PenaltyRule } from "../../../macro/dg/forms.ts";
import type { Field } from "../../result.ts";

/** `values.dg`. Penalties are values of α under the fixed rule, and multiples of the safe penalty under the safe one. */
export interface DgValues {
  /** Between two elements; and those of them that are only part of an element's side. */
  interfaces: number;
  hanging: number;
  rule: PenaltyRule;
  penalty: number;
  /** The α from which α / H_e is at least the safe penalty on every face. */
  safeAlpha: number;
  stable: boolean;
  /** The number of negative eigenvalues. */
  unstableModes: number;
  /** The least stable penalty. It is found for a run that is unstable or nearly so, and for a sweep. */
  threshold?: number;
  /** (Σ H_e⁻¹ ∫ [u]²)^½ over the interfaces and the held boundary. */
  jump: number;
  /** The greatest residual of an element's balance, relative; and what it would be without the penalty term. */
  imbalance: number;
  imbalanceOfMean: number;
  /** Absolute, against `exact`. H1 is the broken seminorm, and DG is (H1² + jump²)^½. */
  errors?: { L2?: number; H1?: number; DG?: number };
}

/** The field "balance" of a plane part. Each face has five numbers: its middle, the mean normal flux as a vector, its length. */
export type BalanceField = Field & { arrows?: Float32Array };

export const ARROW_NUMBERS = 5;

/** The ids of the plots of a sweep. */
export const DG_PLOTS = { error: "dg-error", eigenvalue: "dg-eigenvalue" };
