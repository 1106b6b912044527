import { describe, expect, test } from "vitest";
import { extent } from "../../src/base/arrays.ts";
import { bytesInUse } from "../../src/kernels/heap.ts";
import { A2, curveOf, LAYERS, pointOf, QUICK, runRing } from "../reference/wave-long-time-cases.ts";
import { expectClose, formula, refusal } from "../support.ts";

describe("media", () => {
  // Half of a = 1 and half of a = 4: χ is a triangle wave of slope 0.6, so γ = 0.3²/12.
  test.each([
    ["pixels", LAYERS],
    [
      "a drawing",
      {
        ...LAYERS,
        resolution: 32,
        micro: { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.25, phase: 1 }] },
      },
    ],
    ["a formula whose jumps miss the nodes", { a: "frac(y1 + 0.01) < 0.5 ? 1 : 4" }],
    ["a period of 3", { micro: formula("frac(y1/3) < 0.5 ? 1 : 4", { period: [3] }) }],
  ])("two layers as %s have the closed-form Ā and β", async (_, keys) => {
    const { mean, beta } = await pointOf(keys);
    expectClose(mean, 1.6, 1e-6);
    expectClose(beta, 1.6 * 0.0075, 0.01);
  });

  test("linear data give the homogenized wave, and the two effective forms agree with cubic data", async () => {
    const keys = { end: 5, epsilon: 0.02, compare: { homogenized: true } };
    const linear = (await runRing({ ...keys, differences: { data: "linear" } })).values.differences;
    const cubic = (await runRing({ ...keys, differences: { effective: true, wellPosed: true } })).values.differences;
    expect(linear.multiscaleFrom.homogenized).toBeLessThan(1e-4);
    expect(linear.matrix).toBeUndefined();
    expect(cubic.multiscaleFrom.homogenized).toBeGreaterThan(0.05);
    expect(cubic.multiscaleFrom.effective).toBeLessThan(1e-4);
    expect(cubic.multiscaleFrom.wellPosed).toBeLessThan(0.005);
  });

  test("a pulse meets a plain region with the closed-form transmission", async () => {
    const { values } = await runRing({
      ...LAYERS,
      epsilon: 0.001,
      cells: 400,
      end: 0.25 / Math.sqrt(1.6) + 0.05,
      time: { initial: "exp(-400*(x1 - 0.25)^2)", velocity: "sqrt(1.6)*800*(x1 - 0.25)*exp(-400*(x1 - 0.25)^2)" },
      macro: { regions: { fast: "x1 > 0.5" }, boundary: [] },
      materials: [{ in: "fast", plain: { a: 14.4 } }],
      probes: [[0.5 + 0.05 * Math.sqrt(14.4)]],
    });
    expectClose(values.probes[0], 2 / (1 + 3), 0.005);
  });
});

describe("data", () => {
  const uniform = { a: 4, resolution: 8, differences: { ...QUICK, data: "linear" }, end: 0.7, step: 2e-4 };

  test.each([
    [
      "held",
      [{ on: "all", value: 1 }],
      "1 + sin(3*pi*x1)",
      (x) => 1 + Math.sin(3 * Math.PI * x) * Math.cos(4.2 * Math.PI),
    ],
    ["free", [], "cos(3*pi*x1)", (x) => Math.cos(3 * Math.PI * x) * Math.cos(4.2 * Math.PI)],
    [
      "mixed",
      [{ on: "left", value: 0 }],
      "sin(2.5*pi*x1)",
      (x) => Math.sin(2.5 * Math.PI * x) * Math.cos(3.5 * Math.PI),
    ],
  ])("a standing wave between %s ends converges at fourth order", async (_, boundary, initial, exact) => {
    const errorOn = async (cells) => {
      const { values } = await runRing({ ...uniform, cells, time: { initial }, macro: { boundary }, probes: [[0.2]] });
      return Math.abs(values.probes[0] - exact(0.2));
    };
    expect(Math.log2((await errorOn(15)) / (await errorOn(30)))).toBeCloseTo(4, 0);
  });

  test("a source and a moving end drive the wave", async () => {
    const { values } = await runRing({
      ...uniform,
      step: undefined,
      time: { initial: 0, velocity: "x1" },
      macro: { source: "(2 + 4*pi^2*t^2)*sin(pi*x1)", boundary: [{ on: "all", value: "t*x1" }] },
      exact: { value: "t^2*sin(pi*x1) + t*x1" },
      probes: [[0.37]],
    });
    expectClose(values.probes[0], 0.49 * Math.sin(0.37 * Math.PI) + 0.7 * 0.37, 1e-5);
    expect(values.errors.L2).toBeLessThan(2e-4);
  });
});

