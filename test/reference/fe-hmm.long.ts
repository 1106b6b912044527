// The 3D and random benchmarks of Abdulle and Nonnenmacher (2009). The 3D shapes are stand-ins, with values from an
// independent finite element solution.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { expectClose, run } from "../support.ts";

const demo = (name) => JSON.parse(readFileSync(`public/demos/${name}.json`, "utf8"));

function expectFigures({ energy, min, max }, expected, [relative, kelvin]) {
  expectClose(energy, expected[0], relative);
  expect(Math.abs(min - 293.15 - expected[1])).toBeLessThan(kelvin);
  expect(Math.abs(max - 293.15 - expected[2])).toBeLessThan(kelvin);
}

test("heat-sink-stand-in", async () => {
  const tensor = [
    ["100*exp(10*x3)", 35, 0],
    [35, "500/sqrt(12.75)*exp(10*x3)", 0],
    [0, 0, 200],
  ];
  const compare = { homogenized: true, tensor, arithmetic: true, harmonic: true };
  const { values } = await run("hmm", { ...demo("heat-sink"), compare });
  const { homogenized, arithmetic, harmonic } = values.comparison;
  for (const own of [values, homogenized]) expectFigures(own, [2.23, 9.223, 10.49], [3e-2, 0.05]);
  expectFigures(arithmetic, [2.127, 9.3, 10.4], [3e-2, 0.05]);
  expectFigures(harmonic, [2.275, 9.183, 10.55], [3e-2, 0.05]);
  expectClose(values.energy, homogenized.energy, 3e-3);
  expectClose(values.balance.lost, values.balance.flux, 1e-10);
});

test("microprocessor-stand-in", async () => {
  const { values } = await run("hmm", { ...demo("microprocessor"), compare: { arithmetic: true } });
  expectFigures(values, [0.8671, 14.07, 27.52], [4e-2, 0.2]);
  expectFigures(values.comparison.arithmetic, [0.528, 18.78, 23.66], [4e-2, 0.2]);
});

describe("B5, the random field: another realisation than the paper's, so only the trends can hold", () => {
  const { vary: _vary, ...field } = demo("random-tombstone");
  const energyOf = async (size, kind, nodes = 16) =>
    (await run("hmm", { ...field, sampling: { size, elements: nodes - 1, method: { kind } } })).values.energy;
  const FINE_SCALE = 0.2583;

  test("δ = 0.06 is within 5 % of the fine scale and nearer than δ = 0.02, and Dirichlet lies below periodic", async () => {
    const [narrow, wide] = [await energyOf(2, "periodic"), await energyOf(6, "periodic")];
    expectClose(wide, FINE_SCALE, 0.05);
    expect(Math.abs(wide - FINE_SCALE)).toBeLessThan(Math.abs(narrow - FINE_SCALE));
    expect(await energyOf(2, "dirichlet")).toBeLessThan(narrow);
    expect(await energyOf(6, "dirichlet")).toBeLessThan(wide);
    expect(await energyOf(6, "periodic", 4)).toBeLessThan(wide);
  });
});
