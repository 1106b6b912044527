// The benchmarks of the discontinuous Galerkin FE-HMM, on the unit square cut along (1, 1).
import { expectClose, formula, run } from "../support.ts";

export const square = (cells) => ({ kind: "box", size: [1, 1], cells: [cells, cells] });
export const HELD = [{ on: "all", value: 0 }];

/** A case whose material has no microstructure, so that its tensor is exact at every point. */
export function plain(a, macro, rest = {}) {
  return { micro: formula(a), resolution: 1, macro: { solver: "dg", element: "P1", ...macro }, ...rest };
}

/** Quartic cells give the layers' harmonic mean to eight digits. */
export const layers = (factor) => ({
  micro: formula(`(${factor})*(2+cos(2*pi*y1))`, { element: "Q4" }),
  resolution: [8, 1],
  sampling: { aligned: true },
});

/** a⁰ = (1 + x₁x₂) diag(√3, 2), given as it is, and u⁰ = sin πx₁ sin πx₂. */
export function smooth(degree, cells, dg = { penalty: 40 * degree ** 2 }) {
  const source =
    "(sqrt(3)+2)*pi^2*(1+x1*x2)*sin(pi*x1)*sin(pi*x2)" +
    " - sqrt(3)*pi*x2*cos(pi*x1)*sin(pi*x2) - 2*pi*x1*sin(pi*x1)*cos(pi*x2)";
  return {
    micro: formula([
      ["sqrt(3)*(1+x1*x2)", 0],
      [0, "2*(1+x1*x2)"],
    ]),
    resolution: 1,
    macro: { mesh: square(cells), element: `P${degree}`, solver: "dg", dg, source, boundary: HELD },
    exact: { value: "sin(pi*x1)*sin(pi*x2)", gradient: ["pi*cos(pi*x1)*sin(pi*x2)", "pi*sin(pi*x1)*cos(pi*x2)"] },
  };
}

/** By degree, then for 4, 8 and 16 cells a side: the errors in L² and the broken H¹ seminorm, and the jump norm. */
const SMOOTH_ERRORS = [
  [
    [0.05802902, 0.7346163, 0.09195513],
    [0.01655531, 0.3817129, 0.04358714],
    [0.004345667, 0.1931665, 0.02087844],
  ],
  [
    [0.003786949, 0.1196574, 0.005851259],
    [0.0004803852, 0.03100912, 0.001463995],
    [6.046548e-5, 0.007843487, 0.0003617497],
  ],
  [
    [0.0003190904, 0.01282802, 0.0002673531],
    [1.929734e-5, 0.001612586, 2.927355e-5],
    [1.183464e-6, 0.0002012545, 3.349896e-6],
  ],
];

/** `material` replaces the given tensor. */
export async function expectSmoothErrors(degree, material = {}) {
  for (const [level, cells] of [4, 8, 16].entries()) {
    const { dg } = (await run("hmm", { ...smooth(degree, cells), ...material })).values;
    [dg.errors.L2, dg.errors.H1, dg.jump].forEach((found, norm) =>
      expectClose(found, SMOOTH_ERRORS[degree - 1][level][norm], 0.02),
    );
  }
}
