import { describe, expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { onSquare, resonance } from "../reference/nonconforming-cases.ts";
import { disc, expectClose, expectRefusal, formula, run } from "../support.ts";

const PULLED = {
  boundary: [
    { on: "left", value: 0 },
    { on: "right", value: 1 },
  ],
};
const LAYERS = { micro: formula("2 + cos(2*pi*y1)"), resolution: 16 };

/** Under a unit gradient, the square of the energy norm is k₁₁. */
async function conductivity(macro, sampling, keys) {
  const { values, converged } = await run("hmm", onSquare(2, { ...PULLED, ...macro }, sampling, keys));
  expect(converged).toBe(true);
  return values.energy ** 2;
}

test("a parabolic corrector serves under the nonconforming element", async () => {
  const sampling = { model: undefined, size: 8, method: { kind: "parabolic" } };
  expectClose(await conductivity({}, sampling, LAYERS), Math.sqrt(3), 5e-3);
});

test("cells within cells serve under the nonconforming element", async () => {
  const keys = { micro: formula("2 + cos(2*pi*z1)", { nested: [{ resolution: 32 }] }), resolution: 2 };
  expectClose(await conductivity({}, { model: undefined }, keys), Math.sqrt(3), 1e-3);
});

test.each(["P1", "Q2"])("nonconforming windows serve under continuous %s elements", async (element) => {
  expectClose(await conductivity({ solver: undefined, element }, {}, LAYERS), Math.sqrt(3), 3e-3);
});

test("nonconforming windows serve in time", async () => {
  const macro = { solver: undefined, time: { end: 20, step: 1 } };
  expectClose(await conductivity(macro, {}, LAYERS), Math.sqrt(3), 3e-3);
});

test.each([
  ["drawn", { micro: disc(0.3), phases: [{ a: 1 }, { void: true }], resolution: 48 }],
  ["graded", { micro: formula("2 + x2*cos(2*pi*y1)"), resolution: 32 }],
  ["random", { micro: { kind: "random", length: 0.5, variance: 0.3 }, resolution: 32, epsilon: 0.1 }],
])("a %s medium conducts as it does in conforming windows", async (_, keys) => {
  expectClose(await conductivity({}, {}, keys), await conductivity({}, { model: undefined }, keys), 0.015);
});

test("a window of any size sits at its true place: across layers, a periodic one gives their harmonic mean there", async () => {
  const [size, at] = [1.37, [0.32171, 0.5]];
  const document = parseCase({
    version: 1,
    study: "hmm",
    ...onSquare(1, {}, { size, elements: 101 }, { micro: formula("1/(2 + cos(2*pi*y1))") }),
  });
  const { values } = await inspectCase(document, { at, strain: [1, 0] });
  const mean = 2 + (Math.cos(2 * Math.PI * 321.71) * Math.sin(Math.PI * size)) / (Math.PI * size);
  expectClose(values.tensor[0][0], 1 / mean, 2e-4);
});

test("sharing equal windows changes nothing", async () => {
  const [shared, apart] = await Promise.all([true, false].map((reuse) => run("hmm", resonance(3, 1.3, 14, { reuse }))));
  expect(shared.values.windows.solved).toBeLessThan(apart.values.windows.solved);
  expectClose(shared.values.energy, apart.values.energy, 1e-9);
});

test("the printed values are drawn beside the paper's case only", async () => {
  const keys = resonance(2, 1.1, 8, { nonconforming: { studies: { meshes: [{ size: 1.1, elements: 8 }] } } });
  const { series } = await run("hmm", { ...keys, micro: formula("3 + cos(2*pi*y1)") });
  expect(series.map(({ name, x }) => [name, x])).toEqual([["δ = 1.1 ε", [1, 0.5, 0.25, 0.125]]]);
});

describe("refusals", () => {
  const plain = { solver: undefined };
  test.each([
    [{}, {}, { dimension: 3 }, /macro\.solver.*for 2D/],
    [plain, {}, { physics: "elasticity" }, /sampling\.model.*for conduction/],
    [{ element: "P1" }, {}, {}, /need the element "Q1"/],
    [{ mesh: { kind: "tombstone", cells: 4 } }, {}, {}, /quadrilaterals only/],
    [{ time: { end: 1 } }, {}, {}, /steady parts only/],
    [{}, {}, { recovery: true }, /no patch recovery/],
    [plain, {}, { routes: {} }, /FE-HMM and FE² cannot be compared/],
    [{}, {}, { convergence: { macroDegrees: [1, 2] } }, /degree 1 only/],
    [{}, { method: { kind: "parabolic" } }, {}, /periodic or Dirichlet windows only/],
    [{}, { elements: 600, nonconforming: { solver: "multipliers" } }, {}, /limit of 262,144.*conjugate gradients/],
    [{}, {}, { micro: formula("2 + cos(2*pi*z1)", { nested: [{}] }) }, /sampling\.model.*finer cells/],
    [{}, { size: 1e6 }, {}, /past this solver's limit/],
  ])("%o %o %o", (macro, sampling, keys, message) =>
    expectRefusal(() => run("hmm", onSquare(2, { ...PULLED, ...macro }, sampling, { ...LAYERS, ...keys })), message),
  );
});
