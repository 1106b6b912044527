// The player's code is fetched when there is a film to play.
import type { ReactElement } from "react";
import { deferred } from "../shell/deferred.tsx";
import { useRuns } from "../state/run-store.ts";
import { hasMovingCurves, lastArrived } from "./clock.ts";

const Controls = deferred(async () => (await import("./views.ts")).PlayerBar);
const Pictures = deferred(async () => (await import("./views.ts")).SpaceTime);

export const FilmPlot = deferred(async () => (await import("./views.ts")).CurvesPlot, {
  standIn: (message) => <div className="plot">{message}</div>,
});

export function Player(): ReactElement | null {
  return useRuns((runs) => lastArrived(runs.study.shown?.result) >= 0) ? <Controls /> : null;
}

export function SpaceTimeCard(): ReactElement | null {
  return useRuns((runs) => hasMovingCurves(runs.study.shown?.result)) ? <Pictures /> : null;
}
