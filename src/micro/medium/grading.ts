// Numbers of phases, shapes and generators that are formulas in the slow variable x.
import { InputError, type Path } from "../../base/errors.ts";
import { brief, briefPoint } from "../../base/text.ts";
import { FormulaEvaluator } from "../../formula/evaluate.ts";
import { type FormulaSource, materialVariables, parseFormula } from "../../formula/parse.ts";
import { type Expression, SLOW, uses } from "../../formula/syntax.ts";

/** Entries that are words, or that count or name something. */
const FIXED_KEYS = [
  ...(["kind", "type", "pattern", "form", "element", "name", "material", "flow"] as const),
  ...(["phase", "background", "period", "count", "kinds", "seed", "normal"] as const),
];
const FIXED = new Set<string>(FIXED_KEYS);

/** A number or a formula in x; `valuesAt` makes it a number. */
export type Measure = string | number;

/** `T` with a formula allowed for each of its measures. */
export type Graded<T> = T extends number
  ? Measure
  : T extends object
    ? { [Key in keyof T]: Key extends (typeof FIXED_KEYS)[number] ? T[Key] : Graded<T[Key]> }
    : T;

/** A copy with each formula replaced. Parts without one are shared. */
export function mapFormulas<T>(value: T, path: Path, change: (source: string, path: Path) => FormulaSource): T {
  if (typeof value === "string") return change(value, path) as T;
  if (typeof value !== "object" || value === null) return value;
  let copy: Record<string, unknown> | undefined;
  for (const [key, entry] of Object.entries(value)) {
    if (typeof entry === "number" || FIXED.has(key)) continue;
    const changed = mapFormulas(entry, [...path, Array.isArray(value) ? Number(key) : key], change);
    if (changed === entry) continue;
    copy ??= (Array.isArray(value) ? [...value] : { ...value }) as Record<string, unknown>;
    copy[key] = changed;
  }
  return (copy ?? value) as T;
}

const parsed = new Map<string, { expression: Expression; evaluator: FormulaEvaluator }>();

function compiled(source: string, dimension: number, path: Path): NonNullable<ReturnType<typeof parsed.get>> {
  const key = `${dimension} ${source}`;
  if (!parsed.has(key)) {
    const expression = parseFormula(source, materialVariables(dimension, { fast: false }), path);
    if (parsed.size > 1000) parsed.clear();
    parsed.set(key, { expression, evaluator: new FormulaEvaluator(expression) });
  }
  return parsed.get(key)!;
}

/** For each axis, whether any formula in `value` uses its slow variable. */
export function slowAxes(value: unknown, dimension: number, path: Path): boolean[] {
  const expressions: Expression[] = [];
  mapFormulas(value, path, (source, place) => {
    expressions.push(compiled(source, dimension, place).expression);
    return source;
  });
  return SLOW.slice(0, dimension).map((name) => expressions.some((expression) => uses(expression, name)));
}

/** The place of the first formula that names the solution u. It never throws, whatever the formulas are. */
export function placeOfU(value: unknown, path: Path = []): Path | undefined {
  let found: Path | undefined;
  mapFormulas(value, path, (source, place) => {
    if (/\bu\b/.test(source)) found ??= place;
    return source;
  });
  return found;
}

/** With each formula replaced by its value at x, which has one entry per axis, and at the solution u. */
export function valuesAt<T>(value: Graded<T>, x: readonly number[], path: Path, u = 0): T {
  return mapFormulas(value, path, (source, place) => {
    const point = Object.fromEntries(x.map((coordinate, axis) => [SLOW[axis], Float64Array.of(coordinate)]));
    point.u = Float64Array.of(u);
    const [found] = compiled(source, x.length, place).evaluator.atPoints(1, point);
    if (Number.isFinite(found)) return found;
    throw new InputError("The formula does not give a finite number.", { path: place });
  }) as T;
}

/** Does some work on the cell at x, and adds the place to its refusals. */
export function placed<T>(x: readonly number[], work: () => T, u?: number): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const state = u === undefined ? "" : `, u = ${brief(u)}`;
    throw new InputError(`At x = ${briefPoint(x)}${state}: ${error.reason}`, { ...error.place, point: [...x] });
  }
}
