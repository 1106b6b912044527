// Editing by numbers what may hold formulas in x.
import { InputError } from "../../base/errors.ts";
import { type Graded, mapFormulas, valuesAt } from "../../micro/medium/grading.ts";

/** Stands in for a formula that cannot be read, so that what holds it can still be seen and mended. */
const UNREADABLE = 0.1;

export function shownAt<T>(value: Graded<T>, x: readonly number[]): T {
  return mapFormulas(value, [], (source) => {
    try {
      return valuesAt<number>(source, x, []);
    } catch (error) {
      if (error instanceof InputError) return UNREADABLE;
      throw error;
    }
  }) as T;
}

/** The formula plus a constant, which merges with one that an earlier edit added. */
function shifted(formula: string, by: number): string {
  const [, inner, sign, size] = /^\((.*)\) ([+-]) ([\d.]+(?:e[+-]\d+)?)$/.exec(formula) ?? [];
  const total = Number((Number(by.toPrecision(8)) + (size ? Number(sign + size) : 0)).toPrecision(8));
  const base = size ? inner : formula;
  return `(${base}) ${total < 0 ? "-" : "+"} ${Math.abs(total)}`;
}

/** Carries a change from `before` to `after` into the stored entry that `before` was shown for. Formulas stay formulas. */
export function regraded<T>(stored: Graded<T>, before: T, after: T): Graded<T> {
  if (typeof stored === "string" && typeof before === "number" && typeof after === "number")
    return (after === before ? stored : shifted(stored, after - before)) as Graded<T>;
  if (stored === before || typeof stored !== "object" || typeof after !== "object") return after as Graded<T>;
  const entries = Object.entries(after as object).map(([key, value]): [string, unknown] => [
    key,
    regraded<unknown>((stored as Record<string, unknown>)[key], (before as Record<string, unknown>)[key], value),
  ]);
  return (Array.isArray(after) ? entries.map(([, value]) => value) : Object.fromEntries(entries)) as Graded<T>;
}
