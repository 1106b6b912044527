// Which frame of the structure's film is shown, also while that film is still arriving.
import { framed } from "../../studies/hmm/instalment.ts";
import type { Result } from "../../studies/result.ts";
import { useRuns } from "../state/run-store.ts";
import { useView } from "../state/view-store.ts";

/** The number of the last frame that all fields and curves have, or −1 if there is no film. */
export function lastArrived(result: Result<object> | undefined): number {
  if (result?.times && result.fracture) return result.times.length - 1;
  const counts = result?.times ? framed(result).flatMap(({ frames }) => frames?.length || []) : [];
  return counts.length > 0 ? Math.min(result!.times!.length, ...counts) - 1 : -1;
}

/** A bar needs no cut for that, since it is its own line. */
export function hasMovingCurves(result: Result<object> | undefined): boolean {
  if (lastArrived(result) < 0) return false;
  const { series, structure } = result!;
  return (
    series.some(({ plot, frames }) => plot === "cut" && frames?.length) ||
    (structure?.mesh.dimension === 1 && structure.fields.some(({ on, frames }) => on === "nodes" && frames?.length))
  );
}

/** At the end of the clock, that is the newest frame. */
export function useShownFrame(): number {
  const result = useRuns((runs) => runs.study.shown?.result);
  const arrived = lastArrived(result);
  return useView(({ clocks }) =>
    arrived < 0 ? 0 : Math.min(arrived, Math.round(clocks.study * (result!.times!.length - 1))),
  );
}
