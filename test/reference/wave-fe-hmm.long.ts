import { describe, expect, test } from "vitest";
import { expectClose, formula, run } from "../support.ts";
import {
  expectWithin,
  LONG_TIME_MODEL,
  longRun,
  MODEL,
  NEAR_THE_PEAK,
  onTheRing,
  solved,
  waveOf,
  windowOf,
} from "./wave-fe-hmm-cases.ts";

const ALL_THREE = { wave: { beside: { plain: true } }, compare: { resolved: true } };

describe("against the resolved wave", () => {
  test("long-time-resolved", async () => {
    const { fromResolved, beside } = await waveOf(
      longRun(NEAR_THE_PEAK, { ...ALL_THREE, wave: { beside: { plain: true, boussinesq: true } } }),
    );
    const expected = [0.715064184, 0.67625153, 0.520470072, 0.317525363, 0.0378550299, -0.0970845485, 0.0708381364];
    expectWithin(beside.resolved.probes, expected, 5e-3);
    expectWithin([fromResolved, beside.plain.fromResolved], [0.028, 0.368], 0.01);
    expectWithin(beside.boussinesq.probes, LONG_TIME_MODEL, 3e-3);
    expectWithin(
      beside.plain.probes,
      NEAR_THE_PEAK.map((x) => Math.exp(-100 * x * x)),
      1e-4,
    );
  });

  async function expectGraded(a: string, atTenths: number[], distances: number[]): Promise<void> {
    const tenths = atTenths.map((_, at) => at / 10);
    const { probes, fromResolved, beside } = await waveOf(longRun(tenths, { ...ALL_THREE, a, resolution: 8 }));
    expectWithin(probes, atTenths, 3e-3);
    expectWithin([fromResolved, beside.plain.fromResolved], distances, 0.01);
  }

  test("long-time-a1", () =>
    expectGraded(
      "sqrt(2) + (cos(pi*x1) + sin(2*pi*y1))/2",
      [
        0.13772768, 0.131806439, 0.112896926, 0.0869715284, 0.0615998314, -0.0192754454, -0.0591830552, -0.123661125,
        0.430935409, 0.172806586,
      ],
      [0.038, 0.399],
    ));

  test("long-time-a2", () =>
    expectGraded(
      "(sqrt(2) + sin(2*pi*y1)/2) * (1 + cos(pi*x1)/4)",
      [
        0.0734470547, 0.0737960438, 0.0889120064, 0.211967052, 0.484223159, 0.213925176, -0.0797617283, -0.0415536433,
        -0.041404672, -0.0421961429,
      ],
      [0.015, 0.197],
    ));

  test("in the section of the wave guide", async () => {
    const { fromResolved, beside } = await waveOf(longRun([], { ...ALL_THREE, epsilon: 1 / 20, time: { end: 20 } }));
    expectWithin([fromResolved, beside.plain.fromResolved], [0.137, 0.453], 0.01);
  });
});

describe("refining both meshes", () => {
  const LEVELS = [2, 3, 4, 5, 6];
  /** Absolute, in L² and H¹. */
  async function errorsAt(k: number, degree: number, keys = {}): Promise<number[]> {
    const { values } = await run(
      "hmm",
      onTheRing({
        cells: 2 ** (k + 1),
        degree,
        micro: formula(MODEL, { element: `Q${degree}` }),
        resolution: 5 * 2 ** k,
        sampling: { aligned: true },
        wave: { method: "plain", order: degree === 1 ? 2 : 4 },
        time: { initial: "sin(pi*x1)", end: 0.6, step: 2 ** -k / 10 },
        exact: { value: "sin(pi*x1)*cos(pi*t)", gradient: ["pi*cos(pi*x1)*cos(pi*t)"] },
        ...keys,
      }),
    );
    const amplitude = Math.abs(Math.cos(0.6 * Math.PI));
    return [values.errors.L2 * amplitude, values.errors.H1 * Math.PI * amplitude];
  }

  test.each([
    ["FE-HMM", 1, [1.98, 1.07], 2.2e-3, {}],
    ["FE-HMM", 2, [3.02, 2.0], 1.35e-5, {}],
    ["FE-HMM", 3, [3.99, 3.0], 1.53e-7, {}],
    ["FE-HMM-L", 1, [1.98, 1.07], 2.2e-3, { wave: {}, epsilon: 1 / 2000 }],
  ])("%s of degree %i has the rates %j", async (_, degree, rates, atFour, keys) => {
    const errors: number[][] = [];
    for (const k of LEVELS) errors.push(await errorsAt(k, degree, keys));
    expectWithin(
      [0, 1].map((norm) => Math.log2(errors[0][norm] / errors[4][norm]) / 4),
      rates,
      0.15,
    );
    expectClose(errors[2][0], atFour, 0.05);
  });

  test("the error levels off if the micro mesh stays", async () => {
    const [[coarse], [fine]] = [await errorsAt(6, 1, { resolution: 10 }), await errorsAt(8, 1, { resolution: 10 })];
    expect(fine / coarse).toBeGreaterThan(0.95);
  });
});

