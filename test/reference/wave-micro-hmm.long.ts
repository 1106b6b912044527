import { expect, test } from "vitest";
import { expectWithinFactor } from "./resonance-cases.ts";
import { centred, modellingEnvelope } from "./wave-cases.ts";

test.each([
  [5, [1.09e-9, 8.8e-12], 7],
  [7, [3.3e-11, 6.95e-14], 8.9],
])("model-error-2d, q = %i, at η = 8 ε and 16 ε", async (q, expected, order) => {
  const keys = { micro: centred("(1.1 + 0.5*sin(2*pi*y1)) * (1.1 + 0.5*sin(2*pi*y2))"), resolution: 16 };
  const computed = [await modellingEnvelope(keys, 3, q, 8), await modellingEnvelope(keys, 3, q, 16)];
  expectWithinFactor(computed, expected, 3);
  expect(Math.abs(Math.log2(computed[0] / computed[1]) - order)).toBeLessThan(0.6);
});
