export type Variable = string;

export const FAST: readonly Variable[] = ["y1", "y2", "y3"];
export const SLOW: readonly Variable[] = ["x1", "x2", "x3"];

/** Operators are calls too, named by their sign; "neg" is the unary minus and "?" the conditional. */
export type Expression =
  | { kind: "number"; value: number }
  | { kind: "variable"; name: Variable }
  | { kind: "call"; name: string; args: Expression[] };

export interface Operation {
  /** The number of arguments; "many" folds two or more from the left. */
  arity: 1 | 2 | 3 | "many";
  apply: (a: number, b: number, c: number) => number;
}

const unary = (apply: (a: number) => number): Operation => ({ arity: 1, apply });
const binary = (apply: (a: number, b: number) => number): Operation => ({ arity: 2, apply });

/** A comparison with NaN stays NaN, so that a broken branch condition is reported and not taken for "false". */
const predicate = (holds: (a: number, b: number) => boolean): Operation =>
  binary((a, b) => (Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds(a, b))));

export const FUNCTIONS = new Map<string, Operation>([
  ["sin", unary(Math.sin)],
  ["cos", unary(Math.cos)],
  ["tan", unary(Math.tan)],
  ["asin", unary(Math.asin)],
  ["acos", unary(Math.acos)],
  ["atan", unary(Math.atan)],
  ["atan2", binary(Math.atan2)],
  ["sinh", unary(Math.sinh)],
  ["cosh", unary(Math.cosh)],
  ["tanh", unary(Math.tanh)],
  ["exp", unary(Math.exp)],
  ["log", unary(Math.log)],
  ["ln", unary(Math.log)],
  ["log2", unary(Math.log2)],
  ["log10", unary(Math.log10)],
  ["sqrt", unary(Math.sqrt)],
  ["cbrt", unary(Math.cbrt)],
  ["abs", unary(Math.abs)],
  ["sign", unary(Math.sign)],
  ["floor", unary(Math.floor)],
  ["ceil", unary(Math.ceil)],
  ["round", unary(Math.round)],
  ["frac", unary((a) => a - Math.floor(a))],
  ["mod", binary((a, b) => a - b * Math.floor(a / b))],
  ["pow", binary((a, b) => a ** b)],
  ["min", { arity: "many", apply: (a, b) => Math.min(a, b) }],
  ["max", { arity: "many", apply: (a, b) => Math.max(a, b) }],
  ["hypot", { arity: "many", apply: (a, b) => Math.hypot(a, b) }],
]);

const OPERATORS = new Map<string, Operation>([
  ["+", binary((a, b) => a + b)],
  ["-", binary((a, b) => a - b)],
  ["*", binary((a, b) => a * b)],
  ["/", binary((a, b) => a / b)],
  ["^", binary((a, b) => (b === 2 ? a * a : a ** b))],
  ["<", predicate((a, b) => a < b)],
  ["<=", predicate((a, b) => a <= b)],
  [">", predicate((a, b) => a > b)],
  [">=", predicate((a, b) => a >= b)],
  ["==", predicate((a, b) => a === b)],
  ["!=", predicate((a, b) => a !== b)],
  ["&&", binary((a, b) => (a === 0 || b === 0 ? 0 : Math.abs(Math.sign(a * b))))],
  ["||", binary((a, b) => (a || b ? 1 : Math.abs(a + b)))],
  ["neg", unary((a) => -a)],
  ["!", unary((a) => (Number.isNaN(a) ? NaN : Number(a === 0)))],
  ["?", { arity: 3, apply: (condition, a, b) => (Number.isNaN(condition) ? NaN : condition !== 0 ? a : b) }],
]);

export function operationOf(name: string): Operation {
  return (OPERATORS.get(name) ?? FUNCTIONS.get(name))!;
}

/** A call, worked out at once if all its arguments are numbers. */
export function call(name: string, ...args: Expression[]): Expression {
  const numbers = args.flatMap((arg) => (arg.kind === "number" ? [arg.value] : []));
  if (numbers.length < args.length) return { kind: "call", name, args };
  return { kind: "number", value: operationOf(name).apply(numbers[0], numbers[1], numbers[2]) };
}

export function uses(expression: Expression, variable: Variable): boolean {
  if (expression.kind === "call") return expression.args.some((arg) => uses(arg, variable));
  return expression.kind === "variable" && expression.name === variable;
}
