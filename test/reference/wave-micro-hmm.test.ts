// The wave micro model of Arjmand and Stohrer (2016) against closed forms and independent computations.
import { describe, expect, test } from "vitest";
import { kernelCoefficients } from "../../src/micro/filtered/kernel.ts";
import { diagonal, expectClose, formula, randomNumbers, run, tensorOf } from "../support.ts";
import { expectWithinFactor } from "./resonance-cases.ts";
import { centred, kernel, modellingEnvelope, windowTensors } from "./wave-cases.ts";

test("kernels", () => {
  for (const [p, q, expected] of [
    [1, 1, [0.9375]],
    [3, 5, [2.35656738281, -13.3538818359]],
    [3, 7, [2.64295578003, -18.5006904602]],
    [3, 9, [2.90124464035, -24.1770386696]],
    [5, 5, [3.1298160553, -39.6443367004, 83.2531070709]],
  ]) {
    kernelCoefficients(p, q).forEach((coefficient, j) => expectClose(coefficient, expected[j], 1e-9));
    expect(kernelCoefficients(p, q)).toHaveLength(expected.length);
  }
});

describe("B1, the modelling error", () => {
  async function expectEnvelopes(keys, p, q, expected) {
    for (const [index, value] of expected.entries()) {
      const computed = await modellingEnvelope(keys, p, q, 2 ** (index + 1));
      expect(computed).toBeGreaterThanOrEqual(Math.min(value / 3, value - 1e-13));
      expect(computed).toBeLessThanOrEqual(Math.max(3 * value, value + 1e-13));
    }
  }

  test.each([
    [1, 1, [9.46e-5, 1.2e-5, 1.53e-6, 1.94e-7, 2.45e-8]],
    [3, 3, [8.62e-5, 1.64e-6, 5.36e-8, 1.69e-9, 5.3e-11]],
    [3, 5, [1.91e-5, 1.08e-7, 1.01e-9, 8.18e-12, 6.42e-14]],
    [3, 7, [0.000384, 1.7e-8, 3.07e-11, 6.48e-14, 0.0]],
  ])("model-error-1d, p = %i, q = %i", (p, q, expected) =>
    expectEnvelopes({ dimension: 1, micro: centred("1.1 + 0.5*sin(2*pi*y1)"), resolution: 40 }, p, q, expected),
  );

  test.each([
    [1, 1, [0.00267, 0.000371, 4.9e-5, 6.3e-6, 8.13e-7]],
    [3, 3, [0.0091, 0.000222, 6.72e-6, 2.23e-7, 7.05e-9]],
    [3, 5, [0.00485, 7.95e-5, 5.36e-7, 4.22e-9, 3.41e-11]],
    [3, 7, [0.0254, 3.14e-5, 6.96e-8, 1.3e-10, 2.71e-13]],
  ])("model-error-1d-shifted, p = %i, q = %i", (p, q, expected) =>
    expectEnvelopes({ dimension: 1, micro: centred("1.1 + 0.5*cos(2*pi*y1)"), resolution: 40 }, p, q, expected),
  );

  // Its two larger windows are in the long run.
  test.each([
    [3, 5, [1.92e-5, 1.16e-7]],
    [3, 7, [0.000455, 1.86e-8]],
  ])("model-error-2d, p = %i, q = %i", (p, q, expected) =>
    expectEnvelopes(
      { micro: centred("(1.1 + 0.5*sin(2*pi*y1)) * (1.1 + 0.5*sin(2*pi*y2))"), resolution: 16 },
      p,
      q,
      expected,
    ),
  );

  test.each([1, 3])("point-1d, degree %i", (degree) => {
    const [tensor] = windowTensors(
      { dimension: 1, micro: formula("sqrt(2) + cos(2*pi*y1)"), resolution: 32 },
      { size: 7, method: kernel(3, 5, { L: 3, T: 2.5, degree }) },
    );
    expect(Math.abs(tensor[0][0] - 0.999713)).toBeLessThan(0.0061);
  });

  test("point-2d", () => {
    const micro = formula("(1.1 + 0.5*cos(2*pi*y1)) * (1.1 + 0.5*sin(2*pi*y2))");
    const [tensor] = windowTensors({ micro, resolution: 32 }, { size: 4.5, method: kernel(3, 3, { L: 2, T: 1.5 }) });
    expectClose(tensor, diagonal(1.27256, 1.41294), 0.0031 / 1.41294);
  });
});

