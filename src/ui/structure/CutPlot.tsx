import type { ReactElement } from "react";
import { PlotView } from "../shell/later.tsx";
import { useRuns } from "../state/run-store.ts";
import { useFrame } from "../viewport/TimeSlider.tsx";

/** The solution along the case's line, at the time that the structure shows. */
export function CutPlot(): ReactElement | null {
  const { shown, fresh } = useRuns((runs) => runs.study);
  const frame = useFrame("study", shown?.result.times?.length ?? 1);
  const plot = shown?.result.plots.find(({ id }) => id === "cut");
  return plot ? <PlotView plot={plot} series={shown!.result.series} frame={frame} stale={!fresh} /> : null;
}
