// The long runs of Engquist, Holst and Runborg (2011), at an ε that fits the ring.
import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { expectClose, refusal } from "../support.ts";
import { A1, A2, A3, BETA, LONG_RUN, MEAN, runRing } from "./wave-long-time-cases.ts";

function longRun(a, cells, steps, differences) {
  return runRing({
    a,
    cells,
    step: 0.5 / cells,
    end: (0.5 * steps) / cells,
    sampling: { interpolate: true },
    compare: { resolved: true, homogenized: true },
    differences: { ...LONG_RUN, effective: true, resolvedBy: "differences", ...differences },
  });
}

test.each([
  ["A₁", A1, 80, 2000, 0.325, 0.057],
  ["A₂", A2, 100, 1600, 0.344, 0.113],
  ["A₃", A3, 70, 1200, 0.305, 0.103],
])("%s: HMM stays nearer to the resolved wave than the homogenized one", async (_, a, cells, steps, far, near) => {
  const { fromResolved, multiscaleFrom } = (await longRun(a, cells, steps)).values.differences;
  expect(Math.abs(fromResolved.homogenized - far)).toBeLessThan(0.02);
  expect(Math.abs(fromResolved.multiscale - near)).toBeLessThan(0.02);
  expect(multiscaleFrom.effective).toBeLessThan(0.03);
});

test("without the correction matrix, A₁ is unstable on the paper's grid", async () => {
  expect((await refusal(longRun(A1, 80, 2000, { uncorrected: true }))).message).toMatch(/too fine.*twice too large/);
  expect((await longRun(A1, 80, 2000, { uncorrected: true, unguarded: true })).warnings[0]).toMatch(/blew up/);
});

test.each([
  ["A₂", A2, 100, 1600, 0.187],
  ["A₃", A3, 70, 1200, 0.262],
])("without the correction matrix, %s strays", async (_, a, cells, steps, distance) => {
  const { fromResolved } = (await longRun(a, cells, steps, { uncorrected: true })).values.differences;
  expect(Math.abs(fromResolved.multiscale - distance)).toBeLessThan(0.02);
});

test("at ε = 0.01 the homogenized pulse returns unchanged after 100 rounds, and the true one is a train", async () => {
  const compare = { resolved: true, homogenized: true };
  const rounds = [1, 10, 100].map((count) =>
    runRing({ epsilon: 0.01, cells: 200, end: count * 0.21 ** -0.25, compare }),
  );
  const results = await Promise.all(rounds);
  const distances = results.map(({ values }) => values.differences.fromResolved);
  const { frames } = results[2].series.find(({ name, plot }) => plot === "cut" && name === "Homogenized");
  expect(Math.max(...frames[0].map((u, at) => Math.abs(u - frames.at(-1)[at])))).toBeLessThan(0.01);
  expect(distances[0].homogenized).toBeLessThan(0.03);
  // By Parseval, from the pulse's spectrum and the phase that each mode loses, T βε²k³/(2√Ā).
  const modes = range(41).map((m) => 2 * Math.PI * (m - 20));
  const lag = (k) => Math.cos((100 * BETA * 1e-4 * k ** 3) / (2 * MEAN));
  const norm = (of) => Math.hypot(...modes.map((k) => Math.exp((-k * k) / 400) * of(k)));
  expectClose(distances[2].homogenized, norm((k) => 1 - lag(k)) / norm(lag), 0.02);
  expect(distances[2].multiscale).toBeLessThan(0.04);
});
