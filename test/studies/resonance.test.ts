import { describe, expect, test, vi } from "vitest";
import { bytesInUse } from "../../src/kernels/heap.ts";
import { frobeniusDistance } from "../../src/linalg/dense.ts";
import { LumpedSystem } from "../../src/micro/box/lumped-system.ts";
import { buildMedium } from "../../src/micro/medium/build.ts";
import { Memo } from "../../src/studies/memo.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { advise } from "../../src/studies/resonance/advisor.ts";
import { RATIO, spans } from "../reference/resonance-cases.ts";
import {
  disc,
  expectClose,
  expectRefusal,
  formula,
  imageOf,
  randomNumbers,
  refusal,
  run,
  tensorOf,
} from "../support.ts";

const classical = ["periodic", "dirichlet", "neumann"].map((kind) => ({ kind }));
const phases = [
  { a: 1, E: 1 },
  { a: 10, E: 10 },
];

test.each([
  [
    "a formula, off centre",
    { micro: formula("3+sin(2*pi*y1)+cos(2*pi*(y1+y2))"), resolution: 8, center: [0.31, 0.07] },
  ],
  [
    "an elastic drawing",
    { micro: disc(0.3, [0.4, 0.45]), phases, physics: "elasticity", resolution: 10, center: [0.31, 0.07] },
  ],
  [
    "an image of prime size",
    {
      micro: imageOf(
        7,
        5,
        (
          (next) => () =>
            next() < 0.5
        )(randomNumbers(2)),
      ),
      phases,
    },
  ],
])("periodic coupling is exact at whole sizes only, for %s", async (_, keys) => {
  const { values } = await run("resonance", {
    ...keys,
    tolerance: 1e-10,
    sizes: [1, 2, 3, 2.4],
    methods: [{ kind: "periodic" }],
  });
  expect(values.estimates.slice(0, 3).map(({ R, error }) => [R, error < 1e-8])).toEqual([
    [1, true],
    [2, true],
    [3, true],
  ]);
  expect(values.estimates[3].error).toBeGreaterThan(1e-3);
});

test("the reference is the unit cell on the same mesh, and errors are Frobenius distances to it", async () => {
  const keys = { micro: disc(0.3), phases, resolution: 12 };
  const { values } = await run("resonance", { ...keys, sizes: [1.5], methods: classical });
  const cell = await tensorOf(keys);
  expectClose(values.reference, cell, 1e-6);
  for (const { tensor, error } of values.estimates)
    expectClose(error, Math.hypot(...tensor.flat().map((entry, at) => entry - cell.flat()[at])), 1e-4);
});

test("in 1D every coupling gives the harmonic mean over the box", async () => {
  const { values } = await run("resonance", {
    dimension: 1,
    micro: formula("abs(frac(y1)-0.5) < 0.25 ? 1 : 3"),
    resolution: 32,
    sizes: [3.25],
    methods: classical,
  });
  for (const { tensor } of values.estimates) expectClose(tensor, [[3.25 / (1.75 + 1.5 / 3)]], 1e-10);
});

test("a size between whole elements is moved, and the result says so", async () => {
  const { values, notes } = await run("resonance", {
    micro: formula("2+cos(2*pi*y1)"),
    resolution: 16,
    sizes: [1.3],
    methods: classical,
  });
  expect(values.estimates[0].R).toBe(1.25);
  expect(notes.join()).toMatch(/1.3 to 1.25/);
});

const thesis = {
  ...RATIO,
  resolution: 8,
  sizes: spans(4, 6, 8, 10),
  methods: [{ kind: "dirichlet" }, { kind: "parabolic", q: 5 }, { kind: "modified", q: 5 }],
};

test("points stream in with the smallest box first, and cancelling stops between boxes", async () => {
  const controller = new AbortController();
  const seen = [];
  const onPartial = ({ values }) => seen.push(values.estimates.map(({ R }) => R)) && controller.abort();
  await expect(
    run("resonance", { ...thesis, sizes: [9, 3, 6] }, { signal: controller.signal, onPartial }),
  ).rejects.toThrow(/abort/);
  expect(seen).toEqual([[3, 3, 3]]);
});

test("a new q, L or T reuses the Lanczos bases, and gives the digits of a fresh run", async () => {
  const before = bytesInUse();
  const memo = new Memo(1e9);
  await run("resonance", thesis, { memo });
  const grow = vi.spyOn(LumpedSystem.prototype, "applyUnscaled");
  for (const change of [{ q: 2 }, { L: "0.75*R" }, { T: "0.5*T0" }]) {
    const changed = {
      ...thesis,
      methods: thesis.methods.map((method, index) => (index > 0 ? { ...method, ...change } : method)),
    };
    grow.mockClear();
    const again = await run("resonance", changed, { memo });
    expect(grow).not.toHaveBeenCalled();
    expect(again.values).toEqual((await run("resonance", changed)).values);
    expect(grow).toHaveBeenCalled();
  }
  const other = { ...thesis, center: [0.25, 0] };
  expect((await run("resonance", other, { memo })).values).toEqual((await run("resonance", other)).values);
  memo.trim(0);
  expect(bytesInUse()).toBe(before);
});