describe("a run", () => {
  test("chooses its step from the limit, and costs the same at any ε", async () => {
    const [coarse, fine] = await Promise.all([1e-2, 1e-6].map((epsilon) => runRing({ epsilon, end: 2 })));
    expectClose(coarse.values.time.step, (0.25 * (6 / 7)) / 80 / 0.21 ** 0.25, 3e-3);
    const [first, second] = [coarse, fine].map(({ values }) => values.differences.updates);
    expect(second.macro).toBe(first.macro);
    expectClose(second.micro, first.micro, 1e-3);
  });

  test("keeps no more for 100 times as long, streams its frames, and can be cancelled", async () => {
    const keys = { cells: 20, time: { initial: "sin(2*pi*x1)" }, differences: QUICK };
    const held = [];
    const results = [];
    for (const end of [100, 10_000]) {
      let most = 0;
      results.push(await runRing({ ...keys, end }, { onProgress: () => (most = Math.max(most, bytesInUse())) }));
      held.push(most);
    }
    expect(held[1]).toBe(held[0]);
    expect(results[1].times.length).toBe(results[0].times.length);

    const controller = new AbortController();
    let partial;
    const onPartial = (result) => result.times && ((partial = result), controller.abort());
    await expect(runRing({ ...keys, end: 1e5 }, { signal: controller.signal, onPartial })).rejects.toThrow(/abort/);
    expect(partial.times.at(-1)).toBe(1e5);
    expect(partial.series[0].frames.length).toBeLessThan(partial.times.length);
  });

  test("plots the band, and the scheme on it for long waves", async () => {
    const result = await runRing({ epsilon: 0.02, cells: 100 }, { onPartial: () => undefined });
    const [band, scheme, flat] = ["Bloch band", "HMM on its grid", "Homogenized"].map((name) =>
      curveOf(result, "phase-speed", name),
    );
    expect(scheme.x[4]).toBe(band.x[4]);
    expect(Math.abs(scheme.y[4] - band.y[4])).toBeLessThan(0.1 * (flat.y[4] - band.y[4]));
    // At t = 0 the flux of x is a itself.
    expectClose(extent(result.micro.fields[0].values.subarray(300, 900)), [0.1, 2.1], 0.1);
  });

  test.each([
    [{ resolution: 12, end: 12.5 }, /error of the micro flux shifts/],
    [{ cells: 24, end: 12.5 }, /macro grid shifts/],
    [{ end: 100, step: 0.015, epsilon: 0.01 }, /time step shifts/],
    [{ epsilon: 0.25, differences: { data: "linear" } }, /scales are not far enough apart/],
    [{ epsilon: 0.03, compare: { resolved: true } }, /seam.*0.030303/],
    [{ step: 0.05, end: 5, differences: { unguarded: true } }, /blew up.*time step is past/],
    [{ cells: 118, epsilon: 0.03, differences: { unguarded: true } }, /cannot be trusted/],
  ])("warns of %j", async (keys, warning) => {
    expect((await runRing(keys)).warnings.join()).toMatch(warning);
  });

  test.each([
    [{ step: 0.02 }, /^macro.time.step: .*stability limit .* 0.0158/],
    [{ cells: 3 }, /at least 4 cells/],
    [{ end: 1e6 }, /time steps are past the limit/],
    [{ cells: 200, differences: { data: "linear", effective: true } }, /too fine for the effective equation/],
    [{ differences: { at: 2 } }, /^macro.differences.at: x = 2 is not on the line/],
    [{ a: "2 + t + sin(2*pi*y1)" }, /cannot depend on t/],
    [{ a: "1.1 + x1 + sin(2*pi*y1)" }, /reaches .* to each side. Freeze x/],
    [{ ...LAYERS, phases: [{ a: 1 }, { void: true }] }, /void cuts the line/],
    [{ macro: { boundary: [{ on: "left", flux: 1 }] } }, /no flux or Robin/],
    [{ macro: { element: "P2" } }, /equal cells/],
    [{ time: { scheme: "crank-nicolson" } }, /is for waves/],
    [{ a: A2, compare: { resolved: true }, differences: { resolvedBy: "bloch" } }, /Bloch modes need one medium/],
    [{ micro: formula("2 + sin(y1^2)", { aperiodic: true }), differences: { effective: true } }, /no unit cell/],
  ])("refuses %j", async (keys, message) => {
    expect((await refusal(runRing(keys))).message).toMatch(message);
  });
});
