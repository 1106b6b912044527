import { expect, test } from "vitest";
import { diagonal, expectClose, run, tensorOf } from "../support.ts";
import { COUPLED, DUALITY, entries, laminate, nested, PAPER, paperCase } from "./multi-scale-cases.ts";
import { errorsAgainstLimit } from "./multi-scale-errors.ts";

const [e1, e2] = [
  [1, 0],
  [0, 1],
];

test("paper-tensor: the tensor tends to 3 (1 + |x|²) I, by the closed form of P1", async () => {
  const tensor = await tensorOf({ ...nested(PAPER, [16, 16]), at: [0.5, 1] });
  const discrete = 4 - Math.cos(Math.PI / 48) ** 2;
  expectClose(tensor, diagonal(2.25 * discrete, 2.25 * discrete), 1e-8);
  // That closed form is itself 0.14 % above the limit, so 0.1 % takes 20 elements, or 16 of degree 2.
  expectClose((await tensorOf(nested(PAPER, [20, 20])))[0][0], 3, 1e-3);
  expectClose((await tensorOf(nested(PAPER, [16, 16], {}, "P2")))[0][0], 3, 1e-3);
});

test.each([
  [[4, 4], 3.1213943],
  [[8, 8], 3.0173333],
  [[4, 8], 3.0689228],
])("paper-tensor-discrete: with %j elements", async (counts, expected) => {
  expectClose((await tensorOf(nested(PAPER, counts)))[0][0], expected, 1e-7);
});

test("paper-solution: the centre value and the integral", async () => {
  const { values } = await run("hmm", { ...paperCase(32, [8, 8]), probes: [[0.5, 0.5]] });
  expectClose(values.probes[0], 0.015228892, 0.015);
  // With f = 1 the energy is the integral of u.
  expectClose(values.energy ** 2, 0.0071866194, 0.015);
  expect(values.nested.levels.map(({ cells }) => cells)).toEqual([2 * 32 ** 2, 2 * 32 ** 2 * 2 * 8 ** 2]);
});

test("paper-errors: L² and H¹ with N = n₁ = n₂ up to 16", async () => {
  const errorsOf = await errorsAgainstLimit(32);
  for (const [n, L2, H1] of [
    [4, 0.20126817, 0.42322375],
    [8, 0.051174414, 0.22002835],
    [16, 0.013059176, 0.11143241],
  ]) {
    const errors = await errorsOf(n, [n, n]);
    expectClose(errors.L2, L2, 0.03);
    expectClose(errors.H1, H1, 0.03);
  }
});

test.each([
  [2, "Q1"],
  [6, "P1"],
  [4, "P2"],
])("rank2: the nested laminate is exact with %i elements %s", async (n, element) => {
  expectClose(
    await tensorOf({ ...laminate([e2, e1], n, { element }), tolerance: 1e-12 }),
    diagonal(31 / 22, 22 / 13),
    1e-10,
  );
});

test("rank2: and as a formula", async () => {
  expectClose(await tensorOf(nested("y2 < 0.5 && z1 < 0.5 ? 10 : 1", [4, 2])), diagonal(31 / 22, 22 / 13), 1e-12);
});

test("rank3-four-scales: as a drawing and as a formula", async () => {
  const expected = diagonal(62 / 53, 35 / 26);
  expectClose(await tensorOf({ ...laminate([e1, e2, e1], 4), tolerance: 1e-12 }), expected, 1e-10);
  expectClose(await tensorOf(nested("y1 < 0.5 && z2 < 0.5 && zz1 < 0.5 ? 10 : 1", [2, 4, 2])), expected, 1e-12);
});

test("duality: the tensor tends to I at second order", async () => {
  const [coarse, fine] = [await tensorOf(nested(DUALITY, [8, 8])), await tensorOf(nested(DUALITY, [16, 16]))];
  expectClose(entries(fine), [1, 0, 1], 0.02);
  expectClose(coarse[0], [1.0211, 0.0168], 1e-4);
  expectClose(fine[0], [1.0054, 0.0043], 1e-4);
});

test("coupled: an isotropic coefficient that does not factor gives a full tensor", async () => {
  const expected = [2.8492983, -0.10853596, 2.8490698];
  expectClose(entries(await tensorOf(nested(COUPLED, [16, 16]))), expected, 0.02 / 2.85);
  expectClose(entries(await tensorOf(nested(COUPLED, [6, 8], {}, "Q2"))), expected, 2e-4);
});

test.each([
  ["P2", 4],
  ["Q1", 2],
])("the error of %s cells has order %i, on the first level and on the finer", async (element, order) => {
  const errorAt = async (counts, a) => (await tensorOf(nested(a, counts, {}, element)))[0][0] - 2 * Math.sqrt(3);
  const [inY, inZ] = ["y", "z"].map((letter) => `2*(2 + cos(2*pi*${letter}1 + 0.4))`);
  expect(Math.log2((await errorAt([12, 1], inY)) / (await errorAt([24, 1], inY)))).toBeCloseTo(order, 0);
  expect(Math.log2((await errorAt([1, 12], inZ)) / (await errorAt([1, 24], inZ)))).toBeCloseTo(order, 0);
});
