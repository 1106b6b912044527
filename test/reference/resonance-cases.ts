import { expect } from "vitest";
import { formula, run } from "../support.ts";

export const RATIO = {
  micro: formula("(2+1.8*sin(2*pi*y1))/(2+1.8*cos(2*pi*y2)) + (2+sin(2*pi*y2))/(2+1.8*cos(2*pi*y1))"),
};
export const PRODUCT = { micro: formula("(2.1+sin(2*pi*y1))*(2.1+sin(2*pi*y2))") };
export const LAYERS = { micro: formula("frac(y1) < 0.5 ? 0.5 : 0.25") };
export const STEP = { dimension: 1, micro: formula("abs(frac(y1)-0.5) < 0.25 ? 1 : 3") };
export const SINE = { dimension: 1, micro: formula("1/(2+sin(2*pi*y1))") };

/** The eight sizes of the envelope at each start. */
export const spans = (...starts) => starts.flatMap((start) => [0, 1, 2, 3, 4, 5, 6, 7].map((step) => start + step / 4));

/** The values of a sweep, which must have converged. */
export async function sweep(keys) {
  const { values, converged } = await run("resonance", keys);
  expect(converged).toBe(true);
  return values;
}

export function envelopeAt({ estimates }, method, start) {
  return Math.max(
    ...estimates
      .filter((own) => own.method === method && own.R >= start && own.R < start + 2)
      .map(({ error }) => error),
  );
}

export function expectWithinFactor(actual, expected, factor, label = "") {
  const ratios = [expected].flat().map((value, index) => [actual].flat()[index] / value);
  const worst = Math.max(...ratios.map((ratio) => Math.max(ratio, 1 / ratio)));
  expect(worst, `${label}: ${actual} against ${expected}`).toBeLessThanOrEqual(factor);
}
