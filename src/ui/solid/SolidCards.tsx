import { type ReactElement, useMemo } from "react";
import { briefPoint } from "../../base/text.ts";
import type { PointValues } from "../../studies/hmm/solid/replay.ts";
import type { Series } from "../../studies/result.ts";
import { settingsOf } from "../../studies/solid/settings.ts";
import { figure } from "../format.ts";
import { useShownFrame } from "../player/clock.ts";
import { Card } from "../results/Card.tsx";
import { ExportButtons, PlotView } from "../shell/later.tsx";
import { useCase } from "../state/case-store.ts";
import { type LaneState, useRuns } from "../state/run-store.ts";
import "../styles/solid.css";
import { CostCard, TradeCard } from "./CostCard.tsx";
import { CracksCard } from "./CracksCard.tsx";
import { DamageCard } from "./DamageCard.tsx";
import { SOLID_VIEWS } from "./models.ts";
import { solidPropsOf } from "./shown.ts";

interface PlotProps {
  lane: LaneState;
  id: string;
  title?: string;
  /** The step that the slider shows is ringed on the first curve. */
  frame?: number;
  help?: string;
}

/** What is left of a zero by the solver's tolerance is shown as zero. */
function reading(value: number, all: readonly number[]): string {
  return figure(Math.abs(value) < 1e-7 * Math.max(...all.map(Math.abs)) ? 0 : value, 6);
}

/** Where colours tell runs apart and dashes their parts, the legend names each once, and not every pair. */
function keyed(series: Series[]): Series[] {
  const parts = [...new Set(series.map(({ part }) => part))];
  if (!series.every(({ name, part }) => part && name.startsWith(`${part}, `))) return series;
  const byRun = series.map((own) => ({ ...own, name: own.name.slice(own.part!.length + 2) }));
  const dashes = parts.map((part): Series => ({
    plot: series[0].plot,
    name: part!,
    part,
    role: "curve",
    x: [NaN],
    y: [NaN],
  }));
  return parts.length > 1 ? [...byRun, ...dashes] : byRun;
}

export function PlotCard({ lane, id, title, frame, help }: PlotProps): ReactElement | null {
  const { plots, series } = lane.shown?.result ?? {};
  const plot = plots?.find((own) => own.id === id);
  const curve = series?.find((own) => own.plot === id);
  const marks = useMemo(() => {
    const at = Math.min(frame ?? NaN, (curve?.x.length ?? 0) - 1);
    return at >= 0 ? [{ name: "", at, x: curve!.x[at], y: curve!.y[at], symbol: "circle-open" as const }] : [];
  }, [curve, frame]);
  const drawn = useMemo(() => keyed(series?.filter((own) => own.plot === id) ?? []), [series, id]);
  const named = useMemo(() => {
    const part = drawn[0]?.part;
    const isOfOnePart = id === "load" && part && drawn.every((own) => own.part === part);
    return isOfOnePart ? { ...plot!, yLabel: `${plot!.yLabel.replace(/ P$/, "")} ${part}` } : plot!;
  }, [plot, drawn, id]);
  const roomy = innerWidth >= 720;
  if (!plot || !curve) return null;
  return (
    <Card
      title={title ?? plot.title}
      lane={lane}
      wide={id === "residuals"}
      action={<ExportButtons plot={plot} series={series!} />}
    >
      <div className="solid-plot">
        <PlotView plot={named} series={drawn} stale={!lane.fresh} marks={marks} compact={id === "residuals" && roomy} />
      </div>
      {marks.map(({ at, x, y }) => (
        <p key="reading" className="reading">
          Step {at}: <b>{reading(y, curve.y)}</b> at <b>{reading(x, curve.x)}</b>
        </p>
      ))}
      {help && <p className="help">{help}</p>}
    </Card>
  );
}

function Curves({ tested }: { tested: boolean }): ReactElement {
  const study = useRuns((runs) => runs.study);
  const probe = useRuns((runs) => runs.probe);
  const frame = useShownFrame();
  const point = probe.shown?.result;
  const at = (point?.values as PointValues | undefined)?.at?.map((x) => Number(x.toPrecision(2)));
  return (
    <>
      <PlotCard lane={study} id="load" frame={frame} help={tested ? study.shown?.result.notes.join(" ") : undefined} />
      {at && (
        <PlotCard
          lane={probe}
          id="load"
          title={`The cell at ${briefPoint(at)}`}
          frame={frame}
          help={point!.warnings[0]}
        />
      )}
    </>
  );
}

/** The load curve, and what it took. */
export function SolidCards(): ReactElement {
  const document = useCase();
  const lane = useRuns((runs) => runs.study);
  const props = solidPropsOf(document);
  const all = settingsOf(props.keys, props.path);
  const models = [...new Set(all.map(({ model }) => model))];
  const ofSchemes = all.filter(({ model }) => model === "cell").length > 1;
  return (
    <>
      <Curves tested={document.study === "cell"} />
      <PlotCard lane={lane} id="alternatives" />
      <CracksCard lane={lane} />
      {ofSchemes && <PlotCard lane={lane} id="work" />}
      {models.map((model) => {
        const Cards = SOLID_VIEWS[model]?.Cards;
        return Cards && <Cards key={model} {...props} />;
      })}
      <DamageCard lane={lane} />
      <TradeCard lane={lane} />
      <CostCard lane={lane} />
      <PlotCard lane={lane} id="residuals" />
    </>
  );
}
