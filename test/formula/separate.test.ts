import { expect, test } from "vitest";
import { FormulaEvaluator } from "../../src/formula/evaluate.ts";
import { parseFormula, variablesOf } from "../../src/formula/parse.ts";
import { separated } from "../../src/formula/separate.ts";

const parse = (source) => parseFormula(source, variablesOf(3, { fast: true }));
const [y1, y2, y3, x1] = [0.13, 0.71, -2.4, 0.5];
const TURN = 2 * Math.PI;

test.each([
  ["2 + sin(2*pi*(y1+y2))", 2 + Math.sin(TURN * (y1 + y2))],
  ["1/(2 + cos(2*pi*(2*y2 - y1) + 1))", 1 / (2 + Math.cos(TURN * (2 * y2 - y1) + 1))],
  ["exp(-sin(-(x1*y1 - y2 + y3^2)/3))", Math.exp(-Math.sin(-(x1 * y1 - y2 + y3 ** 2) / 3))],
])("%s is taken apart and keeps its value", (source, expected) => {
  const expression = separated(parse(source));
  const point = Object.fromEntries(Object.entries({ y1, y2, y3, x1 }).map(([name, at]) => [name, Float64Array.of(at)]));
  expect(expression).not.toEqual(parse(source));
  expect(new FormulaEvaluator(expression).atPoints(1, point)[0]).toBeCloseTo(expected, 14);
});

test.each([
  "sin(y1 + y2) > 0 ? 1 : 9",
  "sign(cos(y1 - y2))",
  "sqrt(1 + sin(y1 + y2))",
  "sin(y1*y2 + y1)",
  "sin(y1 + 1)",
])("%s stays as it is", (source) => expect(separated(parse(source))).toEqual(parse(source)));
