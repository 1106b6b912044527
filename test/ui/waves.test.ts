import { expect, test } from "vitest";
import { meshOf } from "../../src/geometry/mesh.ts";
import { refusalOf } from "../../src/studies/hmm/choices/refusals.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { asLongWave } from "../../src/ui/differences/edits.ts";
import { withFormerLoads, withMacroEquation } from "../../src/ui/edits/time.ts";
import { currentCase, edit, openCase } from "../../src/ui/state/case-store.ts";
import { innermostOf } from "../../src/ui/edits/innermost.ts";
import { isStacked } from "../../src/ui/structure/beside.ts";
import { waveScaleOf } from "../../src/ui/viewport/wave-scale.ts";
import { asWave } from "../../src/ui/wave/edits.ts";
import { formula } from "../support.ts";

const LOADS = [
  { on: "left", value: 100 },
  { on: "right", flux: 1 },
];

const steady = (dimension, macro = {}) =>
  parseCase({
    version: 1,
    study: "hmm",
    dimension,
    micro: formula("2 + cos(2*pi*y1)"),
    macro: {
      mesh: { kind: "box", size: [1, 1].slice(-dimension), cells: [4, 4].slice(-dimension) },
      source: 3,
      boundary: LOADS,
      ...macro,
    },
  });

const boundsOf = ({ macro: { mesh } }) => ({ min: mesh.size.map(() => 0), max: mesh.size });
const asEquation = (document, equation) => withMacroEquation(document, equation, boundsOf(document), 1);

function withSolver({ macro, ...rest }, solver) {
  const chosen = { ...rest, macro: { ...macro, solver } };
  return solver === "wave" ? asWave(chosen, boundsOf(chosen), 1) : asLongWave(chosen, 1);
}

/** Of a box in five rows and columns, the cells that it `keeps`. */
function squares([width, height], keeps = () => true) {
  const points = [];
  const cells = [];
  for (let row = 0; row < 6; row++)
    for (let column = 0; column < 6; column++) {
      points.push([(column * width) / 5, (row * height) / 5]);
      const first = 6 * row + column;
      if (row < 5 && column < 5 && keeps(column, row)) cells.push([first, first + 1, first + 7, first + 6]);
    }
  return meshOf(points, cells);
}

test("a loaded plate becomes a pulse between the same supports", () => {
  for (const { macro } of [withSolver(steady(2), "wave"), asEquation(steady(2), "wave")]) {
    expect(macro.time.initial).toMatch(/^exp\(.*x1 - 0.5.*x2 - 0.5/);
    expect(macro).toMatchObject({ source: 0, boundary: [{ value: 0 }, { flux: 0 }] });
  }
});

test("a load in t is kept, and drives the wave from rest", () => {
  const boundary = [{ on: "left", value: "sin(9*t)" }];
  const heat = steady(2, { boundary, source: 0, time: { scheme: "crank-nicolson", end: 1 } });
  expect(asEquation(heat, "wave").macro).toMatchObject({ boundary, time: { initial: 0 } });
});

test("a pulse starts in the part, not in its notch", () => {
  const [x, y] = innermostOf(squares([5, 5], (column, row) => (row < 3 && column < 3) || row === 0));
  expect([x, y]).toEqual([1.5, 1.5]);
});

test("every way from a loaded bar to a wave leads on to both long-time methods, and back to its loads", () => {
  const bar = steady(1);
  for (const wave of [withSolver(bar, "wave"), withSolver(bar, "differences"), asEquation(bar, "wave")])
    for (const name of ["wave", "differences"]) {
      const next = withSolver(wave, name);
      expect(refusalOf(parseCase(next))).toBeUndefined();
      expect(next.macro.time).toEqual(wave.macro.time);
      expect(next.macro.element).toBe(name === "wave" ? "P3" : undefined);
      expect(withFormerLoads(next, bar).macro).toMatchObject({ source: 3, boundary: LOADS });
    }
  expect(withSolver(bar, "wave").compare).toMatchObject({ resolved: true, homogenized: true });
});

test("loads that were given to the wave itself stay", () => {
  const wave = asEquation(steady(2), "wave");
  const loaded = { ...wave, macro: { ...wave.macro, source: 7 } };
  expect(withFormerLoads(loaded, steady(2))).toBe(loaded);
});

test("a demo's notes on heat do not stay beside a wave", () => {
  openCase({ ...steady(2), notes: "Heat runs.", demo: { method: "fe-hmm" } });
  edit((document) => asEquation(document, "heat"));
  expect(currentCase().notes).toBe("Heat runs.");
  edit((document) => asEquation(document, "wave"));
  expect(currentCase().notes).toBeUndefined();
});

test("a spreading pulse is coloured by its usual height, and any other wave by its greatest", () => {
  const scaleFor = (...peaks) => waveScaleOf([peaks.map((peak) => [0, NaN, peak])]);
  expect(scaleFor(1, 0.5, -0.3, 0.25, 0.2)).toMatchObject({ range: [-0.3, 0.3], clipped: true });
  expect(scaleFor(0, 1, -2, 3, -4)).toMatchObject({ range: [-4, 4], clipped: false });
  expect(scaleFor(1, 0, 0).range).toEqual([-1, 1]);
  expect(scaleFor(0, 0).range).toEqual([-1, 1]);
});

test("two solutions are stacked where the pane then shows them larger", () => {
  expect(isStacked(squares([1, 0.8]), [580, 660])).toBe(true);
  expect(isStacked(squares([1, 0.8]), [900, 450])).toBe(false);
  expect(isStacked(squares([4, 1]), [900, 450])).toBe(true);
  expect(isStacked(squares([1, 4]), [580, 660])).toBe(false);
});
