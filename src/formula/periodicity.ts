import { isWhole } from "../base/arrays.ts";
import { type Expression, uses, type Variable } from "./syntax.ts";

const FUNCTION_PERIODS = new Map([
  ["sin", 2 * Math.PI],
  ["cos", 2 * Math.PI],
  ["tan", Math.PI],
  ["frac", 1],
]);

/** By how much the expression grows when `variable` grows by `period`; NaN unless that is provably one number. */
function drift(expression: Expression, variable: Variable, period: number): number {
  if (expression.kind !== "call") return uses(expression, variable) ? period : 0;
  const { name, args } = expression;
  const drifts = args.map((arg) => drift(arg, variable, period));
  if (drifts.every((value) => value === 0)) return 0;
  const [first, second] = drifts;
  const [left, right] = args.map((arg) => (arg.kind === "number" ? arg.value : NaN));
  switch (name) {
    case "neg":
      return -first;
    case "+":
      return first + second;
    case "-":
      return first - second;
    case "*":
      return Number.isNaN(left) ? first * right : left * second;
    case "/":
      return first / right;
    case "floor":
    case "ceil":
    case "round":
      return isWhole(first) ? Math.round(first) : NaN;
    default: {
      const turns = first / (name === "mod" ? right : (FUNCTION_PERIODS.get(name) ?? NaN));
      return Math.abs(turns - Math.round(turns)) < 1e-13 * Math.abs(turns) ? 0 : NaN;
    }
  }
}

/** True only if the formula's structure shows that it repeats in `variable` with this period. */
export function isProvablyPeriodic(expression: Expression, variable: Variable, period: number): boolean {
  return drift(expression, variable, period) === 0;
}
