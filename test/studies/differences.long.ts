import { expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { A2, A3, curveOf, LAYERS, QUICK, runRing } from "../reference/wave-long-time-cases.ts";
import { expectClose, refusal } from "../support.ts";

test("the tail of a layered medium is kept, and the three resolved waves agree on it", async () => {
  const keys = { ...LAYERS, end: 6, compare: { resolved: true, homogenized: true } };
  const results = await Promise.all(
    ["bloch", "elements", "differences"].map((resolvedBy) => runRing({ ...keys, differences: { resolvedBy } })),
  );
  // The ripple within each period rings too fast for a stepped wave to keep its phase, so long waves are compared.
  const longWavesOf = ({ x, y }) =>
    range(12).map((m) => sum(x.slice(1).map((at, i) => y[i + 1] * Math.cos(2 * Math.PI * m * at))));
  const [exact, ...stepped] = results.map((result) => longWavesOf(curveOf(result, "cut", "Resolved")));
  for (const own of stepped) expectClose(own, exact, 0.002);
  const { fromResolved } = results[0].values.differences;
  expect(fromResolved.multiscale).toBeLessThan(fromResolved.homogenized / 4);
});

test("interpolated fluxes give the wave of those that are all solved, unless a narrow feature forbids them", async () => {
  const keys = { a: A3, epsilon: 0.01, resolution: 16, cells: 48, end: 1, probes: [[0.1]], differences: QUICK };
  const all = (await runRing(keys)).values;
  const few = (await runRing({ ...keys, sampling: { interpolate: true, interpolateWithin: 1e-3 } })).values;
  expect(all.windows.solved).toBe(48);
  expect(few.windows.solved).toBeLessThan(24);
  expectClose(few.probes, all.probes, 3e-3);
  const a = "2 + sin(2*pi*y1) + exp(-4000*(x1 - 0.43)^2)";
  const narrow = await runRing({ ...keys, a, end: 0.1, sampling: { interpolate: true } });
  expect(narrow.values.windows.solved).toBe(48);
  expect(narrow.notes.join()).toContain("could not be interpolated");
});

test("the flux study shows that smoother kernels start later and fall faster, and the ε² terms of a slow medium", async () => {
  const bySize = await runRing({ cells: 8, resolution: 16, differences: { againstSize: true } });
  // By symmetry f₂ vanishes, also on the grid, so it shows the kernel's error alone.
  const [plain, rough, smooth] = ["Plain mean", "p = 3, q = 3", "p = 19, q = 19"].map(
    (name) => curveOf(bySize, "flux-2", name).y,
  );
  expect(smooth[2]).toBeGreaterThan(10 * rough[2]);
  expect(smooth.at(-1)).toBeLessThan(rough.at(-1) / 100);
  expect(rough.at(-1)).toBeLessThan(plain.at(-1) / 100);
  expect(Math.max(...curveOf(bySize, "flux-3", "Plain mean").y.slice(-3))).toBeGreaterThan(1);

  const byPeriod = await runRing({ a: A2, cells: 4, differences: { at: 0.3, againstPeriod: true } });
  expectClose(curveOf(byPeriod, "flux-period", "|f₂|").y[4], 0.0596, 0.05);
  expectClose(curveOf(byPeriod, "flux-period", "|f₁ − Ā|").y[4], 0.0121, 0.05);
});

test("a cubic flux that has not settled is named as the cause of too fine a grid", async () => {
  const keys = { a: A2, cells: 40, resolution: 16, differences: { p: 3, eta: 30 } };
  expect((await refusal(runRing(keys))).message).toMatch(/cubic flux has not settled/);
});
