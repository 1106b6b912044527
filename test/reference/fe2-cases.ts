import { METAL, PORE8 } from "../micro/solid/cells.ts";
import { image, run } from "../support.ts";

export { METAL, PORE8 };
export const HOMOGENEOUS = { physics: "elasticity", micro: image("00", "00"), phases: [METAL] };

/** The values of the test machine, which must have reached the end of its path. */
export async function tested(cell, path, keys = {}) {
  const { values, converged, warnings } = await run("cell", { ...cell, test: { path, ...keys } });
  if (!converged) throw new Error(warnings.join(" "));
  return values.test;
}

export const cantilever = (solid = {}, macro = {}, cell = PORE8) => ({
  ...cell,
  macro: {
    mesh: { kind: "box", size: [8, 2], cells: [8, 2] },
    element: "P1",
    boundary: [
      { on: "left", value: [0, 0] },
      { on: "right", value: [null, 1] },
    ],
    solver: "solid",
    solid,
    ...macro,
  },
});

/** Four triangles with a cell of 4 × 4 pixels. */
export const stub = (solid = {}, macro = {}, cell = {}) =>
  cantilever(
    { steps: 4, ...solid },
    {
      mesh: { kind: "box", size: [2, 1], cells: [2, 1] },
      boundary: [
        { on: "left", value: [0, 0] },
        { on: "right", value: [null, 0.08] },
      ],
      ...macro,
    },
    { ...PORE8, micro: image("0000", "0110", "0100", "0000"), ...cell },
  );
