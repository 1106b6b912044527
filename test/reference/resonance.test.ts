// The correctors of Paganoni (2020) against closed forms and independent computations.
import { describe, expect, test } from "vitest";
import { exactConductivity } from "../../src/micro/medium/random-field.ts";
import { diagonal, expectClose, formula, tensorOf } from "../support.ts";
import { envelopeAt, expectWithinFactor, LAYERS, PRODUCT, RATIO, SINE, spans, STEP, sweep } from "./resonance-cases.ts";

const greatestGap = (actual, expected) =>
  Math.max(...[expected].flat(2).map((value, at) => Math.abs([actual].flat(2)[at] - value)));

describe("the unit cell", () => {
  test("cell-ratio", async () => {
    const expected = [
      [2.75678, -0.00244302],
      [-0.00244302, 3.42485],
    ];
    expect(greatestGap(await tensorOf({ ...RATIO, resolution: 32 }), expected)).toBeLessThan(1e-2);
    expect(greatestGap(await tensorOf({ ...RATIO, resolution: 64 }), expected)).toBeLessThan(3e-3);
  });

  test("cell-closed-forms", async () => {
    const [sine, step, product, layers] = await Promise.all(
      [SINE, STEP, PRODUCT, LAYERS].map((keys) => tensorOf({ ...keys, resolution: 32, tolerance: 1e-13 })),
    );
    expectClose(sine, [[0.5]], 1e-3);
    expectClose(step, [[1.5]], 1e-13);
    expectClose(product, diagonal(3.877899, 3.877899), 1e-3);
    expectClose(layers, diagonal(1 / 3, 0.375), 1e-13);
  });

  test("lambda0", async () => {
    for (const [keys, expected] of [
      [SINE, 19.29],
      [STEP, 55.7],
      [PRODUCT, 125.5],
      [RATIO, 71.02],
      [LAYERS, 12.76],
    ]) {
      const { scales } = await sweep({ ...keys, resolution: 32, sizes: [1], methods: [{ kind: "parabolic" }] });
      expectClose(scales.lambda0, expected, 0.02);
    }
  });
});

/** Every estimator at one L, T and q, under the names of the tables below. */
function methodsAt(L, T, q) {
  return {
    dirichlet: { kind: "dirichlet" },
    periodic: { kind: "periodic" },
    neumann: { kind: "neumann" },
    "oversampled q=0": { kind: "oversampled", L, q: 0 },
    "oversampled filtered": { kind: "oversampled", L, q },
    "filtered problem": { kind: "filtered", q },
    "regularised k=1": { kind: "regularised", L, T, q },
    "regularised k=2": { kind: "regularised", L, T, q, k: 2 },
    "regularised k=3": { kind: "regularised", L, T, q, k: 3 },
    parabolic: { kind: "parabolic", L, T, q },
    "parabolic stopped at T/5": { kind: "parabolic", L, T: T / 5, q },
    "modified flux": { kind: "modified", L, T, q },
    "modified energy": { kind: "modified", L, T, q, form: "energy" },
  };
}