describe("hyperbolic micro problems", () => {
  const kernel = (eta: number, form: string, resolution = 10) => ({
    micro: formula(MODEL),
    resolution,
    sampling: { method: { kind: "wave-kernel", p: 9, q: 9, eta, tau: eta, form, degree: 3 } },
  });

  test.each(["flux", "energy"])("in the %s form stay within 3e-4 of FE-HMM", async (form) => {
    const common = {
      cells: 32,
      epsilon: 0.01,
      wave: { method: "plain", mass: "lumped", rule: "lobatto" },
      time: { step: 1 / 128 },
    };
    const [elliptic] = await solved(onTheRing({ ...common, resolution: 100 }));
    const [hyperbolic] = await solved(onTheRing({ ...common, ...kernel(5, form, 20) }));
    expectWithin(hyperbolic.u, elliptic.u, 3e-4);
  });

  test.each(["whole", "corrector"])("give FE-HMM-L with m from the %s", async (moment) => {
    const { probes } = await waveOf(longRun(NEAR_THE_PEAK, { ...kernel(10, "energy"), wave: { moment } }));
    expectWithin(probes, LONG_TIME_MODEL, 5e-3);
  });

  test("give a far better m with x taken off", async () => {
    const worst = async (moment: string): Promise<number> => {
      const found: number[] = [];
      for (const phase of [0, 0.25, 0.5, 0.75]) {
        const macro = { mesh: { kind: "box", origin: [(phase - 25) / 50], size: [1], cells: [1] }, boundary: [] };
        found.push((await windowOf({ ...kernel(5, "energy"), macro, wave: { moment } })).m[0][0]);
      }
      return Math.max(...found.map((m) => Math.abs(m / 9.0963265e-3 - 1)));
    };
    expect(Math.abs(Math.log10((await worst("whole")) / 9e-2))).toBeLessThan(0.3);
    expect(Math.abs(Math.log10((await worst("corrector")) / 7e-4))).toBeLessThan(0.3);
  });

  test("with cubic coupling carry the ripples, on a matrix that is not symmetric", async () => {
    const { probes, asymmetry } = await waveOf(
      longRun(NEAR_THE_PEAK, { micro: formula(MODEL), resolution: 64, wave: { method: "cubic" } }),
    );
    expectWithin(probes, LONG_TIME_MODEL, 3e-3);
    // The term ε²β u‴ φ′ has rows only for the vertices, and a cubic that is 1 at one of them has |u‴| = 30/H³.
    const [[, , , corner], [, , , inner]] = asymmetry.element;
    const [H, beta] = [1 / 64, 9.0963265e-3 / 50 ** 2];
    expectClose(corner, -1 / (6 * H) - (30 * beta) / H ** 3, 1e-3);
    expectClose(inner, (5 * (3 * Math.sqrt(5) - 5)) / (12 * H), 1e-4);
    expect(asymmetry.share).toBeGreaterThan(0.1);
  });
});

describe("finite time", () => {
  test("a pulse passes into a faster layer with the amplitudes of the closed form", async () => {
    const { series } = await run(
      "hmm",
      onTheRing({
        micro: formula(`${MODEL} + (x1 > 0.5 ? 2 : 0)`),
        resolution: 40,
        epsilon: 1e-3,
        sampling: { aligned: true },
        wave: { method: "plain" },
        macro: {
          mesh: { kind: "box", origin: [-1], size: [3], cells: [1200] },
          element: "P1",
          boundary: [{ on: "all", value: 0 }],
        },
        time: { initial: "exp(-100*x1^2)", velocity: "200*x1*exp(-100*x1^2)", end: 0.9 },
      }),
    );
    const { y } = series.find(({ plot }) => plot === "cut")!;
    expectClose(Math.max(...y), 0.7126, 0.02);
    expectClose(Math.min(...y), -0.2874, 0.02);
  });

  test("in the stratified square the field nears the homogenized one as h², and the arithmetic mean does not", async () => {
    const s = "(1.1 + 0.5*sin(2*pi*x1))";
    const distances = async (resolution: number) => {
      const { values } = await run("hmm", {
        micro: formula(`${s} + 0.5*sin(2*pi*y1)`),
        resolution: [resolution, 1],
        epsilon: 1 / 300,
        sampling: { aligned: true },
        macro: {
          mesh: { kind: "box", size: [1, 1], cells: [40, 40] },
          boundary: [{ on: "all", value: 0 }],
          solver: "wave",
          wave: { method: "plain" },
          time: { scheme: "leapfrog", initial: "exp(-100*((x1-0.5)^2 + (x2-0.5)^2))", end: 0.25 },
        },
        compare: {
          homogenized: true,
          arithmetic: true,
          tensor: [
            [`sqrt(${s}^2 - 0.25)`, 0],
            [0, s],
          ],
        },
      });
      expect(values.windows.solved).toBe(80);
      return values.comparison;
    };
    const [coarse, fine] = [await distances(20), await distances(40)];
    expectClose(coarse.homogenized.L2 / fine.homogenized.L2, 4, 0.05);
    expect(fine.homogenized.L2).toBeLessThan(0.005);
    expect(fine.arithmetic.L2).toBeGreaterThan(0.2);
  });
});