test("macro-1d", async () => {
  const distanceFor = async (sampling) => {
    const macro = {
      mesh: { kind: "box", size: [1], cells: [64] },
      source: "pi^2*sin(pi*x1)",
      boundary: [{ on: "all", value: 0 }],
    };
    const keys = {
      dimension: 1,
      micro: centred("sqrt(2) + sin(2*pi*y1)"),
      resolution: 64,
      epsilon: 1e-3,
      tolerance: 1e-10,
    };
    return (await run("hmm", { ...keys, sampling, macro, compare: { homogenized: true, tensor: 1 } })).values.comparison
      .homogenized.absoluteL2;
  };
  const etas = [2.25, 3.25, 4.25, 6.25, 8.25, 12.25];
  const sizeFor = (eta) => Math.ceil(64 * (eta + 6 * Math.sqrt(2.5))) / 32;
  const wave = await Promise.all(
    etas.map((eta) => distanceFor({ size: sizeFor(eta), method: kernel(3, 5, { L: 2 * eta, T: 12 }) })),
  );
  const elliptic = await Promise.all(
    etas.map((eta) => distanceFor({ size: sizeFor(eta), method: { kind: "dirichlet" } })),
  );
  expectWithinFactor(wave, [0.000169, 3.74e-6, 2.63e-7, 6.85e-8, 1.27e-8, 9.43e-10], 3);
  expectWithinFactor(elliptic, [0.00021, 0.000194, 0.00018, 0.000157, 0.000139, 0.000113], 3);
});

describe("B3, an elliptic problem in 2D", () => {
  const a = "(41/40 + 9/40*sin(2*pi*y1)) * (5/4 + 3/4*sin(2*pi*y2))";
  const macro = {
    mesh: { kind: "box", size: [1, 1], cells: [10, 10] },
    source: "10*exp(-10*((x1-0.5)^2 + (x2-0.5)^2))",
    boundary: [{ on: "all", value: 0 }],
  };

  test.each([
    [8, "gauss", 0.00712],
    [10, "gauss", 0.00454],
    [16, "gauss", 0.0018],
    [64, "gauss", 0.000113],
    [16, "centre", 3.66e-7],
  ])("elliptic-2d, %i elements per period, %s points", async (resolution, points, expected) => {
    const sampling = { method: kernel(3, 9, { eta: 2.6 }) };
    const compare = { homogenized: true, tensor: diagonal(5 / 4, 41 / 40) };
    const { values } = await run("hmm", {
      micro: formula(a, { points }),
      resolution,
      epsilon: 0.01,
      sampling,
      macro,
      compare,
    });
    expectClose(values.comparison.homogenized.H1, expected, 0.3);
  });

  test("elliptic-2d-centre", async () => {
    const { values } = await run("hmm", { micro: formula(diagonal(5 / 4, 41 / 40)), macro, probes: [[0.5, 0.5]] });
    expectClose(values.probes, [0.36846], 1e-3);
  });
});

describe("B4, heat in a quasi-periodic medium", () => {
  const across = "1.1 + 0.5*(sin(2*pi*sqrt(2)*y2) + sin(2*pi*y2))";
  const micro = formula(`(1.1 + 0.5*sin(2*pi*y1)) * (${across})`, { aperiodic: true });

  test("heat-a0", async () => {
    // The factors separate, and √2 is irrational, so the two sines of the second average as on a torus.
    const cell = await tensorOf({ dimension: 1, micro: centred("1.1 + 0.5*sin(2*pi*y1)"), resolution: 64 });
    const { values } = await run("cell", {
      micro: centred("1.1 + 0.5*(sin(2*pi*y1) + sin(2*pi*y2))"),
      resolution: 128,
    });
    expectClose([cell[0][0] * values.bounds.voigt[0][0], 1.1 * values.bounds.reuss[0][0]], [1.077775, 0.8185727], 1e-6);
  });

  test.each([
    [1.25, 3.6, 10, 60, [1.14, 1.07], [0.318, 0.38]],
    [5, 14.25, 8, 12, [1.08, 0.823], [5.89e-5, 0.0469]],
  ])("heat-scatter, η = %d ε", (eta, delta, resolution, count, means, deviations) => {
    const next = randomNumbers(4);
    const centres = Array.from({ length: count }, () => [40 * next(), 40 * next()]);
    const tensors = windowTensors(
      { micro: { ...micro, points: "centre" }, resolution },
      { size: 2 * delta, method: kernel(5, 5, { L: 2 * eta }) },
      centres,
    );
    [0, 1].forEach((i) => {
      const mean = tensors.reduce((total, tensor) => total + tensor[i][i], 0) / count;
      const deviation = Math.hypot(...tensors.map((tensor) => tensor[i][i] - mean)) / Math.sqrt(count);
      // The means are given to three digits.
      expect(Math.abs(mean - means[i])).toBeLessThan(0.5 * deviations[i] + 0.005);
      expectWithinFactor(deviation, deviations[i], 2);
    });
  });
});

