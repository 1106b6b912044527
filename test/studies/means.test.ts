// The arithmetic and harmonic means beside the two-scale solution, and the warning of a nearly incompressible phase.
import { describe, expect, test } from "vitest";
import { disc, expectClose, expectRefusal, formula, image, run } from "../support.ts";

const mesh = { kind: "box", size: [1, 1], cells: [4, 4] };
const pulled = {
  mesh,
  boundary: [
    { on: "left", value: 0 },
    { on: "right", flux: 1 },
  ],
};
const clamped = {
  mesh,
  boundary: [
    { on: "left", value: [0, 0] },
    { on: "right", traction: [1, 0] },
  ],
};
const compare = { arithmetic: true, harmonic: true };
const comparisonOf = async (keys) => (await run("hmm", { compare, ...keys })).values.comparison;

test("bars in series take each region's own means, which the cut shows", async () => {
  const { values, series } = await run("hmm", {
    micro: image("01"),
    phases: [{ a: 1 }, { a: 9 }],
    materials: [
      { in: "second", micro: formula("2+cos(2*pi*y2)") },
      { in: "third", plain: { a: 4 } },
    ],
    macro: { ...pulled, regions: { second: "x1 > 0.5", third: "x1 > 0.75" } },
    cut: { from: [0, 0.5], to: [1, 0.5] },
    compare,
  });
  const ends = { arithmetic: 0.5 / 5 + 0.25 / 2 + 0.25 / 4, harmonic: 0.5 / 1.8 + 0.25 / Math.sqrt(3) + 0.25 / 4 };
  for (const [mean, end] of Object.entries(ends)) {
    const { min, max, energy } = values.comparison[mean];
    const curve = series.find(({ name }) => name.toLowerCase() === `${mean} mean u`);
    expectClose([min, max, energy, curve.y.at(-1)], [0, end, Math.sqrt(end), end], 1e-10);
  }
  expect(new Set(series.map(({ group }) => group)).size).toBe(series.length);
});

test("the harmonic mean of a tensor is the inverse of its mean inverse", async () => {
  // The inverses are [[2, ∓1], [∓1, 2]]/3, so the mean is 3/2; entry by entry it would be 2.
  const phases = [1, -1].map((sign) => ({
    a: [
      [2, sign],
      [sign, 2],
    ],
  }));
  const { arithmetic, harmonic } = await comparisonOf({ micro: image("01"), phases, macro: pulled });
  expectClose([arithmetic.max, harmonic.max], [1 / 2, 2 / 3], 1e-10);
});

test("in elasticity they are the Voigt and Reuss moduli", async () => {
  const phases = [1, 9].map((E) => ({ E, nu: 0 }));
  const { arithmetic, harmonic } = await comparisonOf({
    physics: "elasticity",
    micro: image("01"),
    phases,
    macro: clamped,
  });
  expectClose([arithmetic.max, harmonic.max], [1 / 5, 1 / 1.8], 1e-10);
});

test("a fitted cell has the means of its true areas", async () => {
  const micro = { ...disc(0.3), element: "P2" };
  const { arithmetic } = await comparisonOf({ micro, resolution: 4, phases: [{ a: 1 }, { a: 11 }], macro: pulled });
  expectClose(1 / arithmetic.max, 1 + 10 * Math.PI * 0.09, 1e-3);
});

test("a random field has them over each window, so they enclose the two-scale energy", async () => {
  const { values } = await run("hmm", { micro: { kind: "random" }, sampling: { size: 3 }, macro: pulled, compare });
  expect(values.comparison.arithmetic.energy).toBeLessThan(values.energy);
  expect(values.comparison.harmonic.energy).toBeGreaterThan(values.energy);
});

test("voids leave no harmonic mean", () =>
  expectRefusal(
    comparisonOf({ micro: disc(0.3), phases: [{ a: 1 }, { void: true }], resolution: 8, macro: pulled }),
    "compare.harmonic: The harmonic mean of a material with voids is zero",
  ));

describe("a nearly incompressible phase in a structure", () => {
  const cases = (nu) => {
    const steel = { micro: { kind: "formula", E: 100 }, macro: { ...clamped, regions: { far: "x1 > 0.5" } } };
    const phases = [{ E: 100 }, { E: 1, nu }];
    return {
      "a drawn cell": { micro: disc(0.3), phases },
      "a fitted cell": { micro: { ...disc(0.3), element: "P1" }, phases },
      "a formula": { micro: { kind: "formula", E: "2+cos(2*pi*y1)", nu: `frac(y1) < 0.25 ? ${nu} : 0` } },
      "a formula, far from the first window": {
        micro: { kind: "formula", E: "frac(y1) < 0.25 ? 1 : 100", nu: `x1 > 0.8 && frac(y1) < 0.25 ? ${nu} : 0` },
      },
      "a graded phase": { micro: disc(0.3), phases: [{ E: 100 }, { E: 1, nu: `x1 > 0.8 ? ${nu} : 0.2` }] },
      "a random field": { micro: { kind: "random", nu } },
      "a plain region": { ...steel, materials: [{ in: "far", plain: { E: 1, nu } }] },
      "a region's cell": { ...steel, materials: [{ in: "far", micro: disc(0.3), phases, resolution: 8 }] },
    };
  };
  const warningsOf = async (keys) =>
    (await run("hmm", { physics: "elasticity", resolution: 8, macro: clamped, ...keys })).warnings.join(" ");

  test.each(Object.keys(cases(0)))("is warned of in %s", async (name) => {
    expect(await warningsOf(cases(0.499)[name])).toMatch("nearly incompressible");
    expect(await warningsOf(cases(0.3)[name])).not.toMatch("incompressible");
  });
});
