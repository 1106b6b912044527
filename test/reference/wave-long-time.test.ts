// Engquist, Holst and Runborg (2011). The entries abar-beta and bloch-band are also in test/micro/bloch.
import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { withArena } from "../../src/kernels/heap.ts";
import { identity, inner } from "../../src/linalg/dense.ts";
import { leapfrog } from "../../src/linalg/leapfrog.ts";
import { StaggeredLine } from "../../src/linalg/staggered.ts";
import { kernelOf } from "../../src/micro/filtered/kernel.ts";
import { polynomialFlux } from "../../src/micro/wave/polynomial-flux.ts";
import { expectClose, refusal } from "../support.ts";
import { A2, BETA, boxOf, LONG_RUN, MEAN, pointOf, runRing } from "./wave-long-time-cases.ts";

const sine = (shift) => (y) => 1.1 + Math.sin(2 * Math.PI * (y + shift));
const trapezoid = (f, intervals) => sum(range(intervals).map((at) => f(-1 + (2 * at) / intervals))) * (2 / intervals);
const once = (work) => {
  let kept;
  return () => (kept ??= work());
};

describe("kernels", () => {
  test("kernel-values", () => {
    expectClose(kernelOf(9, 9)(0), 5.332769666, 1e-8);
    expectClose(kernelOf(9, 9)(0.5), 0.1217129685, 1e-8);
    expectClose(kernelOf(19, 19)(0), 10.84438301, 1e-8);
  });

  test("Table 1: the trapezoid rule converges spectrally on the factored form", () => {
    const errors = [10, 20, 40, 80, 160].map((intervals) => Math.abs(trapezoid(kernelOf(9, 9), intervals) - 1));
    [6.0572e-4, 1.5467e-7, 2.6219e-10].forEach((printed, at) => expectClose(errors[at], printed, 1e-3));
    expect(errors[3]).toBeLessThan(1e-12);
    expect(errors[4]).toBeLessThan(1e-14);
  });

  test.each([
    [3, 7],
    [9, 9],
    [19, 9],
    [19, 19],
  ])("K^{%i,%i} is even, and its moments hold to rounding", (p, q) => {
    const kernel = kernelOf(p, q);
    expect(kernel(-0.37)).toBe(kernel(0.37));
    for (const order of range(p + 1))
      expect(trapezoid((x) => kernel(x) * x ** order, 2000)).toBeCloseTo(order === 0 ? 1 : 0, 12);
  });
});

describe("the micro problem", () => {
  const printed = once(() =>
    pointOf({ epsilon: 0.01, resolution: 64, differences: { p: 9, q: 9, eta: 20, tau: 20, at: 0 } }),
  );

  test("correction-matrix", async () => {
    const { matrix } = await printed();
    expectClose(matrix[0][2], 0.04706, 1e-4);
    expectClose(matrix[1][3], 0.14118, 1e-4);
    expect(matrix.map(([first]) => first)).toEqual([1, 0, 0, 0]);
  });

  test("flux-f1", async () => {
    const { flux } = await printed();
    expectClose(flux[1], 0.4582575696, 1e-6);
    expect(flux[0]).toBe(0);
  });

  test("flux-f3", async () => {
    const { raw, flux } = await printed();
    expectClose(raw[3], 1.293944941e-5, 2e-4);
    // The paper's own grid error is 8e-6, so this tells its micro solve from the limit 6βε².
    expectClose(flux[3], 6.469733187e-6, 1e-7);
  });

  test("abar-beta: the corrector, the Bloch band and the micro flux agree", async () => {
    const { cell, band, beta } = await printed();
    expectClose(cell.mean, 0.4582575695, 1e-8);
    expectClose(cell.beta, 0.01078280318, 1e-8);
    expectClose(band.beta, BETA, 1e-6);
    expectClose(beta, BETA, 1e-5);
  });

  test("β/Ā and M₀₂/2 are the m of FE-HMM-L", async () => {
    const { mean, beta, gamma } = await pointOf({ a: "sqrt(2) + sin(2*pi*y1)", resolution: 64, differences: LONG_RUN });
    expectClose([beta / mean, gamma], [9.096326e-3, 9.096326e-3], 1e-5);
  });

  test.each([
    [5, 16, 1e-2, 1],
    [10, 16, 5e-4, 4e-3],
    [20, 16, 5e-4, 6e-4],
    [20, 32, 1e-6, 9e-5],
  ])("η = %iε on %i points has the errors %f and %f", (eta, points, ofFirst, ofThird) => {
    const { corrected } = polynomialFlux(boxOf(sine(0.3), 2.1, points, { p: 9, q: 9, eta, tau: eta }), 3);
    const errors = [corrected[1] / MEAN - 1, corrected[3] / (6 * BETA) - 1];
    expect(errors.map((error) => Number(Math.abs(error).toPrecision(1)))).toEqual([ofFirst, ofThird]);
  });

  test.each([
    ["frozen-A2-x0", 0, [1.519868415, 0.001990469452], [-0.0272, 0]],
    ["frozen-A2-x0.3", 0.3, [0.8024675582, 0.003397045039], [0.0121, -0.0596]],
  ])("%s", async (_, at, [mean, beta], [first, second]) => {
    const epsilon = 0.004;
    const found = await pointOf({ a: A2, epsilon, cells: 4, differences: { ...LONG_RUN, eta: 25, tau: 25, at } });
    expectClose(found.mean, mean, 1e-4);
    expectClose(found.beta, beta, 5e-3);
    // What sampling the medium unfrozen adds.
    expectClose((found.mean - mean) / epsilon ** 2, first, 0.05);
    expect(Math.abs(found.flux[2] / epsilon ** 2 - second)).toBeLessThan(0.05 * Math.abs(second) + 1e-5);
  });

  test("a constant medium has M = I and the flux (0, A, 0, 0)", () => {
    const { matrix, corrected } = polynomialFlux(
      boxOf(() => 2, 2, 16, { p: 3, q: 9, eta: 6, tau: 6 }),
      3,
    );
    expectClose(matrix, identity(4), 1e-11);
    expectClose(corrected, [0, 2, 0, 0], 1e-11);
  });

  test("in a periodic medium the flux depends on neither the point nor ε, and scales with the medium", async () => {
    const own = await pointOf({ differences: { at: 0.5 } });
    const moved = await pointOf({ epsilon: 0.0007, differences: { at: 0.123 } });
    const scaled = await pointOf({ a: "400*(1.1 + sin(2*pi*y1))" });
    expectClose(moved.mean, own.mean, 1e-8);
    expectClose(moved.beta, own.beta, 1e-5);
    expectClose([scaled.mean / own.mean, scaled.beta / own.beta], [400, 400], 1e-8);
  });

  test("an initial velocity does not change the flux over [−τ, τ]", () => {
    const box = boxOf(sine(0), 2.1, 16, { p: 5, q: 5, eta: 5, tau: 5 });
    const [kernel, steps] = [kernelOf(5, 5), 200];
    const x = new Float64Array(box.a.length + 1).map((_, node) => box.origin + node * box.h);
    const weights = x.subarray(1).map((at) => (box.h / 5) * kernel((at - box.h / 2) / 5));
    const halfOfFlux = (speed) =>
      withArena((arena) => {
        const line = new StaggeredLine(arena, { h: box.h, flux: [box.a], ends: ["fixed", "fixed"] });
        line.nodes(line.position).set(x);
        line.nodes(line.velocity).set(x.map((at) => speed * at * Math.exp(-at * at)));
        let flux = 0;
        leapfrog(line, 5 / steps, steps, (n) => {
          flux += (((n === 0 ? 0.5 : 1) * kernel(n / steps)) / steps) * inner(weights, line.fluxes());
        });
        return flux;
      });
    expect(Math.abs(halfOfFlux(3) - halfOfFlux(0))).toBeGreaterThan(1e-3);
    // Backwards in time is forwards with the opposite velocity.
    expectClose(halfOfFlux(3) + halfOfFlux(-3), polynomialFlux(box, 1).raw[1], 1e-4);
  });
});

