import { expect, test } from "vitest";
import { nonconformingMeasuredSchema, nonconformingValuesSchema } from "../../src/io/stored/nonconforming-schema.ts";
import { Memo } from "../../src/studies/memo.ts";
import { expectEach, onSquare, resonance } from "../reference/nonconforming-cases.ts";
import { expectClose, formula, run } from "../support.ts";

const PULLED = {
  boundary: [
    { on: "left", value: 0 },
    { on: "right", value: 1 },
  ],
};
const LAYERS = { micro: formula("2 + cos(2*pi*y1)"), resolution: 16 };

test("the reconstruction follows the oscillating gradient of a laminate", async () => {
  const exact = { gradient: ["sqrt(3)/(2 + cos(2*pi*y1))", 0], oscillating: true };
  const { values } = await run("hmm", onSquare(3, PULLED, { elements: 64 }, { ...LAYERS, exact }));
  expect(values.errors.H1).toBeGreaterThan(0.3);
  expect(values.errors.reconstructed.H1).toBeLessThan(0.02);
});

test("probes, a cut and the comparisons read the broken solution", async () => {
  const keys = {
    ...resonance(8, 1, 16, { method: { kind: "periodic" } }),
    epsilon: 0.125,
    probes: [[0.45, 0.3]],
    cut: { from: [0, 0.3], to: [1, 0.3] },
    compare: { homogenized: true, harmonic: true, resolved: true, split: true, elements: 8 },
  };
  const { values, series } = await run("hmm", keys);
  expectClose(values.probes[0], (0.45 * 0.55) / Math.sqrt(12), 0.02);
  expectClose(Math.max(...series[0].y), 0.25 / Math.sqrt(12), 0.02);
  expect(values.comparison.homogenized.L2).toBeLessThan(0.01);
  expect(values.comparison.resolved.L2).toBeLessThan(0.1);
  expectClose(values.comparison.split.macro, values.errors.L2, 0.3);
});

test("a sweep and a convergence study run over it", async () => {
  const keys = resonance(4, 1, 64, { method: { kind: "periodic" } });
  const swept = await run("hmm", {
    ...keys,
    vary: { path: "sampling.size", values: [1, 1.5], outputs: ["nonconforming.errors.tensor"] },
  });
  const [whole, broken] = swept.series.at(-1).y;
  expect(broken).toBeGreaterThan(20 * whole);
  const refined = await run("hmm", { ...keys, convergence: { macro: [1, 2, 4], reference: "exact" } });
  const { y } = refined.series.find(({ plot }) => plot.includes("H1"));
  expectClose(Math.max(...y) / Math.min(...y), 4, 0.01);
});

test("the studies give the resonance curve, the printed L² errors and three timings, and are remembered", async () => {
  const studies = { sizes: true, timings: true, meshes: [{ size: 1.1, elements: 32 }] };
  const memo = new Memo(0);
  const solve = async (size, demo) => {
    const labels = [];
    const onProgress = ({ label }) => labels.push(label);
    return {
      labels,
      ...(await run("hmm", { ...resonance(8, size, 32, { nonconforming: { studies } }), demo }, { memo, onProgress })),
    };
  };
  const { values, series, measured, labels } = await solve(1.25, { method: "nonconforming-hmm", order: 1 });
  const curve = (name) => series.find((own) => own.name === name);
  const errorAt = (name, size) => curve(name).y[curve(name).x.indexOf(size)];
  expect(errorAt("Periodic", 2)).toBeLessThan(errorAt("Periodic", 1.5) / 5);
  expect(errorAt("Dirichlet", 2)).toBeGreaterThan(5 * errorAt("Periodic", 2));
  expect(curve("This window").y[0]).toBeCloseTo(errorAt("Dirichlet", 1.25), 12);
  expectEach(curve("δ = 1.1 ε").y, curve("δ = 1.1 ε, printed").y, 0.01);
  expect(nonconformingValuesSchema.parse(values.nonconforming)).toEqual(values.nonconforming);
  expect(nonconformingMeasuredSchema.parse(measured.nonconforming).seconds).toHaveLength(3);
  const [iterated, direct] = values.nonconforming.solvers;
  expectClose(iterated.tensor, direct.tensor, 1e-6);

  const repeats = (label) => /Window size|L² curves/.test(label);
  expect(labels.some(repeats)).toBe(true);
  expect((await solve(2)).labels.some(repeats)).toBe(false);
});
