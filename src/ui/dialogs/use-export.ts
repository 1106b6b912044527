import { useEffect, useState } from "react";
import { toFailure } from "../../base/errors.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import type { ExportKind } from "../../io/export/catalogue.ts";
import type { Exported, ExportOrder } from "../../io/export/export.ts";
import { isRefined } from "../../studies/converge/refined-case.ts";
import type { Case } from "../../studies/registry.ts";
import type { Progress } from "../../studies/study.ts";
import { isSwept } from "../../studies/vary/swept-case.ts";
import { isWaiting, useRuns } from "../state/run-store.ts";
import { startSolverWorker } from "../state/solver-worker.ts";
import { useView } from "../state/view-store.ts";

export interface Exporting {
  exported?: Exported;
  problem?: string;
  progress?: Progress;
  /** It needs a long run that the user has not asked for yet. */
  held?: boolean;
}

/**
 * Writes an export in a worker. It takes the result on screen only if that is final and answers the case as it is now;
 * while that is on its way it waits, and otherwise it solves the case itself.
 */
export function useExport(document: Case, kind: ExportKind, insist: boolean): Exporting {
  const curves = isSwept(document) ? "vary" : isRefined(document) ? "convergence" : undefined;
  const laneName = (kind.of === "series" && curves) || kind.needs;
  const lane = useRuns((runs) => laneName && runs[laneName]);
  const row = useView((view) => view.load);
  const load = Math.min(row, kinematicsOf(document.physics, document.dimension).size - 1);
  const current = lane?.status === "done" && lane.fresh && lane.shown?.quality === "final" ? lane.shown : undefined;
  const running = lane?.status === "running";
  const held = lane !== undefined && isWaiting(lane) && !insist;
  const [state, setState] = useState<Exporting & { order?: ExportOrder }>({});

  useEffect(() => {
    if (running || held) return undefined;
    const order = { document, kind, load, solved: current && { document: current.document, result: current.result } };
    let wanted = true;
    const publish = (change: Exporting): unknown => wanted && setState({ order, ...change });
    const worker = startSolverWorker((update) => "progress" in update && publish(update));
    Promise.race([worker.runner.export(order), worker.death])
      .catch((error: unknown) => ({ failure: toFailure(error) }))
      .then((outcome) => publish("failure" in outcome ? { problem: outcome.failure.message } : outcome))
      .finally(worker.terminate);
    return () => {
      wanted = false;
      worker.terminate();
    };
  }, [document, kind, load, current, running, held]);

  if (running || held) return { held, progress: lane?.progress };
  return state.order?.document === document && state.order.kind === kind && state.order.load === load ? state : {};
}
