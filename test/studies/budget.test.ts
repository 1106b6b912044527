// The error budget of cases whose errors are known.
import { expect, test } from "vitest";
import { meshCell } from "../micro/meshes.ts";
import { diagonal, expectClose, expectRefusal, formula, run } from "../support.ts";

const held = { source: 1, boundary: [{ on: "all", value: 0 }] };
const bar = (cells) => ({ ...held, mesh: { kind: "box", size: [1], cells: [cells] } });
const budgetOf = async (keys) =>
  (await run("hmm", { epsilon: 1e-3, compare: { split: true }, ...keys })).values.comparison.split;
const layers = { dimension: 1, micro: formula("2+cos(2*pi*y1)") };

test.each([
  [/macro mesh errs most/, { macro: bar(2), resolution: 64 }],
  [/micro mesh errs most: raise the elements/, { macro: bar(64), resolution: 4 }],
  [
    /sampling errs most: a periodic window/,
    { macro: bar(64), resolution: 64, sampling: { size: 1.25, aligned: true, method: { kind: "dirichlet" } } },
  ],
])("the advice is %s", async (advice, keys) => {
  expect((await budgetOf({ ...layers, ...keys })).advice).toMatch(advice);
});

test("without a unit cell, the three errors are still those that were put in", async () => {
  const sampling = { size: 4 + 1 / 3, aligned: true, method: { kind: "dirichlet" } };
  const budget = await budgetOf({
    dimension: 1,
    micro: formula("1/(2+sin(2*pi*y1))", { aperiodic: true }),
    resolution: 48,
    sampling,
    macro: bar(8),
  });
  // The interpolation error of a parabola; and the mean of 1/a over the window, against 2.
  expectClose(budget.macro, 1 / 64, 0.15);
  expectClose(budget.modelling, 1.5 / (4 * Math.PI * sampling.size), 0.05);
  expect(budget.micro).toBeLessThan(2e-3);
  expect(budget.advice).toMatch(/widen the windows/);
});

test.each([
  [1, 2],
  [2, 3],
  [2, 4],
  [3, 4],
  [3, 8],
])("an explicit %iD part of %i-node cells has the macro error of a parabola", async (dimension, nodeCount) => {
  const { nodes, cells } = meshCell(dimension, nodeCount, 4, () => 0);
  const macro = {
    source: 1,
    mesh: { kind: "explicit", nodes, cells, regions: { all: cells.map((_, cell) => cell) } },
    boundary: [{ on: ["left", "right"], value: 0 }],
  };
  expectClose((await budgetOf({ dimension, micro: formula(1), resolution: 1, macro })).macro, 1 / 16, 0.2);
});

test("a cell that is given as a mesh has its micro error found on its subdivision", async () => {
  const micro = meshCell(2, 4, 8, (point) => point.every((x) => Math.abs(x - 0.5) < 0.25));
  const phases = [{ a: 1 }, { a: 10 }];
  const onMesh = (await run("cell", { micro, phases })).values.tensor[0][0];
  const budget = await budgetOf({
    micro,
    phases,
    macro: { ...held, mesh: { kind: "box", size: [1, 1], cells: [16, 16] } },
  });
  expectClose(budget.micro, 1 - 1.54422 / onMesh, 0.2);
  expect(budget.advice).toMatch(/bring a finer mesh/);
});

test.each(["Q2", "P2", "Q3", "P4"])("with %s, the macro error is estimated at its own order", async (element) => {
  const exact = "sin(pi*x1)*sin(pi*x2)";
  const macro = { ...held, mesh: { kind: "box", size: [1, 1], cells: [4, 4] }, element, source: `2*pi^2*${exact}` };
  const keys = { micro: formula(1), resolution: 2, macro, exact: { value: exact }, compare: { split: true } };
  const { errors, comparison } = (await run("hmm", keys)).values;
  expectClose(comparison.split.macro, errors.L2, 0.15);
});