describe("single boxes", () => {
  async function expectPoints(medium, R, methods, table) {
    const { estimates } = await sweep({
      ...medium,
      resolution: 32,
      sizes: [R],
      methods: table.map(([name]) => methods[name]),
    });
    table.forEach(([name, expected, tolerance], index) =>
      expect(greatestGap(estimates[index].tensor, expected), name).toBeLessThanOrEqual(tolerance),
    );
  }

  test("point-step1d", () =>
    expectPoints(STEP, 3.25, methodsAt(1.5, 0.02, 2), [
      ["dirichlet", 1.44444, 2e-5],
      ["periodic", 1.44444, 2e-5],
      ["neumann", 1.44444, 2e-5],
      ["oversampled q=0", 1.44444, 2e-5],
      ["oversampled filtered", 1.44444, 2e-5],
      ["filtered problem", 1.51202, 2e-5],
      ["regularised k=1", 1.53811, 0.00092],
      ["regularised k=2", 1.40285, 0.00014],
      ["parabolic", 1.67675, 0.034],
      ["parabolic stopped at T/5", 1.86398, 0.034],
      ["modified flux", 1.61626, 0.00099],
      ["modified energy", 1.45187, 0.00052],
    ]));

  test("point-product", () =>
    expectPoints(PRODUCT, 2.25, methodsAt(1.5, 0.01, 2), [
      ["dirichlet", [3.99289, -0.0131562, -0.0131562, 3.99289], 0.0026],
      ["periodic", [3.9134, 0.0, 0.0, 3.9134], 0.0029],
      ["neumann", [3.84597, -0.0101224, -0.0101224, 3.84597], 0.0032],
      ["oversampled q=0", [3.92026, -0.00286338, -0.00286338, 3.92026], 0.0027],
      ["oversampled filtered", [3.91688, -0.00763024, -0.00763024, 3.91688], 0.0028],
      ["filtered problem", [3.80498, -0.00219148, -0.00219148, 3.80498], 0.0029],
      ["regularised k=1", [3.96617, 0.00305585, 0.00305585, 3.96617], 0.0028],
      ["regularised k=2", [3.92565, -0.00440947, -0.00440947, 3.92565], 0.0028],
      ["parabolic", [3.89821, -0.0148179, -0.0148179, 3.89821], 0.0081],
      ["parabolic stopped at T/5", [4.14528, -0.00762212, -0.00762212, 4.14528], 0.0049],
      ["modified flux", [3.98801, 0.00215466, 0.00215466, 3.98801], 0.0029],
      ["modified energy", [3.90863, 0.00419286, 0.00419286, 3.90863], 0.003],
    ]));

  test("point-ratio", () =>
    expectPoints(RATIO, 2.5, methodsAt(1.75, 0.01, 1), [
      ["dirichlet", [2.50082, 0.0160284, 0.0160284, 3.02455], 0.0082],
      ["periodic", [2.38961, -0.00183584, -0.00183584, 2.93604], 0.008],
      ["neumann", [2.24568, 0.0139036, 0.0139036, 2.63247], 0.0073],
      ["oversampled q=0", [2.79313, -0.00719773, -0.0104988, 3.50614], 0.0099],
      ["oversampled filtered", [2.78084, -0.00154607, -0.003371, 3.49108], 0.01],
      ["filtered problem", [2.64626, -0.00607807, -0.00607807, 3.1773], 0.01],
      ["regularised k=1", [3.11661, -0.0458939, -0.0458939, 3.69646], 0.012],
      ["regularised k=2", [2.78221, -0.00329672, -0.00329672, 3.47065], 0.011],
      ["parabolic", [3.20287, -0.0668936, -0.0668936, 3.85437], 0.061],
      ["parabolic stopped at T/5", [3.83357, -0.106831, -0.106831, 4.14849], 0.053],
      ["modified flux", [3.26722, -0.0750088, -0.0751977, 3.80154], 0.013],
      ["modified energy", [2.94115, -0.0310808, -0.0310808, 3.59563], 0.012],
    ]));

  test("discrete-ratio", async () => {
    const table = {
      dirichlet: 2.68479843,
      "oversampled filtered": 2.7332597,
      "regularised k=1": 2.886975,
      "regularised k=2": 2.78722662,
      parabolic: 2.79597555,
      "modified flux": 2.89248338,
    };
    const methods = Object.keys(table).map((name) => methodsAt(4.25, 0.02, 3)[name]);
    const { reference, estimates } = await sweep({ ...RATIO, resolution: 16, sizes: [6.5], methods, split: true });
    const { truncation, averaging, boundary } = estimates[4].parts;
    const computed = [reference, ...estimates.map(({ tensor }) => tensor), truncation, averaging, boundary].map(
      (tensor) => tensor[0][0],
    );
    expect(
      greatestGap(computed, [2.78594517, ...Object.values(table), 0.0149460924, -0.00491619257, 4.87460298e-7]),
    ).toBeLessThan(1e-6);
  });
});

