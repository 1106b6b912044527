// Nested materials in the studies: their cost, their balance, their convergence, and what they combine with.
import { describe, expect, test } from "vitest";
import { meshOfCase } from "../../src/studies/hmm/macro-run.ts";
import { balanced, elementsAcross } from "../../src/studies/hmm/nested/whole-case.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase, runCase } from "../../src/studies/run.ts";
import { COUPLED, laminate, nested, paperCase, square } from "../reference/multi-scale-cases.ts";
import { diagonal, expectClose, expectRefusal, formula, refusal, run } from "../support.ts";

const RANK2 = laminate([[0, 1], [1]], 2);
const hmm = (keys) => parseCase({ version: 1, study: "hmm", ...keys });

describe("a run that is too costly", () => {
  test("is refused before it starts, with a resolution that is then accepted", async () => {
    let progressed = false;
    const keys = paperCase(64, [64, 64], { reuse: false });
    const { message } = await refusal(run("hmm", keys, { onProgress: () => (progressed = true) }));
    expect(progressed).toBe(false);
    expect(message).toMatch(/level 2 solves 67,108,864 cells of 64 × 64 elements. With reuse on, it takes about/);
    const n = Number(/At most (\d+) elements per period/.exec(message)[1]);
    const onForecast = (seconds) => {
      throw new Error(`Accepted: ${seconds > 60}`);
    };
    await expect(run("hmm", paperCase(64, [n, n], { reuse: false }), { onForecast })).rejects.toThrow("Accepted: true");
  });

  test("is told to lose a scale if no mesh would do", async () => {
    const keys = nested("2", Array(16).fill(4), { reuse: false });
    await expectRefusal(run("cell", keys), /more than a million years.*Take away a scale/);
  });
});

test("a cell reports its progress through the finer cells, and can be cancelled there", async () => {
  const controller = new AbortController();
  const onProgress = ({ share }) => share > 0.1 && share < 0.2 && controller.abort();
  await expect(run("cell", nested(COUPLED, [16, 4]), { onProgress, signal: controller.signal })).rejects.toThrow(
    /abort/,
  );
});

test.each([
  ["L2", "P1", [16, 16, 4]],
  ["H1", "P1", [4, 4, 2]],
  ["L2", "P2", [64, 64, 8]],
])("balanced for %s under %s, h/ε is H to the power (ℓ + 1)/2q or ℓ/2q", (norm, element, expected) => {
  const levels = [{ element: "P1" }, { element: "Q2" }];
  const document = hmm({ micro: formula(2, { nested: levels }), macro: square(16, element) });
  const { resolution, micro } = balanced(document, norm, elementsAcross(meshOfCase(document)), Number(element[1]));
  expect([resolution, ...micro.nested.map((level) => level.resolution)]).toEqual(expected);
});

describe("the convergence study", () => {
  const bar = {
    ...nested("(2+sin(2*pi*y1))*(2+cos(2*pi*z1))", [8, 8], {}, "Q1"),
    dimension: 1,
    sampling: { aligned: true },
    macro: {
      mesh: { kind: "box", size: [1], cells: [8] },
      source: "3*pi^2*sin(pi*x1)",
      boundary: [{ on: "all", value: 0 }],
    },
    exact: { value: "sin(pi*x1)", gradient: ["pi*cos(pi*x1)"] },
  };

  test.each([1, 2])("holds level %i while the other follows H, and its strategies keep the orders", async (depth) => {
    const convergence = { macro: [1, 4, 16, 64], micro: [1, 2], depth, strategies: true, reference: "exact" };
    const { values, series } = await run("hmm", { ...bar, convergence });
    const [coarse, fine, forL2, forH1] = values.convergence.curves;
    expect(coarse.name).toBe(`Micro n${"₁₂"[depth - 1]} = 8`);
    // Two Gauss points take the mean of a over each element, and the cell the harmonic mean of those.
    const plateauOf = (n) => 1 - Math.sqrt(3) / Math.sqrt(4 - Math.cos(Math.PI / (n * Math.sqrt(3))) ** 2);
    expectClose(coarse.levels[3].errors.L2, plateauOf(8), 0.01);
    expectClose(fine.levels[3].errors.L2, plateauOf(16), 0.01);
    expect(forL2.fits.L2.slope).toBeCloseTo(2, 1);
    expect(forH1.fits.H1.slope).toBeCloseTo(1, 1);
    const cost = series.find(({ plot, name }) => plot === "convergence-L2-cells" && name === "L² strategy");
    expect(cost.x).toEqual([8, 32, 128, 512].map((n) => n + n * 2 * n));
  });

  test("refines all levels of a cell, or one alone", async () => {
    const { micro, resolution } = bar;
    const slopeOf = async (convergence) =>
      (await run("cell", { micro, resolution, dimension: 1, convergence })).values.convergence.curves[0].fits.tensor
        .slope;
    expect(await slopeOf({ micro: [2, 4, 8], tensor: [[3]] })).toBeCloseTo(2, 1);
    expect(await slopeOf({ micro: [2, 4, 8], depth: 2 })).toBeCloseTo(2, 1);
    await expectRefusal(slopeOf({ depth: 3 }), /nest 2 deep, not 3/);
  });

  test("and the estimate of a cell's error refine the finer level too", async () => {
    const { values } = await run("cell", { ...nested("2+cos(2*pi*z1)", [4, 8], {}, "Q1"), accuracy: true });
    expectClose(values.accuracy.extrapolated, diagonal(Math.sqrt(3), 2), 2e-4);
    expect(values.accuracy.guaranteed).toBeUndefined();
  });
});

