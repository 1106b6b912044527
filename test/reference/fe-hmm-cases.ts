import { formula, run } from "../support.ts";

export const TOMBSTONE_CELL = "(1.5+sin(2*pi*y1))/(1.5+sin(2*pi*y2))+(1.5+sin(2*pi*y2))/(1.5+cos(2*pi*y1))+1";

/** Benchmark B1 of Abdulle and Nonnenmacher (2009), with `nodes` micro nodes per side: the energy and the maximum. */
export async function tombstone(nodes, sampling = {}) {
  const { values } = await run("hmm", {
    micro: formula(`${TOMBSTONE_CELL}+sin(4*x1*x2)`),
    epsilon: 0.005,
    sampling: { elements: nodes - 1, ...sampling },
    macro: { mesh: { kind: "tombstone" }, source: 1, boundary: [{ on: ["left", "right", "bottom"], value: 0 }] },
  });
  return [values.energy, values.max];
}

/** Benchmark B3: layers across a unit square, with N × N macro quads. */
export async function quasi1d(N, keys) {
  const { values } = await run("hmm", {
    micro: formula("2+cos(2*pi*y1)"),
    epsilon: 0.005,
    macro: {
      mesh: { kind: "box", size: [1, 1], cells: [N, N] },
      source: 1,
      boundary: [{ on: ["left", "right"], value: 0 }],
    },
    exact: { value: "x1*(1-x1)/(2*sqrt(3))", gradient: ["(1-2*x1)/(2*sqrt(3))", 0] },
    ...keys,
  });
  return values.errors;
}