describe("the role of T", () => {
  /** Estimate less reference on the periodic unit cell, without a filter. */
  async function biases(resolution, methods) {
    const onCell = methods.map((method) => ({ ...method, box: "periodic", L: 1, q: 0 }));
    const { estimates, reference } = await sweep({
      ...SINE,
      resolution,
      tolerance: 1e-10,
      sizes: [1],
      methods: onCell,
    });
    return estimates.map(({ tensor }) => tensor[0][0] - reference[0][0]);
  }

  test.each(
    Object.entries({
      "regularised k=1": [0.006669, 0.002335, 0.0007082, 0.0001965],
      "regularised k=2": [0.0002262, 2.413e-5, 2.034e-6, 1.491e-7],
      "regularised k=3": [2.361e-6, 6.997e-8, 1.558e-9, 2.935e-11],
      "modified flux": [0.007462, 0.0008305, 1.03e-5, 1.582e-9],
      parabolic: [0.0008305, 1.03e-5, 1.614e-9, 9.803e-11],
    }),
  )("bias-vs-T, %s", async (name, expected) => {
    const computed = await biases(
      256,
      [0.1, 0.2, 0.4, 0.8].map((T) => methodsAt(1, T, 0)[name]),
    );
    expected.forEach((bias, index) =>
      expect(Math.abs(computed[index] - bias)).toBeLessThanOrEqual(Math.max(0.05 * bias, 1e-9)),
    );
  });

  test("dyadic", async () => {
    const computed = await biases(
      32,
      [0, 1, 2].map((k) => ({ kind: "dyadic", k })),
    );
    [1.29e-4, 6.382e-8, 8.142e-12].forEach((bias, k) =>
      expect(Math.abs(computed[k] - bias)).toBeLessThanOrEqual(Math.max(0.05 * bias, 1e-12)),
    );
  });

  test("long-time", async () => {
    const values = await sweep({
      ...SINE,
      resolution: 32,
      sizes: spans(3, 6, 12, 24),
      methods: [{ kind: "parabolic", T: 100 }],
    });
    expectWithinFactor(
      [3, 6, 12, 24].map((start) => envelopeAt(values, 0, start)),
      [3.7e-3, 8.41e-4, 2.02e-4, 3.61e-5],
      2,
    );
  });
});

