// The media of Abdulle, Budáč and Imboden (2016), in the lab's cell (0, 1)², whose y is theirs plus ½.
import { scatteredPoints } from "../../src/base/random.ts";

export const PORES = [{ flow: "fluid" }, { flow: "solid" }];

export const block = (size, center = [0.5, 0.5], phase = 1) => ({ type: "rectangle", center, size, angle: 0, phase });
export const drawn = (shapes, background = 0) => ({ kind: "shapes", background, shapes });
export const cylinders = (fraction) =>
  drawn([{ type: "circle", center: [0.5, 0.5], radius: Math.sqrt(fraction / Math.PI), phase: 1 }]);

const [PLUS, MINUS] = ["pi*x1/2+2*pi*x2/3", "pi*x1/2-2*pi*x2/3"];

/** A porous frame and a moving porous square, both made of solid rectangles that change with x and y. */
export function threeScales(resolution = 16, finerResolution = 16) {
  const sides = [`1/2-sin(${MINUS})*cos(2*pi*y2)/6`, `1/2+sin(${MINUS}+2*pi*(y1+y2))/6`];
  const cell = { micro: drawn([block(sides)]), phases: PORES, ratio: 1 / 8, resolution: finerResolution };
  const centre = [`1/2+sin(${PLUS})/8`, `1/2+sin(${MINUS})/8`];
  return {
    micro: drawn([block([0.75, 0.75], [0.5, 0.5], 0), block([0.25, 0.25], centre)], 1),
    phases: [{ flow: "fluid" }, { cell }],
    resolution,
  };
}

/** Periodic from bottom to top, with closed sides. The force is in `flow`. */
export const column = (cells, element) => ({
  mesh: { kind: "box", size: [2, 3], cells },
  element,
  boundary: [{ on: "top", periodic: "bottom" }],
});

/** Points of that column, from number `first` on; with `within`, a place in the cell too. */
export function sitesOf(count, first = 0, within = false) {
  const shares = scatteredPoints(first + count, 3);
  return Array.from({ length: count }, (_, at) => {
    const [u, v, w] = shares.subarray(3 * (first + at));
    return [2 * u, 3 * v, ...(within ? [w, ((first + at + 0.5) * Math.sqrt(7)) % 1] : [])];
  });
}

/** The finer cell alone, with the half widths ¼ + μ of its rectangle spread over their whole range. */
export const stretchedBlock = (resolution) => threeScales(16, resolution).phases[1].cell;

export const entriesOf = ([[a11, a12], [, a22]]) => [a11, a12, a22];
