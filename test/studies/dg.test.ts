import { describe, expect, test } from "vitest";
import { EXPORT_KINDS } from "../../src/io/export/catalogue.ts";
import { exportCase } from "../../src/io/export/export.ts";
import { storedKeys, storedResultOf } from "../../src/io/stored/stored-result.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { HELD, layers, plain, square } from "../reference/dg-hmm-cases.ts";
import { expectClose, expectRefusal, formula, run } from "../support.ts";

const solve = async (keys) => (await run("hmm", keys)).values;
const SIDES = [{ on: ["left", "right"], value: 0 }];
const bar = (cells, rest = {}) => ({
  mesh: square(cells),
  element: "P1",
  solver: "dg",
  source: 1,
  boundary: SIDES,
  ...rest,
});
const PARABOLA = { value: "x1*(1-x1)/(2*sqrt(3))", gradient: ["(1-2*x1)/(2*sqrt(3))", 0] };

test("a probe on a jump reads the mean of the two sides", async () => {
  const probes = [-1e-6, 0, 1e-6].map((step) => [0.25 + step, 0.1]);
  const [left, on, right] = (await solve(plain(1, bar(4, { dg: { safety: 0.3 } }), { probes }))).probes;
  expect(Math.abs(left - right)).toBeGreaterThan(1e-4);
  expect(on).toBeCloseTo((left + right) / 2, 6);
});

test("the budget finds the macro error of a locally refined mesh", async () => {
  const refine = [
    [
      [0, 0],
      [0.5, 0],
      [0.5, 0.5],
      [0, 0.5],
    ],
  ];
  const keys = { ...layers(1), macro: bar(4, { dg: { refine } }), exact: PARABOLA, compare: { split: true } };
  const { comparison, errors } = await solve(keys);
  expectClose(comparison.split.macro, errors.L2, 0.15);
  expect(comparison.split.modelling).toBeLessThan(1e-9);
});

describe("on layers of period 1/4", () => {
  // With f = 0 and u(1) = 1, the flux is √3 throughout.
  const boundary = [
    { on: "left", value: 0 },
    { on: "right", value: 1 },
  ];
  const mesh = { kind: "box", size: [1, 0.25], cells: [4, 1] };
  const keys = {
    micro: formula("2+cos(2*pi*y1)"),
    resolution: 32,
    epsilon: 0.25,
    macro: bar(1, { mesh, source: 0, boundary }),
  };

  test("single-scale DG that resolves them finds the harmonic mean, and the oscillation in H¹", async () => {
    const { resolved } = (await solve({ ...keys, compare: { resolved: true, elements: 16 } })).comparison;
    expect(resolved.unknowns).toBe(64 * 16 * 6);
    expectClose(resolved.energy ** 2, Math.sqrt(3) / 4, 0.002);
    // The mean of (√3/a)² is 2/√3.
    expectClose(resolved.H1, Math.sqrt(1 - Math.sqrt(3) / 2), 0.02);
  });

  test("the recovered fine scale has the oscillating gradient, which the macro solution lacks", async () => {
    const exact = { gradient: ["sqrt(3)/(2+cos(2*pi*y1))", 0], oscillating: true };
    const { values, series } = await run("hmm", { ...keys, exact, cut: { from: [0, 0.1], to: [1, 0.1] } });
    expect(values.errors.H1).toBeGreaterThan(0.35);
    expect(values.errors.reconstructed.H1).toBeLessThan(0.04);
    const { x, y } = series.find(({ name }) => name === "Macro u");
    expectClose(y, x, 1e-10);
  });
});

test.each([{ kind: "neumann" }, { kind: "oversampled" }, { kind: "parabolic" }, { kind: "modified", form: "flux" }])(
  "the windows of %o serve as they do under continuous elements",
  async (method) => {
    const keys = {
      micro: formula("2+sin(2*pi*(y1+y2))"),
      resolution: 4,
      sampling: { size: 2.5, method, aligned: true },
    };
    const energyBy = async (solver) =>
      (await solve({ ...keys, macro: bar(3, { solver, element: "P2", dg: { safety: 1e5 } }) })).energy;
    expectClose(await energyBy("dg"), await energyBy("continuous"), 1e-6);
  },
);

