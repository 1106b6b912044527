import { type ReactElement, useMemo } from "react";
import { briefBytes, grouped } from "../../base/text.ts";
import type { Plot, Series } from "../../studies/result.ts";
import { seriesColour } from "../colours.ts";
import { duration, figure } from "../format.ts";
import { Card } from "../results/Card.tsx";
import { PlotView } from "../shell/later.tsx";
import type { LaneState } from "../state/run-store.ts";
import { runsOf } from "./shown.ts";

type Run = ReturnType<typeof runsOf>[number];

interface Row {
  name: string;
  text(run: Run): string;
  /** Drawn as a bar behind the text. */
  size?(run: Run): number;
  /** The row is left out unless this holds for some run. */
  shown?(run: Run): unknown;
}

const ROWS: Row[] = [
  { name: "Steps, cut-backs", text: (run) => `${run.steps}, ${run.cutBacks}${run.complete ? "" : ", stopped"}` },
  { name: "Macro iterations", text: (run) => grouped(run.iterations), size: (run) => run.iterations },
  { name: "Cell assemblies", text: (run) => grouped(run.assemblies), size: (run) => run.assemblies },
  { name: "Cell factorisations", text: (run) => grouped(run.factorisations), size: (run) => run.factorisations },
  { name: "Answers without either", text: (run) => grouped(run.shortcuts), shown: (run) => run.shortcuts },
  { name: "Time", text: (run) => duration(run.seconds), size: (run) => run.seconds },
  { name: "Offline time", text: (run) => duration(run.offline), shown: (run) => run.offline > 0.02 },
  { name: "Memory per point", text: (run) => briefBytes(run.bytesPerPoint), size: (run) => run.bytesPerPoint },
  {
    name: "Distance of the curve",
    text: ({ error }) => (error === undefined ? "reference" : figure(error, 2)),
    shown: ({ error }) => error !== undefined,
  },
];

function savingOf([first, second]: Run[]): string {
  if (!second || first.model !== "cell" || second.model !== "cell" || !first.factorisations || !second.factorisations)
    return "";
  const [lean, other] = first.factorisations <= second.factorisations ? [first, second] : [second, first];
  return `"${lean.label}" needs ${Math.round((100 * lean.factorisations) / other.factorisations)} % of the factorisations. `;
}

export function CostCard({ lane }: { lane: LaneState }): ReactElement | null {
  const runs = runsOf(lane.shown?.result);
  if (runs.length === 0) return null;
  const rows = ROWS.filter(({ shown }) => !shown || runs.some(shown));
  return (
    <Card title="What it cost" lane={lane} wide={runs.length > 2}>
      <table className="run-costs">
        <thead>
          <tr>
            <td />
            {runs.map(({ label }, k) => (
              <th
                key={k}
                scope="col"
                style={{ borderColor: seriesColour(k), width: `${(runs.length > 2 ? 76 : 52) / runs.length}%` }}
              >
                {label}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ name, text, size }) => (
            <tr key={name}>
              <th scope="row">{name}</th>
              {runs.map((run, k) => (
                <td key={k}>
                  {size && runs.length > 1 && (
                    <i
                      style={{
                        width: `${(100 * size(run)) / Math.max(...runs.map(size)) || 0}%`,
                        background: seriesColour(k),
                      }}
                    />
                  )}
                  {text(run)}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      <p className="help">
        {savingOf(runs)}Forecast memory: {briefBytes(runs[0].bytes)}
        {runs[0].threads > 1 && `, on ${runs[0].threads} threads`}.
        {runs.length > 1 && " The first run's time includes warming up."}
      </p>
    </Card>
  );
}

const TRADE: Plot = {
  id: "trade",
  title: "Error against cost",
  xLabel: "Seconds for the load path",
  yLabel: "Distance of the curve",
  logX: true,
  logY: true,
  floor: 1e-12,
};

/** For runs of different models: what each saves, and what it gives up for that. */
export function TradeCard({ lane }: { lane: LaneState }): ReactElement | null {
  const result = lane.shown?.result;
  const series = useMemo((): Series[] => {
    const runs = runsOf(result);
    const errors = runs.flatMap(({ error }) => (error === undefined ? [] : [Math.max(error, TRADE.floor!)]));
    if (errors.length === 0 || runs.every(({ model }) => model === "cell")) return [];
    const span = [Math.min(...errors) / 3, 3 * Math.max(...errors)];
    return runs.map(({ label: name, error, seconds }, group) =>
      error === undefined
        ? { plot: TRADE.id, name, role: "guide", x: [seconds, seconds], y: span }
        : { plot: TRADE.id, name, group, role: "points", x: [seconds], y: [error] },
    );
  }, [result]);
  if (series.length === 0) return null;
  return (
    <Card title={TRADE.title} lane={lane}>
      <div className="solid-plot">
        <PlotView plot={TRADE} series={series} stale={!lane.fresh} />
      </div>
    </Card>
  );
}
