// The set-ups of Engquist, Holst and Runborg (2011).
import { halfWidthOf } from "../../src/micro/wave/polynomial-flux.ts";
import { formula, run } from "../support.ts";

export const A1 = "1.1 + sin(2*pi*y1)";
export const A2 = "1.1 + (cos(2*pi*x1) + sin(2*pi*y1))/2";
export const A3 = "(1.1 + sin(2*pi*y1))*(1 + cos(2*pi*x1)/2)";
export const MEAN = Math.sqrt(0.21);
export const BETA = 0.01078280318;
export const PULSE = "exp(-100*x1^2) + exp(-100*(1 - x1)^2)";
export const LONG_RUN = { p: 19, q: 19, eta: 20, tau: 20 };

/** The ring [0, 1] with the paper's pulse. */
export function ring({ a = A1, cells = 80, end = 0.1, step, time, differences, macro, ...rest } = {}) {
  return {
    dimension: 1,
    micro: formula(a),
    resolution: 32,
    epsilon: 1 / 32,
    macro: {
      solver: "differences",
      differences,
      mesh: { kind: "box", size: [1], cells: [cells] },
      boundary: [{ on: "left", periodic: "right" }],
      time: { scheme: "leapfrog", initial: PULSE, end, step, ...time },
      ...macro,
    },
    ...rest,
  };
}

export const runRing = (keys, options) => run("hmm", ring(keys), options);

/** What is reported of the micro problem at one point. */
export async function pointOf(keys) {
  return (await runRing({ cells: 8, ...keys })).values.differences;
}

/** A micro problem with a node at its flux point. */
export function boxOf(a, greatest, points, averaging) {
  const half = Math.ceil(halfWidthOf(averaging, greatest) * points);
  const samples = new Float64Array(2 * half).map((_, cell) => a((cell + 0.5 - half) / points));
  return { ...averaging, h: 1 / points, origin: -half / points, a: samples };
}

export const QUICK = { eta: 6, p: 3, q: 5 };
export const LAYERS = {
  micro: { kind: "pixels", size: [2], data: [0, 1] },
  phases: [{ a: 1 }, { a: 4 }],
  resolution: 2,
};
export const curveOf = ({ series }, plot, name) => series.find((own) => own.plot === plot && own.name === name);
