import { describe, expect, test } from "vitest";
import { expectClose, formula, run } from "../support.ts";
import { expectWithin, MODEL, onTheRing, PERIODIC, solved, SQUARE, waveOf, windowOf } from "./wave-fe-hmm-cases.ts";

const KERNEL = { kind: "wave-kernel", p: 5, q: 5, eta: 2, degree: 3 };

describe("in a constant medium, plain finite elements are equalled by", () => {
  const keys = {
    cells: 16,
    micro: formula(2),
    resolution: 4,
    time: { end: 0.3, step: 0.005 },
    probes: [[0.3], [0.45]],
  };
  test.each([
    ["FE-HMM", { method: "plain" }, {}],
    ["FE-HMM-L", {}, {}],
    ["FE-HMM-L with Dirichlet windows", {}, { size: 1.5, method: { kind: "dirichlet" } }],
    ["flux averaging", { method: "plain" }, { method: { ...KERNEL, form: "flux" } }],
    ["hyperbolic FE-HMM-L", {}, { method: KERNEL }],
    ["cubic coupling", { method: "cubic" }, { method: { ...KERNEL, p: 9, q: 9, eta: 4 } }],
  ])("%s", async (_, wave, sampling) => {
    const plain = await run("hmm", onTheRing({ ...keys, macro: { solver: undefined } }));
    const { values } = await run("hmm", onTheRing({ ...keys, wave, sampling }));
    expectClose(values.probes, plain.values.probes, 1e-7);
    expectClose(values.wave.window.tensor, 2, 1e-9);
    expect(Math.abs(values.wave.window.m?.[0][0] ?? 0)).toBeLessThan(1e-20);
  });
});

test("a_K lies between the means, Dirichlet's above the periodic one, and m is symmetric and semidefinite", async () => {
  const micro = formula("exp(sin(2*pi*y1) * cos(2*pi*y2) + sin(2*pi*(y1 + y2)))");
  const [periodic, dirichlet] = await Promise.all(
    ["periodic", "dirichlet"].map((kind) =>
      windowOf({ dimension: 2, micro, resolution: 16, macro: SQUARE, sampling: { aligned: true, method: { kind } } }),
    ),
  );
  // The logarithm is odd, so 1/a has the mean of a.
  let mean = 0;
  for (let at = 0; at < 32 * 32; at++) {
    const [s, t] = [at % 32, at >> 5].map((step) => (Math.PI * step) / 16);
    mean += Math.exp(Math.sin(s) * Math.cos(t) + Math.sin(s + t)) / 32 ** 2;
  }
  for (const angle of [0, 0.5, 1, 1.5, 2, 2.5]) {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    const along = (t) => t[0][0] * c * c + 2 * t[0][1] * c * s + t[1][1] * s * s;
    expect(along(periodic.tensor)).toBeGreaterThan(1 / mean);
    expect(along(dirichlet.tensor)).toBeGreaterThan(along(periodic.tensor));
    expect(along(dirichlet.tensor)).toBeLessThan(mean);
    expect(along(periodic.m)).toBeGreaterThan(0);
  }
  for (const { tensor, m } of [periodic, dirichlet]) expect([tensor[0][1], m[0][1]]).toEqual([tensor[1][0], m[1][0]]);
});

test("periodic windows of whole periods do not depend on their size or place", async () => {
  for (const [size, epsilon] of [
    [1, 0.0213],
    [2, 0.0171],
    [5, 0.013],
  ]) {
    const { tensor, m } = await windowOf({ resolution: 40, epsilon, sampling: { size } });
    expectClose(tensor, 1, 1e-8);
    expectClose(m, 9.0963265e-3, 1e-7);
  }
});

test("c + d sin 2πy gives √(c² − d²), and any 1D window the harmonic mean over it", async () => {
  expectClose((await windowOf({ a: "3 + 2*sin(2*pi*y1)", resolution: 40 })).tensor, Math.sqrt(5), 1e-8);
  let inverse = 0;
  for (let at = 0; at < 20_000; at++)
    inverse += 1 / (Math.SQRT2 + Math.sin((2 * Math.PI * 1.3 * (at + 0.5)) / 20_000)) / 20_000;
  for (const kind of ["periodic", "dirichlet"]) {
    const { tensor } = await windowOf({ resolution: 40, sampling: { size: 1.3, aligned: true, method: { kind } } });
    expectClose(tensor, 1 / inverse, 1e-8);
  }
});

test("the correction leaves the mass of a constant alone: a uniform push accelerates as without it", async () => {
  const keys = { cells: 8, epsilon: 0.3, macro: { source: 3 }, time: { initial: 0, end: 1 }, probes: [[0.2]] };
  expectClose((await waveOf(onTheRing({ ...keys, a: "2 + x1 + sin(2*pi*y1)/2", resolution: 4 }))).probes, 1.5, 1e-11);
});

describe.each([2, 4])("at order %i", (order) => {
  test.each([
    ["FE-HMM", { method: "plain", mass: "lumped" }],
    ["FE-HMM-L", {}],
  ])("%s keeps its discrete energy", async (_, wave) => {
    const macro = { boundary: [{ on: "left", value: 0.1 }] };
    const time = { initial: "0.1 + exp(-30*x1^2)", velocity: "sin(3*x1)", end: 5 };
    const { values } = await run(
      "hmm",
      onTheRing({ cells: 24, epsilon: 0.1, resolution: 4, wave: { ...wave, order }, macro, time }),
    );
    expect(values.time.energyDrift).toBeLessThan(1e-11);
    expect(values.wave.energy).toBeGreaterThan(1);
  });
});

test("one Fourier mode under FE-HMM-L has ω² = a⁰k²/(1 + ε²mk²)", async () => {
  const [k, epsilon, end] = [4 * Math.PI, 0.25, 1.1];
  const time = { initial: "cos(4*pi*x1)", end, step: 0.002 };
  const { probes } = await waveOf(onTheRing({ cells: 64, epsilon, wave: { order: 4 }, time, probes: [[0]] }));
  expectWithin(probes, [Math.cos((k * end) / Math.sqrt(1 + epsilon ** 2 * 9.0963265e-3 * k * k))], 1e-5);
});

test("a 2D run that does not depend on x₂ equals the 1D run", async () => {
  const common = {
    epsilon: 1 / 20,
    micro: formula(MODEL),
    sampling: { aligned: true },
    time: { end: 0.5, step: 0.005 },
  };
  const [line] = await solved(onTheRing({ ...common, cells: 100, degree: 1, resolution: 20 }));
  const mesh = { kind: "box", origin: [-1, 0], size: [2, 0.25], cells: [100, 2] };
  const [plane] = await solved(
    onTheRing({ ...common, dimension: 2, resolution: [20, 2], macro: { mesh, element: "Q1", boundary: PERIODIC } }),
  );
  expectClose([...plane.u], [...line.u, ...line.u, ...line.u], 1e-7);
});
