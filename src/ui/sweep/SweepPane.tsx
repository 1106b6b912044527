import type { ReactElement } from "react";
import { PlotView } from "../results/PlotView.tsx";
import { useRuns } from "../state/run-store.ts";
import { Pane } from "../viewport/Pane.tsx";

export function SweepPane(): ReactElement {
  const { shown, fresh } = useRuns((runs) => runs.study);
  const plot = shown?.result.plots[0];
  return (
    <Pane title="Error against sampling size">
      {plot && <PlotView plot={plot} series={shown.result.series} stale={!fresh} />}
    </Pane>
  );
}
