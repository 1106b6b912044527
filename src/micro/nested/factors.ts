// The scalar factors that all entries of a coefficient share. A cell's tensor scales with one that is constant in it.
import { call, type Expression } from "../../formula/syntax.ts";

const ONE: Expression = { kind: "number", value: 1 };

const isZero = (expression: Expression): boolean => expression.kind === "number" && expression.value === 0;

/** A divisor is a factor 1/b. */
function factorsOf(expression: Expression): Expression[] {
  if (expression.kind !== "call") return [expression];
  const { name, args } = expression;
  if (name === "*") return args.flatMap(factorsOf);
  if (name === "/") return [...factorsOf(args[0]), ...factorsOf(args[1]).map((factor) => call("/", ONE, factor))];
  if (name === "neg") return [{ kind: "number", value: -1 }, ...factorsOf(args[0])];
  return [expression];
}

export function productOf(factors: readonly Expression[]): Expression {
  return factors.length > 0 ? factors.reduce((left, right) => call("*", left, right)) : ONE;
}

/** Each entry is the product of `common` and its own part of `rest`. Only factors that are `wanted` are taken out. */
export function commonFactors(
  entries: readonly Expression[],
  wanted: (factor: Expression) => boolean,
): { common: Expression[]; rest: Expression[] } {
  const lists = entries.map(factorsOf);
  const present = lists.filter((_, entry) => !isZero(entries[entry]));
  const common: Expression[] = [];
  for (const factor of present[0]?.filter((own) => own.kind !== "number" && wanted(own)) ?? []) {
    const key = JSON.stringify(factor);
    const places = present.map((list) => list.findIndex((own) => JSON.stringify(own) === key));
    if (places.includes(-1)) continue;
    present.forEach((list, k) => list.splice(places[k], 1));
    common.push(factor);
  }
  return { common, rest: common.length > 0 ? lists.map(productOf) : [...entries] };
}
