import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { storedKeys, storedResultOf } from "../../src/io/stored/stored-result.ts";
import { fitOf } from "../../src/studies/converge/fit.ts";
import { sheetOf } from "../../src/studies/converge/sheet.ts";
import { Memo } from "../../src/studies/memo.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { mergeShares, runShard } from "../../src/studies/sharding.ts";
import { serialPool } from "../../src/studies/study.ts";
import { converge, quasi1d } from "../reference/convergence-cases.ts";
import { disc, expectClose, expectRefusal, formula, image, run, SEEDED } from "../support.ts";

const SIZES = [1, 1 / 2, 1 / 4, 1 / 8, 1 / 16, 1 / 32, 1 / 64, 1 / 128];
const stepsOf = (errorAt, sizes = SIZES, finest = 0) =>
  sizes.map((size) => ({ size, error: errorAt(size), nearness: finest / size }));

function expectOrders(fits, orders, tolerance = 0.1) {
  for (const [measure, order] of Object.entries(orders)) {
    expect(fits[measure].expected).toBe(order);
    expect(Math.abs(fits[measure].slope - order), `${measure}: ${fits[measure].slope}`).toBeLessThan(tolerance);
  }
}

/** −u″ = sin πx in a plain or layered material, held at both ends along x. */
function sine(dimension, cells, a = 1, effective = 1) {
  const flat = Array(dimension - 1).fill(0);
  return {
    dimension,
    micro: formula(a),
    resolution: 4,
    sampling: { aligned: true },
    macro: {
      mesh: { kind: "box", size: Array(dimension).fill(1), cells: [cells, ...flat.map(() => cells)] },
      source: "sin(pi*x1)",
      boundary: [{ on: ["left", "right"], value: 0 }],
    },
    exact: { value: `sin(pi*x1)/(pi^2*${effective})`, gradient: [`cos(pi*x1)/(pi*${effective})`, ...flat] },
  };
}

describe("the fit", () => {
  test("is not misled by a reference that is only twice as fine", () => {
    fc.assert(
      fc.property(fc.double({ min: 0.8, max: 8, noNaN: true }), fc.constantFrom(1, 2), (order, power) => {
        const errorAt = (size) => (size ** (power * order) - 8 ** -(power * order)) ** (1 / power);
        const fit = fitOf(stepsOf(errorAt, SIZES.slice(0, 3), 1 / 8), { expected: order, power, floored: false });
        expect(fit.slope).toBeCloseTo(order, 5);
        expect(fit.uncorrected).toBeGreaterThanOrEqual(fit.slope);
      }),
      SEEDED,
    );
  });

  test("finds no order in errors that hardly fall, though their distance from the reference does", () => {
    const steps = stepsOf((size) => size ** 0.1 - 8 ** -0.1, SIZES.slice(0, 3), 1 / 8);
    expect(fitOf(steps, { expected: 2, power: 1, floored: false })).toEqual({ expected: 2, limit: "reference" });
  });

  test.each([1, -1])("keeps a plateau out, whether it adds to the error or cancels it (%i)", (sign) => {
    const fit = fitOf(
      stepsOf((size) => Math.abs(size ** 2 + sign * 0.002)),
      { expected: 2, power: 1, floored: true },
    );
    expect(fit).toMatchObject({ limit: "plateau", fitted: [0, 3] });
    expectClose(fit.plateau, 0.002, 0.05);
    expect(Math.abs(fit.slope - 2)).toBeLessThan(0.07);
  });

  test("gives no slope to errors that only swing about one height", () => {
    const swinging = (...errors) => errors.map((error, k) => ({ size: 2 ** -k, error, nearness: 0 }));
    const rules = { expected: 4, power: 1, floored: true };
    expect(fitOf(swinging(9e-5, 15e-5, 11e-5), rules)).toEqual({ expected: 4, limit: "plateau", plateau: 11e-5 });
    expect(fitOf(swinging(1e-3, 9e-3, 2e-3), rules)).toEqual({ expected: 4, limit: "unsteady" });
  });

  test("does not take a low order for a plateau, nor rounding for an order", () => {
    const rules = { expected: 2, power: 1, floored: true };
    expect(fitOf(stepsOf(Math.sqrt), rules)).toEqual({ expected: 2, slope: expect.closeTo(0.5, 9), fitted: [0, 7] });
    const rounding = stepsOf((size) => 1e-15 / size);
    expect(fitOf(rounding, rules)).toEqual({ expected: 2, limit: "rounding" });
  });
});

