import { measureName } from "./plots.ts";
import type { ConvergenceResult } from "./report.ts";

/** The whole study as rows under a heading: one for each level, and three for each curve's fits. */
export function sheetOf({ values, measured }: ConvergenceResult): (string | number | undefined)[][] {
  const { curves, measures, readings, reference } = values.convergence;
  const { seconds, reference: referenceSeconds } = measured.convergence;
  const names = Object.keys(readings);
  const heads = ["Curve", "Row", "H", "h", "p", "q", "Unknowns", "Seconds", ...Object.values(readings)];
  const common = (row: Omit<typeof reference, "kind">, time?: number): (number | undefined)[] => [
    row.H,
    row.h,
    row.p,
    row.q,
    row.unknowns,
    time,
    ...names.map((name) => row.readings?.[name]),
  ];
  return [
    [
      ...heads,
      ...measures.flatMap((measure) => ["Error", "Order"].map((word) => `${word} in ${measureName(measure)}`)),
    ],
    ...curves.flatMap(({ name, levels, fits }, curve) => [
      ...levels.map((row, k) => [
        name,
        "level",
        ...common(row, seconds[curve][k]),
        ...measures.flatMap((measure) => [row.errors[measure], row.orders[measure]]),
      ]),
      [name, "fit", ...common({}), ...measures.flatMap((measure) => [undefined, fits[measure]?.slope])],
      [name, "expected", ...common({}), ...measures.flatMap((measure) => [undefined, fits[measure]?.expected])],
      [name, "plateau", ...common({}), ...measures.flatMap((measure) => [fits[measure]?.plateau, undefined])],
    ]),
    ...(reference.unknowns === undefined
      ? []
      : [["Reference", reference.kind, ...common(reference, referenceSeconds)]]),
  ];
}
