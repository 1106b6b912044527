// The examples of Eidel and Fischer (2018). Every cell spans y in (0, 1)², wherever its Gauss point lies.
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { expectClose, run } from "../support.ts";

function cantilever(size, cells, thickness, traction) {
  const boundary = [
    { on: "left", value: [0, 0] },
    { on: "right", traction: [0, -traction] },
  ];
  return { mesh: { kind: "box", size, cells }, thickness, boundary };
}

const COMMON = { physics: "elasticity", sampling: { aligned: true }, tolerance: 1e-9 };

export const beam = (cells, resolution) => ({
  ...COMMON,
  micro: { kind: "shapes", shapes: [{ type: "rectangle", center: [0.5, 0.5], size: [0.25, 0.25] }] },
  phases: [
    { E: 40000, nu: 0.2 },
    { E: 100000, nu: 0.2 },
  ],
  resolution,
  epsilon: 5,
  macro: cantilever([5000, 1000], cells, 100, 1),
});

export const laminatePlate = (cells, resolution) => ({
  ...COMMON,
  micro: {
    kind: "formula",
    C: [
      ["500/(5+3.5*sin(2*pi*y1))", 35, 0],
      [35, "500/(5+3.5*cos(2*pi*y1))", 0],
      [0, 0, 50],
    ],
  },
  resolution,
  macro: cantilever([1, 1], [cells, cells], 0.1, 1),
});

export const nonuniformPlate = (cells, slow = "sin(4*x1*x2)") => ({
  ...COMMON,
  micro: {
    kind: "formula",
    E: `(1.5+sin(2*pi*y1))/(1.5+sin(2*pi*y2)) + (1.5+sin(2*pi*y2))/(1.5+cos(2*pi*y1)) + ${slow} + 1`,
    nu: 0.2,
  },
  resolution: 20,
  macro: cantilever([1, 1], [cells, cells], 0.1, 0.01),
});

/** The stand-in for their tessellation. */
export function hooks(resolution) {
  const { micro } = JSON.parse(readFileSync("public/demos/interlocking-hooks.json", "utf8"));
  return { ...beam([5, 1], resolution), micro };
}

export const ROUTES = ["bulk", "transfer", "condensation"];

/** The values of a case whose routes are compared, and agree. */
export async function byRoutes(keys, routes = {}) {
  const { values, converged } = await run("hmm", { ...keys, routes });
  expect(converged).toBe(true);
  expect(values.routes.condensation.deviation).toBeLessThan(1e-10);
  expect(values.routes.residual).toBeLessThan(1e-10);
  return values;
}

/** [A11, A12, A22, A33] by each route, each entry to its own relative tolerance. */
export async function expectTensor(keys, expected, tolerance) {
  const { routes } = await byRoutes(keys, { elements: 1 });
  for (const { tensor: A } of ROUTES.map((route) => routes[route])) {
    const entries = [A[0][0], A[0][1], A[1][1], A[2][2]];
    expected.forEach((entry, at) => expectClose(entries[at], entry, tolerance));
  }
}

/** The printed norms, from the lab's own solve and, if `whole`, from that of each route. */
export async function expectNorms(keys, max, energy, whole) {
  const values = await byRoutes(keys, { elements: whole ? "all" : 1 });
  for (const own of [values, ...(whole ? ROUTES.map((route) => values.routes[route]) : [])]) {
    expectClose(own.max, max, 2e-5);
    expectClose(own.energy, energy, 2e-5);
  }
}