describe("in a structure", () => {
  const macro = { ...square(4, "Q1"), regions: { right: "x1 > 0.5" } };
  const exact = { a: [31 / 22, 22 / 13] };
  const energyOf = async (keys) => (await run("hmm", { macro, tolerance: 1e-12, ...keys })).values.energy;
  const uniform = { micro: formula(2), resolution: 2 };

  test("a region may have a nested material, which the zoom finds", async () => {
    const keys = { ...uniform, materials: [{ in: "right", ...RANK2 }] };
    expectClose(
      await energyOf(keys),
      await energyOf({ ...uniform, materials: [{ in: "right", plain: exact }] }),
      1e-10,
    );
    const viewsAt = async (at, picks = []) =>
      (await inspectCase(hmm({ ...keys, macro }), { at, strain: [1, 0], nested: { picks } })).values.views;
    expect(await viewsAt([0.2, 0.5])).toEqual([]);
    const [first, finer] = await viewsAt([0.8, 0.5]);
    expectClose(finer.tensor, diagonal(20 / 11, 5.5), 1e-12);
    const elsewhere = await viewsAt([0.8, 0.5], [[0.5, 1 - first.picked.share[1]]]);
    expect(elsewhere.map(({ picked }) => picked.opens)).toEqual([false]);
  });

  test("any sampling method, the comparisons and time see the finer cell as its tensor", async () => {
    const given = { ...RANK2, phases: [{ a: 1 }, { a: [20 / 11, "5.5"] }] };
    for (const keys of [
      { sampling: { size: 4, method: { kind: "parabolic" } } },
      { sampling: { size: 1.5, method: { kind: "neumann" } } },
      { epsilon: 0.25, compare: { resolved: true, homogenized: true, harmonic: true, elements: 4 }, routes: {} },
      { macro: { ...macro, time: { end: 0.1, step: 0.05 } } },
    ])
      expectClose(await energyOf({ ...RANK2, ...keys }), await energyOf({ ...given, ...keys }), 1e-8);
  });

  test("the nonconforming macro element takes it too", async () => {
    const keys = { macro: { ...macro, solver: "nonconforming" } };
    const expected = await energyOf({ ...uniform, ...keys, materials: [{ in: ["base", "right"], plain: exact }] });
    expectClose(await energyOf({ ...RANK2, ...keys }), expected, 1e-9);
  });

  test("a finer cell may change in time", async () => {
    const keys = { macro: { ...macro, time: { end: 1, step: 0.25 } } };
    const changing = laminate([[0, 1], [1]], 2, {}, [{ a: "1 + t" }, { a: "10 + 10*t" }]);
    const plain = { a: ["31/22*(1 + t)", "22/13*(1 + t)"] };
    const expected = await energyOf({ ...uniform, ...keys, materials: [{ in: ["base", "right"], plain }] });
    expectClose(await energyOf({ ...changing, ...keys }), expected, 1e-10);
  });

  test.each([
    [{ macro: { ...macro, solver: "nonlinear" } }, /^macro.solver: /],
    [{ sampling: { model: "reduced-basis" } }, /^sampling.model: /],
    [{ sampling: { interpolate: true } }, /not interpolated/],
    [{ compare: { resolved: true } }, /resolved solution would need a finer cell at each/],
  ])("%j is refused with a reason", (keys, message) =>
    expectRefusal(runCase(hmm({ ...nested(COUPLED, [2, 2]), macro, ...keys })), message),
  );
});

test("the resonance study takes finer cells that are all alike, and refuses others", async () => {
  const sweep = { sizes: [2], methods: [{ kind: "periodic" }] };
  expectClose((await run("resonance", { ...RANK2, ...sweep })).values.reference, diagonal(31 / 22, 22 / 13), 1e-6);
  await expectRefusal(run("resonance", { ...nested(COUPLED, [2, 2]), ...sweep }), /Each box of the sweep would need/);
});

test("a number within a finer cell can be swept", async () => {
  const vary = { path: "phases.1.cell.phases.1.a", from: 1, to: 10, count: 2, outputs: ["tensor.0.0"] };
  const phases = [RANK2.phases[0], { ...RANK2.phases[1], a: 1 }];
  expectClose((await run("cell", { ...RANK2, phases, vary })).values.vary.curves[0].values, [1, 31 / 22], 1e-6);
});
