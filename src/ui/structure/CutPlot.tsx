import type { ReactElement } from "react";
import { brief } from "../../base/text.ts";
import type { Plot, Result } from "../../studies/result.ts";
import { hasMovingCurves, useShownFrame } from "../player/clock.ts";
import { FilmPlot } from "../player/entries.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { useRuns } from "../state/run-store.ts";

/** The solution along the case's line, at the time that the structure shows. A `still` one is for paper. */
export function CutPlot({ still }: { still?: boolean }): ReactElement | null {
  const { shown, fresh } = useRuns((runs) => runs.study);
  const frame = useShownFrame();
  if (!still && hasMovingCurves(shown?.result)) return <FilmPlot />;
  const plot = shown?.result.plots.find(({ id }) => id === "cut");
  return plot ? <PlotView plot={plot} series={shown!.result.series} frame={frame} stale={!fresh} /> : null;
}

/** Saves the curves of the frame that is shown. Unless that is the last, their names give its time. */
export function CutExports({ plot, result }: { plot: Plot; result: Result<object> }): ReactElement {
  const frame = useShownFrame();
  const { times = [], timeAxis, series } = result;
  const moment = frame < times.length - 1 && `${timeAxis?.symbol ?? "t"} = ${brief(times[frame])}`;
  const shown = series.map((own) =>
    moment && own.frames?.[frame] ? { ...own, name: `${own.name} at ${moment}`, y: [...own.frames[frame]] } : own,
  );
  return <ExportButtons plot={plot} series={shown} />;
}
