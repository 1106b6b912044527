import type { Result, Series } from "../studies/result.ts";

type Entry = string | number | undefined;

/** Text is quoted, and marked so that no spreadsheet takes it for a formula. */
function cell(value: Entry): string {
  if (typeof value !== "string") return value === undefined || Number.isNaN(value) ? "" : String(value);
  return `"${(/^[\s=+\-@]/.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
}

/** The byte-order mark tells spreadsheets that it is UTF-8. */
export function csvOf(rows: readonly Entry[][]): string {
  return `\uFEFF${rows.map((row) => row.map(cell).join()).join("\r\n")}\r\n`;
}

function pointsOf({ name, role = "data", x, y, errors }: Series): Entry[][] {
  return x.map((at, point) => [name, role, at, y[point], errors?.[point]]);
}

/** One row per point. */
export function seriesToCsv(series: readonly Series[], xLabel: string, yLabel: string): string {
  return csvOf([["Curve", "Role", xLabel, yLabel, "Standard error"], ...series.flatMap(pointsOf)]);
}

/** The same for all the plots of a result. */
export function plotsToCsv({ series, plots }: Pick<Result, "series" | "plots">): string {
  const rows = series.flatMap((curve) => {
    const { title = curve.plot, xLabel, yLabel } = plots.find(({ id }) => id === curve.plot) ?? {};
    return pointsOf(curve).map((point) => [title, ...point, xLabel, yLabel]);
  });
  return csvOf([["Plot", "Curve", "Role", "x", "y", "Standard error", "x is", "y is"], ...rows]);
}
