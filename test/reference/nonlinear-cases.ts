// The benchmarks of the FE-HMM for nonmonotone problems, on the unit square.
import { expect } from "vitest";
import { stiffnessRule } from "../../src/fem/quadrature.ts";
import { Arena } from "../../src/kernels/heap.ts";
import { relativeErrors } from "../../src/macro/continuous/errors.ts";
import { knownSolution } from "../../src/studies/hmm/readings.ts";
import { load, solveCase } from "../../src/studies/hmm/run.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { serialPool } from "../../src/studies/study.ts";
import { formula } from "../support.ts";

export const square = (cells) => ({ kind: "box", size: [1, 1], cells: [cells, cells] });

const U = "(8*sin(pi*x1)*x2*(1-x2))";
const U1 = "(8*pi*cos(pi*x1)*x2*(1-x2))";
const U2 = "(8*sin(pi*x1)*(1-2*x2))";

/** a⁰ = diag(1 + x₁ sin πu, 2 + arctan u), with a source that makes 8 sin(πx₁) x₂(1 − x₂) the solution. */
export function manufactured(N, n, nonlinear = {}, macro = {}) {
  const source =
    `-(sin(pi*${U}) + pi*x1*${U1}*cos(pi*${U}))*${U1} + pi^2*${U}*(1 + x1*sin(pi*${U}))` +
    ` - ${U2}^2/(1 + ${U}^2) + 16*(2 + atan(${U}))*sin(pi*x1)`;
  return {
    micro: formula([
      ["(2 + sin(2*pi*y1))*(1 + x1*sin(pi*u))/sqrt(3)", 0],
      [0, "(2 + sin(2*pi*y2))*(2 + atan(u))/sqrt(3)"],
    ]),
    resolution: n,
    sampling: { aligned: true },
    macro: { mesh: square(N), solver: "nonlinear", nonlinear, source, boundary: [{ on: "all", value: 0 }], ...macro },
    exact: { value: U, gradient: [U1, U2] },
  };
}

/** K = α e^{αu} in oblique layers, α being `scale` over their profile, with the head −`depth` x₁² on top. */
export function richards(scale, depth, N, n, nonlinear = {}) {
  const alpha = `${scale}/(2 + 1.8*sin(2*pi*(2*y2 - y1)))`;
  return {
    micro: formula(`${alpha}*exp(u*${alpha})`),
    resolution: n,
    sampling: { aligned: true },
    macro: {
      mesh: square(N),
      solver: "nonlinear",
      nonlinear: { gravity: true, ...nonlinear },
      boundary: [{ on: "top", value: `-${depth}*x1^2` }],
    },
    probes: [
      [0.5, 0.5],
      [0, 0],
      [1, 0],
    ],
  };
}

export function kirchhoff(N, n, nonlinear = {}, macro = {}) {
  const boundary = [
    { on: "left", value: 0 },
    { on: "right", value: 2 },
  ];
  return {
    micro: formula("1.2 + u^2 + sin(2*pi*y1)"),
    resolution: n,
    sampling: { aligned: true },
    macro: { mesh: square(N), solver: "nonlinear", nonlinear, boundary, ...macro },
    probes: [[0.5, 0.5]],
  };
}

/** The relative errors in L² and H¹ by the 2 × 2 Gauss rule of the paper, which is not the lab's own. */
export async function paperErrors(keys) {
  const document = parseCase({ version: 1, study: "hmm", ...keys });
  const arena = new Arena();
  await load(document);
  try {
    const context = { pool: serialPool, arena, forecast: () => undefined, progress: () => undefined };
    const [{ run, u }, { converged }] = await solveCase(document, context);
    const { L2, H1 } = relativeErrors(run.space, u, knownSolution(document, 1), stiffnessRule);
    return converged ? [L2, H1] : [NaN, NaN];
  } finally {
    arena.release();
  }
}

/** Those errors of the manufactured test, by N = n. */
export const ERRORS = {
  4: [0.09518766, 0.2446043],
  8: [0.02078985, 0.1197506],
  16: [0.005473813, 0.05972168],
  32: [0.001384403, 0.02984559],
  64: [0.0003470535, 0.01492083],
};

export function expectWithin(actual, expected, tolerance) {
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...expected.map((value, k) => Math.abs(actual[k] - value))), String(actual)).toBeLessThanOrEqual(
    tolerance,
  );
}
