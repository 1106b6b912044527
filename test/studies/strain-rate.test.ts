import { describe, expect, test } from "vitest";
import { prism } from "../../src/studies/concrete/specimens.ts";
import { Memo } from "../../src/studies/memo.ts";
import { jumpFrame, withJump } from "../../src/ui/concrete/rate/jumps.ts";
import { filmedStressScale } from "../../src/ui/concrete/stress-scale.ts";
import { cleanValues, concrete, curveOf, expectNear } from "../reference/strain-rate-cases.ts";
import { refusal } from "../support.ts";

const SMALL = prism(20, 40);
const FEW = { steps: 800 };
const small = (keys, lattice = {}, options = {}) =>
  concrete("prism", { prism: { specimen: SMALL, ...keys }, lattice: { ...FEW, ...lattice } }, options);
const mean = (values) => values.reduce((total, value) => total + value) / values.length;

describe("a prism", () => {
  test("before the first reflection, the moving end carries √(ρE) v and the fixed end nothing", async () => {
    const result = await small({ specimen: prism(20, 160), rate: 0.2, strain: 4e-5 });
    const { modulus } = result.values.prism;
    const crossed = (0.2 * 160) / Math.sqrt(modulus / 2.3e-9);
    const between = (name, from, to) => {
      const { x, y } = curveOf(result, name);
      return y.filter((_, point) => x[point] > from * crossed && x[point] < to * crossed);
    };
    const expected = Math.sqrt(2.3e-9 * modulus) * 32;
    expectNear(mean(between("σA", 0.2, 1.7)), expected, 0.06);
    expect(Math.max(...between("σR", 0, 0.6).map(Math.abs))).toBeLessThan(0.01 * expected);
    expectNear(mean(between("σR", 1.3, 2.6)), 2 * expected, 0.06);
    expect(result.warnings).toEqual([expect.stringMatching(/still rises/)]);

    // Halfway across, the pictures show the front.
    const frame = result.times.findIndex((strain) => strain >= crossed / 2);
    const profile = [...result.series.find(({ plot }) => plot === "profile").frames[frame]];
    expectNear(mean(profile.slice(42)), expected, 0.15);
    expect(Math.abs(mean(profile.slice(0, 15)))).toBeLessThan(0.02 * expected);
    const { geometry, fields } = result.concrete.particles[0];
    const behind = fields[0].frames[frame].filter(
      (_, strut) => geometry.centres[3 * geometry.contacts[2 * strut] + 1] > 115,
    );
    expectNear(mean(behind), expected, 0.15);
    expect(fields[0].frames).toHaveLength(result.times.length);
  });

  test("with c1 = 0 and no creep, the rate changes nothing", async () => {
    const peakAt = async (rate) =>
      (await small({ rate, inertia: false }, { c1: 0, creep: "none" })).values.prism.inertiaFree;
    expectNear((await peakAt(10)).peak, (await peakAt(1e-4)).peak, 1e-4);
  });

  test("a platen adds its mass times the acceleration while the speed rises, and nothing to the struts", async () => {
    const [bare, heavy] = await Promise.all([0, 2].map((platen) => small({ rate: 1, ramp: 1e-4, platen })));
    const added = heavy.values.prism.dynamic.platen - bare.values.prism.dynamic.platen;
    expectNear(added, (2e-3 * 40) / 1e-4 / 400, 1e-9);
    expect(curveOf(heavy, "σA,").y).toEqual(curveOf(bare, "σA,").y);
    expect(curveOf(heavy, "Platen").y.at(-1)).toBe(0);
    expect(heavy.values.prism.dynamic.measured).toBeGreaterThan(heavy.values.prism.dynamic.moving);
  });

  test("a ramp that is shorter than a time step still has the force m a", async () => {
    const [bare, heavy] = await Promise.all(
      [0, 2].map((platen) => small({ rate: 1, ramp: 1e-8, platen }, { steps: 200 })),
    );
    expectNear(heavy.values.prism.dynamic.platen - bare.values.prism.dynamic.platen, (2e-3 * 40) / 1e-8 / 400, 1e-9);
  });

  test("a test that is shorter than a stable time step ends where it should", async () => {
    const { dynamic } = (await small({ strain: 1e-9 }, { steps: 200 })).values.prism;
    expectNear(dynamic.strain, 1e-9, 0.03);
  });

  test.each([false, true])(
    "a jump leaves the past as it was, and then raises the stress; inertia %s",
    async (inertia) => {
      const keys = { rate: 0.2, inertia, strain: 3e-4 };
      const [steady, jumped] = [await small(keys), await small({ ...keys, jumps: [{ at: 1.2e-4, factor: 1000 }] })];
      const [before, after] = [steady, jumped].map((result) => curveOf(result, inertia ? "σA" : "σ*"));
      const past = before.x.findIndex((strain) => strain > 1.2e-4);
      expect(after.y.slice(0, past)).toEqual(before.y.slice(0, past));
      expect(Math.max(...after.y)).toBeGreaterThan(1.05 * Math.max(...before.y));
      expect(jumped.converged).toBe(true);
    },
  );

  test("a drawn specimen may lie along x, be pulled to the left and slide in its grips", async () => {
    const shapes = [
      { type: "rectangle", name: "bar", corner: [0, 0], size: [60, 30] },
      { type: "circle", name: "hole", role: "cut", center: [30, 15], radius: 6 },
    ];
    const grips = [
      { on: "bar:2", move: [0, null] },
      { on: "bar:4", move: [3, null] },
    ];
    const keys = { mix: { da: 8, d0: 5 }, prism: { specimen: { shapes, thickness: 15, grips }, rate: 1 } };
    const { prism: values } = await cleanValues("prism", keys);
    expect(values.length).toBeCloseTo(60, 9);
    expectNear(values.area, 18 * 15, 0.06);
    expect(Math.abs(values.crackDepth - 30)).toBeLessThan(6);
    expectNear(values.dynamic.moving, values.inertiaFree.peak, 0.15);
  });

  test.each(["maxwell", "chain", "none"])(
    "with the creep %s, an uncracked specimen has no place of a crack",
    async (creep) => {
      const { values, concrete: pictures } = await small(
        { rate: 1e-6, strain: 1e-5, inertia: false },
        { creep, steps: 200 },
      );
      expect(values.prism.crackDepth).toBeNull();
      expect(Math.max(...pictures.particles[0].fields[0].values)).toBe(0);
    },
  );

  test("nor has it in the notched test", async () => {
    const keys = { notched: { specimen: SMALL, speeds: [1e-4], travel: 4e-4 }, lattice: { steps: 200 } };
    expect((await concrete("notched", keys)).values.notched).toMatchObject({ crack: null, opening: 0 });
  });

  test("a test too slow for true time steps says that it ran without inertia", async () => {
    const { values, warnings } = await small({ rate: 1e-5 });
    expect(values.prism.dynamic).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/Only the run without inertia/)]);
  });

  test("a run that is hurried out of equilibrium is not converged", async () => {
    const { converged, warnings } = await small(
      { direction: "compression", inertia: false, specimen: prism(20, 160) },
      { steps: 200 },
    );
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/not in equilibrium/);
  });

  test("a fast grip gets steps that resolve the peak, and a stable step that would miss it is not converged", async () => {
    const keys = { rate: 200, strain: 5e-4 };
    const [chosen, fine, coarse] = await Promise.all([undefined, 2e-9, 4e-7].map((step) => small({ ...keys, step })));
    expectNear(chosen.values.prism.dynamic.moving, fine.values.prism.dynamic.moving, 0.005);
    expect([chosen.converged, coarse.converged]).toEqual([true, false]);
    expect(coarse.warnings.join()).toMatch(/whole elastic range/);
  });

  test("it can be cancelled on the way", async () => {
    const controller = new AbortController();
    const onProgress = ({ share }) => share > 0.1 && controller.abort();
    await expect(small({}, {}, { signal: controller.signal, onProgress })).rejects.toThrow(/abort/);
  });
});