describe("the macro scheme", () => {
  const paper = { epsilon: 0.03, end: 12.5, differences: LONG_RUN };

  test("example-1-macro", async () => {
    const { values, warnings } = await runRing({ ...paper, step: 1 / 160, probes: range(10).map((at) => [at / 10]) });
    const half = [0.004357699733, 0.004471414182, -0.02882336912, 0.04974654304, 0.5302056064, 0.6567836006];
    [...half, ...half.slice(1, 5).toReversed()].forEach((u, at) =>
      expect(Math.abs(values.probes[at] - u)).toBeLessThan(2e-3),
    );
    expect(values.time.steps).toBe(2000);
    expect(values.windows).toMatchObject({ total: 80, solved: 1 });
    expect(warnings).toEqual([]);
  });

  test("117 cells stay bounded, and 118 are refused, or else blow up and stop", async () => {
    const withCells = (cells, unguarded) => runRing({ ...paper, cells, step: 0.5 / cells, differences: { unguarded } });
    const stable = await withCells(117);
    expect(stable.converged).toBe(true);
    expect(stable.values.max).toBeLessThan(1);
    expectClose(stable.values.differences.stability.leastSpacing, 0.284 * 0.03, 1e-3);
    expect((await refusal(withCells(118))).message).toMatch(/^macro.mesh.cells: .* at most 117 cells/);

    const { converged, warnings, values, times, series } = await withCells(118, true);
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/blew up, and the run was stopped at t = .* grid is so fine/);
    expect(values.differences.blewUpAt).toBeLessThan(12.5);
    expect(times.at(-1)).toBe(values.differences.blewUpAt);
    expect(series[0].frames).toHaveLength(times.length);
    expect(series[0].y.every(Number.isFinite)).toBe(true);
  });

  test("ΣU is constant for data at rest, and the scheme runs back to its start", () => {
    withArena((arena) => {
      const wavy = (size) => new Float64Array(50).map((_, cell) => size * (2 + Math.sin(cell)));
      const flux = [wavy(1), wavy(1e-4), wavy(1e-5)];
      const line = new StaggeredLine(arena, { h: 0.02, flux, ends: ["periodic", "periodic"] });
      const start = new Float64Array(51).map((_, node) => Math.exp(Math.cos((2 * Math.PI * (node % 50)) / 50)));
      const [u, v] = [line.nodes(line.position), line.nodes(line.velocity)];
      u.set(start);
      leapfrog(line, 0.005, 333, () => expectClose(sum(u.subarray(1)), sum(start.subarray(1)), 1e-12));
      expect(Math.abs(u[0] - start[0])).toBeGreaterThan(0.1);
      line.accelerate();
      v.set(v.map((own, node) => -own - 0.0025 * line.nodes(line.acceleration)[node]));
      leapfrog(line, 0.005, 333, () => undefined);
      expectClose([...u], [...start], 1e-11);
    });
  });
});
