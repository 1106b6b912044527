// How a material depends on the slow variable x, read from its formulas.
import { brief } from "../../base/text.ts";
import { FormulaEvaluator } from "../../formula/evaluate.ts";
import { materialVariables, parseFormula } from "../../formula/parse.ts";
import { type Expression, FAST, FUNCTIONS, SLOW, uses } from "../../formula/syntax.ts";
import { mapFormulas } from "../../micro/medium/grading.ts";
import type { HmmCase } from "./schema.ts";

export interface SlowDependence {
  /** The greatest parts of the formulas that hold x and no y. */
  parts: Expression[];
  /** One expression through which all of them depend on x, or failing that, the axes that they use. */
  variables: Expression[];
}

const usesAny = (expression: Expression, names: readonly string[]): boolean =>
  names.some((name) => uses(expression, name));

function formulasOf({ micro, phases, dimension }: HmmCase): Expression[] {
  const drawn = micro.kind === "shapes" || micro.kind === "generated";
  const given = micro.kind === "formula" ? { ...micro, points: undefined } : [drawn ? micro : undefined, phases];
  const expressions: Expression[] = [];
  mapFormulas(given, [], (source) => {
    expressions.push(parseFormula(source, materialVariables(dimension, { fast: true })));
    return source;
  });
  return expressions;
}

function slowParts(expression: Expression): Expression[] {
  if (!usesAny(expression, SLOW)) return [];
  return expression.kind === "call" && usesAny(expression, FAST) ? expression.args.flatMap(slowParts) : [expression];
}

/** Whether x occurs only within copies of the expression that has this key. */
function isFunctionOf(expression: Expression, key: string): boolean {
  if (!usesAny(expression, SLOW) || JSON.stringify(expression) === key) return true;
  return expression.kind === "call" && expression.args.every((arg) => isFunctionOf(arg, key));
}

export function slowDependenceOf(document: HmmCase): SlowDependence {
  const parts = formulasOf(document).flatMap(slowParts);
  // An expression that all parts share lies on every way down from the first of them to x.
  for (let shared: Expression | undefined = parts[0]; shared;) {
    const key = JSON.stringify(shared);
    if (parts.every((part) => isFunctionOf(part, key))) return { parts, variables: [shared] };
    shared = shared.kind === "call" ? shared.args.find((arg) => usesAny(arg, SLOW)) : undefined;
  }
  const axes = SLOW.filter((name) => parts.some((part) => uses(part, name)));
  return { parts, variables: axes.map((name) => ({ kind: "variable", name })) };
}

export function valuesOver(expression: Expression, points: readonly (readonly number[])[]): Float64Array {
  const coordinates = points[0].map((_, axis) => [SLOW[axis], Float64Array.from(points, (x) => x[axis])]);
  return new FormulaEvaluator(expression).atPoints(points.length, Object.fromEntries(coordinates));
}

const BINDING: Record<string, number | undefined> = { "+": 1, "-": 1, "*": 2, "/": 2, "^": 3 };

/** As a formula, with its numbers rounded. It is bracketed if it binds less tightly than `within`. */
export function spelled(expression: Expression, within = 0): string {
  if (expression.kind !== "call") return expression.kind === "number" ? brief(expression.value) : expression.name;
  const { name, args } = expression;
  if (FUNCTIONS.has(name)) return `${name}(${args.map((arg) => spelled(arg)).join(", ")})`;
  const binding = BINDING[name] ?? 0;
  const text =
    args.length === 2
      ? spelled(args[0], name === "^" ? 4 : binding || 1) + name + spelled(args[1], binding + 1)
      : args.length === 1
        ? (name === "neg" ? "-" : name) + spelled(args[0], 3)
        : `${spelled(args[0], 1)} ? ${spelled(args[1], 1)} : ${spelled(args[2], 1)}`;
  return binding < within ? `(${text})` : text;
}
