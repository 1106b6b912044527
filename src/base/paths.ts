import type { Path } from "./errors.ts";

/** The keys of a dotted path such as "tensor.0.1". Brackets, as in "phases[1].E", are read as dots. */
export function pathOf(dotted: string): Path {
  const keys = dotted
    .trim()
    .replace(/\[(\d+|\*)\]/g, ".$1")
    .split(".");
  return keys.map((key) => (/^\d+$/.test(key) ? Number(key) : key));
}

export function valueAt(within: unknown, path: Path): unknown {
  return path.reduce<unknown>((value, key) => (value as Record<string | number, unknown> | undefined)?.[key], within);
}

/** A copy with one entry replaced, or removed if `value` is undefined. What is not on the path is shared. */
export function withValue<T>(within: T, [key, ...rest]: Path, value: unknown): T {
  if (key === undefined) return value as T;
  const before = valueAt(within, [key]);
  const after = withValue(before, rest, value);
  if (after === before) return within;
  if (Array.isArray(within)) {
    return (after === undefined ? within.toSpliced(key as number, 1) : within.with(key as number, after)) as T;
  }
  const copy: Record<string, unknown> = { ...within, [key]: after };
  if (after === undefined) delete copy[key];
  return copy as T;
}
