// A quantity is a formula whose variables are paths into the values of a run.
import { valueAt } from "../base/paths.ts";
import { FormulaEvaluator } from "../formula/evaluate.ts";
import { parseFormula } from "../formula/parse.ts";
import type { Expression } from "../formula/syntax.ts";

export interface Quantity {
  source: string;
  /** Variable `v0` stands for the first, and so on. */
  paths: string[];
  expression: Expression;
}

/** The numbers that a task needs of its runs, by path. */
export type Readings = Record<string, number>;

/** A name with its keys and selectors, that is neither the exponent of a number nor a function. */
const PATH = /(?<![\w.])[A-Za-z]\w*(?:\.\w+|\[[^\]]*\])*(?![\w(])/g;

export function parseQuantity(source: string): Quantity {
  const paths: string[] = [];
  const formula = source.replace(PATH, (path) => (path === "pi" ? path : `v${paths.push(path) - 1}`));
  const variables = paths.map((_, index) => `v${index}`);
  return { source: source.trim(), paths, expression: parseFormula(formula, variables) };
}

/** The first entry of a list that has all the numbers of a selector such as "method=1,R=2.5". */
function select(list: unknown, selector: string): unknown {
  const wanted = selector.split(",").map((pair) => pair.split("="));
  if (!Array.isArray(list)) return undefined;
  return list.find((entry) => wanted.every(([key, value]) => valueAt(entry, [key.trim()]) === Number(value)));
}

/** The finite number at a path such as "estimates[method=1,R=2.5].tensor.0.0", if there is one. */
export function readingAt(values: unknown, path: string): number | undefined {
  let found = values;
  for (const [key, selector] of path.matchAll(/\[([^\]]*)\]|\w+/g))
    found = selector === undefined ? valueAt(found, [key]) : select(found, selector);
  return Number.isFinite(found) ? (found as number) : undefined;
}

export function evaluate({ paths, expression }: Quantity, readings: Readings): number {
  const variables = Object.fromEntries(paths.map((path, index) => [`v${index}`, Float64Array.of(readings[path])]));
  return new FormulaEvaluator(expression).atPoints(1, variables)[0];
}

export function holds(condition: Quantity, readings: Readings): boolean {
  return Boolean(evaluate(condition, readings));
}
