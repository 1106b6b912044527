import { type ReactElement, useMemo, useState } from "react";
import { brief, counted } from "../../base/text.ts";
import type { MixValues } from "../../studies/concrete/mix.ts";
import type { ParticlePicture } from "../../studies/concrete/picture.ts";
import { mixOf } from "../../studies/concrete/settings.ts";
import { Menu } from "../controls/buttons.tsx";
import { Segmented } from "../controls/Segmented.tsx";
import { ExportButtons, PlotView } from "../results/PlotView.tsx";
import { useRuns } from "../state/run-store.ts";
import { Pane } from "../viewport/Pane.tsx";
import { viewsOf } from "./experiments.ts";
import { ModelPane, NoPicture } from "./ModelPane.tsx";
import { ParticleView } from "./ParticleView.tsx";
import { useOpenRve, usePicture, useShownFrame, useStagedPlot } from "./shown.ts";
import { useConcrete, useResult } from "./state.ts";

function CurvePane(): ReactElement {
  const result = useResult();
  const fresh = useRuns((runs) => runs.study.fresh);
  const [plot, choose] = useStagedPlot();
  const { picture } = usePicture();
  const frame = useShownFrame();
  const trace = picture?.trace?.plot === plot?.id ? picture?.trace : undefined;
  const [x, y] = [trace?.x[frame], trace?.y[frame]];
  const marks = useMemo(() => (x === undefined ? [] : [{ name: "", x, y, symbol: "circle-open" as const }]), [x, y]);
  const toolbar = result && plot && (
    <>
      {result.plots.length > 1 ? (
        <Menu
          label="Plot"
          choices={result.plots.map(({ id, title }) => ({ value: id, label: title }))}
          value={plot.id}
          onChange={choose}
        />
      ) : (
        <span className="help">{plot.title}</span>
      )}
      <ExportButtons plot={plot} series={result.series} />
    </>
  );
  return (
    <Pane title="Curves" toolbar={toolbar}>
      {result && plot ? <PlotView plot={plot} series={result.series} stale={!fresh} marks={marks} /> : <NoPicture />}
    </Pane>
  );
}

/** Its curves follow the player if they have frames. Until the experiment has a result, the aggregate stands here. */
function SecondPlotPane({ id }: { id: string }): ReactElement {
  const result = useResult();
  const fresh = useRuns((runs) => runs.study.fresh);
  const frame = useShownFrame();
  const plot = result?.plots.find((own) => own.id === id);
  if (!result || !plot) return <DetailPane />;
  const moves = result.series.some((own) => own.plot === id && own.frames);
  return (
    <Pane title={plot.title} toolbar={<ExportButtons plot={plot} series={result.series} />}>
      <PlotView plot={plot} series={result.series} stale={!fresh} frame={moves ? frame : undefined} />
    </Pane>
  );
}

function AggregateView(): ReactElement {
  const { shown, fresh } = useRuns((runs) => runs.cell);
  const picture = shown?.result.concrete?.particles[0];
  if (!picture) return <NoPicture lane="cell" />;
  const { particles, edge } = shown.result.values as MixValues;
  return (
    <ParticleView picture={picture} frame={0} pane="micro" label="Aggregate" stale={!fresh}>
      <p className="caption">
        {counted(particles, "particle")} in a cube of {brief(edge)} mm
      </p>
    </ParticleView>
  );
}

function RveView({ rve }: { rve: ParticlePicture }): ReactElement {
  const frame = useShownFrame();
  const fresh = useRuns((runs) => runs.study.fresh);
  const first = useResult()!.concrete!.hexahedra![0].attachedAt[rve.element!];
  return (
    <ParticleView picture={rve} frame={frame} pane="window" label="RVE" stale={!fresh}>
      {frame < first && <p className="caption still-elastic">This element is still elastic.</p>}
    </ParticleView>
  );
}

/** The aggregate, or the RVE of a hexahedron. A change of the mix brings the aggregate back until the run has caught up. */
function DetailPane(): ReactElement {
  const { rves, rve, open } = useOpenRve();
  const document = useConcrete();
  const solved = useRuns((runs) => runs.study.shown?.document);
  const [dismissed, dismiss] = useState<string>();
  const remixed = solved?.study === "concrete" && JSON.stringify(mixOf(solved)) !== JSON.stringify(mixOf(document));
  const inside = rve && rve.id !== dismissed && !remixed;
  const toolbar = rve && !remixed && (
    <>
      {inside && (
        <Menu
          label="Element"
          choices={rves
            .map(({ element }) => ({ value: element!, label: `Element ${element! + 1}` }))
            .toSorted((a, b) => a.value - b.value)}
          value={rve.element}
          onChange={open}
        />
      )}
      <Segmented
        className="segmented detail-choice"
        label="Detail"
        choices={[
          { value: "rve", label: "RVE" },
          { value: "mix", label: "Mix" },
        ]}
        value={inside ? "rve" : "mix"}
        onChange={(choice) => dismiss(choice === "mix" ? rve.id : undefined)}
      />
    </>
  );
  return (
    <Pane title={inside ? "RVE" : "Aggregate"} toolbar={toolbar}>
      {inside ? <RveView rve={rve} /> : <AggregateView />}
    </Pane>
  );
}

/** The stage: the model, its curves, and a detail. */
export function Panes(): ReactElement {
  const { experiment } = useConcrete();
  const { Main, PlayerTools, specimen, secondPlot } = viewsOf(experiment);
  if (experiment === "mix")
    return (
      <>
        <Pane title="Aggregate">
          <AggregateView />
        </Pane>
        <CurvePane />
      </>
    );
  return (
    <>
      {Main ? <Main /> : <ModelPane place={specimen} tools={PlayerTools && <PlayerTools />} />}
      <CurvePane />
      {secondPlot ? <SecondPlotPane id={secondPlot} /> : <DetailPane />}
    </>
  );
}
