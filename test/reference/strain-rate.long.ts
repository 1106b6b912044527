// The benchmarks of Cusatis (2011, §6 and §7). Where the paper is not reproduced, an independent computation is expected.
import { describe, expect, test } from "vitest";
import { compliance } from "../../src/materials/strut/creep.ts";
import { prism } from "../../src/studies/concrete/specimens.ts";
import { cleanValues, concrete, curveOf, expectNear, MORTAR } from "./strain-rate-cases.ts";

describe("the small prism", () => {
  test.each([1, 2, 3])("without inertia, the increase rises to about 1.4 at 10 /s, on packing %d", async (seed) => {
    const dif = { rates: [3.3e-3, 0.2, 10], inertia: false };
    const values = await cleanValues("dif", { seed, dif, prism: { rate: 10 } });
    const expected = { tension: [1.11, 1.29, 1.41], compression: [1.09, 1.26, 1.38] };
    for (const [direction, factors] of Object.entries(expected)) {
      const gaps = factors.map((factor, at) => Math.abs(values.dif[direction].points[at].intrinsic - factor));
      expect(Math.max(...gaps)).toBeLessThan(0.06);
    }
  });

  test("at 0.5 /s, true dynamics and the damped run with its own clock find the same strength", async () => {
    const { prism: values } = await cleanValues("prism", { prism: { direction: "compression", rate: 0.5 } });
    expectNear(values.dynamic.moving, values.inertiaFree.peak, 0.02);
  });

  test("the Maxwell unit stands in for the whole theory of creep in a test of minutes", async () => {
    const slow = { direction: "compression", rate: 3.3e-5, inertia: false };
    const [unit, whole] = await Promise.all(
      ["maxwell", "chain"].map(
        async (creep) => (await cleanValues("prism", { prism: slow, lattice: { creep } })).prism,
      ),
    );
    expectNear(whole.modulus, unit.modulus, 0.03);
    expectNear(whole.inertiaFree.peak, unit.inertiaFree.peak, 0.02);
    expect(whole.inertiaFree.energy.imbalance).toBeLessThan(1e-3);
  });
});

describe("the paper's prism of 60 × 60 × 240 mm", () => {
  const tested = async (direction, rate) =>
    (await cleanValues("prism", { prism: { specimen: prism(60, 240), direction, rate, inertia: rate > 0.1 } })).prism;

  test("its modulus and slow strengths", async () => {
    const pulled = await tested("tension", 3.3e-5);
    expectNear(pulled.modulus, 23900, 0.12);
    expectNear(pulled.inertiaFree.peak, 1.8, 0.2);
    expectNear((await tested("compression", 3.3e-5)).inertiaFree.peak, 17, 0.2);
  });

  test("in compression at 10 /s, inertia adds to the strength", async () => {
    const { dynamic, inertiaFree } = await tested("compression", 10);
    expect(dynamic.moving / inertiaFree.peak).toBeGreaterThan(1.05);
    expect(dynamic.energy.imbalance).toBeLessThan(1e-3);
  });

  test("in tension at 10 /s, it breaks at the moving end while the fixed one feels nothing", async () => {
    const { dynamic, crackDepth } = await tested("tension", 10);
    expect(Math.abs(dynamic.fixedAtPeak)).toBeLessThan(1e-6);
    expect(crackDepth).toBeLessThan(10);
  });

  test("in tension at 0.5 /s, the first wave carries √(ρE) v and the fixed end's peak is near σ*", async () => {
    const result = await concrete("prism", { prism: { specimen: prism(60, 240), rate: 0.5 } });
    const { x, y } = curveOf(result, "σA");
    const early = y.filter((_, point) => x[point] > 1e-5 && x[point] < 6e-5);
    expectNear(early.reduce((total, stress) => total + stress) / early.length, 0.9, 0.1);
    expectNear(result.values.prism.dynamic.fixed, result.values.prism.inertiaFree.peak, 0.15);
  });
});

describe("the notched test", () => {
  const at = ({ x, y }, travel) => y[x.findIndex((own) => own >= travel)];
  const JUMP = 0.009;
  const jumping = (speeds, factor) => concrete("notched", { notched: { speeds, jumps: [{ at: JUMP, factor }] } });

  test.each([1, 2])(
    "a thousand times the speed adds a twentieth to a fifth to the peak and the work, on packing %d",
    async (seed) => {
      const { notched } = await cleanValues("notched", { seed });
      for (const ratio of Object.values(notched.ratios)) expect(Math.abs(ratio - 1.125)).toBeLessThan(0.075);
      expect(notched.ligament).toBeCloseTo(40 * 40, 4);
      // The notch ends at x = 20, between y = 38 and 42.
      expect(Math.hypot(notched.crack.at[0] - 20, notched.crack.at[1] - 40)).toBeLessThan(7.5);
    },
  );

  test("a speed-up after the peak gives a second peak, and then joins the fast curve", async () => {
    const result = await jumping([1e-4, 0.1], 1000);
    const [own, slow, fast] = ["With jumps", "0.0001", "0.1"].map((name) => curveOf(result, name));
    const before = own.x.findIndex((travel) => travel > JUMP);
    expect(own.y.slice(0, before)).toEqual(slow.y.slice(0, before));
    expect(own.y[before - 1]).toBeLessThan(0.95 * Math.max(...slow.y));
    expect(Math.max(...own.y.slice(before))).toBeGreaterThan(1.03 * own.y[before - 1]);
    const later = 1.5 * JUMP;
    expect(Math.abs(at(own, later) - at(fast, later))).toBeLessThan((at(fast, later) - at(slow, later)) / 3);
  });

  test("a slow-down gives a sharp drop onto the slow curve", async () => {
    const result = await jumping([0.1, 1e-4], 0.001);
    const [own, slow, fast] = ["With jumps", "0.0001", "0.1"].map((name) => curveOf(result, name));
    const drop = (curve) => at(curve, JUMP - 2e-4) - at(curve, JUMP + 4e-4);
    expect(drop(own)).toBeGreaterThan(2 * drop(fast));
    const later = 1.5 * JUMP;
    expect(Math.abs(at(own, later) - at(slow, later))).toBeLessThan((at(fast, later) - at(slow, later)) / 3);
  });
});

describe("creep", () => {
  test.each([3, 28, 365])(
    "between rigid particles, mortar of %d days gives the specimen its J, on and off",
    async (age) => {
      const result = await concrete("creep", { lattice: { Ea: 1e12, age }, creep: { stress: -1, unload: 100 } });
      const { x, y } = curveOf(result, "Concrete");
      const J = (from, days) => (days > 0 ? compliance({ ...MORTAR, age: from }, days) : 0);
      const expected = x.map((days) => (J(age, days) - J(age + 100, days - 100)) / J(age, x[0]));
      const gaps = y.map((strain, point) => Math.abs(strain / y[0] - expected[point]));
      expect(x.at(-1)).toBe(1000);
      expect(Math.max(...gaps)).toBeLessThan(0.015 * Math.max(...expected));
    },
  );

  test("near the strength, cracks add to the creep, and then break the specimen", async () => {
    const under = (stress) => concrete("creep", { creep: { stress, days: 10_000 } });
    const [low, high, highest] = [await under(-2), await under(-15), await under(-17)];
    expect(high.values.creep.coefficient).toBeGreaterThan(1.1 * low.values.creep.coefficient);
    expect(low.values.creep.broken).toBe(false);
    expect(highest.values.creep.broken).toBe(true);
    expect(highest.warnings[0]).toMatch(/breaks under this load between day/);
  });
});