describe("a part", () => {
  test("has the errors of the interpolant of a parabola, against the exact and a finer solution", async () => {
    const keys = { ...quasi1d(4, 4), micro: formula("sqrt(3)") };
    const [exact] = (await converge("hmm", keys, { reference: "exact" })).curves;
    const [finer] = (await converge("hmm", keys, {})).curves;
    exact.levels.forEach(({ H, errors }, k) => {
      expectClose([errors.L2 / H, errors.H1, errors.energy], [H, H, H], 1e-9);
      // Nested spaces are orthogonal in energy.
      expectClose(finer.levels[k].errors.energy, Math.sqrt((H ** 2 - 32 ** -2) / (1 - 32 ** -2)), 1e-9);
    });
    expectOrders(finer.fits, { L2: 2, H1: 1, energy: 1 }, 0.05);
  });

  test.each([
    [1, "P1", [1, 2, 3, 4]],
    [2, "P1", [1, 2]],
    [2, "Q1", [2, 3]],
    [3, "Q1", [1]],
  ])("in %iD has orders p + 1 and p for %s raised to %j", async (dimension, element, macroDegrees) => {
    const keys = sine(dimension, 4);
    const settings = { macro: [1, 2], macroDegrees, reference: "exact" };
    const { curves } = await converge("hmm", { ...keys, macro: { ...keys.macro, element } }, settings);
    macroDegrees.forEach((p, k) => expectOrders(curves[k].fits, { L2: p + 1, H1: p, energy: p }));
  });

  test("levels off for each fixed micro mesh, at that mesh's error in the tensor, and says why", async () => {
    const keys = sine(1, 4, "2+cos(2*pi*y1)", "sqrt(3)");
    const settings = { macro: [1, 2, 4, 8, 16, 32, 64], micro: [1, 2], strategies: true, reference: "exact" };
    const { curves, verdicts } = await converge("hmm", keys, settings);
    // Four elements have the means 2 ± 0.636 by the two-point rule, and their harmonic mean is the tensor.
    const swing = (Math.cos((Math.PI / 4) * (1 - 3 ** -0.5)) + Math.cos((Math.PI / 4) * (1 + 3 ** -0.5))) / 2;
    expectClose(curves[0].fits.L2.plateau, 1 - Math.sqrt(3) / (2 - swing ** 2 / 2), 1e-2);
    expect(curves[1].fits.L2.limit).toBe("plateau");
    expectOrders(curves[2].fits, { L2: 2, H1: 1 });
    expectOrders(curves[3].fits, { H1: 1 });
    expect(verdicts.L2[0]).toMatch(
      /Micro 4 \(at 0.037\) and Micro 8 .* levels off.* the micro mesh, which this curve holds/,
    );
  });

  test("holds the other mesh fixed in its reference, unless the curves differ in it", async () => {
    const keys = sine(1, 4, "2+cos(2*pi*y1)");
    const referenceOf = async (settings) => (await converge("hmm", keys, settings)).reference;
    expect(await referenceOf({})).toMatchObject({ macro: 8, micro: 1 });
    expect(await referenceOf({ against: "h", finer: 4 })).toMatchObject({ macro: 1, micro: 16 });
    expect(await referenceOf({ macro: [1, 2], micro: [1, 2] })).toMatchObject({ macro: 4, micro: 4 });
  });

  test("converges on a drawing with a hole, whose meshes are not nested", async () => {
    const shapes = [
      { type: "circle", name: "rim", center: [0, 0], radius: 1 },
      { type: "circle", name: "bore", role: "cut", center: [0, 0], radius: 0.5 },
    ];
    const boundary = [
      { on: "rim", value: 0 },
      { on: "bore", value: 1 },
    ];
    const gradient = ["x1", "x2"].map((x) => `${x}/((x1^2+x2^2)*log(0.5))`);
    const keys = {
      micro: formula(1),
      resolution: 1,
      macro: { mesh: { kind: "drawing", shapes, size: 0.1 }, boundary },
      exact: { value: "log(hypot(x1,x2))/log(0.5)", gradient },
    };
    const [exact] = (await converge("hmm", keys, { macro: [1, 1.5], reference: "exact" })).curves;
    const { curves, result } = await converge("hmm", keys, { macro: [1, 1.5], finer: 3 });
    expect(result.warnings).toEqual([]);
    exact.levels.forEach(({ errors }, k) => expectClose(curves[0].levels[k].errors.H1, errors.H1, 0.1));
  });

  test("is compared at the end of a run in time", async () => {
    const keys = sine(1, 8);
    const time = { initial: "sin(pi*x1)", end: 0.1, step: 0.001, scheme: "crank-nicolson" };
    const exact = { value: "exp(-pi^2*t)*sin(pi*x1)" };
    const { curves, measures } = await converge(
      "hmm",
      { ...keys, exact, macro: { ...keys.macro, source: 0, time } },
      { reference: "exact" },
    );
    expect(measures).toEqual(["L2"]);
    expectOrders(curves[0].fits, { L2: 2 });
  });

  test("comes no nearer to a resolved solution than its oscillation", async () => {
    const keys = { ...sine(1, 8, "2+cos(2*pi*y1)"), resolution: 64, epsilon: 1 / 32, compare: { elements: 64 } };
    const { curves, verdicts } = await converge("hmm", keys, { macro: [1, 2, 4, 8], reference: "resolved" });
    // The true gradient is √3/a times the homogenized one, and the mean of 3/a² is 2/√3.
    expectClose(curves[0].fits.H1.plateau, Math.sqrt(1 - Math.sqrt(3) / 2), 0.05);
    expect(verdicts.H1[0]).toMatch(/oscillation of the resolved solution/);
  });
});

