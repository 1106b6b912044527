import { create } from "zustand";
import type { Failure, Path } from "../../base/errors.ts";
import type { Case } from "../../studies/registry.ts";
import type { Result } from "../../studies/result.ts";
import type { Progress } from "../../studies/study.ts";

/**
 * The tensor of the unit cell, the study if that is another, the fields behind a picked point, the curve of `vary`, the
 * convergence study, and the unit cell's error.
 */
export type LaneName = "cell" | "study" | "probe" | "vary" | "convergence" | "trust";

export interface Shown {
  result: Result<object>;
  /** The case that it answers. */
  document: Case;
  /** A preview comes from a coarser mesh; a partial result is still filling in. */
  quality: "final" | "preview" | "partial";
  seconds?: number;
  /** The name of the file that it came from, if it was not solved here. */
  file?: string;
}

export interface LaneState {
  status: "idle" | "running" | "done" | "error" | "costly" | "held" | "cancelled";
  /** The latest result, which may answer an earlier case. */
  shown?: Shown;
  /** True if `shown` answers the case as it is now. */
  fresh: boolean;
  /** The latest mesh of the structure, which arrives ahead of any result. */
  mesh?: NonNullable<Result["structure"]>["mesh"];
  progress?: Progress;
  startedAt: number;
  forecast?: number;
  failure?: Failure;
}

export const IDLE: LaneState = { status: "idle", fresh: false, startedAt: 0 };

export const useRuns = create<Record<LaneName, LaneState>>(() => ({
  cell: IDLE,
  study: IDLE,
  probe: IDLE,
  vary: IDLE,
  convergence: IDLE,
  trust: IDLE,
}));

/** A failure of the case itself. That of its sweep is shown in the sweep's card. */
export function useFailure(): Failure | undefined {
  return useRuns((runs) => runs.cell.failure ?? runs.study.failure ?? runs.probe.failure);
}

/** The message of the current failure, if it concerns the entry at `path` or one within it. */
export function useFault(path: Path): string | undefined {
  const failure = useFailure();
  return path.every((key, depth) => failure?.place.path?.[depth] === key) ? failure?.reason : undefined;
}

/** Whether the lane has work that the Run button would start. */
export function isWaiting({ status }: LaneState): boolean {
  return status === "costly" || status === "held" || status === "cancelled";
}
