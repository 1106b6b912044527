import { run } from "../support.ts";

export const MATRIX = { name: "Matrix", E: 1000, nu: 0.3, plasticity: { kind: "linear", yield: 6, h: 500 } };
export const PARTICLE = { name: "Particle", E: 2000, nu: 0.2 };

const drawn = (shape, matrix = MATRIX) => ({
  micro: { kind: "shapes", shapes: [{ ...shape, phase: 1 }] },
  phases: [matrix, PARTICLE],
  resolution: 49,
});

export const DISC = drawn({ type: "circle", center: [0.5, 0.5], radius: Math.sqrt(0.2 / Math.PI) });

/** A fifth of the cell, with its long axis at `phi` degrees from y. */
export function ellipse(phi) {
  const minor = Math.sqrt(0.2 / (3 * Math.PI));
  return drawn({ type: "ellipse", center: [0.5, 0.5], radii: [3 * minor, minor], angle: 90 - phi });
}

/** A fifth of a cube. At that share, one longer than 1.6 widths would run into its periodic image. */
export function ellipsoid(phi) {
  const minor = Math.cbrt(0.2 / (2 * Math.PI));
  const shape = { type: "ellipse", center: [0.5, 0.5, 0.5], radii: [1.5 * minor, minor, minor], angle: 90 - phi };
  return { ...drawn(shape), resolution: 15 };
}

/** 11 × 11 pixels of particle, in a matrix that may be a finer cell. */
export function square(cell = undefined) {
  const data = Array.from({ length: 49 * 49 }, (_, at) =>
    Number([at % 49, Math.floor(at / 49)].every((k) => k >= 19 && k < 30)),
  );
  return { micro: { kind: "pixels", size: [49, 49], data }, phases: [{ ...MATRIX, cell }, PARTICLE] };
}

const HOLES = [
  [3, 5, 1],
  [5, 10, 1.5],
  [7, 15, 1],
];

/** The side that is held across is one element long, and stands in for the pinned corner. */
export function plate(cell, mca = {}, solid = {}, size = 0.4) {
  const holes = HOLES.map(([x, y, radius], k) => ({
    type: "circle",
    name: `hole${k + 1}`,
    center: [x, y],
    radius,
    role: "cut",
  }));
  return {
    physics: "elasticity",
    ...cell,
    macro: {
      mesh: {
        kind: "drawing",
        shapes: [{ type: "rectangle", name: "plate", corner: [0, 0], size: [10, 20] }, ...holes],
        size,
      },
      element: "P1",
      boundary: [
        { on: "bottom", value: [null, 0] },
        { on: "left", where: `x2 < ${0.6 * size}`, value: [0, null] },
        { on: "top", value: [null, 0.4] },
      ],
      solver: "solid",
      solid: { model: "mca", mca: { selfConsistent: false, check: false, ...mca }, ...solid },
    },
  };
}

/** The values of a part that must have reached the end of its path. */
export async function solved(document) {
  const { values, converged, warnings } = await run("hmm", document);
  if (!converged) throw new Error(warnings.join(" "));
  return values;
}

export const layers = (axis, counts, phases) => {
  const data = counts.flatMap((count, phase) => Array(count).fill(phase));
  return { micro: { kind: "pixels", size: axis === 0 ? [data.length, 1] : [1, data.length], data }, phases };
};

export const RANK_2 = {
  physics: "elasticity",
  ...layers(0, [4, 1], [{ cell: layers(1, [3, 2], [MATRIX, PARTICLE]) }, PARTICLE]),
};
