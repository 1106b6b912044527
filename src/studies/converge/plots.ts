// A convergence study as plots.
import { subscript } from "../../base/text.ts";
import type { Plot, Result, Series } from "../result.ts";
import { ROUNDING } from "./fit.ts";
import { type ConvergenceValues, type Curve, isEntry, type Measure } from "./table.ts";

const MEASURE_NAMES: Record<Measure, string> = { L2: "L²", H1: "H¹", energy: "energy", tensor: "the tensor" };
const SIZE_NAMES = { H: "Macro element size H", h: "Micro element size h/ε" };
/** Groups ten apart share a colour and differ in their dashes. */
const DASHED = 10;
const GUIDE_GAP = 0.4;

export const ENTRIES = "entries";

export function measureName(measure: Measure): string {
  return MEASURE_NAMES[measure] ?? subscript(measure);
}

export const plotId = (measure: Measure): string => `convergence-${measure}`;

/** The curve that is nearest to the reference, of those that hold one mesh. */
export function leadingCurve<Own extends Pick<Curve, "strategy">>(curves: readonly Own[]): Own {
  return curves.findLast(({ strategy }) => !strategy)!;
}

export function groupOf({ strategy }: Curve, index: number): number {
  return strategy ? DASHED + (index % DASHED) : index;
}

/** A line of each expected order, under the lowest curve that should follow it. */
function guidesOf({ against, curves }: ConvergenceValues, measure: Measure): Series[] {
  const fitted = curves.filter(({ levels, fits }) => levels.length > 1 && fits[measure]);
  const heightOf = ({ levels }: Curve): number => levels.at(-1)!.errors[measure];
  return [...new Set(fitted.map(({ fits }) => fits[measure].expected))].flatMap((order) => {
    const [lowest] = fitted
      .filter(({ fits }) => fits[measure].expected === order)
      .toSorted((a, b) => heightOf(a) - heightOf(b));
    const [from, to] = lowest.fits[measure].fitted ?? [];
    if (from === undefined) return [];
    const rows = [lowest.levels[to! - 1], lowest.levels[to!]];
    const x = rows.map((row) => row[against]!);
    const height = GUIDE_GAP * Math.min(...rows.map(({ errors }, k) => errors[measure] / x[k] ** order));
    return {
      plot: plotId(measure),
      name: `slope ${order}`,
      role: "guide",
      x,
      y: x.map((size) => height * size ** order),
    };
  });
}

export function plotsOf(table: ConvergenceValues): Pick<Result, "plots" | "series"> {
  const { against, measures, curves } = table;
  const plotOf = (id: Measure, yLabel: string): Plot => {
    const title = `${yLabel} against ${against}`;
    return {
      id: plotId(id),
      title,
      xLabel: SIZE_NAMES[against],
      yLabel,
      logX: true,
      logY: true,
      floor: ROUNDING / 100,
    };
  };
  const along = ({ levels }: Curve, measure: Measure): Pick<Series, "x" | "y"> => ({
    x: levels.map((row) => row[against]!),
    y: levels.map(({ errors }) => errors[measure] ?? NaN),
  });
  const wholes = measures.filter((measure) => !isEntry(measure));
  const entries = measures.filter(isEntry);
  const plots = wholes.map((measure) => plotOf(measure, `Relative error in ${measureName(measure)}`));
  if (entries.length > 0) plots.push(plotOf(ENTRIES, "Relative error of each entry"));
  const series: Series[] = [
    ...wholes.flatMap((measure) => [
      ...curves.map((curve, index) => ({
        plot: plotId(measure),
        name: curve.name,
        group: groupOf(curve, index),
        ...along(curve, measure),
      })),
      ...guidesOf(table, measure),
    ]),
    ...entries.map((entry, group) => ({
      plot: plotId(ENTRIES),
      name: measureName(entry),
      group,
      ...along(leadingCurve(curves), entry),
    })),
  ];
  if (!table.readings.cells || against !== "H") return { plots, series };
  const byCells = plots.map((plot, k) => cellsPlotOf(curves, plot, wholes[k]));
  return {
    plots: [...plots, ...byCells.map(({ plot }) => plot)],
    series: [...series, ...byCells.flatMap((own) => own.series)],
  };
}

/** The errors of `plot` against some cost of each level. */
function againstCost(
  curves: readonly Curve[],
  measure: Measure,
  plot: Plot,
  costsOf: (curve: Curve, index: number) => number[],
): { plot: Plot; series: Series[] } {
  const series = curves.map((curve, index) => ({
    plot: plot.id,
    name: curve.name,
    group: groupOf(curve, index),
    x: costsOf(curve, index),
    y: curve.levels.map(({ errors }) => errors[measure] ?? NaN),
  }));
  return { plot, series };
}

export const cellsPlotId = (measure: Measure): string => `${plotId(measure)}-cells`;

function cellsPlotOf(curves: readonly Curve[], plot: Plot, measure: Measure): { plot: Plot; series: Series[] } {
  const title = `${plot.yLabel} against cell solves`;
  const own = { ...plot, id: cellsPlotId(measure), title, xLabel: "Cell solves without reuse" };
  return againstCost(curves, measure, own, ({ levels }) => levels.map(({ readings }) => readings.cells));
}

/** The errors of `plot` against the seconds of each level. Times vary, so this is no part of the result. */
export function costPlotOf(
  { curves }: ConvergenceValues,
  seconds: readonly number[][],
  plot: Plot,
  measure: Measure,
): { plot: Plot; series: Series[] } {
  const own = { ...plot, id: `${plot.id}-time`, title: `${plot.yLabel} against time`, xLabel: "Seconds on one thread" };
  // A browser's clock may be too coarse for the smallest levels.
  return againstCost(curves, measure, own, (_, index) => seconds[index].map((time) => Math.max(time, 1e-4)));
}
