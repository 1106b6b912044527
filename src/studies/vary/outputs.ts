import { pathOf, valueAt } from "../../base/paths.ts";

/** The number at a dotted path of a result's values. A probe's displacement vector gives its length. */
export function outputOf(values: object | undefined, output: string): number | null {
  const path = pathOf(output);
  const found = valueAt(values, path);
  if (path[0] === "probes" && path.length === 2 && Array.isArray(found)) return Math.hypot(...found);
  return typeof found === "number" && Number.isFinite(found) ? found : null;
}

/** The dotted path of every output among a result's values. */
export function outputsIn(values: object): string[] {
  const within = (value: unknown, dotted: string): string[] => [
    ...(outputOf(values, dotted) === null ? [] : [dotted]),
    ...Object.entries(typeof value === "object" && value ? value : {}).flatMap(([key, entry]) =>
      within(entry, `${dotted}.${key}`),
    ),
  ];
  return Object.entries(values).flatMap(([key, value]) => within(value, key));
}
