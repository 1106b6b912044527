// The tables of Eidel and Fischer (2018), by the lab's tensor route, the transfer matrix and static condensation.
import { describe, expect, test } from "vitest";
import { symmetricSpectrum, weightedSum } from "../../src/linalg/dense.ts";
import { elementMatrix } from "../micro/windows.ts";
import { expectClose, formula, run } from "../support.ts";
import { TOMBSTONE_CELL } from "./fe-hmm-cases.ts";
import {
  beam,
  byRoutes,
  expectNorms,
  expectTensor,
  hooks,
  laminatePlate,
  nonuniformPlate,
} from "./fe-hmm-elasticity-cases.ts";

describe("E1, the beam with inclusions", () => {
  test.each([
    ["inclusion-tensor-16", 16, [46721.57, 11662.05, 46721.57, 17443.96]],
    ["inclusion-tensor-32", 32, [46700.78, 11666.1, 46700.78, 17436.62]],
  ])("%s", (_, resolution, expected) => expectTensor(beam([5, 1], resolution), expected, 2e-5));

  test("beam-50x10-micro32", () => expectNorms(beam([50, 10], 32), 11.7997, 1080.26, true));
  test("beam-100x20-micro32", () => expectNorms(beam([100, 20], 32), 11.8477, 1082.41, false));
});

describe("E2, the laminate plate", () => {
  test("laminate-plate-20-micro20", () => expectNorms(laminatePlate(20, 20), 0.0777902, 0.0816746, true));
  test("laminate-plate-40-micro20", () => expectNorms(laminatePlate(40, 20), 0.0783328, 0.0817999, false));
  test("laminate-plate-40-micro40", () => expectNorms(laminatePlate(40, 40), 0.0784353, 0.0818499, false));
});

describe("E3, the non-uniformly periodic plate", () => {
  test("nonuniform-tensor", () =>
    expectTensor(nonuniformPlate(1, "0"), [3.742432, 0.9402821, 3.998488, 1.404232], 1e-5));

  test("with x frozen and the cells aligned, ε changes nothing", async () => {
    const keys = { ...nonuniformPlate(2), resolution: 6 };
    const [large, tiny] = [await byRoutes({ ...keys, epsilon: 0.1 }), await byRoutes({ ...keys, epsilon: 1e-9 })];
    expect(large.routes.windows).toBe(16);
    expectClose(tiny.routes.transfer.energy, large.routes.transfer.energy, 1e-12);
  });
});

test("E4: the interlocking hooks lie between the bounds of Reuss and Voigt, and FE-HMM equals FE²", async () => {
  const { routes } = await byRoutes(hooks(16));
  // Equal shares and equal ν, so both bounds are the matrix of E = 1 times a mean of E.
  const unit = [
    [10 / 9, 5 / 18, 0],
    [5 / 18, 10 / 9, 0],
    [0, 0, 5 / 12],
  ];
  const least = (matrices, weights) => symmetricSpectrum(weightedSum(matrices, weights)).values[0];
  expect(least([routes.transfer.tensor, unit], [1, -2 / (1 / 40000 + 1 / 100000)])).toBeGreaterThan(0);
  expect(least([routes.transfer.tensor, unit], [-1, 70000])).toBeGreaterThan(0);
  expectClose(routes.transfer.energy, routes.condensation.energy, 1e-10);
});

test("element-matrix, by the multipliers of Abdulle and Nonnenmacher (2009)", () => {
  const nodes = [
    [0, 0],
    [1, 0],
    [0, 1],
  ];
  const expected = [
    [3.57791192, -1.7376964, -1.84021552],
    [-1.7376964, 1.7376964, 0],
    [-1.84021552, 0, 1.84021552],
  ];
  const keys = { micro: formula(TOMBSTONE_CELL), resolution: 4, sampling: { aligned: true } };
  expectClose(elementMatrix(keys, nodes), expected, 1e-8);
});

test("DᵀK D is the work of the load", async () => {
  const { values } = await run("hmm", {
    ...beam([10, 2], 8),
    probes: [0, 500, 1000].map((y) => [5000, y]),
    routes: {},
  });
  const work = -100 * values.probes.reduce((total, [, sag], node) => total + [250, 500, 250][node] * sag, 0);
  expectClose(values.routes.transfer.energy ** 2, work, 1e-8);
});

test("a layered block in 3D stretches as the laminate formulas say, by each route", async () => {
  const layers = [1, 10].map((E) => ({ lambda: (E * 0.25) / (1.25 * 0.5), mu: E / 2.5 }));
  const mean = (of) => (of(layers[0]) + of(layers[1])) / 2;
  const C11 = 1 / mean(({ lambda, mu }) => 1 / (lambda + 2 * mu));
  const C12 = C11 * mean(({ lambda, mu }) => lambda / (lambda + 2 * mu));
  const lateral =
    mean(({ lambda, mu }) => 2 * (lambda + mu) - (2 * lambda ** 2) / (lambda + 2 * mu)) + (2 * C12 ** 2) / C11;
  const modulus = C11 - (2 * C12 ** 2) / lateral;
  const boundary = [
    { on: "left", value: [0, null, null] },
    { on: "bottom", value: [null, 0, null] },
    { on: "back", value: [null, null, 0] },
    { on: "right", traction: [1, 0, 0] },
  ];
  const { routes, energy } = await byRoutes({
    dimension: 3,
    physics: "elasticity",
    micro: { kind: "pixels", size: [2, 1, 1], data: [0, 1] },
    phases: [1, 10].map((E) => ({ E, nu: 0.25 })),
    resolution: [4, 2, 2],
    macro: { mesh: { kind: "box", size: [2, 1, 1], cells: [2, 1, 2] }, boundary },
  });
  for (const own of [routes.transfer.energy, routes.condensation.energy])
    expectClose(own, Math.sqrt(2 / modulus), 1e-11);
  expectClose(energy, Math.sqrt(2 / modulus), 1e-6);
});