test.each(["reduced-basis", "nonconforming"])(
  "the %s model serves it, and gives the layers' harmonic mean",
  async (model) => {
    const boundary = [
      { on: "left", value: 0 },
      { on: "right", value: 1 },
    ];
    const macro = bar(2, { element: "P2", source: 0, boundary, dg: { refine: ["x1 < x2"] } });
    const { energy } = await solve({
      micro: formula("(1+x2)*(2+cos(2*pi*y1))"),
      resolution: 16,
      sampling: { model, aligned: true },
      macro,
    });
    expectClose(energy ** 2, 1.5 * Math.sqrt(3), 0.005);
  },
);

test("a laminate of laminates serves it, with the tensor diag(31/22, 22/13)", async () => {
  const laminate = (normal) => ({ kind: "generated", pattern: "laminate", normal });
  const cell = { micro: laminate([1]), phases: [{ a: 1 }, { a: 10 }], resolution: 2 };
  const { energy } = await solve({
    micro: laminate([0, 1]),
    phases: [{ a: 1 }, { a: 10, cell }],
    resolution: 4,
    sampling: { aligned: true },
    macro: bar(2, { source: 0, boundary: [{ on: "all", value: "x1 + 2*x2" }], dg: { refine: ["x1 < x2"] } }),
  });
  expectClose(energy ** 2, 31 / 22 + (4 * 22) / 13, 1e-6);
});

test("a sweep of the penalty names it, and says which points are unstable", async () => {
  const vary = { path: "macro.dg.penalty", values: [2, 1e4, 1e5], outputs: ["dg.jump"] };
  const macro = bar(4, { boundary: HELD, dg: { penalty: 10 } });
  const { label, curves, problems } = (await solve(plain(1, macro, { vary }))).vary;
  expect(label).toBe("DG penalty");
  expect(problems).toEqual([{ value: 2, message: expect.stringMatching(/too small.*2\.965/) }]);
  expectClose(curves[0].values[1] / curves[0].values[2], 10, 0.002);
});

test("a convergence study finds the orders, and refuses a degree that the method lacks", async () => {
  const keys = { ...layers(1), macro: bar(4), exact: PARABOLA };
  const { values, orderMap } = await run("hmm", { ...keys, convergence: { macro: [2, 4, 8], reference: "exact" } });
  const { convergence } = values;
  // Without patches, the flux converges as the gradient does.
  expect(orderMap.expected).toBe(1);
  expectClose(orderMap.orders.toSorted()[orderMap.orders.length >> 1], 1, 0.1);
  expectClose([convergence.curves[0].fits.L2.slope, convergence.curves[0].fits.H1.slope], [2, 1], 0.04);
  await expectRefusal(solve({ ...keys, convergence: { macroDegrees: [4] } }), /up to degree 3/);
});

test.each([
  [{ macro: bar(2, { element: "Q1" }) }, /triangles only/],
  [{ macro: bar(2, { element: undefined }) }, /triangles only/],
  [{ macro: bar(2, { element: "P4" }) }, /up to degree 3/],
  [{ macro: bar(2, { time: { end: 1 } }) }, /steady/],
  [{ macro: bar(2), physics: "elasticity" }, /for conduction/],
  [{ macro: bar(2), dimension: 1 }, /2D and 3D/],
  [{ macro: bar(2), routes: {} }, /routes/],
  [{ macro: bar(2), recovery: true }, /Patch recovery/],
  [{ macro: bar(2, { dg: { refine: ["1"] } }), dimension: 3 }, /Only triangles can be split/],
])("what it cannot do is refused with the reason, case %#", (keys, reason) =>
  expectRefusal(solve({ micro: formula(1), ...keys }), reason),
);

test("the values and arrows can be stored, and the exports hold every element with its own nodes", async () => {
  const keys = plain(
    1,
    bar(2, { boundary: HELD, element: "P2", regions: { top: "x2 > 0.5" }, dg: { refine: ["x1 < x2"] } }),
  );
  const whole = await run("hmm", keys);
  const document = parseCase({ version: 1, study: "hmm", ...keys });
  const { result } = storedResultOf(storedKeys(document, whole, { release: "1", shards: 1, seconds: 0 }), document);
  expect(result.values.dg).toEqual(whole.values.dg);
  expect(result.structure.fields).toEqual(whole.structure.fields);
  const written = async (format) => {
    const kind = EXPORT_KINDS.find((own) => own.of === "structure" && own.format === format);
    return (await exportCase({ document, kind, load: 0 })).content;
  };
  expect(await written("vtu")).toContain('NumberOfPoints="120" NumberOfCells="20"');
  const table = await written("csv-cells");
  expect(table).toMatch(/jump.*outflow.*balance/);
  expect(table.match(/"region"/g)).toHaveLength(1);
});
