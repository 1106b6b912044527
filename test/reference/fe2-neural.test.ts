// Closed forms and independent computations for the materials and cells of Eivazi et al. (2023).
import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { Sampler } from "../../src/micro/neural/sampler.ts";
import { fullCell } from "../micro/solid/cells.ts";
import { conformsAsNonlinearModel } from "../micro/solid/conformance.ts";
import { expectClose, image, run, tensorOf } from "../support.ts";
import { answers, cellOf, cook, expectRows, MATRIX, PIXELS_16, PIXELS_8 } from "./fe2-neural-cases.ts";
import { PLAIN_MATRIX, STRAINS } from "./fe2-neural-cases.ts";

const reaction = async (document) => (await run("hmm", document)).values.solid.force.at(-1);

test("matrix-stress", () => {
  const expected = [
    [104.334014, 91.2329932, 0],
    [0, 0, 11.327046],
    [14.6446609, -14.6446609, 0],
    [108.190852, 86.606534, 5.39607962],
  ];
  expectRows(answers(PLAIN_MATRIX, STRAINS).stress, expected, 1e-8);
});

test("matrix-tangent", () => {
  const expected = [
    [5042.65951, 4669.47292, -41.6053441],
    [4669.47292, 5090.20847, 29.7181029],
    [-41.6053441, 29.7181029, 251.973119],
  ];
  expectRows(answers(PLAIN_MATRIX, [STRAINS[3]]).tangent, expected, 1e-8);
});

test("laminate-shear", () => {
  expectClose(answers(cellOf(image("00", "11")), [[0, 0, 0.04]]).stress[2], 17.0939576, 1e-7);
});

test("pixel16-stress", () => {
  const expected = [
    [218.572386, 182.935276, 0],
    [0, 0, 102.413218],
    [39.7938734, -39.7938734, 0],
    [226.550515, 169.719173, 51.4197803],
  ];
  expectRows(answers(PIXELS_16, STRAINS).stress, expected, 1e-6);
});

test("pixel16-tangent", () => {
  const expected = [
    [10367.0582, 9366.58169, -225.44604],
    [9366.58169, 10496.3569, 46.4934691],
    [-225.44604, 46.4934691, 2490.94922],
  ];
  expectRows(answers(PIXELS_16, [STRAINS[3]]).tangent, expected, 1e-6);
});

test("pixel16-shear-curve", async () => {
  const path = [0.005, 0.01, 0.02, 0.03, 0.04].map((shear) => ({ strain: [0, 0, shear], steps: 1 }));
  const { stress } = (await run("cell", { ...PIXELS_16, test: { path } })).values.test;
  const expected = [16.6353043, 31.4401017, 57.5573939, 80.8296645, 102.413218];
  expectRows(
    stress.map((own) => own[2]),
    expected.map((value) => [value]),
    1e-6,
  );
});

test("cook-matrix-6x4", async () => {
  expectClose(await reaction(cook(PLAIN_MATRIX, [6, 4])), 103.267678, 1e-6);
});

test("cook-two-scale-3x2, by multilevel Newton, whatever the load steps", async () => {
  const [once, thrice] = [
    await reaction(cook(PIXELS_8, [3, 2], { scheme: "staggered", steps: 1 })),
    await reaction(cook(PIXELS_8, [3, 2], { steps: 3 })),
  ];
  expectClose(once, 372.383641, 1e-5);
  expectClose(thrice, once, 1e-7);
});

test("step-count", async () => {
  const network = { samples: 64, epochs: 100, depth: 2, width: 16 };
  const { values, series } = await run(
    "hmm",
    cook(PLAIN_MATRIX, [2, 1], { model: "network", network, adaptive: true }),
  );
  expect(values.solid.runs[0]).toMatchObject({ steps: 30, cutBacks: 0, complete: true });
  expectClose(series.find(({ plot }) => plot === "network-steps").y.slice(0, 3), [1e-3, 1.2e-3, 1.44e-3], 1e-12);
});

test("with the law itself at every point, the macro Newton loop is that of single-scale elements", async () => {
  const nodes = range(35).map((node) => {
    const [s, t] = [(node % 7) / 6, Math.floor(node / 7) / 4];
    return [48 * s, 44 * s + t * (44 - 28 * s)];
  });
  const cells = range(24).map((cell) => [0, 1, 8, 7].map((step) => cell + Math.floor(cell / 6) + step));
  const { macro, ...cell } = cook(PIXELS_8, [6, 4], { model: "network" });
  const mesh = { kind: "explicit", nodes, cells, regions: { whole: range(24) } };
  const boundary = macro.boundary.map((own, side) => ({ ...own, on: ["left", "right"][side] }));
  const document = { ...cell, macro: { ...macro, mesh, boundary }, materials: [{ in: "whole", plain: MATRIX }] };
  expectClose(await reaction(document), 103.267678, 1e-6);
});

test("at rest the tangent is the linear tensor, with the matrix's shear modulus α₁/(2 α₂)", async () => {
  const linear = { ...PIXELS_8, phases: PIXELS_8.phases.map(({ E, nu }) => ({ E, nu })), tolerance: 1e-12 };
  expectClose([...answers(PIXELS_8, [[0, 0, 0]]).tangent], await tensorOf(linear), 1e-8);
  expectClose(answers(PLAIN_MATRIX, [[0, 0, 0]]).tangent[8], 416.666667, 1e-8);
});

test("the tangent of a strained cell is positive definite", () => {
  const [a, b, c, , d, e, , , f] = new Sampler(fullCell(PIXELS_8, 1, { scheme: "staggered" })).probe(0.04).tangent;
  const minors = [a, a * d - b * b, a * (d * f - e * e) - b * (b * f - e * c) + c * (b * e - d * c)];
  expect(Math.min(...minors)).toBeGreaterThan(0);
});

for (const [name, keys] of [
  ["plane strain", {}],
  ["plane stress", { plane: "stress" }],
]) {
  const make = (count) => fullCell({ ...PIXELS_8, ...keys }, count);
  conformsAsNonlinearModel(`a saturating cell in ${name}`, { make, strain: STRAINS[3], remembers: false });
}
