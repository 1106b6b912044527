import type { DamageValues } from "../../solid/damage.ts";
import type { RunValues } from "../../solid/report.ts";

/** `values.solid`. The lists have an entry for each converged step of the case's own run. */
export interface SolidValues {
  complete: boolean;
  driven: "displacement" | "force";
  factor: number[];
  displacement: number[];
  force: number[];
  /** The greatest over the points, at the end, of the model's numbers, such as `plastic`, the mean plastic strain. */
  greatest: Record<string, number>;
  runs: RunValues[];
}

/** `values.alternatives` has one for the case itself, and then one for each of its alternatives. */
export interface AlternativeValues {
  label: string;
  /** Of the pictures. Those of a 3D part cut through its middle. */
  size: number[];
  /** `crack` is by pixel, x fastest, the effective damage in per cent, and −1 outside the part. */
  runs: (DamageValues & { crack?: number[] })[];
}
