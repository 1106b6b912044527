import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../src/base/errors.ts";
import { FormulaEvaluator } from "../../src/formula/evaluate.ts";
import { parseFormula, variablesOf } from "../../src/formula/parse.ts";
import { readNumber } from "../../src/formula/typed-number.ts";
import { expectRefusal, SEEDED } from "../support.ts";

const valueOf = (source) =>
  new FormulaEvaluator(parseFormula(source, variablesOf(1, { fast: true }))).atPoints(1, {
    y1: Float64Array.of(0.25),
    x1: Float64Array.of(3),
    t: Float64Array.of(0),
  })[0];

test.each([
  ["sin(2πy1)", 1],
  ["2π", 2 * Math.PI],
  ["π(1 + 1)/2", Math.PI],
  ["x1²π", 9 * Math.PI],
  ["2\u00A0+\u202FCOS(2 ⋅ Pi × Y₁)\u200B", 2],
  ["–x1² + 10⁻¹", -8.9],
  ["√4 ÷ 8 + √(x1 + 6)", 3.25],
  ["（１＋２）＊３", 9],
])("%s is %d", (source, expected) => expect(valueOf(source)).toBeCloseTo(expected, 14));

test.each([
  ["1/2π", /two ways at character 4/],
  ["2^2π", /two ways/],
  ["√2π", /how far the root reaches/],
  ["sin(1,5)", /comma marks decimals/],
  ["max(1;2)", /semicolon/],
  ["T", /Unknown name "T"/],
])("%s is refused", (source, message) => expectRefusal(() => valueOf(source), message));

test.each([
  ["1/3", 1 / 3],
  ["2π", 2 * Math.PI],
  ["−1,5·10⁻³", -0.0015],
  ["2**3", 8],
  ["=1/4", 0.25],
  ["\u00A0210\u202F000,5\u00A0", 210000.5],
  ["1,234,567", 1234567],
  ["1.234,5", 1234.5],
  ["1,234.5", 1234.5],
  ["1.234", 1.234],
  ["max(1,5)", 5],
  ["1E3", 1000],
])("a number box reads %s", (text, expected) => expect(readNumber(text)).toBeCloseTo(expected, 14));

test.each([
  ["2,500", /2500 or 2.500/],
  ["1/2,500", /2500 or 2.500/],
  ["1/2π", /two ways/],
  ["30 %", /per cent/],
  ["1/0", /no finite value/],
  ["1 2", /Type a number/],
  ["1,2,3", /Type a number/],
  ["1 < 2", /Type a number/],
  ["y1", /Type a number/],
])("a number box refuses %s", (text, message) => expect(readNumber(text)).toMatch(message));

test("a formula that is cut short or changed gives a value or a clear refusal", () => {
  const whole = "y1 < 0.5 && !(x1 == 2) ? 2.5e1 + sin(2πy1)**2 : max(√2, −x1², 1) / (1 + t)";
  const inserts = fc.oneof(fc.constantFrom(..."π√²⁻(),.;e!?:", ""), fc.string({ unit: "binary", maxLength: 2 }));
  fc.assert(
    fc.property(fc.nat(whole.length), fc.nat(whole.length), inserts, (start, length, insert) => {
      const source = whole.slice(0, start) + insert + whole.slice(start + length);
      const outcome = (() => {
        try {
          return typeof valueOf(source);
        } catch (error) {
          return error instanceof InputError ? "refused" : error;
        }
      })();
      expect(["number", "refused"]).toContain(outcome);
      expect(String(readNumber(source))).not.toMatch(/^(?:NaN|-?Infinity)$/);
    }),
    { ...SEEDED, numRuns: 1500 },
  );
});

test.each(["√", "(", "-", "2^", "sin("])("a long run of %s meets the limit on nesting", (opening) =>
  expectRefusal(() => valueOf(`${opening.repeat(900)}1`), /nests deeper than the limit/),
);