describe("a cell", () => {
  const smooth = { micro: formula("2+sin(2*pi*y1)*cos(2*pi*y2)"), resolution: 8 };

  test.each(["periodic", "dirichlet", "neumann"])(
    "has the full orders if it is smooth, under %s coupling",
    async (coupling) => {
      const { curves, localOrder } = await converge("cell", { ...smooth, coupling }, {});
      expectOrders(curves[0].fits, { L2: 2, H1: 1, energy: 1, tensor: 2 }, 0.15);
      expect(Math.abs(localOrder.median - 2)).toBeLessThan(0.2);
    },
  );

  test("errs in the tensor by the square of its error in energy, also with voids", async () => {
    const keys = {
      physics: "elasticity",
      micro: image("0000", "0120", "0100", "0000"),
      phases: [{ E: 1 }, { E: 9 }, { void: true }],
    };
    const { curves, reference } = await converge("cell", keys, { micro: [1, 2] });
    const trace = (tensor) => tensor[0][0] + tensor[1][1] + tensor[2][2];
    for (const { errors, tensor } of curves[0].levels)
      expectClose(errors.energy ** 2, trace(tensor) / trace(reference.tensor) - 1, 1e-5);
  });

  test("of fitted, curved elements has the orders of their degree", async () => {
    const keys = { micro: { ...disc(0.3), element: "P2" }, phases: [{ a: 1 }, { a: 10 }], resolution: 8 };
    expectOrders((await converge("cell", keys, { micro: [1, 2] })).curves[0].fits, { L2: 3, H1: 2 }, 0.6);
  });

  test("that its mesh solves exactly has no slope and no map", async () => {
    const { curves, localOrder, verdicts } = await converge(
      "cell",
      { micro: image("01", "01"), phases: [{ a: 1 }, { a: 9 }] },
      {},
    );
    expect(Object.values(curves[0].fits).map(({ slope }) => slope)).toEqual(
      Object.values(curves[0].fits).map(() => undefined),
    );
    expect(localOrder).toBeUndefined();
    expect(verdicts.tensor[0]).toMatch(/rounding/);
  });
});

