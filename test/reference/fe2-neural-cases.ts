import { Sampler } from "../../src/micro/neural/sampler.ts";
import { fullCell } from "../micro/solid/cells.ts";
import { expectClose, image } from "../support.ts";

const solid = (K, G) => ({ E: (9 * K * G) / (3 * K + G), nu: (3 * K - 2 * G) / (6 * K + 2 * G) });

/** Table 2 of Eivazi et al. (2023). The matrix's shear modulus at rest is α₁/(2 α₂). */
export const MATRIX = { ...solid(4780, 50 / 0.12), saturation: 0.06 };
export const FIBRE = solid(43500, 29900);

/** An image with both mirror symmetries, from its lower left quarter. */
function mirrored(...quarter) {
  const half = quarter.map((row) => row + [...row].toReversed().join(""));
  return image(...half, ...half.toReversed());
}

export const cellOf = (micro, rest = {}) => ({ physics: "elasticity", micro, phases: [MATRIX, FIBRE], ...rest });

export const PLAIN_MATRIX = cellOf(image("00", "00"));
export const PIXELS_8 = cellOf(mirrored("1100", "1000", "0001", "0011"));
export const PIXELS_16 = cellOf(
  mirrored("11111000", "11110000", "11110000", "11100001", "10000111", "00001111", "00001111", "00011111"),
);

const radius = Math.sqrt(0.55 / (2 * Math.PI));
const fibres = [0, 0.5].map((at) => ({ type: "circle", center: [at, at], radius }));
export const paperCell = (resolution) => cellOf({ kind: "shapes", shapes: fibres, element: "P2" }, { resolution });

export const cook = (cell, mapped, keys = {}, rise = 2) => ({
  ...cell,
  macro: {
    mesh: {
      kind: "drawing",
      shapes: [
        {
          type: "path",
          name: "panel",
          points: [
            [0, 0],
            [48, 44],
            [48, 60],
            [0, 44],
          ],
        },
      ],
      size: 8,
      mapped,
    },
    element: "Q2",
    boundary: [
      { on: "panel:4", value: [0, 0] },
      { on: "panel:2", value: [null, rise] },
    ],
    solver: "solid",
    solid: { serendipity: "full", steps: 2, ...keys },
  },
});

export const STRAINS = [
  [0.02, 0, 0],
  [0, 0, 0.04],
  [0.03, -0.03, 0],
  [0.03, -0.01, 0.02],
];

export function answers(cell, strains) {
  return new Sampler(fullCell(cell, 1, { scheme: "staggered" })).solve(Float64Array.from(strains.flat()));
}

/** Each row against its own greatest entry. */
export function expectRows(flat, rows, tolerances) {
  rows.forEach((row, k) =>
    expectClose([...flat].slice(k * row.length, (k + 1) * row.length), row, tolerances[k] ?? tolerances),
  );
}
