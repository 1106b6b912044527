import { type ReactElement, type ReactNode, useState } from "react";
import { WAVE_PLOTS } from "../../studies/hmm/wave/values.ts";
import { Segmented } from "../controls/Segmented.tsx";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { useRuns } from "../state/run-store.ts";

const HISTORIES = [
  { value: WAVE_PLOTS.distance, label: "Distance" },
  { value: WAVE_PLOTS.receivers, label: "Receiver" },
  { value: WAVE_PLOTS.energy, label: "Energy" },
];

/** What has been recorded over time, also while the run goes on. */
export function HistoryCard(): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { plots = [], series = [] } = lane.shown?.result ?? {};
  const [chosen, choose] = useState<string>();
  const offered = HISTORIES.filter(({ value }) => plots.some(({ id }) => id === value));
  const shown = offered.find(({ value }) => value === chosen) ?? offered[0];
  const plot = plots.find(({ id }) => id === shown?.value);
  const controls = offered.length > 1 && (
    <Segmented label="What to plot over time" choices={offered} value={shown.value} onChange={choose} />
  );
  return (
    <Card
      title={plot?.title ?? "Over time"}
      lane={lane}
      wide
      controls={controls}
      action={plot && <ExportButtons plot={plot} series={series} />}
    >
      <div className="wave-plot">{plot && <PlotView plot={plot} series={series} stale={false} />}</div>
      {plot?.id === WAVE_PLOTS.energy && (
        <p className="help">Without loads, each scheme keeps its own discrete energy up to rounding.</p>
      )}
    </Card>
  );
}

export function StudyCard({ id, title, children }: { id: string; title: string; children?: ReactNode }): ReactElement {
  const lane = useRuns((runs) => runs.study);
  const { plots = [], series = [] } = lane.shown?.result ?? {};
  const plot = plots.find((own) => own.id === id);
  const absent = lane.status === "done" ? "This medium gives nothing to plot here." : "It is drawn when the run ends.";
  return (
    <Card title={title} lane={lane} wide action={plot && <ExportButtons plot={plot} series={series} />}>
      <div className="wave-plot">
        {plot ? <PlotView plot={plot} series={series} stale={false} /> : <p className="help">{absent}</p>}
      </div>
      {children}
    </Card>
  );
}
