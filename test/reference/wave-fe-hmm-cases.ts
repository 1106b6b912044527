import { expect } from "vitest";
import { runAlone } from "../../src/studies/alone.ts";
import { load, solveCase } from "../../src/studies/hmm/run.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { run } from "../support.ts";

export const MODEL = "sqrt(2) + sin(2*pi*y1)";
export const PULSE = "exp(-100*x1^2)";
export const NEAR_THE_PEAK = [0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4];
export const PERIODIC = [{ on: "left", periodic: "right" }];

/** Stohrer's model problem on the periodic (−1, 1), with cubic elements on both scales unless they are given. */
export function onTheRing({ a = MODEL, cells = 128, degree = 3, wave = {}, time = {}, macro = {}, ...rest } = {}) {
  return {
    study: "hmm",
    dimension: 1,
    micro: { kind: "formula", a, element: "Q3" },
    resolution: 20,
    epsilon: 1 / 50,
    macro: {
      mesh: { kind: "box", origin: [-1], size: [2], cells: [cells] },
      element: `P${degree}`,
      boundary: PERIODIC,
      solver: "wave",
      wave,
      time: { scheme: "leapfrog", initial: PULSE, end: 2, ...time },
      ...macro,
    },
    ...rest,
  };
}

/** To T = 100, as the browser would run it. */
export function longRun(places: number[], rest = {}) {
  return onTheRing({
    probes: places.map((x) => [x]),
    ...rest,
    wave: { order: 4, ...rest.wave },
    time: { end: 100, ...rest.time },
  });
}

export function expectWithin(found: readonly number[], expected: readonly number[], tolerance: number): void {
  expect(found).toHaveLength(expected.length);
  expected.forEach((value, at) => expect(Math.abs(found[at] - value), `entry ${at}`).toBeLessThan(tolerance));
}

export const LONG_TIME_MODEL = [
  0.716394301, 0.672490089, 0.532448861, 0.301472204, 0.0475881068, -0.0969541452, 0.0684079991,
];

/** `values.wave` of a run that must have converged. */
export async function waveOf(keys) {
  const { values, converged } = await run("hmm", keys);
  expect(converged).toBe(true);
  return values.wave;
}

/** The tensor and m of the first window of a brief run on few elements. */
export async function windowOf(keys) {
  return (await waveOf(onTheRing({ cells: 2, degree: 1, time: { end: 0.01, step: 0.01 }, ...keys }))).window;
}

/** With the nodal values, which a result holds in single precision only. */
export async function solved(keys) {
  const document = parseCase({ version: 1, ...keys });
  await load(document);
  return runAlone((context) => solveCase(document, context));
}

export const small = (keys = {}) =>
  onTheRing({ cells: 32, resolution: 8, epsilon: 0.05, sampling: { aligned: true }, ...keys });
export const SQUARE = { mesh: { kind: "box", size: [1, 1], cells: [2, 2] }, element: "Q1", boundary: [] };