test("a sweep too large for memory is refused with a size that is not", async () => {
  const { message } = await refusal(run("resonance", { ...thesis, resolution: 64, sizes: [4, 60] }));
  const fitting = Number(/at R = 60 needs about .* GB.* up to R = ([\d.]+) would fit/.exec(message)[1]);
  const onForecast = () => {
    throw new Error("accepted");
  };
  await expect(run("resonance", { ...thesis, resolution: 64, sizes: [fitting] }, { onForecast })).rejects.toThrow(
    "accepted",
  );
  await expectRefusal(
    run("resonance", { ...thesis, resolution: 64, sizes: [fitting + 1] }, { onForecast }),
    /would fit/,
  );
});

test("the error against T is a V between truncation and boundary, and the mesh error is that of the cell", async () => {
  const { values } = await run("resonance", { ...thesis, sizes: [9], timeSweep: { method: 2, R: 9 } });
  const [first, last] = [values.againstT[0], values.againstT.at(-1)];
  expectClose([first.partErrors.truncation, last.partErrors.boundary], [first.error, last.error], 0.05);
  expect(Math.min(...values.againstT.map(({ error }) => error))).toBeLessThan(0.3 * Math.min(first.error, last.error));
  expectClose(
    values.meshError,
    frobeniusDistance(values.reference, [
      [2.75678, -0.00244],
      [-0.00244, 3.42485],
    ]),
    0.02,
  );
});

test("parameters outside the theory are computed, with a warning", async () => {
  const { warnings } = await run("resonance", {
    ...thesis,
    sizes: [6],
    methods: [
      { kind: "parabolic", L: 5, T: 0.01 },
      { kind: "modified", T: 3 },
    ],
  });
  expect(warnings).toEqual([expect.stringMatching(/margin R − L is under/), expect.stringMatching(/T exceeds/)]);
});

describe("the advisor", () => {
  const sizes = [4, 5, 6, 7, 8, 9, 10];
  const curves = [1, 4].map((rate) => ({ slope: -rate, envelope: sizes.map((R) => ({ R, error: R ** -rate })) }));
  const adviceFor = (target, units, largestSizes = [1e6, 1e6]) =>
    advise(
      { curves, estimates: [], largestSizes },
      units.map((unit) => sizes.map((R) => ({ R, seconds: unit * R * R }))),
      2,
      target,
    );

  test("takes the cheapest method that reaches the target, and says when it extrapolates", () => {
    expect(adviceFor(0.15, [1, 50])[0]).toEqual({
      method: 0,
      R: 7,
      seconds: expect.closeTo(49),
      extrapolated: false,
      fits: true,
    });
    expect(adviceFor(1e-3, [1, 50])).toMatchObject([
      { method: 1, R: 6, extrapolated: false },
      { method: 0, R: expect.closeTo(1000, -1), extrapolated: true },
    ]);
  });

  test("prefers a measured size to a guess that is only a little cheaper, and to one that cannot be solved", () => {
    // The guess is R = 20 at a cost of 400; the measured size is R = 4.
    expect(adviceFor(0.05, [1, 50])[0].method).toBe(1);
    expect(adviceFor(0.05, [1, 500])[0].method).toBe(0);
    expect(adviceFor(0.05, [1, 500], [15, 15])).toMatchObject([
      { method: 1, fits: true },
      { method: 0, fits: false },
    ]);
  });

  test("goes by single sizes where they are too far apart for an envelope, and says so", async () => {
    const result = await run("resonance", {
      dimension: 1,
      micro: formula("2+cos(2*pi*y1)"),
      resolution: 16,
      sizes: [1, 2, 3, 4],
      methods: [{ kind: "periodic" }],
      target: 1e-4,
    });
    expect(result.measured.advice).toMatchObject([{ method: 0, R: 1, extrapolated: false }]);
    expect(result.notes.join()).toContain("a quarter or a half apart");
  });
});