describe("envelopes", () => {
  const METHODS = {
    ...Object.fromEntries(["dirichlet", "periodic", "neumann"].map((kind) => [kind, { kind }])),
    ...Object.fromEntries(
      ["oversampled", "parabolic", "modified", "wave"].flatMap((kind) =>
        [0, 1, 3, 5].map((q) => [`${kind} q=${q}`, { kind, q }]),
      ),
    ),
    "filtered problem q=3": { kind: "filtered", q: 3 },
    "regularised k=1": { kind: "regularised", q: 5 },
    "regularised k=2": { kind: "regularised", q: 5, k: 2 },
  };

  /** Each E(4), E(8) and E(14) within a factor 2, and the fitted slope within 0.7. */
  async function expectEnvelopes(medium, resolution, table) {
    const d = medium.dimension ?? 2;
    const named = {
      ...METHODS,
      "modified q=5, T of Theorem 5.1": { kind: "modified", q: 5, T: `sqrt(${d}) * (R-L) / (2*pi*sqrt(alpha*beta))` },
      "modified q=5, T printed in 5.4": { kind: "modified", q: 5, T: `pi / (2*sqrt(${d})) * sqrt(alpha/beta) * (R-L)` },
    };
    const values = await sweep({
      ...medium,
      resolution,
      sizes: spans(4, 8, 14),
      methods: Object.keys(table).map((name) => named[name]),
    });
    Object.entries(table).forEach(([name, expected], method) => {
      expectWithinFactor(
        [4, 8, 14].map((start) => envelopeAt(values, method, start)),
        expected,
        2,
        name,
      );
      const slope = Math.log(expected[2] / expected[1]) / Math.log(14 / 8);
      expect(Math.abs(values.curves[method].slope - slope), name).toBeLessThan(0.7);
    });
  }

  test("sweep-step1d", () =>
    expectEnvelopes(STEP, 32, {
      dirichlet: [0.0882, 0.0455, 0.0263],
      "oversampled q=0": [0.0882, 0.0455, 0.0263],
      "oversampled q=5": [0.0882, 0.0455, 0.0263],
      "parabolic q=1": [0.0401, 0.0114, 0.00411],
      "parabolic q=3": [0.0243, 0.00116, 0.000137],
      "parabolic q=5": [0.0312, 0.000397, 1.49e-5],
      "modified q=1": [0.00966, 0.000854, 6.08e-5],
      "modified q=3": [0.00385, 0.00014, 4.79e-6],
      "modified q=5": [0.00239, 4.38e-5, 7.37e-7],
      "modified q=5, T of Theorem 5.1": [0.00722, 0.000424, 1.86e-5],
      "modified q=5, T printed in 5.4": [0.0865, 0.0373, 0.0142],
      periodic: [0.0882, 0.0455, 0.0263],
      neumann: [0.0882, 0.0455, 0.0263],
      "filtered problem q=3": [0.00363, 0.000244, 2.65e-5],
      "regularised k=1": [0.0322, 0.00581, 0.00106],
      "regularised k=2": [0.0203, 0.00225, 0.000228],
      "wave q=5": [0.152, 0.000487, 3.16e-5],
    }));

  test("sweep-ratio", () =>
    expectEnvelopes(RATIO, 8, {
      dirichlet: [0.552, 0.306, 0.183],
      "oversampled q=0": [0.456, 0.235, 0.134],
      "oversampled q=5": [0.139, 0.0655, 0.04],
      "parabolic q=1": [0.253, 0.0558, 0.0187],
      "parabolic q=3": [0.221, 0.00905, 0.000576],
      "parabolic q=5": [0.103, 0.00913, 0.000305],
      "modified q=1": [0.115, 0.0303, 0.00961],
      "modified q=3": [0.152, 0.00852, 0.000426],
      "modified q=5": [0.0687, 0.00851, 0.000293],
      "modified q=5, T of Theorem 5.1": [0.0755, 0.00357, 0.000333],
      "modified q=5, T printed in 5.4": [0.108, 0.0249, 0.0055],
      periodic: [0.381, 0.209, 0.125],
      neumann: [0.576, 0.312, 0.184],
      "filtered problem q=3": [0.128, 0.0306, 0.0099],
      "regularised k=1": [0.0522, 0.0102, 0.00323],
      "regularised k=2": [0.0325, 0.00307, 0.000425],
      "wave q=5": [2.68, 1.62, 0.156],
    }));

  test("sweep-product", () =>
    expectEnvelopes(PRODUCT, 8, {
      dirichlet: [0.0851, 0.0432, 0.0247],
      "oversampled q=0": [0.0238, 0.0137, 0.00815],
      "oversampled q=5": [0.0269, 0.0131, 0.0073],
      "parabolic q=1": [0.0143, 0.00133, 0.000477],
      "parabolic q=3": [0.0146, 0.000422, 6.05e-6],
      "parabolic q=5": [0.0145, 0.000389, 1.7e-6],
      "modified q=1": [0.0177, 0.000793, 8.92e-5],
      "modified q=3": [0.016, 0.000444, 3.31e-6],
      "modified q=5": [0.0154, 0.000413, 2.14e-6],
      "modified q=5, T of Theorem 5.1": [0.0103, 0.00128, 0.00012],
      "modified q=5, T printed in 5.4": [0.0274, 0.0125, 0.00527],
      periodic: [0.0279, 0.0143, 0.00828],
      neumann: [0.0814, 0.0423, 0.0245],
      "filtered problem q=3": [0.0382, 0.00978, 0.00322],
      "regularised k=1": [0.0184, 0.00399, 0.00108],
      "regularised k=2": [0.0097, 0.001, 0.000123],
      "wave q=5": [0.209, 0.00295, 6.17e-5],
    }));

  test("sweep-layers", () =>
    expectEnvelopes(LAYERS, 8, {
      dirichlet: [0.00415, 0.00186, 0.000992],
      "oversampled q=0": [0.000812, 0.000172, 5.77e-5],
      "oversampled q=5": [0.000658, 0.000167, 5.46e-5],
      "parabolic q=1": [0.000583, 0.000119, 4.26e-5],
      "parabolic q=3": [0.000223, 4.56e-6, 4.14e-7],
      "parabolic q=5": [0.000216, 9.48e-7, 1.09e-8],
      "modified q=1": [0.000534, 3.5e-5, 2.65e-6],
      "modified q=3": [0.000372, 8.22e-6, 2.75e-7],
      "modified q=5": [0.000312, 3.87e-6, 5.45e-8],
    }));

  test("sweep-quasi", async () => {
    const a = [
      ["4 + cos(2*pi*(y1+y2)) + cos(2*pi*sqrt(2)*(y1+y2))", 0],
      [0, "6 + sin(2*pi*y1)^2 + sin(2*pi*sqrt(2)*y2)^2"],
    ];
    const methods = [{ kind: "modified", q: 5, T: "0.04*(R-L)" }, { kind: "dirichlet" }];
    const keys = { micro: formula(a, { aperiodic: true }), resolution: 8, methods };
    const reference = (await sweep({ ...keys, sizes: [24], reference: 1 })).estimates[0].tensor;
    const errorsOf = ({ estimates }) => estimates.map(({ error }) => error);
    const expected = [
      0.0285, 0.00786, 0.00107, 0.000208, 2.31e-5, 2.01e-5, 0.0133, 0.00465, 0.00702, 0.00515, 0.00241, 0.00297,
    ];
    const sizes = [4, 6, 8, 10, 12, 16];
    expectWithinFactor(errorsOf(await sweep({ ...keys, sizes, reference })), expected, 2);
    expectWithinFactor(errorsOf(await sweep({ ...keys, sizes })), expected, 2, "against the lab's own reference");
  });
});