test("a sweep shows each point as it arrives, and remembers them while only the filmed test changes", async () => {
  const memo = new Memo(0);
  const counts = [];
  const sweep = (rate, lattice = FEW) => {
    counts.length = 0;
    const onPartial = ({ series }) => counts.push(series.flatMap(({ plot, x }) => (plot === "dif" ? x : [])).length);
    const dif = { rates: [20, 1], directions: ["tension"] };
    return concrete("dif", { dif, prism: { specimen: SMALL, rate }, lattice }, { memo, onPartial });
  };
  const { values } = await sweep(1);
  expect(counts.filter(Boolean)).toEqual([1, 2, 3, 4, 5]);
  const { strength, points } = values.dif.tension;
  expectNear(points[0].dynamic * strength, values.prism.dynamic.measured, 1e-12);
  expectNear(points[1].inertial, (points[1].dynamic - points[1].intrinsic) * strength, 1e-9);
  expect((await sweep(2)).values.dif).toEqual(values.dif);
  expect(counts.filter((count) => count < 5)).toEqual([]);
  expect((await sweep(2, { ...FEW, c1: 0.1 })).values.dif.tension.points[0].intrinsic).toBeGreaterThan(
    1.1 * points[0].intrinsic,
  );
});

test("the single strut reports the peak of Eq. 9, and follows a jump", async () => {
  const strut = { rate: 0.0033, strain: 6e-4, jumps: [{ at: 3e-4, factor: 1000 }] };
  const result = await concrete("strut", { strut, lattice: { creep: "none" } });
  expectNear(result.values.strut.peak, 6 * 1.095464, 2e-3);
  expectNear(result.values.strut.stress, curveOf(result, "3.3 /s").y.at(-1), 1e-9);
  expectNear(result.series.at(-1).x.at(-1), 6 * (1 + 0.05 * Math.asinh(3300)), 1e-9);
});

