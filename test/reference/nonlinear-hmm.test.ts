import { expect, test } from "vitest";
import { expectClose, run } from "../support.ts";
import { ERRORS, expectWithin, kirchhoff, manufactured, paperErrors, richards } from "./nonlinear-cases.ts";

const cellOf = async ({ micro, resolution }, keys) => (await run("cell", { micro, resolution, ...keys })).values.tensor;

test("micro-factor: the cells' tensor is the exact one times a factor that depends on their mesh alone", async () => {
  for (const [n, factor] of [
    [4, 1.038062],
    [8, 1.008429],
    [16, 1.00213],
    [32, 1.000535],
  ]) {
    const [[k11], [, k22]] = await cellOf(manufactured(1, n), { at: [0.3, 0.6], u: 0.7, tolerance: 1e-10 });
    expectWithin([k11 / (1 + 0.3 * Math.sin(0.7 * Math.PI)), k22 / (2 + Math.atan(0.7))], [factor, factor], 1e-6);
  }
});

test.each([4, 8, 16])("test-errors: N = n = %i", async (N) => {
  const errors = await paperErrors(manufactured(N, N, { tabulate: N > 4 }));
  errors.forEach((error, k) => expectClose(error, ERRORS[N][k], 0.02));
});

test("richards-tensor: oblique layers at u = 0 and u = −2", async () => {
  const expected = [
    [0.008668338, 0.002204697, 0.005361292],
    [0.008321431, 0.002049406, 0.005247322],
  ];
  for (const [k, u] of [0, -2].entries()) {
    const [[k11, k12], [, k22]] = await cellOf(richards("(1/117.4)", 1.9, 1, 64), { u });
    expectClose([k11, k12, k22], expected[k], 0.02);
  }
});

test.each([
  ["richards", "(1/117.4)", 1.9, [-1.297281, -1.768508, -1.829644, -1.263343], 0.01],
  ["richards-strong", 1, 0.5, [-0.6698388, -1.15144, -1.192502, -0.6708249], 0.005],
])("%s: three heads and the mean", async (_id, scale, depth, expected, tolerance) => {
  const { values, converged, warnings } = await run("hmm", richards(scale, depth, 16, 64, { tabulate: true }));
  expect({ converged, warnings }).toEqual({ converged: true, warnings: [] });
  expectWithin([...values.probes, values.nonlinear.mean], expected, tolerance);
});

test("with K frozen at u = 0, the strong Richards case has −0.711 at its centre", async () => {
  const keys = richards(1, 0.5, 16, 64);
  const { values } = await run("hmm", { ...keys, micro: { ...keys.micro, a: keys.micro.a.replace("u*", "0*") } });
  expectWithin(values.probes.slice(0, 1), [-0.711], 0.002);
});

test("kirchhoff: the flux and the value in the middle", async () => {
  const { values } = await run("hmm", kirchhoff(32, 32, { tabulate: true }));
  expectClose(values.nonlinear.inflow, 4.512598, 0.003);
  expectClose(values.nonlinear.outflow, 4.512598, 0.003);
  expectClose(values.probes[0], 1.445702, 0.003);
});

test("Newton's method converges quadratically in 7 steps, and the fixed-point iteration linearly in 19", async () => {
  const { runs, other } = (await run("hmm", manufactured(16, 16, { tabulate: true, both: true }))).values.nonlinear;
  const [newton, fixedPoint] = runs.map(({ updates }) => updates);
  [2.42, 1.07, 0.624, 6.6e-2, 1.5e-3, 1.2e-6].forEach((update, k) => expectClose(newton[k], update, 0.04));
  expect(newton).toHaveLength(7);
  for (const k of [4, 5, 6]) expect(newton[k]).toBeLessThan(2 * newton[k - 1] ** 2);
  expect(fixedPoint.findIndex((update) => update < 1e-9) + 1).toBe(19);
  expect(fixedPoint[18] / fixedPoint[17]).toBeGreaterThan(0.1);
  expect(other.gap).toBeLessThan(2e-9);
});
