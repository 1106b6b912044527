// The stand-in cases for Deng, Apelian and Bostanabad (2023), whose hardening curve and sizes were in figures.
import { imageOf, run } from "../support.ts";

export const A356 = {
  E: 57000,
  nu: 0.33,
  plasticity: {
    kind: "table",
    points: [
      [0, 120],
      [0.01, 180],
      [0.04, 216],
      [50.04, 10216],
    ],
  },
};
/** G_f = 1.92 in a cell of side 100. */
export const BRITTLE = { ...A356, damage: { critical: 0.0667, energy: 0.0192 } };

export function twoPores(n = 40, metal = A356) {
  const inPore = (i, j) => [0.3, 0.7].some((c) => Math.hypot((i + 0.5) / n - c, (j + 0.5) / n - c) < 0.15);
  return {
    physics: "elasticity",
    micro: imageOf(n, n, (i, j) => Number(inPore(i, j))),
    phases: [metal, { void: true }],
  };
}

export const SHEAR = [{ strain: [0.1, -0.1, 0] }];
/** t = 0.01, 0.02, 0.04, 0.08, …, 1 */
export const LISTED_STEPS = [
  { strain: [0.002, -0.002, 0], steps: 2 },
  { strain: [0.004, -0.004, 0], steps: 1 },
  { strain: [0.1, -0.1, 0], steps: 24 },
];

export function stepped(cell, deflated, keys = {}) {
  const test = { path: SHEAR, model: "deflated", bBar: true, deflated: { boundary: "linear", ...deflated }, ...keys };
  return run("cell", { ...cell, test });
}

export const DUCTILE = { ...A356, damage: { critical: 0.0667, alpha: 100 } };

/** A quarter of a plate with a hole, pulled along y. It is dense, but for a ring round the hole that has the `cell`. */
export function plate(size, solid, cell = undefined, metal = DUCTILE) {
  const outline = {
    type: "path",
    name: "plate",
    points: [
      [2, 0],
      [6, 0],
      [6, 10],
      [0, 10],
      [0, 2],
    ],
    arcs: [0, 0, 0, 0, -90],
  };
  const ring = { type: "circle", name: "ring", role: "region", center: [0, 0], radius: 3.2 };
  return {
    ...(cell ?? twoPores(4, metal)),
    materials: [{ in: "base", plain: metal }],
    macro: {
      mesh: { kind: "drawing", shapes: cell ? [outline, ring] : [outline], size },
      element: "Q1",
      boundary: [
        { on: "left", value: [0, null] },
        { on: "bottom", value: [null, 0] },
        { on: "top", value: [null, 0.8] },
      ],
      solver: "solid",
      solid: { model: "deflated", partBBar: true, ...solid },
    },
  };
}

/** Two periodic pores in a cube of n³ voxels; the radius is in hundredths of its side. */
export function porousCube(radius, n = 12) {
  const shapes = [0.25, 0.75].map((c) => ({ type: "circle", center: [c, c, 0.5], radius: radius / 100 }));
  return {
    physics: "elasticity",
    dimension: 3,
    micro: { kind: "shapes", shapes },
    resolution: n,
    phases: [BRITTLE, { void: true }],
  };
}