test.each([1e-3, 0.05, 1])("the single strut's peak and work do not depend on an end as far as %d", async (strain) => {
  const { strut } = (await concrete("strut", { strut: { strain }, lattice: { creep: "none" } })).values;
  expectNear(strut.peak, 6 * 1.29957, 2e-3);
  const slow = (await concrete("strut", { strut: { strain: 0.01 + 0.99 * strain }, lattice: { creep: "none", c1: 0 } }))
    .values;
  expectNear(slow.strut.work, 0.04, 1e-3);
});

test("a sweep names the points whose peak came before the grip had their rate", async () => {
  const dif = { rates: [1, 30], directions: ["tension"] };
  const keys = { dif, prism: { specimen: SMALL, inertia: false, ramp: 1e-4 }, lattice: FEW };
  expect((await concrete("dif", keys)).warnings).toEqual([expect.stringMatching(/ramp.*: tension at 30 \/s\.$/)]);
});

test.each([
  ["strut", { strut: { rate: 1e-10 } }],
  ["prism", { prism: { specimen: SMALL, rate: 1e-10, inertia: false } }],
  [
    "dif",
    { prism: { specimen: SMALL, inertia: false }, dif: { rates: [1e-10], directions: ["tension"], inertia: false } },
  ],
  ["notched", { notched: { specimen: SMALL, speeds: [1e-9] } }],
])("%s says when a test lasts too long for the Maxwell unit", async (experiment, keys) => {
  const warningsOf = async (creep) =>
    (await concrete(experiment, { ...keys, lattice: { steps: 200, creep } })).warnings.join();
  expect(await warningsOf("maxwell")).toMatch(/Maxwell unit.*too compliant/);
  expect(await warningsOf("none")).not.toMatch(/Maxwell/);
});

test("the colours of a wave follow its own stress, and neither a local peak nor the parts at rest", () => {
  const frames = [0, 100, 500, 0].map((front) => new Float32Array(1000).fill(-2, 0, front));
  frames[2][0] = -12;
  const { range, clipped } = filmedStressScale({ id: "stress", values: frames[3], frames });
  expect(range[1]).toBeGreaterThan(2);
  expect(range[1]).toBeLessThan(2.6);
  expect([range[0], clipped]).toEqual([-range[1], true]);
  expect(filmedStressScale({ id: "stress", values: frames[0], frames: [frames[0]] }).range).toEqual([-1, 1]);
});

test("a specimen creeps less than its mortar, and recovers part of that", async () => {
  const result = await concrete("creep", { prism: { specimen: SMALL }, creep: { stress: -3, days: 200, unload: 100 } });
  const [own, mortar] = ["Concrete", "If it crept"].map((name) => curveOf(result, name).y);
  const loaded = curveOf(result, "Concrete").x.indexOf(100);
  expect(own[loaded]).toBeGreaterThan(1.2 * own[0]);
  expect(own[loaded]).toBeLessThan(mortar[loaded]);
  expect(own.at(-1)).toBeGreaterThan(0);
  expect(own.at(-1)).toBeLessThan(own[loaded + 1]);
});

