import type { PlotMouseEvent } from "plotly.js";
import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import { seriesToCsv } from "../../io/csv.ts";
import type { Plot, Series } from "../../studies/result.ts";
import { download } from "../download.ts";
import { showProblem, useView } from "../state/view-store.ts";
import { cssColour, layoutOf, tracesOf } from "./traces.ts";

type Plotly = typeof import("plotly.js/dist/plotly-basic.min.js").default;

/** Plotly is large, so it is loaded when the first plot is due. */
async function loadPlotly(): Promise<Plotly> {
  return (await import("plotly.js/dist/plotly-basic.min.js")).default;
}

const MAX_REST_MS = 300;

interface Props {
  plot: Plot;
  /** Those of other plots are passed over. */
  series: readonly Series[];
  stale: boolean;
  compact?: boolean;
  frame?: number;
  marked?: { group: number; x: number };
  onPick?: (group: number, x: number) => void;
}

export function PlotView({ plot, series: all, stale, compact, frame, marked, onPick }: Props): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const listening = useRef(false);
  const restUntil = useRef(0);
  const theme = useView((view) => view.theme);
  const [plotly, setPlotly] = useState<Plotly | "failed">();
  const series = useMemo(() => all.filter((own) => own.plot === plot.id), [all, plot.id]);
  const pick = useEffectEvent(({ points: [{ curveNumber, x }] }: PlotMouseEvent) => {
    const group = series[curveNumber]?.group;
    if (group !== undefined) onPick?.(group, x as number);
  });

  useEffect(() => void loadPlotly().then(setPlotly, () => setPlotly("failed")), []);

  useEffect(() => {
    if (typeof plotly !== "object") return undefined;
    const target = element.current!;
    const observer = new ResizeObserver(
      () => target.clientWidth > 0 && listening.current && void plotly.relayout(target, { autosize: true }),
    );
    observer.observe(target);
    return () => {
      observer.disconnect();
      plotly.purge(target);
      listening.current = false;
    };
  }, [plotly]);

  const { group, x } = marked ?? {};
  useEffect(() => {
    if (typeof plotly !== "object") return undefined;
    const timer = setTimeout(async () => {
      const start = performance.now();
      const traces = tracesOf(series, plot, frame, group === undefined ? undefined : { group, x: x! });
      const drawn = await plotly.react(element.current!, traces, layoutOf(plot, series, compact), {
        displayModeBar: false,
      });
      if (!listening.current) drawn.on?.("plotly_click", pick);
      listening.current = true;
      // While results stream in, drawing must leave most of the time to the solvers.
      restUntil.current =
        performance.now() + Math.min(MAX_REST_MS, (frame === undefined ? 3 : 1) * (performance.now() - start));
    }, restUntil.current - performance.now());
    return () => clearTimeout(timer);
  }, [plotly, plot, series, compact, frame, group, x, theme]);

  return (
    <div className={stale ? "plot stale" : "plot"} role="figure" aria-label={plot.title}>
      {plotly === "failed" ? (
        <p className="help">The plotting library could not be loaded. Reload the page.</p>
      ) : (
        <div ref={element} />
      )}
    </div>
  );
}

async function saveSvg(plot: Plot, series: readonly Series[]): Promise<void> {
  const layout = { ...layoutOf(plot, series), paper_bgcolor: cssColour("--panel") };
  const address = await (
    await loadPlotly()
  ).toImage({ data: tracesOf(series, plot), layout }, { format: "svg", width: 900, height: 600 });
  download(`${plot.id}.svg`, decodeURIComponent(address.slice(address.indexOf(",") + 1)), "image/svg+xml");
}

export function ExportButtons({ plot, series: all }: Pick<Props, "plot" | "series">): ReactElement {
  const series = all.filter((own) => own.plot === plot.id);
  return (
    <span className="exports">
      <button
        type="button"
        className="quiet"
        title="Download the curves"
        onClick={() => download(`${plot.id}.csv`, seriesToCsv(series, plot.xLabel, plot.yLabel), "text/csv")}
      >
        CSV
      </button>
      <button
        type="button"
        className="quiet"
        title="Download the picture"
        onClick={() => saveSvg(plot, series).catch((error) => showProblem("The plot cannot be saved", error))}
      >
        SVG
      </button>
    </span>
  );
}
