// Series and plots in Plotly's terms.
import type { Annotations, Data, Layout, LayoutAxis } from "plotly.js";
import { clamp, extent, range, sum } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import type { Plot, Series } from "../../studies/result.ts";
import { SERIES_COLOURS, seriesColour } from "../colours.ts";

const DASHES = ["solid", "dash", "dot"] as const;

/** A point to single out, which is in the legend if it has a name. One that has no height is a gap in the data, and is crossed at the foot of the plot. */
export interface Mark {
  /** If empty, it is left out of the legend. */
  name: string;
  x: number;
  y?: number;
  symbol?: "circle-open" | "diamond";
}

/** Plotly reads tags in its labels, and a label may hold a name from a file. */
function plain(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

export function cssColour(name: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(name);
}

/** The more raw points there are, the fainter, so that they do not hide the envelopes. */
function rawOpacity(all: readonly Series[]): number {
  return clamp(300 / sum(all.map(({ x }) => x.length)), 0.2, 0.55);
}

function traceOf(
  own: Series,
  all: readonly Series[],
  { floor = -Infinity, logY }: Plot,
  frame: number | undefined,
): Data {
  const { name, x, role = "data", group, errors, part } = own;
  const y = frame === undefined || !own.frames?.[frame] ? own.y : [...own.frames[frame]];
  const color = group === undefined ? cssColour("--muted") : seriesColour(group);
  const underEnvelope = role !== "envelope" && all.some((other) => other.role === "envelope" && other.group === group);
  const isRepeated = Boolean(part) && all.find((other) => other.name === name && other.group === group) !== own;
  const width = { data: underEnvelope ? 0.8 : 1.6, points: 0, curve: 1.6, envelope: 2.8, guide: 1 }[role];
  const pattern = part
    ? [...new Set(all.flatMap((other) => other.part ?? []))].indexOf(part)
    : Math.floor((group ?? 0) / SERIES_COLOURS.length);
  return {
    type: "scatter",
    mode: role === "data" ? "lines+markers" : role === "points" ? "markers" : "lines",
    name: plain(name),
    x,
    // Points under the floor stay in reach as arrows; lines run off the plot.
    y: y.map((value) => Math.max(value, role === "curve" ? floor / 100 : floor)),
    customdata: y,
    error_y: errors && { type: "data", array: errors, color, thickness: 1.2, width: 3 },
    legendgroup: part ? name : String(group),
    showlegend: role !== "guide" && !underEnvelope && !isRepeated,
    opacity: underEnvelope && !errors ? rawOpacity(all) : 1,
    line: { color, width, dash: role === "guide" ? "dash" : DASHES[pattern % DASHES.length] },
    marker: {
      color,
      size: y.map((value) => (value < floor || (role === "points" && y.length === 1) ? 9 : underEnvelope ? 4 : 5)),
      symbol: y.map((value) => (value < floor ? "triangle-down" : "circle")),
      line: { width: 0 },
    },
    hoverinfo: role === "envelope" ? "skip" : undefined,
    hoverlabel: { namelength: -1 },
    hovertemplate: role === "envelope" ? undefined : `%{x:.4~g}: %{customdata:${logY ? ".3e" : ".5~g"}}`,
  };
}

/** `marked` rings one point. The traces are in the order of the series. */
export function tracesOf(
  series: readonly Series[],
  plot: Plot,
  frame?: number,
  marked?: { group: number; x: number },
): Data[] {
  const traces = series.map((own) => traceOf(own, series, plot, frame));
  const holder =
    marked &&
    series.find(({ group, role = "data", x }) => group === marked.group && role === "data" && x.includes(marked.x));
  if (!holder) return traces;
  const y = Math.max(holder.y[holder.x.indexOf(marked.x)], plot.floor ?? -Infinity);
  const marker = { size: 14, symbol: "circle-open", color: "#ff4fa3", line: { width: 3 } };
  return [
    ...traces,
    { type: "scatter", mode: "markers", x: [marked.x], y: [y], marker, showlegend: false, hoverinfo: "skip" },
  ];
}

export function markTraces(marks: readonly Mark[]): Data[] {
  return marks
    .filter(({ y }) => y !== undefined)
    .map(({ name, x, y, symbol }, index, all) => ({
      type: "scatter",
      mode: "markers",
      name: plain(name),
      x: [x],
      y: [y!],
      marker: {
        symbol,
        size: symbol === "diamond" ? 9 : 14,
        color: cssColour("--text"),
        line: { width: symbol === "diamond" ? 0 : 2 },
      },
      showlegend: name !== "" && all.findIndex((other) => other.name === name) === index,
      hoverinfo: "skip",
    }));
}

function gapLabel({ name, x }: Mark, { logX }: Plot): Partial<Annotations> {
  const font = { size: 15, color: cssColour("--bad") };
  const place = { x: logX ? Math.log10(x) : x, y: 0 };
  return { text: "×", hovertext: plain(name), ...place, yref: "paper", yanchor: "bottom", showarrow: false, font };
}

/** A guide is labelled at one end instead of in the legend, if the axes can show any of its points. */
function guideLabel({ name, x, y }: Series, { logX, logY }: Plot): Partial<Annotations> | undefined {
  const [first, second = first] = x
    .map((across, k) => ({ x: logX ? Math.log10(across) : across, y: logY ? Math.log10(y[k]) : y[k] }))
    .filter((point) => Number.isFinite(point.x + point.y));
  if (!first) return undefined;
  const [level, upright] = [first.y === second.y, first.x === second.x];
  const place = level ? first : second;
  const font = { size: 11, color: cssColour("--muted") };
  return {
    text: plain(name),
    ...place,
    xanchor: level || upright ? "left" : "right",
    yanchor: upright ? "bottom" : first.y >= place.y ? "top" : "bottom",
    bgcolor: cssColour("--panel"),
    opacity: 0.85,
    showarrow: false,
    font,
  };
}

/** Plain numbers over a few decades, and powers of ten over many. */
function logTicks(values: readonly number[], mostTicks: number, floor = 0): Partial<LayoutAxis> {
  const [low, high] = extent(values.filter((value) => value > 0).map((value) => Math.log10(Math.max(value, floor))));
  const decades = high - low;
  if (!(decades <= 0.28 * mostTicks)) return { dtick: Math.ceil(decades / mostTicks) || 1 };
  const steps = decades < 1.3 ? [1, 1.5, 2, 3, 4, 6, 8] : [1, 2, 5];
  const tickvals = range(5).flatMap((decade) => steps.map((step) => step * 10 ** (Math.floor(low) - 1 + decade)));
  return decades < 0.3 ? {} : { tickvals, ticktext: tickvals.map(brief) };
}

/** The range of the y axis, where Plotly's own would not do. */
function heightRange({ floor }: Plot, series: readonly Series[]): number[] | undefined {
  const values = series.flatMap(({ y }) => y).filter(Number.isFinite);
  if (floor && series.some(({ role, y }) => role === "curve" && y.some((value) => value < floor)))
    return [Math.log10(floor), Math.log10(2 * Math.max(floor, extent(values)[1]))];
  // Frames share one range, so that the axis stands still while they play.
  const [least, greatest] = extent(series.flatMap(({ frames = [] }) => frames.flatMap((frame) => extent(frame))));
  const margin = 0.05 * (greatest - least);
  return margin > 0 ? [least - margin, greatest + margin] : undefined;
}

/** A `compact` plot is too low for a legend above it. */
export function layoutOf(
  plot: Plot,
  series: readonly Series[],
  compact = false,
  marks: readonly Mark[] = [],
): Partial<Layout> {
  const axis = (key: "x" | "y", text: string, log: boolean | undefined): Partial<LayoutAxis> => ({
    title: { text: plain(text), standoff: 6 },
    type: log ? "log" : "linear",
    gridcolor: cssColour("--line"),
    zeroline: false,
    exponentformat: "power",
    automargin: true,
    ...(log &&
      logTicks(
        series.flatMap((own) => own[key]),
        compact ? 4 : 9,
        key === "y" ? plot.floor : 0,
      )),
  });
  const fixed = heightRange(plot, series);
  return {
    uirevision: [plot.id, plot.xLabel, plot.yLabel].join(),
    margin: { l: 50, r: 14, t: 8, b: 38 },
    paper_bgcolor: "transparent",
    plot_bgcolor: "transparent",
    font: { color: cssColour("--text"), family: "system-ui, sans-serif", size: 12 },
    legend: {
      ...(!compact && { orientation: "h", x: 0, y: 1, yanchor: "bottom" }),
      tracegroupgap: 0,
      // Each entry is then its own group, and as wide as its own name in place of the longest.
      traceorder: !compact && series.every(({ part }) => part) ? "grouped" : "normal",
      font: { size: 11 },
    },
    showlegend: true,
    hovermode: "closest",
    annotations: [
      ...series.filter(({ role }) => role === "guide").flatMap((guide) => guideLabel(guide, plot) ?? []),
      ...marks.filter(({ y }) => y === undefined).map((mark) => gapLabel(mark, plot)),
    ],
    xaxis: axis("x", plot.xLabel, plot.logX),
    yaxis: { ...axis("y", plot.yLabel, plot.logY), ...(fixed && { range: fixed }) },
  };
}