describe("as a run", () => {
  const document = parseCase({
    version: 1,
    study: "hmm",
    ...quasi1d(2, 4),
    convergence: { micro: [1, 2], macro: [1, 2, 4] },
  });

  test("it keeps the case's own values, works beside a sweep, and keeps timings out of the values", async () => {
    const { values, measured } = await runCase({ ...document, vary: { path: "macro.source", values: [1, 2] } });
    expect(values.energy).toBe((await run("hmm", quasi1d(2, 4))).values.energy);
    expect(values.vary.values).toEqual([1, 2]);
    expect(values.convergence).toEqual((await runCase(document)).values.convergence);
    expect(measured.convergence.seconds.map(({ length }) => length)).toEqual([3, 3]);
  });

  test("it gives the same from shards, and that opens again", async () => {
    const shares = [await runShard(document, { index: 1, count: 2 }), await runShard(document, { index: 2, count: 2 })];
    let curves;
    const merged = await mergeShares(document, shares, { onCurve: (found) => (curves = found) });
    expect(merged.values).toEqual((await runCase(document)).values);
    const file = JSON.parse(JSON.stringify(storedKeys(document, curves, { release: "1.0.0", shards: 2, seconds: 1 })));
    expect(storedResultOf(file, document).result.values).toEqual(curves.values);
    const sheet = sheetOf(curves);
    expect(sheet).toHaveLength(1 + 2 * (3 + 3) + 1);
    expect(sheet[1][sheet[0].indexOf("Error in L²")]).toBe(curves.values.convergence.curves[0].levels[0].errors.L2);
  });

  test("it solves only the levels that are new", async () => {
    const counts = [];
    const pool = {
      threads: 1,
      run: (batch) => (batch.shardable?.of === "convergence" && counts.push(batch.jobs.length), serialPool.run(batch)),
    };
    const options = { pool, memo: new Memo(0), focus: { strain: [], curve: true } };
    await runCase(document, options);
    await runCase({ ...document, convergence: { ...document.convergence, macro: [1, 2, 3, 4] } }, options);
    expect(counts).toEqual([6, 2]);
  });

  test("it can be declined at its forecast, and cancelled", async () => {
    const focus = { strain: [], curve: true };
    const decline = () => {
      throw new Error("Too dear.");
    };
    await expect(runCase(document, { focus, onForecast: decline })).rejects.toThrow(/^Too dear/);
    const controller = new AbortController();
    await expect(
      runCase(document, { focus, signal: controller.signal, onProgress: () => controller.abort() }),
    ).rejects.toThrow(/abort/);
  });

  const given = { kind: "explicit", nodes: [[0], [1]], cells: [[0, 1]] };
  test.each([
    ["cell", {}, { macro: [1, 2] }, /no macro mesh/],
    ["cell", {}, { reference: "exact" }, /Give the true "tensor"/],
    ["cell", {}, { tensor: [[1, 0]] }, /1 rows of 1/],
    ["cell", {}, { micro: [1, 1.01] }, /at least two different meshes/],
    ["hmm", { exact: undefined }, { reference: "exact" }, /no "exact" solution/],
    ["hmm", {}, { against: "h", strategies: true }, /drawn against H/],
    ["hmm", {}, { macro: [1, 100_000] }, /The reference has no answer\. .* past the limit/],
    ["hmm", { micro: { kind: "random" } }, { against: "h" }, /drawn anew/],
    ["hmm", { macro: { mesh: given } }, { macro: [0.5, 1] }, /finer, but not coarser/],
  ])("%s %j with %j is refused", async (study, keys, settings, message) => {
    const { macro, exact, sampling, ...cell } = sine(1, 4);
    await expectRefusal(
      converge(study, { ...cell, ...(study === "hmm" && { macro, exact, sampling }), ...keys }, settings),
      message,
    );
  });
});

test("recovery gives each material its own stress where they meet, and the flux its sign", async () => {
  const macro = {
    mesh: { kind: "box", size: [1, 1], cells: [4, 4] },
    regions: { upper: "x2 > 0.5" },
    boundary: [{ on: ["left", "right"], value: "x1" }],
  };
  const probes = [
    [0.5, 0.49],
    [0.5, 0.51],
  ];
  const keys = { micro: formula(2), resolution: 1, macro, materials: [{ in: "upper", plain: { a: 7 } }], probes };
  const { values, structure } = await run("hmm", { ...keys, recovery: true });
  expectClose(values.recovery.probes.flat(), [-2, 0, -7, 0], 1e-10);
  const { values: flux, on } = structure.fields.find(({ id }) => id === "recovered-flux1");
  expect(on).toBe("nodes");
  expect([...flux]).toEqual([...Array(10).fill(-2), ...Array(15).fill(-7)]);
});
