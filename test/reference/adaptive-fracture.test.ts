// The reference values of adaptive fracture, but for the indicators and the finest strip.
import { expect, test } from "vitest";
import { DamagingCells } from "../../src/micro/grains/damaging-cells.ts";
import { grainTensor } from "../../src/micro/grains/grains.ts";
import { loadTo } from "../micro/solid/cells.ts";
import { expectClose } from "../support.ts";
import { bar, broken, DRAWN_OUT, strip } from "./adaptive-fracture-cases.ts";
import { LAW, nineGrains, ORTHOTROPIC, responseOf } from "./adaptive-fracture-parts.ts";

function expectEachClose(actual, expected, tolerance) {
  expected.forEach((value, k) => expectClose(actual[k], value, tolerance));
}

test("cohesive-constants: κ_f, k, and the opening and damage at the peak of 1 GPa", () => {
  const { finalOpening, stiffness, peakOpening } = LAW;
  const constants = [finalOpening, stiffness, peakOpening, LAW.damage(peakOpening)];
  expectEachClose(constants, [0.050518149, 51.428571, 0.033678766, 0.42264973], 1e-6);
  expectClose(responseOf(peakOpening, 0).Tn, 1, 1e-12);
});

test("cohesive-mixed: the traction and the loading tangent", () => {
  const { Tn, Tt, Knn, Knt, Ktt } = responseOf(0.03, 0.02);
  expectEachClose([Tn, Tt, Knn, Knt, Ktt], [0.82551644, 0.55034429, 3.7708103, -15.830936, 16.963257], 1e-6);
});

test("bar-snap-back: the path meets the closed form at five openings", async () => {
  const [{ path, dissipated }] = (await broken(bar({ step: 0.01 }))).runs;
  // Each step opens the interface by κ_f/100.
  const reached = [25, 50, 75, 90, 99].flatMap((step) => [path.factor[step], path.displacement[step]]);
  const expected = [
    0.5625, 0.15888539, 0.91855865, 0.26409388, 0.97427858, 0.29121117, 0.73942545, 0.23772464, 0.25720954, 0.11689012,
  ];
  expectEachClose(reached, expected, 1e-6);
  expectClose(dissipated, 0.035 * 10, 2e-3);
});

test.each([
  ["a force", 0.1, {}],
  ["a force", 0.03, {}],
  ["a support that moves", 0.07, { boundary: DRAWN_OUT }],
])("bar-snap-back: under %s, in steps of %f, every converged point is on the curve", async (_, step, macro) => {
  const [{ path, outcome }] = (await broken(bar({ step }, macro))).runs;
  const kappaF = (2.5 * 0.035) / Math.sqrt(3);
  const traction = (opening) => (1.8 / 0.035) * opening * Math.sqrt(Math.max(0, 1 - opening / kappaF));
  const stresses = path.force.map((force) => force / 10);
  const onCurve = stresses.map((stress, k) => traction(path.displacement[k] - (stress * 100) / 384.6));
  expectClose(stresses, onCurve, 1e-6);
  expect(outcome).toBe("failed");
  expect(path.displacement.at(-1)).toBeLessThan(0.2 * Math.max(...path.displacement));
  expectClose(path.damageWork.at(-1), 0.035 * 10, 1e-9);
});

test("grain-rotation: an orthotropic grain turned by 30°", () => {
  const expected = [427.5, 142.5, 56.291651, 142.5, 327.5, 30.310889, 56.291651, 30.310889, 132.5];
  expectEachClose(grainTensor(ORTHOTROPIC, 30), expected, 1e-7);
});

const STRAINS = [
  [1e-6, 0, 0],
  [0.002, 0, 0],
  [0.001, -0.001, 0.002],
  [-0.001, -0.001, 0],
];

function stressesOf(divisions) {
  const cell = nineGrains(divisions);
  return STRAINS.map((strain) => [...loadTo(new DamagingCells(cell, 1), [strain], 4).stress]);
}

test("voronoi9-mesh2: the stresses of the nine-grain cell", () => {
  const expected = [
    [0.00036849246, 9.8337316e-5, -3.5031121e-7],
    [0.71629812, 0.18926348, -0.00069534343],
    [0.24546128, -0.32305233, 0.28522205],
    [-0.58939208, -0.58951356, 1.1058802e-5],
  ];
  expectEachClose(stressesOf(2), expected, 1e-5);
});

test("voronoi9-fine: the same cell with 4 elements along each boundary", () => {
  const expected = [
    [0.0003630882, 9.5954508e-5, -3.5763658e-7],
    [0.70486087, 0.18441159, -0.00069916088],
    [0.24341159, -0.32012459, 0.28175187],
    [-0.58925586, -0.58939422, 1.0470857e-5],
  ];
  expectEachClose(stressesOf(4), expected, 0.02);
});

test("notched-strip-path: the peak, the displacement there, and the dissipation at the end", async () => {
  const [{ peak, dissipated, unknowns, outcome, path }] = (await broken(strip({ step: 0.05 }))).runs;
  expect([unknowns, outcome]).toEqual([772, "failed"]);
  expectClose(peak.factor, 0.28418472, 0.005);
  expectClose(peak.displacement, 0.18405727, 0.03);
  expectClose(dissipated, 2.4729366, 0.05);
  expect(path.factor.at(-1)).toBeLessThan(0.02 * peak.factor);
});
