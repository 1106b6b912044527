import { call, type Expression, FAST, SLOW, uses } from "./syntax.ts";

/** Operations that pass a change in the last digit on as such. A comparison could turn it into another phase. */
const SMOOTH = new Set(["+", "-", "*", "/", "neg", "exp"]);

function axesOf(expression: Expression): number[] {
  return [0, 1, 2].filter((axis) => uses(expression, FAST[axis]) || uses(expression, SLOW[axis]));
}

/** The expression as a sum, with factors that are the same everywhere taken into each term. */
function termsOf(expression: Expression): Expression[] {
  if (expression.kind !== "call" || axesOf(expression).length < 2) return [expression];
  const { name, args } = expression;
  const [a, b] = args;
  const negated = (part: Expression): Expression[] => termsOf(part).map((term) => call("neg", term));
  if (name === "+") return args.flatMap(termsOf);
  if (name === "-") return [...termsOf(a), ...negated(b)];
  if (name === "neg") return negated(a);
  if (name === "*" && a.kind === "number") return termsOf(b).map((term) => call(name, a, term));
  if ((name === "*" || name === "/") && b.kind === "number") return termsOf(a).map((term) => call(name, term, b));
  return [expression];
}

/**
 * Rewrites sin(2π(y1 + y2)) and its like by the addition theorems, so that on a lattice the sines are taken along its
 * edges and not at every point. The value is the same up to rounding.
 */
export function separated(expression: Expression): Expression {
  if (expression.kind !== "call") return expression;
  const { name, args } = expression;
  if (SMOOTH.has(name)) return call(name, ...args.map(separated));
  if (name !== "sin" && name !== "cos") return expression;
  const terms = termsOf(args[0]);
  const mixed = terms.some((term) => axesOf(term).includes(0) && axesOf(term).length > 1);
  const groups = [true, false].map((first) => terms.filter((term) => axesOf(term).includes(0) === first));
  if (mixed || groups[0].length === 0 || axesOf(args[0]).length < 2) return expression;
  const [a, b] = groups.map((group) => group.reduce((total, term) => call("+", total, term)));
  const product = (ofA: string, ofB: string): Expression => call("*", call(ofA, a), call(ofB, b));
  return name === "sin"
    ? call("+", product("sin", "cos"), product("cos", "sin"))
    : call("-", product("cos", "cos"), product("sin", "sin"));
}