describe("refusals", () => {
  const gripped = (...grips) => ({ prism: { specimen: { ...SMALL, grips } } });
  const [HELD, PULLED] = SMALL.grips;
  const cut = { type: "rectangle", name: "gap", role: "cut", corner: [-1, 15], size: [30, 10] };

  test.each([
    ["prism", { prism: { specimen: SMALL, step: 1e-5 } }, "prism.step", /unstable.*at most/],
    ["prism", { prism: { specimen: SMALL, platen: 1 } }, "prism.ramp", /infinite force/],
    ["prism", { prism: { specimen: SMALL }, lattice: { Gt: 0.001 } }, "lattice.Gt", /snap back.*above/],
    ["strut", { lattice: { Gs: 0.01 } }, "lattice.Gs", /snap back/],
    ["strut", { lattice: { sigmaS: 3 } }, "lattice.sigmaS", /no hyperbola/],
    ["strut", { strut: { rate: 1e7, jumps: [{ at: 1e-5, factor: 1e3 }] } }, "strut.jumps", /speed reaches 1e10/],
    ["prism", { mix: { aggregateCement: 6, sieves: [{ size: 8, share: 0.6 }] } }, "mix", /cannot be packed/],
    ["prism", gripped(HELD, { ...PULLED, spreader: "a" }), "prism.specimen.grips[1].spreader", /takes no spreader/],
    ["prism", gripped(HELD), "prism.specimen.grips", /one grip that moves/],
    ["prism", gripped(HELD, { ...PULLED, on: "prims:3" }), "prism.specimen.grips[1].on", /Did you mean "prism:3"/],
    ["prism", gripped(HELD, { ...PULLED, on: "prism:2" }), "prism.specimen.grips[1]", /touches/],
    ["prism", gripped(HELD, { ...PULLED, move: [1, 0] }), "prism.specimen.grips[1].move", /pulls or pushes/],
    [
      "prism",
      gripped(HELD, { at: [10, 20], move: [0, 1] }),
      "prism.specimen.grips[1].at",
      /not on the specimen's outline/,
    ],
    [
      "notched",
      { notched: { specimen: { ...SMALL, shapes: [...SMALL.shapes, cut] } } },
      "notched.specimen.shapes",
      /pieces/,
    ],
    ["notched", { notched: { specimen: SMALL, travel: 1e6 } }, "notched.travel", /within 4 mm/],
    ["strut", { lattice: { c0: 1e-320 } }, "lattice.c0", /1e-12/],
    ["creep", { creep: { stress: -1e-300 } }, "creep.stress", /at least/],
    ["creep", { creep: { stress: -1e300 } }, "creep.stress", /10,?000/],
    ["creep", { prism: { specimen: SMALL }, creep: { stress: -1e4 } }, "creep.stress", /does not carry/],
    ["strut", { strut: { jumps: [{ at: 1e-320, factor: 10 }] } }, "strut.jumps[0].at", /1e-12/],
    ["strut", { lattice: { sigmaT: 1e-300 } }, "lattice.sigmaT", /at least 0.001/],
    ["creep", { creep: { unload: 2000 } }, "creep.unload", /before the end/],
    ["creep", { prism: { specimen: SMALL }, creep: { stress: 5 } }, "creep.stress", /does not carry/],
  ])("%#: %s names the cause", async (experiment, keys, path, message) => {
    const error = await refusal(Promise.resolve().then(() => concrete(experiment, keys)));
    expect(error.message.split(": ")[0]).toBe(path);
    expect(error.message).toMatch(message);
  });
});

describe("the buttons for jumps", () => {
  const times = Array.from({ length: 26 }, (_, frame) => frame / 10);
  const loads = times.map((time) => 1 - Math.abs(time - 0.5));

  test("a jump is made at the frame shown, or once the film is over, after the peak or the last jump", () => {
    expect([0, 9, 25].map((shown) => jumpFrame(shown, times, loads, []))).toEqual([1, 9, 7]);
    expect(jumpFrame(25, times, loads, [{ at: 1, factor: 1000 }])).toBe(12);
  });

  test("a jump replaces those after it, and cancels its inverse", () => {
    const jumps = withJump(withJump([], 1, 1000), 2, 0.001);
    expect(withJump(jumps, 1.5, 1000).map(({ at }) => at)).toEqual([1, 1.5]);
    expect(withJump(jumps, 2, 1000)).toEqual([{ at: 1, factor: 1000 }]);
  });
});
