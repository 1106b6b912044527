// Specimens to start from, in mm.
import type { Figure } from "../../geometry/drawing/figures.ts";
import type { Specimen } from "./shared-schema.ts";

function rectangle(name: string, corner: number[], size: number[], role: Figure["role"] = "add"): Figure {
  return { type: "rectangle", name, role, corner, size };
}

/** In four-point bending. The supports lie 25 from the ends, and two equal loads `offset` from midspan. */
export function beam(length: number, depth: number, offset: number, deflection: number, thickness = 25): Specimen {
  return {
    shapes: [rectangle("beam", [0, 0], [length, depth])],
    thickness,
    grips: [
      { at: [25, 0], move: [0, 0] },
      { at: [length - 25, 0], move: [null, 0] },
      { at: [length / 2 - offset, depth], move: [null, -deflection], spreader: "top" },
      { at: [length / 2 + offset, depth], move: [null, -deflection], spreader: "top" },
    ],
  };
}

/** A square less its upper left quadrant. Its left side is clamped, and its top is pulled to the right. */
export function lShape(side: number, pull: number): Specimen {
  const half = side / 2;
  const points = [
    [0, 0],
    [side, 0],
    [side, side],
    [half, side],
    [half, half],
    [0, half],
  ];
  return {
    shapes: [{ type: "path", name: "ell", role: "add", points }],
    thickness: 25,
    grips: [
      { on: "ell:6", move: [0, 0] },
      { on: "ell:3", move: [pull, null] },
    ],
  };
}

export const BAR: Specimen = {
  shapes: [rectangle("bar", [0, 0], [75, 25])],
  thickness: 25,
  grips: [
    { on: "bar:4", move: [0, null] },
    { on: "bar:2", move: [0.04, null] },
  ],
};

export const SMALL_BEAM = beam(300, 75, 25, 0.25);

/** It stands on its lower end. Its experiment gives the speed of the upper one, so `move` is only a direction. */
export function prism(width: number, length: number, thickness = width): Specimen {
  return {
    shapes: [rectangle("prism", [0, 0], [width, length])],
    thickness,
    grips: [
      { on: "prism:1", move: [0, 0] },
      { on: "prism:3", move: [0, 1] },
    ],
  };
}

const plain = prism(60, 80, 40);
export const NOTCHED_PRISM: Specimen = {
  ...plain,
  shapes: [...plain.shapes, rectangle("notch", [0, 38], [20, 4], "cut")],
  grips: [plain.grips[0], { ...plain.grips[1], move: [null, 1] }],
};