describe("random media", () => {
  const logit = { kind: "random", law: "logit", covariance: "matern", low: 1, high: 2, variance: 1 };
  const checkerboard = { kind: "random", law: "checkerboard", low: 1, high: 4 };

  test("random-a0", () => {
    const lognormal = { law: "lognormal", variance: 1 };
    expectClose(
      [exactConductivity(logit, 1), exactConductivity(lognormal, 1), exactConductivity(lognormal, 2)],
      [1.470415, 0.6065307, 1],
      5e-7,
    );
  });

  /** Half the trace, in 2D, of the modified energy estimate less the periodic one, on one periodic box. */
  async function systematicErrors(keys, R, times) {
    const methods = [
      { kind: "periodic" },
      ...times.map((T) => ({ kind: "modified", box: "periodic", L: "R", q: 0, T })),
    ];
    const { estimates } = await sweep({ ...keys, sizes: [R], methods, reference: 1 });
    const [periodic, ...others] = estimates.map(
      ({ tensor }) => tensor.reduce((trace, row, i) => trace + row[i], 0) / tensor.length,
    );
    return others.map((value) => value - periodic);
  }

  test("random-systematic-1d", async () => {
    const computed = await systematicErrors({ dimension: 1, micro: logit, resolution: 4 }, 16384, [1, 4, 16, 64]);
    [0.0103, 0.0055, 0.0028, 0.0014].forEach((expected, index) => expectClose(computed[index], expected, 0.3));
    expect(Math.abs(Math.log(computed[3] / computed[0]) / Math.log(64) + 0.5)).toBeLessThan(0.15);
  });

  test("random-systematic-2d", async () => {
    const computed = await systematicErrors({ micro: checkerboard, resolution: 2 }, 128, [0.5, 1, 2, 4, 8]);
    [0.023, 0.0116, 0.00588, 0.00304, 0.00158].forEach((expected, index) =>
      expectClose(computed[index], expected, 0.35),
    );
    expect(Math.abs(Math.log(computed[4] / computed[0]) / Math.log(16) + 1)).toBeLessThan(0.15);
  });

  test("random-mc-1d", async () => {
    const methods = [{ kind: "periodic" }, { kind: "modified", box: "periodic", q: 0 }];
    const { estimates } = await sweep({
      dimension: 1,
      micro: logit,
      resolution: 4,
      sizes: [12, 48, 192],
      samples: 400,
      methods,
    });
    [0.00531, 0.00151, 0.000391, 0.0188, 0.00645, 0.00231].forEach((bias, index) =>
      expectClose(estimates[index].error, bias, 0.4),
    );
    [0.0883, 0.047, 0.024, 0.101, 0.052, 0.027].forEach((rms, index) => expectClose(estimates[index].rms, rms, 0.2));
  });

  test("random-boundary-2d", async () => {
    const methods = [
      { kind: "modified", form: "flux", L: 4, T: 0.5 },
      { kind: "oversampled", L: 4 },
    ];
    const { estimates } = await sweep({
      micro: checkerboard,
      resolution: 4,
      sizes: [6, 8, 10, 12, 16, 32],
      methods,
      reference: 2,
    });
    const [modified, oversampled] = [estimates.slice(0, 6), estimates.slice(6)].map((own) =>
      own
        .slice(0, 5)
        .map(({ tensor }) => Math.hypot(...tensor.flat().map((entry, at) => entry - own[5].tensor.flat()[at]))),
    );
    expectWithinFactor(modified, [0.082, 0.021, 0.008, 0.00065, 7.3e-6], 10);
    expectWithinFactor(oversampled, [0.28, 0.16, 0.13, 0.066, 0.091], 10);
    expect(modified[0] / modified[4]).toBeGreaterThan(100);
  });
});
