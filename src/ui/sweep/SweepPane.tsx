import { type ReactElement, useMemo } from "react";
import type { Costs } from "../../studies/resonance/advisor.ts";
import type { ResonanceValues } from "../../studies/resonance/plots.ts";
import type { Plot, Result } from "../../studies/result.ts";
import { Menu } from "../controls/buttons.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { ExportButtons, PlotView } from "../results/PlotView.tsx";
import { useChoice } from "../state/choices.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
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

/** A plot of the inspected point takes the place of the sweep's own with the same id. */
function plotsOf(shown: LaneState["shown"], inspected: Result<object> | undefined): Pick<Result, "plots" | "series"> {
  if (!shown) return { plots: [], series: [] };
  const { result, document } = shown;
  const { plots = [], series = [] } = inspected ?? {};
  const kept = (id: string): boolean => plots.every((plot) => plot.id !== id);
  const costs = costSeries(result.values as ResonanceValues, result.measured!.costs as Costs, document.dimension);
  return {
    plots: [...result.plots.filter(({ id }) => kept(id)), COST_PLOT, ...plots],
    series: [...result.series.filter(({ plot }) => kept(plot)), ...costs, ...series],
  };
}

/** The plots of a sweep. Clicking a point opens its box. */
export function SweepPane(): ReactElement {
  const { shown, fresh } = useRuns((runs) => runs.study);
  const picked = useView((view) => view.estimate);
  const [plotId, setPlotId] = useChoice("sweep", "plot", "error");
  const [chosen, setChosen] = useChoice<"method", number | undefined>("sweep", "method", undefined);
  const inspected = useRuns(({ probe }) => probe.shown?.result);
  const { plots, series: all } = useMemo(() => plotsOf(shown, inspected), [shown, inspected]);
  const curves = (shown?.result.values as ResonanceValues | undefined)?.curves ?? [];
  // The parts of many methods at once would be a tangle.
  const parted = curves.length > 2 ? Math.min(chosen ?? picked?.method ?? Infinity, curves.length - 1) : undefined;
  const plot = plots.find(({ id }) => id === plotId) ?? plots[0];
  const bySize = plot?.xLabel === plots[0]?.xLabel;

  const series = useMemo(
    () => all.filter(({ part, group }) => part === undefined || group === (parted ?? group)),
    [all, parted],
  );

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
