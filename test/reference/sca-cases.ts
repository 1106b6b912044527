// The stand-in for the random cell of Liu, Fleming and Liu (2018), whose discs' places are lost.
import { Memo } from "../../src/studies/memo.ts";
import { run } from "../support.ts";

const CENTRES = [
  [0.12, 0.14],
  [0.47, 0.09],
  [0.78, 0.3],
  [0.36, 0.43],
  [0.08, 0.66],
  [0.62, 0.73],
];
export const MATRIX = {
  E: 100,
  nu: 0.3,
  plasticity: {
    kind: "table",
    points: [
      [0, 0.5],
      [0.04, 0.7],
      [10, 20.62],
    ],
  },
};
export const INCLUSIONS = { hard: { E: 500, nu: 0.19 }, soft: { E: 1, nu: 0.19 } };
export const DAMAGE = { critical: 0.02, alpha: 100 };
export const RAYS = { uniaxial: [1, 0, 0], biaxial: [1, 1, 0], shear: [1, -1, 0] };

export const discs = (kind, damage = undefined, resolution = 63) => ({
  physics: "elasticity",
  micro: { kind: "shapes", shapes: CENTRES.map((center) => ({ type: "circle", center, radius: 0.126 })) },
  resolution,
  phases: [{ ...MATRIX, damage }, INCLUSIONS[kind]],
});

/** Bilinear elements are too stiff in plastic shear, even as B-bar ones: by 2 % on 63² pixels, and more on fewer. */
export const quadratic = (cell) => ({ ...cell, micro: { ...cell.micro, element: "Q2" } });

const memo = new Memo(0);

/** The result of the test machine alone, with one database for all calls. */
export async function loaded(cell, strain, steps, keys = {}) {
  const test = { path: [{ strain }], steps, ...keys };
  const result = await run("cell", { ...cell, test }, { memo, focus: { strain, test: true } });
  if (!result.converged) throw new Error(result.warnings.join(" "));
  return result;
}

export const along = (ray, e) => RAYS[ray].map((entry) => entry * e);
export const clustered = (clusters, keys = {}) => ({ model: "sca", sca: { clusters, ...keys } });
export const finalStress = ({ values }) => values.test.stress.at(-1);

const arc = (x, y, from) =>
  [0, 1, 2, 3, 4, 5, 6, 7, 8].map((k) => [
    x + 2.5 * Math.cos(from - (k * Math.PI) / 16),
    y + 2.5 * Math.sin(from - (k * Math.PI) / 16),
  ]);

/** 10 × 10, with round notches at the top left and the bottom right. */
export const notchedPlate = (size, solid, kind = "hard", pull = 0.16) => ({
  ...discs(kind, DAMAGE),
  macro: {
    mesh: { kind: "polygon", outline: [[0, 0], ...arc(10, 0, Math.PI), [10, 10], ...arc(0, 10, 0)], size },
    element: "P1",
    boundary: [
      { on: "bottom", value: [0, 0] },
      { on: "top", value: [0, pull] },
    ],
    solver: "solid",
    solid: { model: "sca", tolerance: 1e-5, ...solid },
  },
});
