import type { View } from "../../case/view-schema.ts";
import type { Case } from "../../studies/registry.ts";
import type { LaneName, LaneState } from "../state/run-store.ts";

export type Runs = Record<LaneName, LaneState>;

/** A case with its final results, and how it was looked at. */
export interface Answer {
  document: Case;
  runs: Runs;
  view: View;
}

export function mainLane({ study }: Case, runs: Runs): LaneState {
  return study === "cell" ? runs.cell : runs.study;
}

/** Whether all that is shown is the final answer to the present case. */
export function isAnswered(document: Case, runs: Runs): boolean {
  const isFinal = ({ status, fresh, shown }: LaneState): boolean =>
    status === "done" && fresh && shown?.quality === "final";
  return (
    isFinal(mainLane(document, runs)) && Object.values(runs).every((lane) => lane.status === "idle" || isFinal(lane))
  );
}

export function hasConverged(runs: Runs): boolean {
  return Object.values(runs).every(({ shown }) => shown?.result.converged !== false);
}
