import type { Data, Layout, LayoutAxis } from "plotly.js";
import { type ReactElement, useEffect, useRef, useState } from "react";
import type { Plot, Series } from "../../studies/result.ts";
import { seriesColour } from "../colours.ts";
import { useView } from "../state/view-store.ts";

type Plotly = typeof import("plotly.js/dist/plotly-basic.min.js").default;

function cssColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name);
}

function traceOf({ name, x, y, role = "data", group }: Series, { floor = -Infinity }: Plot): Data {
  const color = group === undefined ? cssColour("--muted") : seriesColour(group);
  return {
    type: "scatter",
    mode: role === "data" ? "lines+markers" : "lines",
    name,
    x,
    y: y.map((value) => Math.max(value, floor)),
    customdata: y,
    line: { color, width: role === "guide" ? 1 : 1.6, dash: role === "guide" ? "dash" : "solid" },
    marker: { color, size: 5 },
    hovertemplate: "%{x:.4g}: %{customdata:.5g}",
  };
}

function layoutOf({ id, xLabel, yLabel, logX, logY }: Plot): Partial<Layout> {
  const axis = (
    text: string,
    log: boolean | undefined,
    minorloglabels: string,
  ): Partial<LayoutAxis> & { minorloglabels: string } => ({
    minorloglabels,
    title: { text, standoff: 6 },
    type: log ? "log" : "linear",
    gridcolor: cssColour("--line"),
    zeroline: false,
    exponentformat: "power",
    automargin: true,
  });
  return {
    uirevision: id,
    margin: { l: 50, r: 14, t: 8, b: 38 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    font: { color: cssColour("--text"), family: "system-ui, sans-serif", size: 12 },
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    showlegend: true,
    hovermode: "closest",
    xaxis: axis(xLabel, logX, "complete"),
    yaxis: axis(yLabel, logY, "none"),
  };
}

/** One plot of a result. Plotly is large, so it is loaded when the first plot is shown. */
export function PlotView({
  plot,
  series,
  stale,
}: {
  plot: Plot;
  series: readonly Series[];
  stale: boolean;
}): ReactElement {
  const element = useRef<HTMLDivElement>(null);
  const theme = useView((view) => view.theme);
  const [plotly, setPlotly] = useState<Plotly | "failed">();

  useEffect(() => {
    import("plotly.js/dist/plotly-basic.min.js").then(
      (module) => setPlotly(module.default),
      () => setPlotly("failed"),
    );
  }, []);

  useEffect(() => {
    if (typeof plotly !== "object") return undefined;
    const target = element.current!;
    const observer = new ResizeObserver(
      () => target.clientWidth > 0 && "_fullLayout" in target && void plotly.relayout(target, { autosize: true }),
    );
    observer.observe(target);
    return () => {
      observer.disconnect();
      plotly.purge(target);
    };
  }, [plotly]);

  useEffect(() => {
    if (typeof plotly !== "object") return undefined;
    const traces = series.filter((candidate) => candidate.plot === plot.id).map((own) => traceOf(own, plot));
    const frame = requestAnimationFrame(
      () => void plotly.react(element.current!, traces, layoutOf(plot), { displayModeBar: false }),
    );
    return () => cancelAnimationFrame(frame);
  }, [plotly, plot, series, theme]);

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
