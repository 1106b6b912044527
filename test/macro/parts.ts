import { formula, run } from "../support.ts";

export const circle = (name, center, radius, role = "add") => ({ type: "circle", name, center, radius, role });
export const path = (points, arcs) => ({ type: "path", name: "part", role: "add", points, arcs });
export const drawing = (shapes, size, rest) => ({ kind: "drawing", shapes, size, ...rest });
export const box = (...cells) => ({ kind: "box", size: cells.map(() => 1), cells });
export const RING = [circle("rim", [0, 0], 2), circle("bore", [0.1, 0], 1, "cut")];
export const SECTOR = path(
  [
    [1, 0],
    [2, 0],
    [0, 2],
    [0, 1],
  ],
  [0, 90, 0, -90],
);

export const heat = async (macro, rest) =>
  (await run("hmm", { micro: formula(1), resolution: 1, macro, ...rest })).values;
export const solid = (macro, rest) =>
  heat(macro, { physics: "elasticity", micro: { kind: "formula", E: 1, nu: 0.25 }, ...rest });
