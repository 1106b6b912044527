import { type ReactElement, useMemo, useState } from "react";
import type { Costs } from "../../studies/resonance/advisor.ts";
import type { ResonanceValues } from "../../studies/resonance/plots.ts";
import type { Plot, Series } from "../../studies/result.ts";
import { Menu } from "../controls/buttons.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { ExportButtons, PlotView } from "../results/PlotView.tsx";
import { useRuns } from "../state/run-store.ts";
import { setView, useView } from "../state/view-store.ts";
import { Pane } from "../viewport/Pane.tsx";
import { COST_PLOT, costSeries } from "./cost-plot.ts";

const TABS: Record<string, string> = {
  error: "Error",
  mean: "In mean",
  parts: "Parts",
  entry: "Value",
  cost: "Cost",
  time: "Against T",
};

/** Shown until the first points come, so that the plotting library loads meanwhile. */
const EMPTY_PLOT: Plot = {
  id: "empty",
  title: "No points yet",
  xLabel: "Sampling size R = δ/ε",
  yLabel: "Error in the tensor",
};

/** The plots of a sweep. Clicking a point opens its box. */
export function SweepPane(): ReactElement {
  const { shown, fresh } = useRuns((runs) => runs.study);
  const picked = useView((view) => view.estimate);
  const [plotId, setPlotId] = useState("error");
  const [chosen, setChosen] = useState<number>();
  // The plot against T of a picked point takes the place of the case's own.
  const inspected = useRuns(({ probe }) => (probe.shown?.result.plots.length ? probe.shown.result : undefined));
  const swept = shown?.result.plots.filter(({ id }) => !inspected || id !== "time") ?? [];
  const plots = shown ? [...swept, COST_PLOT, ...(inspected?.plots ?? [])] : [];
  const curves = (shown?.result.values as ResonanceValues | undefined)?.curves ?? [];
  // The parts of many methods at once would be a tangle.
  const parted = curves.length > 2 ? Math.min(chosen ?? picked?.method ?? Infinity, curves.length - 1) : undefined;
  const plot = plots.find(({ id }) => id === plotId) ?? plots[0];
  const bySize = plot?.xLabel === plots[0]?.xLabel;

  const series = useMemo((): Series[] => {
    if (!shown) return [];
    const { result, document } = shown;
    const all = [
      ...result.series.filter((own) => !inspected || own.plot !== "time"),
      ...(inspected?.series ?? []),
      ...costSeries(result.values as ResonanceValues, result.measured!.costs as Costs, document.dimension),
    ];
    return all.filter(({ part, group }) => part === undefined || group === (parted ?? group));
  }, [shown, inspected, parted]);

  const marked = bySize && picked ? { group: picked.method, x: picked.R } : undefined;
  const toolbar = plot && (
    <>
      <Segmented
        label="Plot"
        choices={plots.map(({ id, title }) => ({ value: id, label: TABS[id], help: title }))}
        value={plot.id}
        onChange={setPlotId}
      />
      <span className="view-options">
        {plot.id === "parts" && parted !== undefined && (
          <Menu
            label="Method whose parts are shown"
            choices={curves.map(({ name }, value) => ({ value, label: name }))}
            value={parted}
            onChange={setChosen}
          />
        )}
        <ExportButtons plot={plot} series={series} />
      </span>
    </>
  );
  return (
    <Pane title="Error against sampling size" toolbar={toolbar}>
      {
        <PlotView
          plot={plot ?? EMPTY_PLOT}
          series={series}
          stale={!fresh}
          marked={marked}
          onPick={bySize ? (method, R) => setView({ estimate: { method, R }, hint: false }) : undefined}
        />
      }
    </Pane>
  );
}