describe("B5, waves in 1D", () => {
  const micro = formula("1 + (sin(pi*x1) + sin(2*pi*y1/(1 - 0.5*cos(4*x1))))/4", { aperiodic: true });
  const homogenized = "sqrt((1 + sin(pi*x1)/4)^2 - 1/16)";
  const sampling = { frozen: false, size: 44.5, method: kernel(3, 5, { L: 20 }) };
  const macroUntil = (end, cells) => ({
    mesh: { kind: "box", origin: [-1], size: [2], cells: [cells] },
    element: "P3",
    boundary: [{ on: "left", periodic: "right" }],
    time: { scheme: "leapfrog", initial: "exp(-100*x1^2)", step: 0.001, end },
  });

  test("wave-coefficient", () => {
    const centres = Array.from({ length: 81 }, (_, k) => [k / 40 - 1]);
    const tensors = windowTensors({ dimension: 1, micro, resolution: 40, epsilon: 1e-3 }, sampling, centres);
    const gaps = centres
      .map(([x], k) => Math.abs(tensors[k][0][0] - Math.sqrt((1 + Math.sin(Math.PI * x) / 4) ** 2 - 1 / 16)))
      .toSorted((p, q) => p - q);
    expect(gaps[40]).toBeLessThan(1e-4);
    expect(gaps[80]).toBeLessThan(2 * 0.00254);
  });

  test.each([
    [
      0.6,
      [
        [-0.533, 0.5341],
        [0.6435, 0.4801],
      ],
    ],
    [
      1.2,
      [
        [-0.758, 0.5159],
        [0.9215, 0.4999],
      ],
    ],
    [
      1.8,
      [
        [-0.2445, 0.5256],
        [0.2715, 0.4801],
      ],
    ],
  ])("wave-macro, t = %d, with cubic elements on both scales", async (end, peaks) => {
    const cubic = { ...sampling, method: { ...sampling.method, degree: 3 } };
    const keys = {
      dimension: 1,
      micro,
      resolution: 10,
      epsilon: 1e-3,
      sampling: cubic,
      macro: macroUntil(end, 40),
      cut: { from: [-1], to: [1] },
    };
    const { x, y } = (await run("hmm", keys)).series.find(({ name }) => name === "Macro u");
    for (const [position, height] of peaks) {
      const near = y.map((value, k) => (Math.abs(x[k] - position) < 0.1 ? value : 0));
      expect(Math.abs(x[near.indexOf(Math.max(...near))] - position)).toBeLessThan(0.005);
      expect(Math.abs(Math.max(...near) - height)).toBeLessThan(0.01);
    }
  });

  test.each([
    [0.6, 0.00744],
    [1.2, 0.00301],
    [1.8, 0.00411],
  ])("wave-dns, t = %d", async (end, expected) => {
    const compare = { homogenized: true, tensor: homogenized, resolved: true, elements: 20 };
    const { values } = await run("hmm", {
      dimension: 1,
      micro,
      resolution: 20,
      epsilon: 1 / 200,
      sampling,
      macro: macroUntil(end, 80),
      compare,
    });
    expectWithinFactor(values.comparison.resolved.homogenizedL2, expected, 2);
  });
});
