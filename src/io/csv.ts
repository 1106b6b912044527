import type { Series } from "../studies/result.ts";

/** Text is quoted, and marked so that no spreadsheet takes it for a formula. */
function cell(value: string | number | undefined): string {
  if (typeof value !== "string") return value === undefined || Number.isNaN(value) ? "" : String(value);
  return `"${(/^[\s=+\-@]/.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
}

/** One row per point. The byte-order mark tells spreadsheets that it is UTF-8. */
export function seriesToCsv(series: readonly Series[], xLabel: string, yLabel: string): string {
  const rows = series.flatMap(({ name, role = "data", x, y, errors }) =>
    x.map((at, point) => [name, role, at, y[point], errors?.[point]]),
  );
  return `\uFEFF${[["Curve", "Role", xLabel, yLabel, "Standard error"], ...rows].map((row) => row.map(cell).join()).join("\r\n")}\r\n`;
}
