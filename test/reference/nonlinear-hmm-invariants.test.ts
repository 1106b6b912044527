import { describe, expect, test } from "vitest";
import { withArena } from "../../src/kernels/heap.ts";
import { transpose } from "../../src/linalg/dense.ts";
import { QuasilinearProblem } from "../../src/macro/nonlinear/problem.ts";
import { physicsOf } from "../../src/materials/laws.ts";
import { MacroRun, meshOfCase } from "../../src/studies/hmm/macro-run.ts";
import { Materials } from "../../src/studies/hmm/materials.ts";
import { answerTo } from "../../src/studies/hmm/nonlinear/samples.ts";
import { load } from "../../src/studies/hmm/run.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { disc, expectClose, formula, randomNumbers, run } from "../support.ts";
import { expectWithin, kirchhoff, manufactured, richards, square } from "./nonlinear-cases.ts";

async function caseOf(keys, nonlinear = {}) {
  const macro = {
    mesh: square(3),
    solver: "nonlinear",
    nonlinear,
    boundary: [{ on: "left", value: 0 }],
    ...keys.macro,
  };
  const document = parseCase({ version: 1, study: "hmm", resolution: 8, tolerance: 1e-12, ...keys, macro });
  await load(document);
  return document;
}

async function windowOf(keys, u, derivative = "correctors") {
  const document = await caseOf(keys, { derivative });
  const x = [0.3123, 0.4567, 0.21].slice(0, document.dimension);
  return withArena((arena) => answerTo(new Materials(document, arena), { material: 0, x, u, eta: 1e-6 }));
}

const SMOOTH = "2 + u^2 + x1 + sin(2*pi*y1 + u)*cos(2*pi*y2)";
const SKEWED = [
  [SMOOTH, "u*(0.5 + sin(2*pi*y1))"],
  ["-0.5*cos(2*pi*y2)", "3 + u*cos(2*pi*y1)"],
];
const PHASES = [{ a: "1 + u^2" }, { a: "10/(1 + u)" }];
const HALL = [
  {
    a: [
      [1, "u"],
      ["-u", 1],
    ],
  },
  { a: "3 + u" },
];

test("a material without u is solved by the first step, and as by the linear solver", async () => {
  const linear = { micro: formula("2 + x1*sin(2*pi*y1)"), resolution: 8, tolerance: 1e-12, probes: [[0.4, 0.7]] };
  const boundary = [
    { on: "left", value: "x2" },
    { on: "right", transfer: 2, ambient: 3 },
    { on: "top", flux: 1 },
  ];
  const macro = { mesh: square(4), element: "P2", source: 1, thickness: 2, boundary };
  const { values: expected } = await run("hmm", { ...linear, macro });
  const { values } = await run("hmm", { ...linear, macro: { ...macro, solver: "nonlinear" } });
  expect(values.nonlinear.runs[0].updates[1]).toBeLessThan(1e-13);
  expectClose([values.energy, values.probes], [expected.energy, expected.probes], 1e-11);
  expectClose(Object.values(values.balance), Object.values(expected.balance), 1e-11);
});

test.each(["P1", "Q1", "P2", "Q2"])("B + B′ is the derivative of the residual on %s", async (element) => {
  const boundary = [
    { on: "left", value: 0 },
    { on: "top", transfer: 2, ambient: 1 },
  ];
  const document = await caseOf({
    micro: formula(SKEWED),
    resolution: 3,
    macro: { mesh: square(2), element, boundary },
  });
  withArena((arena) => {
    const materials = new Materials(document, arena);
    const { space, loading, points } = new MacroRun(arena, document.macro, meshOfCase(document), physicsOf(document));
    const problem = new QuasilinearProblem(arena, space, loading, points.count, true);
    function stateAt(u) {
      const iterate = problem.sample(u);
      const samples = Array.from(iterate.s, (s, point) =>
        answerTo(materials, {
          material: 0,
          x: [...points.coordinates.subarray(2 * point, 2 * point + 2)],
          u: s,
          eta: 1e-7,
        }),
      );
      const [tensors, slopes] = ["tensor", "slope"].map((key) => Float64Array.from(samples.flatMap((own) => own[key])));
      return problem.evaluate(iterate, { tensors, slopes });
    }
    const random = randomNumbers(7);
    const [u, v] = [0, 1].map(() => problem.held(new Float64Array(space.size).map(random)));
    const [ahead, behind] = [1e-4, -1e-4].map((step) => stateAt(u.map((value, i) => value + step * v[i])).residual);
    const residual = ahead.map((value, i) => (behind[i] - value) / 2e-4);
    expectClose([...problem.correction({ ...stateAt(u), residual })], [...v], 1e-6);
  });
});

