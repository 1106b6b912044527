// The cost of a nested case and its chain of cells, from a worker of their own.
import { useEffect, useMemo } from "react";
import { create } from "zustand";
import type { Request } from "../../../workers/runner.ts";
import { filled } from "../../base/arrays.ts";
import { type Failure, toFailure } from "../../base/errors.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import type { ZoomValues } from "../../studies/hmm/nested/zoom.ts";
import type { Case } from "../../studies/registry.ts";
import { bareProblem, withoutSweep } from "../../studies/vary/swept-case.ts";
import { useCaseStore } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { nearestWindow } from "../state/probing.ts";
import { type SolverWorker, startSolverWorker } from "../state/solver-worker.ts";
import { standpointOf } from "../state/standpoint.ts";
import { useView } from "../state/view-store.ts";

/** An answer that is no longer wanted may take so long before its worker is replaced. */
const PATIENCE_MS = 1500;

interface ZoomState extends Partial<ZoomValues> {
  /** By level, the place that the user has picked in its picture. */
  picks: (number[] | undefined)[];
  /** The point of the structure that the views lie under. */
  at?: number[];
  /** Whether the cost and the views answer the case as it is now. */
  costFresh: boolean;
  fresh: boolean;
  failure?: Failure;
}

const START: ZoomState = { picks: [], costFresh: false, fresh: false };

export const useZoom = create<ZoomState>(() => START);

useCaseStore.subscribe((state, before) => state.opening !== before.opening && useZoom.setState(START, true));

export function pickAt(level: number, share: number[]): void {
  useZoom.setState(({ picks }) => ({ picks: Object.assign([...picks], { [level]: share }) }));
}

let worker: SolverWorker | undefined;
let wanted: Request | undefined;
let running: Request | undefined;
let impatience: ReturnType<typeof setTimeout> | undefined;

function stop(): void {
  clearTimeout(impatience);
  worker?.terminate();
  worker = running = impatience = undefined;
}

async function work(request: Request): Promise<void> {
  const own = (worker ??= startSolverWorker());
  running = request;
  const outcome = await Promise.race([own.runner.run(request), own.death]).catch((error: unknown) => toFailure(error));
  if (worker !== own) return;
  clearTimeout(impatience);
  running = impatience = undefined;
  if (!("kind" in outcome)) stop();
  if (wanted !== request) return wanted && work(wanted);
  if ("kind" in outcome && outcome.kind === "done") {
    const values = outcome.result.values as ZoomValues;
    const zoomed = values.views && { at: request.focus!.at, fresh: true };
    useZoom.setState({ ...values, ...zoomed, costFresh: true, failure: undefined });
  } else {
    useZoom.setState({ failure: "kind" in outcome ? ("failure" in outcome ? outcome.failure : undefined) : outcome });
  }
}

function ask(request: Request): void {
  useZoom.setState(({ costFresh }) => ({
    fresh: false,
    costFresh: costFresh && wanted?.document === request.document,
  }));
  wanted = request;
  if (!running) return void work(request);
  impatience ??= setTimeout(() => {
    stop();
    if (wanted) void work(wanted);
  }, PATIENCE_MS);
}

/** Keeps the store up to date. The cells are opened only once the case itself is solved, so their cost has been accepted. */
export function useZoomRequests(whole: Case): void {
  const document = useMemo(() => bareProblem(withoutSweep(whole)), [whole]);
  const { status, shown } = useRuns((runs) => (whole.study === "hmm" ? runs.study : runs.cell));
  const [picked, load] = [useView((view) => view.picked), useView((view) => view.load)];
  const picks = useZoom((state) => state.picks);
  const structure = shown?.result.structure;
  const solved = status === "done" && (whole.study !== "hmm" || structure?.windows !== undefined);

  useEffect(() => {
    const { size } = kinematicsOf(document.physics, document.dimension);
    const strain = filled(size, 0).with(Math.min(load, size - 1), 1);
    const at =
      solved && document.study === "hmm" ? nearestWindow(structure!, picked ?? standpointOf(document)).at : undefined;
    ask({ document, focus: { at, strain, nested: solved ? { picks } : {} }, inspect: true, budget: Infinity });
  }, [document, solved, structure, picked, load, picks]);

  useEffect(
    () => () => {
      wanted = undefined;
      stop();
      useZoom.setState(START, true);
    },
    [],
  );
}