test("with quadratic micro elements, so is the micro error", async () => {
  const micro = formula("2+cos(2*pi*y1)", { element: "Q2" });
  const keys = { dimension: 1, micro, resolution: 8, sampling: { aligned: true }, macro: { ...bar(2), element: "P2" } };
  const exact = { value: "x1*(1-x1)/(2*sqrt(3))" };
  const { errors, comparison } = (await run("hmm", { ...keys, exact, compare: { split: true } })).values;
  expectClose(comparison.split.micro, errors.L2, 0.02);
});

test.each(["Q3", "P2"])(
  "the resolved solution beside %s has linear elements, and lies within O(ε)",
  async (element) => {
    const boundary = [{ on: ["left", "right"], value: 0 }];
    const macro = { mesh: { kind: "box", size: [1, 0.5], cells: [2, 1] }, element, source: 1, boundary };
    const keys = { micro: layers.micro, resolution: 10, epsilon: 1 / 8, macro, compare: { resolved: true } };
    const { resolved } = (await run("hmm", keys)).values.comparison;
    expect(resolved.unknowns).toBe(81 * 41);
    expect(resolved.L2).toBeLessThan(1 / 16);
    expectClose(resolved.energy, Math.sqrt(1 / (24 * Math.sqrt(3))), 0.02);
  },
);

test.each(["Q1", "Q2", "Q3"])(
  "without a unit cell, the macro error of %s counts how a varies with x",
  async (element) => {
    const boundary = [
      { on: "left", value: 0 },
      { on: "right", flux: 1 },
    ];
    const { values } = await run("hmm", {
      dimension: 1,
      micro: formula("1+x1", { aperiodic: true }),
      resolution: 2,
      macro: { mesh: bar(4).mesh, element, boundary },
      exact: { value: "log(1+x1)" },
      compare: { split: true },
    });
    expectClose(values.comparison.split.macro, values.errors.L2, 0.2);
  },
);

test.each([
  ["backward-euler", "1", "exp(-pi^2*t)"],
  ["crank-nicolson", "1+10*t", "exp(-pi^2*(t+5*t^2))"],
])("the error of the steps of %s is told apart", async (scheme, a, decay) => {
  const time = { scheme, initial: "sin(pi*x1)", end: 0.1, step: 0.01 };
  const { values } = await run("hmm", {
    dimension: 1,
    micro: formula(a),
    resolution: 2,
    macro: { ...bar(6), source: 0, element: "Q4", time },
    exact: { value: `${decay}*sin(pi*x1)` },
    compare: { split: true },
  });
  expectClose(values.comparison.split.time, values.errors.L2, 0.1);
  expect(values.comparison.split.advice).toMatch(/time step errs most/);
});

test("periodic windows of whole periods are not advised to be so", async () => {
  const keys = { dimension: 1, micro: formula("2+x1+cos(2*pi*y1)"), resolution: 256, epsilon: 0.1 };
  const budget = await budgetOf({ ...keys, macro: { ...bar(16), element: "Q3" }, sampling: { frozen: false } });
  expect(budget.advice).toMatch(/freeze x/);
});

test("a given stiffness shows the micro error of an elastic laminate", async () => {
  // With ν = 0 the layers are springs in series along x, and side by side along y.
  const [series, parallel] = [Math.sqrt(3), 2];
  const laminate = (tensor) =>
    run("hmm", {
      physics: "elasticity",
      micro: { kind: "formula", E: "2+cos(2*pi*y1)", nu: 0 },
      resolution: [8, 1],
      sampling: { aligned: true },
      macro: {
        mesh: { kind: "box", size: [1, 1], cells: [1, 1] },
        boundary: [
          { on: "left", value: [0, 0] },
          { on: "right", traction: [1, 0] },
        ],
      },
      compare: { split: true, tensor },
    });
  const { max, comparison } = (await laminate(diagonal(series, parallel, series / 2))).values;
  expectClose(comparison.homogenized.max, 1 / series, 1e-12);
  expectClose(comparison.split.micro, 1 - max * series, 1e-6);
  await expectRefusal(laminate(2), /compare.tensor: .*3 rows of 3/);
});
