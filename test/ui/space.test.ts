import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { homeGrid, modulusOn, shapeAt, tiled } from "../../src/ui/space/media.ts";
import { phasePicture } from "../../src/ui/space/phase-bodies.ts";

const cell = (keys) => parseCase({ version: 1, study: "cell", dimension: 3, resolution: 12, ...keys });
const sphere = (center, radius) => ({ type: "circle", center, radius, phase: 1 });

function firstPicture(phases, shown = {}) {
  const spec = cell({ micro: { kind: "shapes", shapes: [sphere([0.5, 0.5, 0.5], 0.4)] }, phases });
  const picture = phasePicture(spec, homeGrid(spec, 1, false), undefined, { shown, ghosts: true, smooth: false });
  const [solid, ghost] = [picture.solid, picture.ghost].map(({ labels }) => [...new Set(labels)]);
  return { solid, ghost, cutAway: picture.cutAway };
}

test("a cell is first shown so that its inside is seen", () => {
  expect(firstPicture([{ a: 1 }, { a: 2 }])).toEqual({ solid: [1], ghost: [0], cutAway: false });
  expect(firstPicture([{ a: 1 }, { void: true }])).toEqual({ solid: [0], ghost: [], cutAway: true });
  expect(firstPicture([{ void: true }, { a: 1 }])).toEqual({ solid: [1], ghost: [], cutAway: false });
  expect(firstPicture([{ a: 1 }, { void: true }], { 0: false, 1: true })).toMatchObject({ solid: [1], ghost: [0] });
});

test("a box anywhere takes its voxels from the right places of the period", () => {
  const spec = cell({ micro: { kind: "pixels", size: [4, 1, 1], data: [0, 1, 2, 3], period: [2, 1, 1] } });
  const box = { origin: [-1.5, 7, 0], size: [3, 1, 1], cells: [6, 1, 1] };
  const { data } = tiled(spec, box, (size) => ({ size, data: Uint8Array.of(0, 1, 2, 3) }));
  expect([...data]).toEqual([1, 2, 3, 0, 1, 2]);
});

test("a formula is shown by the modulus that was typed, at the slow position", () => {
  const grid = { origin: [0, 0, 0], size: [1, 1, 1], cells: [1, 1, 2] };
  const elastic = cell({ physics: "elasticity", micro: { kind: "formula", E: "1 + 4*y3 + x2", nu: "0.1 + 0.3*y1" } });
  const { values } = modulusOn(elastic, grid, [0, 10, 0]).field;
  values.forEach((value, node) => expect(value).toBeCloseTo(11 + 2 * Math.floor(node / 4), 4));
  expect(values).toHaveLength(12);
});

test("a click finds the uppermost shape, also by its periodic image", () => {
  const shapes = [sphere([0.5, 0.5, 0.5], 0.45), sphere([0.95, 0.5, 0.5], 0.2)];
  const under = (x) => shapeAt(shapes, [1, 1, 1], [x, 0.5, 0.5]);
  expect([0.1, 0.3, 0.8, 1.5].map(under)).toEqual([1, 0, 1, 0]);
  expect(shapeAt(shapes, [1, 1, 1], [0.5, 0, 0])).toBeUndefined();
});
