// The points of a sweep as columns of numbers, and as plots.
import { extent } from "../../base/arrays.ts";
import { physicsOf } from "../../materials/laws.ts";
import type { Plot, Result, Series } from "../result.ts";
import { outputLabel } from "./labels.ts";
import { outputOf } from "./outputs.ts";
import type { Point } from "./point.ts";
import type { Finding } from "./root.ts";
import { outputsOf } from "./schema.ts";
import type { SweptCase } from "./swept-case.ts";
import { type Reference, REFERENCE_NAMES, referenceOf } from "./theory.ts";

/** One entry per point, null where there is none. */
export type Column = (number | null)[];

/** An output, with each bound or estimate that applies at some point. */
export type Curve = { output: string; label: string; values: Column } & Partial<Record<Reference, Column>>;

export interface VaryValues {
  label: string;
  /** The swept number at each point. */
  values: number[];
  fractions?: Column;
  curves: Curve[];
  /** The points that failed or did not converge. */
  problems: { value: number; message: string }[];
  solve?: Finding;
}

/** The group of the computed curve. The bounds keep their colours; each ten further changes the dashes. */
export const COMPUTED = 0;
const GROUPS: Record<Reference, number> = { voigt: 1, reuss: 2, moriTanaka: 23, upper: 14, lower: 14 };
const REFERENCES = Object.keys(REFERENCE_NAMES) as Reference[];

const hasAny = (column: Column): boolean => column.some((entry) => entry !== null);

export function tableOf(document: SweptCase, label: string, points: readonly Point[]): VaryValues {
  const physics = physicsOf(document);
  const curves = outputsOf(document.vary, document.study).map((output) => {
    const curve: Curve = {
      output,
      label: outputLabel(document, output),
      values: points.map(({ values }) => outputOf(values, output)),
    };
    for (const name of REFERENCES) {
      const column = points.map(({ theory }) => referenceOf(physics, theory, name, output));
      if (hasAny(column)) curve[name] = column;
    }
    return curve;
  });
  const fractions = points.map(({ theory }) => theory?.fraction ?? null);
  const problems = points
    .filter(({ converged }) => !converged)
    .map(({ value, failure, warnings }) => ({
      value,
      message: failure?.reason ?? `Not converged. ${warnings.at(-1) ?? ""}`,
    }));
  return { label, values: points.map(({ value }) => value), ...(hasAny(fractions) && { fractions }), curves, problems };
}

/** Where each point lies along the horizontal axis. */
export function abscissae({ values, fractions }: VaryValues, { vary }: SweptCase): Column {
  return (vary.against === "fraction" && fractions) || values;
}

function seriesOf(plot: string, curve: Curve, table: VaryValues, places: Column): Series[] {
  const order = [...places.keys()].filter((k) => places[k] !== null).toSorted((i, j) => places[i]! - places[j]!);
  const doubtful = new Set(table.problems.map(({ value }) => value));
  const isSound = (k: number): boolean => !doubtful.has(table.values[k]);
  const along = (column: Column, points = order): Pick<Series, "plot" | "x" | "y"> => ({
    plot,
    x: points.map((k) => places[k]!),
    y: points.map((k) => column[k] ?? NaN),
  });
  const unconverged = order.filter((k) => !isSound(k) && curve.values[k] !== null);
  const series: Series[] = [
    { name: "Computed", group: COMPUTED, ...along(curve.values.map((y, k) => (isSound(k) ? y : null))) },
  ];
  if (unconverged.length > 0)
    series.push({ name: "Not converged", role: "points", ...along(curve.values, unconverged) });
  for (const name of REFERENCES) {
    const column = curve[name];
    if (column) series.push({ name: REFERENCE_NAMES[name], role: "curve", group: GROUPS[name], ...along(column) });
  }
  return series;
}

export function plotsOf(document: SweptCase, table: VaryValues): Pick<Result, "plots" | "series"> {
  const places = abscissae(table, document);
  const byNumber = places === table.values;
  const xLabel = byNumber ? table.label : "Achieved volume fraction";
  const logX = byNumber && document.vary.scale === "log";
  const plots: Plot[] = [];
  const series = table.curves.flatMap((curve, index) => {
    const id = index === 0 ? "sweep" : `sweep-${index + 1}`;
    const own = seriesOf(id, curve, table, places);
    const { target } = document.vary;
    if (index === 0 && target !== undefined && own[0].x.length > 0) {
      own.push({ plot: id, name: "Target", role: "guide", x: extent(own[0].x), y: [target, target] });
    }
    const [least, greatest] = extent(own.flatMap(({ y }) => y));
    const logY = least > 0 && greatest > 30 * least;
    plots.push({ id, title: `${curve.label} against ${xLabel}`, xLabel, yLabel: curve.label, logX, logY });
    return own;
  });
  return { plots, series };
}
