import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { FormulaEvaluator, rowStart } from "../../src/formula/evaluate.ts";
import { parseFormula, variablesOf } from "../../src/formula/parse.ts";
import { isProvablyPeriodic } from "../../src/formula/periodicity.ts";
import { expectRefusal, SEEDED } from "../support.ts";

const parse = (source) => parseFormula(source, variablesOf(2, { fast: true }));
const valueOf = (source) =>
  new FormulaEvaluator(parse(source)).atPoints(1, { y1: Float64Array.of(0.25), x2: Float64Array.of(-3) })[0];

test.each([
  ["-2^2", -4],
  ["2^3^2", 512],
  ["2**-1", 0.5],
  ["2^-1*4", 2],
  ["-x2^2", -9],
  ["8/4/2 - 3 - 1", -3],
  ["1 + 2 < 4 ? 10 : 20", 10],
  ["0 ? 1 : 0 ? 2 : 3", 3],
  ["y1 < 0.5 && x2 > 0 || !(y1 == 1)", 1],
  ["frac(-y1) + mod(x2, 2)", 1.75],
  ["max(1, x2, 7) + min(y1, 2)", 7.25],
  ["sin(2·π·y1) − .5e1", -4],
  ["y1 > 0 ? 1 : sqrt(x2)", 1],
  [3.5, 3.5],
])("%s is %d", (source, expected) => expect(valueOf(source)).toBeCloseTo(expected, 14));

test("a condition without a value does not pass for false", () => expect(valueOf("sqrt(x2) > 1 ? 1 : 2")).toBeNaN());

test.each([
  ["2+cso(y1)", /Unknown function "cso" at character 3 .* Did you mean "cos"/],
  ["2+cos(2*pi*y)", /Unknown name "y" at character 12 .* y1, y2/],
  ["y3", /Unknown name "y3"/],
  ["2pi", /operator is missing before "pi" at character 2/],
  ["sin(y1", /no "\)" for the "\(" at character 4/],
  ["(1))", /no "\(" for the "\)" at character 4/],
  ["1 +", /value is missing at the end/],
  ["1,5", /decimals with a point/],
  ["0 < y1 < 1", /chained/],
  ["y1 ? 1", /no ":"/],
  ["sin(1, 2)", /takes one argument/],
  ["constructor(1)", /Unknown function/],
  [" ", /empty/],
  ["(".repeat(500), /nests deeper than the limit/],
  ["1+".repeat(3000), /longer than the limit/],
])("fault %#, with its place", (source, message) => expectRefusal(() => parse(source), message));

test("any string of tokens gives a value or a clear refusal", () => {
  const tokens = fc.constantFrom(..."1 2.5 y1 x2 pi sin max ( ) , + - * / ^ ** < <= ? : && ! $ e".split(" "));
  const outcomeOf = (source) => {
    try {
      return typeof valueOf(source);
    } catch (error) {
      return error instanceof InputError ? "refused" : error;
    }
  };
  fc.assert(
    fc.property(
      fc.array(tokens, { maxLength: 12 }),
      (parts) => void expect(["number", "refused"]).toContain(outcomeOf(parts.join(""))),
    ),
    { ...SEEDED, numRuns: 2000 },
  );
});

test("on a lattice, each point gets the value that it gets alone", () => {
  const [y1, y2] = [Float64Array.of(0.1, 0.2, 0.3), Float64Array.of(5, 7)];
  const shape = [3, 2, 1];
  const { axes, data } = new FormulaEvaluator(parse("sin(y1) * (y2 > 6 ? y2 : y1) + exp(-y2)")).onLattice(shape, {
    y1: { axes: 1, data: y1 },
    y2: { axes: 2, data: y2 },
  });
  y2.forEach((b, j) =>
    y1.forEach((a, i) =>
      expect(data[rowStart(axes, shape, j, 0) + i]).toBe(Math.sin(a) * (b > 6 ? b : a) + Math.exp(-b)),
    ),
  );
});

test.each([
  ["2 + cos(2*pi*(y1 + 2*y2)) * x1", true],
  ["frac(y1) < 0.3 ? 10 : 1", true],
  ["(y1 - floor(y1))^2 + mod(y1, 0.5)", true],
  ["y2", true],
  ["cos(pi*y1)", false],
  ["cos(2*pi*sqrt(2)*y1)", false],
  ["cos(2*pi*x1*y1)", false],
  ["y1 < 0.3 ? 10 : 1", false],
])("%s provably repeats in y1: %s", (source, expected) =>
  expect(isProvablyPeriodic(parse(source), "y1", 1)).toBe(expected),
);
