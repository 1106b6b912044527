import { type LaneState, useRuns } from "./run-store.ts";

/** Nothing is kept waiting for a run that is forecast to take longer than this. */
const WAITING_SECONDS = 1;

function isPast(lanes: LaneState[]): boolean {
  if (lanes.some(({ forecast = 0 }) => forecast > WAITING_SECONDS)) return true;
  return lanes.some(({ status }) => status !== "idle") && lanes.every(({ status }) => status !== "running");
}

/** Resolves once the first answer has been drawn. Until then, the network is left to the code that it needs. */
export const firstPicture = new Promise<void>((resolve) => {
  const stop = useRuns.subscribe((runs) => {
    if (!isPast(Object.values(runs))) return;
    stop();
    requestAnimationFrame(() => setTimeout(resolve));
  });
});