describe("the default L and T", () => {
  const kinds = ["regularised", "parabolic", "modified", "dyadic", "wave", "wave-kernel"];
  const methods = kinds.map((kind) => ({ kind, ...(kind === "dyadic" && { k: 0 }) }));

  test.each([1e-6, 400, 2e11])("find the harmonic mean of moduli of the size %d", async (unit) => {
    const micro = formula(`${unit}*(2+cos(2*pi*y1))`);
    const result = await run("resonance", { dimension: 1, micro, resolution: 64, sizes: [24], methods });
    expect(result.warnings).toEqual([]);
    // The arithmetic mean, which a corrector that has not moved gives, is 15% higher.
    for (const { tensor } of result.values.estimates) expectClose(tensor[0][0] / unit / Math.sqrt(3), 1, 5e-3);
  });

  test("give a random medium the same relative error in any units", async () => {
    const errorIn = async (unit) => {
      const micro = { kind: "random", law: "checkerboard", low: unit / 2, high: 2 * unit };
      const { values } = await run("resonance", {
        micro,
        resolution: 2,
        sizes: [8],
        methods: [{ kind: "modified" }],
      });
      return values.estimates[0].error / unit;
    };
    expectClose(await errorIn(1e-3), await errorIn(1), 1e-6);
  });

  test("size a wave kernel's window in the same units", async () => {
    const { values } = await run("hmm", {
      dimension: 1,
      micro: formula("2e11*(2+cos(2*pi*y1))"),
      resolution: 256,
      sampling: { method: { kind: "wave-kernel", q: 5, eta: 5 } },
      macro: { mesh: { kind: "box", size: [1], cells: [8] }, source: 2e11, boundary: [{ on: "all", value: 0 }] },
      probes: [[0.5]],
    });
    expectClose(values.probes[0], 1 / (8 * Math.sqrt(3)), 1e-4);
  });

  test.each(["parabolic", "wave"])(
    "come with a warning where a high contrast leaves the %s corrector unsettled",
    async (kind) => {
      const result = await run("resonance", {
        micro: disc(0.3),
        phases: [{ a: 1 }, { a: 1000 }],
        resolution: 8,
        sizes: [8],
        methods: [{ kind }],
      });
      expect(result.warnings.join()).toContain("far from settled");
    },
  );
});

describe("random media", () => {
  const fieldOf = (micro, dimension, sample = 0) =>
    buildMedium(
      parseCase({ version: 1, study: "cell", dimension, resolution: 4, micro: { kind: "random", ...micro } }),
      sample,
    ).values;

  test.each([
    ["gaussian", Math.exp(-0.25)],
    ["exponential", Math.exp(-0.5)],
    ["matern", (1 + Math.sqrt(3) / 2) * Math.exp(-Math.sqrt(3) / 2)],
    ["long-range", 1 / Math.sqrt(1.5)],
  ])("a %s field has its variance, and its correlation at half the length", (covariance, correlation) => {
    const logs = Array.from({ length: 150 }, (_, sample) =>
      fieldOf({ covariance, variance: 2 }, 2, sample).map(Math.log),
    );
    const moment = (lag) =>
      logs.reduce(
        (total, z) => total + z.reduce((own, value, at) => own + value * z[(at + lag) % z.length], 0) / z.length,
        0,
      ) / logs.length;
    expectClose(moment(0), 2, 0.08);
    expectClose(moment(2 * 128) / moment(0), correlation, 0.02);
  });

  test("a seed always gives the same field", () => {
    expect(
      ["lognormal", "logit", "checkerboard", "smoothed"].map((law) => fieldOf({ law, seed: 7 }, 2)[1234].toFixed(9)),
    ).toMatchInlineSnapshot(`
      [
        "0.205319844",
        "1.170344697",
        "2.000000000",
        "1.574267440",
      ]
    `);
  });

  test("Monte Carlo error bars shrink with the samples, and bias and spread make up the rms error", async () => {
    const keys = {
      micro: { kind: "random", law: "checkerboard", low: 1, high: 4, extent: 16 },
      resolution: 4,
      sizes: [8],
      methods: [{ kind: "periodic" }],
      reference: 2,
    };
    const [few, many] = await Promise.all(
      [25, 400].map(async (samples) => (await run("resonance", { ...keys, samples })).values.estimates[0]),
    );
    expectClose(few.standardError / many.standardError, 4, 0.3);
    expectClose(many.rms ** 2, many.error ** 2 + 399 * many.standardError ** 2, 1e-9);
  });

  test("no sample is lost when the thread's memo forgets in the middle of a run", async () => {
    const keys = { dimension: 1, micro: { kind: "random" }, sizes: [4], methods: [{ kind: "periodic" }], samples: 6 };
    const memo = new Memo(0);
    const forgetful = await run("resonance", keys, { memo, onProgress: () => memo.about("something else") });
    expect(forgetful.values).toEqual((await run("resonance", keys)).values);
  });

  test("the split gives a systematic part that falls with T, a boundary part and the spread", async () => {
    const methods = [0.25, 1].map((T) => ({ kind: "modified", q: 0, T }));
    const { values } = await run("resonance", {
      micro: { kind: "random", law: "checkerboard", low: 1, high: 4 },
      resolution: 2,
      sizes: [12],
      methods,
      samples: 6,
      split: true,
    });
    const [short, long] = values.estimates;
    expect(Object.keys(short.partErrors)).toEqual(["systematic", "boundary", "statistical"]);
    expect(long.parts.systematic[0][0]).toBeGreaterThan(0);
    expect(long.partErrors.systematic).toBeLessThan(0.5 * short.partErrors.systematic);
    expect(long.partErrors.boundary).toBeGreaterThan(short.partErrors.boundary);
  });
});
