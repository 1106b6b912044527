import type { PlotMouseEvent } from "plotly.js";
import { type ReactElement, useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import { seriesToCsv } from "../../io/csv.ts";
import type { Plot, Series } from "../../studies/result.ts";
import { download } from "../download.ts";
import { showProblem, useView } from "../state/view-store.ts";
import { cssColour, layoutOf, type Mark, markTraces, tracesOf } from "./traces.ts";

type Plotly = typeof import("plotly.js/dist/plotly-basic.min.js").default;

/** Plotly is large, so it is loaded when the first plot is due. */
async function loadPlotly(): Promise<Plotly> {
  return (await import("plotly.js/dist/plotly-basic.min.js")).default;
}

const MAX_REST_MS = 300;

/** A plot that is free to grow makes room for the legend above it by this property. */
function tellLegendHeight(drawn: HTMLElement): void {
  const height = drawn.querySelector(".legend .bg")?.getAttribute("height") ?? 0;
  drawn.parentElement?.style.setProperty("--legend", `${height}px`);
}

interface Props {
  plot: Plot;
  /** Those of other plots are passed over. */
  series: readonly Series[];
  stale: boolean;
  compact?: boolean;
  frame?: number;
  marked?: { group: number; x: number };
  marks?: readonly Mark[];
  onPick?: (group: number, x: number) => void;
}

export function PlotView({ plot, series: all, stale, compact, frame, marked, marks, onPick }: Props): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const figure = useRef<HTMLDivElement>(null);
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
    // Set by hand, since a state would draw the component again for each picture.
    const holder = figure.current!;
    holder.setAttribute("aria-busy", String(plotly !== "failed"));
    if (typeof plotly !== "object") return undefined;
    let wanted = true;
    const timer = setTimeout(async () => {
      const start = performance.now();
      const traces = tracesOf(series, plot, frame, group === undefined ? undefined : { group, x: x! });
      traces.push(...markTraces(marks ?? []));
      const drawn = await plotly.react(element.current!, traces, layoutOf(plot, series, compact, marks), {
        displayModeBar: false,
      });
      if (!listening.current) {
        drawn.on?.("plotly_click", pick);
        drawn.on?.("plotly_afterplot", () => tellLegendHeight(drawn));
      }
      tellLegendHeight(drawn);
      listening.current = true;
      if (wanted) holder.setAttribute("aria-busy", "false");
      // While results stream in, drawing must leave most of the time to the solvers.
      restUntil.current =
        performance.now() + Math.min(MAX_REST_MS, (frame === undefined ? 3 : 1) * (performance.now() - start));
    }, restUntil.current - performance.now());
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [plotly, plot, series, compact, frame, group, x, marks, theme]);

  return (
    <div ref={figure} className={stale ? "plot stale" : "plot"} role="figure" aria-label={plot.title}>
      {plotly === "failed" ? (
        <p className="help">The plotting library could not be loaded. Reload the page.</p>
      ) : (
        <div ref={element} />
      )}
    </div>
  );
}

type Drawing = Pick<Props, "plot" | "series" | "marks">;

async function savePicture({ plot, series, marks = [] }: Drawing, format: "svg" | "png"): Promise<void> {
  const layout = { ...layoutOf(plot, series, false, marks), paper_bgcolor: cssColour("--panel") };
  const data = [...tracesOf(series, plot), ...markTraces(marks)];
  const options = { format, width: 900, height: 600, scale: format === "png" ? 2 : 1 };
  const address = await (await loadPlotly()).toImage({ data, layout }, options);
  const content = address.slice(address.indexOf(",") + 1);
  if (format === "svg") download(`${plot.id}.svg`, decodeURIComponent(content), "image/svg+xml");
  else
    download(
      `${plot.id}.png`,
      Uint8Array.from(atob(content), (byte) => byte.charCodeAt(0)),
      "image/png",
    );
}

export function ExportButtons({ plot, series: all, marks }: Drawing): ReactElement {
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
      {(["svg", "png"] as const).map((format) => (
        <button
          key={format}
          type="button"
          className="quiet"
          title="Download the picture"
          onClick={() =>
            savePicture({ plot, series, marks }, format).catch((error) =>
              showProblem("The plot cannot be saved", error),
            )
          }
        >
          {format.toUpperCase()}
        </button>
      ))}
    </span>
  );
}
