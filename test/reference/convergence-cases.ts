// The examples of Eidel and Fischer (2018), Laishram et al. and Abdulle and Nonnenmacher (2009) whose rates are tested.
import { formula, run } from "../support.ts";

/** The values of the convergence study alone, which must have converged. */
export async function converge(study, keys, convergence) {
  const result = await run(study, { ...keys, convergence }, { focus: { strain: [], curve: true } });
  if (!result.converged) throw new Error(result.warnings.join(" "));
  return { ...result.values.convergence, result };
}

const cantilever = (size, cells, thickness) => ({
  mesh: { kind: "box", size, cells },
  thickness,
  boundary: [
    { on: "left", value: [0, 0] },
    { on: "right", traction: [0, -1] },
  ],
});

export const INCLUSION = {
  physics: "elasticity",
  micro: { kind: "shapes", shapes: [{ type: "rectangle", center: [0.5, 0.5], size: [0.25, 0.25] }] },
  phases: [
    { E: 40_000, nu: 0.2 },
    { E: 100_000, nu: 0.2 },
  ],
};

export const beam = (cells) => ({
  ...INCLUSION,
  resolution: 32,
  epsilon: 5,
  sampling: { aligned: true },
  macro: cantilever([5000, 1000], cells, 100),
});

export const laminatePlate = (cells, resolution) => ({
  physics: "elasticity",
  micro: {
    kind: "formula",
    C: [
      ["500/(5+3.5*sin(2*pi*y1))", 35, 0],
      [35, "500/(5+3.5*cos(2*pi*y1))", 0],
      [0, 0, 50],
    ],
  },
  resolution,
  sampling: { aligned: true },
  macro: cantilever([1, 1], [cells, cells], 0.1),
});

export const COOK_CELL = {
  physics: "elasticity",
  micro: { kind: "formula", E: "8.35*(1.2+0.1*cos(2*pi*y1))/(0.2+0.15*sin(2*pi*y1))", nu: "0.2+0.1*cos(2*pi*y1)" },
};

/** The laminate formula. The mean of a smooth periodic function over equal steps is exact to rounding. */
export function cookTensor() {
  const layers = Array.from({ length: 256 }, (_, step) => {
    const angle = (2 * Math.PI * step) / 256;
    const nu = 0.2 + 0.1 * Math.cos(angle);
    const mu = 8.35 / (0.2 + 0.15 * Math.sin(angle)) / 2;
    const lambda = (2 * mu * nu) / (1 - 2 * nu);
    return { normal: lambda + 2 * mu, lambda, mu };
  });
  const mean = (of) => layers.reduce((total, layer) => total + of(layer), 0) / layers.length;
  const across = 1 / mean(({ normal }) => 1 / normal);
  const share = mean(({ normal, lambda }) => lambda / normal);
  const along = mean(({ normal, lambda }) => normal - lambda ** 2 / normal) + across * share ** 2;
  return [
    [across, across * share, 0],
    [across * share, along, 0],
    [0, 0, 1 / mean(({ mu }) => 1 / mu)],
  ];
}

export const quasi1d = (cells, resolution) => ({
  micro: formula("2+cos(2*pi*y1)"),
  resolution,
  sampling: { aligned: true },
  macro: {
    mesh: { kind: "box", size: [1, 1], cells: [cells, cells] },
    source: 1,
    boundary: [{ on: ["left", "right"], value: 0 }],
  },
  exact: { value: "x1*(1-x1)/(2*sqrt(3))", gradient: ["(1-2*x1)/(2*sqrt(3))", 0] },
});
