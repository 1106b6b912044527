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
