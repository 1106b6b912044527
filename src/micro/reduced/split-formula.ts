// Writes a formula as Σ slow(x) · fast(y), where its structure allows.
import { call, type Expression, FAST, SLOW, uses } from "../../formula/syntax.ts";

export interface Product {
  slow: Expression;
  fast: Expression;
}

/** A formula that expands to more products than this is better interpolated. */
const MOST_PRODUCTS = 64;
const MOST_POWER = 8;
const ZERO: Expression = { kind: "number", value: 0 };
const ONE: Expression = { kind: "number", value: 1 };

type Sum = Product[] | undefined;

const usesAny = (expression: Expression, names: readonly string[]): boolean =>
  names.some((name) => uses(expression, name));
const isOne = (expression: Expression): boolean => expression.kind === "number" && expression.value === 1;
const times = (a: Expression, b: Expression): Expression => (isOne(a) ? b : isOne(b) ? a : call("*", a, b));

/** Products with the same fast factor become one. */
function added(...sums: Sum[]): Sum {
  if (sums.includes(undefined)) return undefined;
  const byFast = new Map<string, Product>();
  for (const { slow, fast } of sums.flat() as Product[]) {
    const key = JSON.stringify(fast);
    const known = byFast.get(key);
    byFast.set(key, { slow: known ? call("+", known.slow, slow) : slow, fast });
  }
  return byFast.size <= MOST_PRODUCTS ? [...byFast.values()] : undefined;
}

function multiplied(left: Sum, right: Sum): Sum {
  if (!left || !right) return undefined;
  return added(left.flatMap((a) => right.map((b) => ({ slow: times(a.slow, b.slow), fast: times(a.fast, b.fast) }))));
}

const negated = (sum: Sum): Sum => sum?.map(({ slow, fast }) => ({ slow: call("neg", slow), fast }));

/** f(slow · fast) = f(slow) · f(fast), as for powers. */
function ofEachFactor(sum: Sum, f: (factor: Expression) => Expression): Sum {
  return sum?.length === 1 ? [{ slow: f(sum[0].slow), fast: f(sum[0].fast) }] : undefined;
}

/** The argument as slow + fast, if it is of that form. */
function summands(sum: Sum): Product | undefined {
  const parts = { slow: ZERO, fast: ZERO };
  for (const { slow, fast } of sum ?? []) {
    const whole = times(slow, fast);
    if (usesAny(whole, SLOW) && usesAny(whole, FAST)) return undefined;
    const side = usesAny(whole, FAST) ? "fast" : "slow";
    parts[side] = call("+", parts[side], whole);
  }
  return sum && parts;
}

/** By the addition theorems. */
function ofSummands(name: "exp" | "sin" | "cos", argument: Sum): Sum {
  const parts = summands(argument);
  if (!parts) return undefined;
  const pair = (ofSlow: string, ofFast: string): Product[] => [
    { slow: call(ofSlow, parts.slow), fast: call(ofFast, parts.fast) },
  ];
  if (name === "exp") return pair(name, name);
  if (name === "sin") return added(pair("sin", "cos"), pair("cos", "sin"));
  return added(pair("cos", "cos"), negated(pair("sin", "sin")));
}

function power(base: Sum, exponent: Expression): Sum {
  if (exponent.kind !== "number") return undefined;
  const { value } = exponent;
  if (base?.length === 1) return ofEachFactor(base, (factor) => call("^", factor, exponent));
  if (!Number.isInteger(value) || value < 1 || value > MOST_POWER) return undefined;
  let total = base;
  for (let count = 1; count < value; count++) total = multiplied(total, base);
  return total;
}

/** The condition goes into the factor whose variable it uses. */
function chosen([condition, ifTrue, ifFalse]: Expression[]): Sum {
  if (usesAny(condition, SLOW) && usesAny(condition, FAST)) return undefined;
  const side = usesAny(condition, FAST) ? "fast" : "slow";
  return added(
    splitFormula(ifTrue)?.map((part) => ({ ...part, [side]: call("?", condition, part[side], ZERO) })),
    splitFormula(ifFalse)?.map((part) => ({ ...part, [side]: call("?", condition, ZERO, part[side]) })),
  );
}

/**
 * Parts that use x alone or y alone are kept whole, so that a sum of positive products stays one. A root of a product is
 * taken factor by factor, which fails if both are negative: check the outcome against the formula.
 */
export function splitFormula(expression: Expression): Product[] | undefined {
  if (!usesAny(expression, FAST)) return [{ slow: expression, fast: ONE }];
  if (expression.kind !== "call" || !usesAny(expression, SLOW)) return [{ slow: ONE, fast: expression }];
  const { name, args } = expression;
  const part = (index: number): Sum => splitFormula(args[index]);
  switch (name) {
    case "+":
      return added(part(0), part(1));
    case "-":
      return added(part(0), negated(part(1)));
    case "neg":
      return negated(part(0));
    case "*":
      return multiplied(part(0), part(1));
    case "/":
      return multiplied(
        part(0),
        ofEachFactor(part(1), (factor) => call("/", ONE, factor)),
      );
    case "^":
    case "pow":
      return power(part(0), args[1]);
    case "sqrt":
    case "cbrt":
    case "abs":
      return ofEachFactor(part(0), (factor) => call(name, factor));
    case "exp":
    case "sin":
    case "cos":
      return ofSummands(name, part(0));
    case "?":
      return chosen(args);
    default:
      return undefined;
  }
}
