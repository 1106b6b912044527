import type { ReactElement } from "react";
import { hasMovingCurves, useShownFrame } from "../player/clock.ts";
import { FilmPlot } from "../player/entries.tsx";
import { PlotView } from "../shell/later.tsx";
import { useRuns } from "../state/run-store.ts";

/** The solution along the case's line, at the time that the structure shows. A `still` one is for paper. */
export function CutPlot({ still }: { still?: boolean }): ReactElement | null {
  const { shown, fresh } = useRuns((runs) => runs.study);
  const frame = useShownFrame();
  if (!still && hasMovingCurves(shown?.result)) return <FilmPlot />;
  const plot = shown?.result.plots.find(({ id }) => id === "cut");
  return plot ? <PlotView plot={plot} series={shown!.result.series} frame={frame} stale={!fresh} /> : null;
}