describe("the correctors and a difference give the same derivative", () => {
  test.each([
    ["in a periodic cell", { micro: formula(SMOOTH) }],
    [
      "in a Dirichlet window where x moves",
      { micro: formula(SMOOTH), sampling: { size: 1.5, frozen: false, method: { kind: "dirichlet" } } },
    ],
    ["on Q2", { micro: formula(SMOOTH, { element: "Q2" }), resolution: 4 }],
    [
      "in 1D",
      { dimension: 1, micro: formula("2 + u*sin(2*pi*y1)"), macro: { mesh: { kind: "box", size: [1], cells: [2] } } },
    ],
    [
      "in 3D",
      {
        dimension: 3,
        micro: formula(SMOOTH),
        resolution: 4,
        macro: { mesh: { kind: "box", size: [1, 1, 1], cells: [1, 1, 1] } },
      },
    ],
    ["with phases", { micro: disc(0.3), phases: PHASES }],
    ["with a hole", { micro: disc(0.3), phases: [PHASES[0], { void: true }] }],
    ["on fitted triangles", { micro: { ...disc(0.3), element: "P2" }, phases: PHASES }],
    ["for an unsymmetric formula", { micro: formula(SKEWED) }],
    [
      "for an unsymmetric formula in a Dirichlet window",
      { micro: formula(SKEWED), sampling: { method: { kind: "dirichlet" } } },
    ],
    ["for unsymmetric phases on triangles", { micro: { ...disc(0.3), element: "P1" }, phases: HALL }],
  ])("%s", async (_name, keys) => {
    const [exact, differenced] = [await windowOf(keys, 0.6), await windowOf(keys, 0.6, "difference")];
    expect([exact.solves, differenced.solves]).toEqual([1, 2]);
    expectClose(exact.slope, differenced.slope, 3e-6);
  });
});

test("for a = k(u) b(y) the tensor is k(u) b⁰", async () => {
  const b = "(2 + sin(2*pi*y1)*cos(2*pi*y2))";
  const { tensor: plain } = await windowOf({ micro: formula(b) }, 0);
  const { tensor, slope } = await windowOf({ micro: formula(`(1 + u^2)*${b}`) }, 2);
  expectClose(
    tensor,
    plain.map((entry) => 5 * entry),
    1e-11,
  );
  expectClose(
    slope,
    plain.map((entry) => 4 * entry),
    1e-6,
  );
});

test.each(["periodic", "dirichlet"])("aᵀ has the transposed tensor under %s coupling", async (kind) => {
  const sampling = { method: { kind } };
  const { tensor } = await windowOf({ micro: formula(SKEWED), sampling }, 0.8);
  const {
    tensor: [a, b, c, d],
  } = await windowOf({ micro: formula(transpose(SKEWED)), sampling }, 0.8);
  expect(Math.abs(b - c)).toBeGreaterThan(1e-3);
  expectClose(tensor, [a, c, b, d], 1e-12);
});

test("unsymmetric layers have the tensor of the lamination formula", async () => {
  const layers = { kind: "pixels", size: [2, 1], data: [0, 1] };
  const { tensor } = await windowOf({ micro: layers, phases: HALL, resolution: [2, 1] }, 1);
  // With a = [[1, 1], [−1, 1]] and 4: k₁₁ = 1/⟨1/a₁₁⟩, k₁₂ = k₁₁⟨a₁₂/a₁₁⟩, k₂₂ = ⟨det a/a₁₁⟩ + k₁₂k₂₁/k₁₁.
  expectClose(tensor, [1.6, 0.8, -0.8, 3 - 0.4], 1e-12);
});

test("under gravity a constant head on top gives water at rest", async () => {
  const keys = richards(1, 0, 4, 8, { initial: "-x1" });
  const { values } = await run("hmm", { ...keys, macro: { ...keys.macro, boundary: [{ on: "top", value: 0.3 }] } });
  expectWithin([...values.probes, values.nonlinear.inflow, values.nonlinear.outflow], [-0.2, -0.7, -0.7, 0, 0], 1e-11);
});

test("the fixed point, a coarse start, differences and the table all reach Newton's solution", async () => {
  const solve = async (nonlinear) =>
    (
      await run("hmm", {
        ...manufactured(4, 8, nonlinear),
        probes: [
          [0.5, 0.5],
          [0.75, 0.25],
        ],
      })
    ).values;
  const newton = await solve({});
  for (const nonlinear of [{ method: "fixed-point" }, { derivative: "difference" }])
    expectClose((await solve(nonlinear)).probes, newton.probes, 2e-9);
  const coarse = await solve({ coarse: 4 });
  expectClose(coarse.probes, newton.probes, 1e-10);
  expect(coarse.nonlinear.iterations).toBeLessThan(newton.nonlinear.iterations - 1);
  expectClose((await solve({ tabulate: true })).probes, newton.probes, 1e-5);
});

test.each([
  ["P1", 2],
  ["Q1", 2],
  ["P2", 3],
  ["Q2", 3],
])("%s has order %i in L² on Kirchhoff's transform", async (element, order) => {
  // a = eᵘ, so that eᵘ is harmonic.
  const value = "log(1 + x1 + x1*x2)";
  const errors = [];
  for (const N of [4, 8]) {
    const keys = kirchhoff(N, 1, {}, { element, boundary: [{ on: "all", value }] });
    errors.push((await run("hmm", { ...keys, micro: formula("exp(u)"), exact: { value } })).values.errors.L2);
  }
  expect(Math.log2(errors[0] / errors[1])).toBeCloseTo(order, 0.5);
});
