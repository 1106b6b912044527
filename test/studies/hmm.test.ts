import { describe, expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { disc, expectClose, expectRefusal, formula, image, rectangle, refusal, run } from "../support.ts";

const box = (...cells) => ({ kind: "box", size: cells.map(() => 1), cells });
const clamped = [{ on: "all", value: 0 }];
const plate = {
  kind: "polygon",
  outline: rectangle(2, 1),
  size: 0.2,
};
const mixed = {
  kind: "explicit",
  nodes: [
    [0, 0],
    [1.2, 0],
    [2, 0],
    [2, 1],
    [0.7, 1],
    [0, 1],
  ],
  cells: [
    [0, 1, 4, 5],
    [1, 2, 3],
    [1, 3, 4],
  ],
};
const uniform = (E, nu) => ({ physics: "elasticity", micro: { kind: "formula", E, nu } });

describe("patch tests", () => {
  test.each([plate, mixed, { ...box(3, 2), size: [2, 1] }])(
    "a linear field from values and fluxes is exact on a mesh of kind $kind",
    async (mesh) => {
      // u = x1 + 2 x2 under this tensor has a∇u = (3, 2.5).
      const boundary = [
        { on: "left", value: "2*x2" },
        { on: "right", flux: 3 },
        { on: "top", flux: 2.5 },
        { on: "bottom", flux: -2.5 },
      ];
      const { values } = await run("hmm", {
        micro: formula([
          [2, 0.5],
          [0.5, 1],
        ]),
        macro: { mesh, boundary },
        probes: [
          [0.4, 0.7],
          [2, 1],
        ],
      });
      expectClose([...values.probes, values.energy], [1.8, 4, 4], 1e-12);
    },
  );

  test.each([
    ["stress", [0.2, -0.025]],
    ["strain", [0.2 * (1 - 0.25 ** 2), -0.025 * 1.25]],
  ])("a plate pulled on rollers stretches by Hooke's law in plane %s", async (plane, corner) => {
    for (const load of [{ traction: [1, 0] }, { pressure: -1 }]) {
      const boundary = [
        { on: "left", value: [0, null] },
        { on: "bottom", value: [null, 0] },
        { on: "right", ...load },
      ];
      const { values } = await run("hmm", {
        ...uniform(10, 0.25),
        plane,
        macro: { mesh: mixed, boundary },
        probes: [[2, 1]],
      });
      expectClose(values.probes[0], corner, 1e-12);
    }
  });

  test.each(["Q1", "P1"])("a cube under pressure shrinks by its bulk modulus (%s)", async (element) => {
    const rollers = ["left", "bottom", "back"].map((on, axis) => ({ on, value: [null, null, null].with(axis, 0) }));
    const macro = {
      mesh: box(2, 2, 2),
      element,
      boundary: [...rollers, { on: ["right", "top", "front"], pressure: 1 }],
    };
    const { values } = await run("hmm", {
      ...uniform(1, 0.3),
      dimension: 3,
      resolution: 2,
      macro,
      probes: [[1, 1, 1]],
    });
    expectClose(values.probes[0], [-0.4, -0.4, -0.4], 1e-12);
  });

  test("a layered bar in 1D has exact nodal values, and a reconstruction that follows the layers", async () => {
    const keys = {
      dimension: 1,
      micro: { kind: "pixels", size: [2], data: [0, 1] },
      phases: [{ a: 1 }, { a: 3 }],
      epsilon: 0.125,
    };
    const macro = {
      mesh: box(4),
      boundary: [
        { on: "left", value: 0 },
        { on: "right", flux: 1 },
      ],
    };
    const { values, series } = await run("hmm", { ...keys, macro, probes: [[1]], cut: { from: [0], to: [1] } });
    expectClose(values.probes, [2 / 3], 1e-12);
    const { x, y } = series.find(({ name }) => name === "Reconstructed u");
    const slopeAt = (k) => (y[k + 1] - y[k]) / (x[k + 1] - x[k]);
    expectClose([5, 35, 205, 385].map(slopeAt), [1, 1 / 3, 1, 1 / 3], 1e-9);
  });
});

test.each(["P1", "Q1"])("with a formula source, %s converges at orders 2 and 1", async (element) => {
  const exact = { value: "sin(pi*x1)*sin(pi*x2)", gradient: ["pi*cos(pi*x1)*sin(pi*x2)", "pi*sin(pi*x1)*cos(pi*x2)"] };
  const errorsAt = async (n) => {
    const macro = { mesh: box(n, n), element, source: "6*pi^2*sin(pi*x1)*sin(pi*x2)", boundary: clamped };
    return (await run("hmm", { micro: formula(3), macro, exact })).values.errors;
  };
  const [coarse, fine] = [await errorsAt(16), await errorsAt(32)];
  expectClose([Math.log2(coarse.L2 / fine.L2), Math.log2(coarse.H1 / fine.H1)], [2, 1], 0.01);
});

describe("windows", () => {
  const macro = { mesh: box(4, 4), source: 1, boundary: clamped };
  const drawn = { micro: disc(0.3), phases: [{ a: 1 }, { a: 10 }], resolution: 12, epsilon: 0.0137, macro };

  test.each([
    [drawn, {}, 1],
    [drawn, { size: 3 }, 1],
    [drawn, { aligned: true, method: { kind: "dirichlet" }, size: 1.5 }, 1],
    [{ ...drawn, micro: formula("2+x1*cos(2*pi*y1)") }, { size: 1.3 }, 8],
    [{ ...drawn, micro: formula("2+cos(2*pi*y1)*sin(2*pi*y2)"), epsilon: 0.05 }, { method: { kind: "dirichlet" } }, 4],
    [{ ...drawn, micro: formula("2+cos(y1)*sin(y2)", { aperiodic: true }) }, {}, 64],
  ])(
    "case %#: equal windows are solved once, and the result is that of solving each",
    async (keys, sampling, distinct) => {
      const [shared, plain] = await Promise.all(
        [true, false].map((reuse) => run("hmm", { ...keys, tolerance: 1e-10, sampling: { ...sampling, reuse } })),
      );
      expect([shared.values.windows.solved, plain.values.windows.solved]).toEqual([distinct, 64]);
      expectClose(shared.values.energy, plain.values.energy, 1e-8);
    },
  );

  test("a window sits at y = x/ε, or at y = 0 if aligned; x varies within it unless frozen", async () => {
    const windowAt = async (a, sampling) => {
      const document = parseCase({
        version: 1,
        study: "hmm",
        dimension: 1,
        micro: formula(a),
        resolution: 2000,
        epsilon: 0.1,
        sampling,
        macro,
      });
      return (await inspectCase(document, { at: [0.7], strain: [1] })).values.tensor[0][0];
    };
    // The harmonic mean of 1/g over a window is the reciprocal of the mean of g.
    expectClose(await windowAt("1/y1", { size: 1.5 }), 1 / 7, 1e-6);
    expectClose(await windowAt("1/(1+y1)", { size: 1.5, aligned: true }), 1 / 1.75, 1e-6);
    expectClose(await windowAt("1/x1^2", { size: 6 }), 1 / 0.49, 1e-6);
    expectClose(await windowAt("1/x1^2", { size: 6, frozen: false }), 1 / (0.49 + 0.6 ** 2 / 12), 1e-6);
  });

  test("the mesh, then provisional fields, stream in before the result", async () => {
    const solvedCounts = [];
    const onPartial = ({ structure }) => solvedCounts.push(structure.windows?.solved.reduce((a, b) => a + b) ?? 0);
    const slowPool = {
      threads: 1,
      async run({ jobs, handler, receive }) {
        for (const job of jobs)
          await new Promise((resolve) => setTimeout(() => resolve(receive(handler(job), job)), 130));
      },
    };
    await run("hmm", { ...drawn, resolution: 48, sampling: { reuse: false } }, { onPartial, pool: slowPool });
    expect(solvedCounts[0]).toBe(0);
    expect(solvedCounts[1]).toBeGreaterThan(0);
    expect(solvedCounts.at(-1)).toBeLessThan(64);
  });
});

test.each([
  [{ micro: formula(1) }, [...clamped, { on: "right", flux: 1 }], /load on right has no effect/],
  [uniform(1, 0.4999), [{ on: "left", value: 0 }], /structure's elements may lock/],
  [
    { micro: image("01", "01"), phases: [{ a: 1 }, { a: 9 }], sampling: { size: 1.2 } },
    clamped,
    /2.4 pixels across, so it is resampled to 2/,
  ],
])("a result that may mislead says so (%#)", async (keys, boundary, warning) => {
  expect((await run("hmm", { ...keys, macro: { mesh: box(4, 4), boundary } })).warnings).toContainEqual(
    expect.stringMatching(warning),
  );
});

describe("ill-posed structures", () => {
  test.each([
    [{ micro: formula(1) }, [{ on: "left", flux: 1 }], /no support: no edge has a fixed value/],
    [uniform(1, 0.3), [], /no support, so it can slide and turn/],
    [uniform(1, 0.3), [{ on: "left", value: [0, null] }], /can slide along y/],
    [
      uniform(1, 0.3),
      [
        { on: "left", value: [null, 0] },
        { on: "top", value: [0, null] },
      ],
      /can turn about \(0, 1\)/,
    ],
    [
      { micro: formula(1) },
      [{ on: "lft", value: 0 }],
      /boundary\[0\]\.on: .*no boundary named "lft"\. Did you mean "left"/,
    ],
    [{ micro: formula(1) }, [{ on: "left", value: "1/x2" }], /value: The formula gives Infinity at x = \(0, 0\)/],
    [{ micro: formula(1) }, [{ on: "left", traction: [1, 0] }], /"traction" has no meaning for 2D conduction/],
    [uniform(1, 0.3), [{ on: "left", value: 1 }], /list of 2 formulas/],
    [{ micro: formula(1), probes: [[3, 0]] }, clamped, /probes\[0\].*outside/],
    [
      { micro: image("01"), phases: [{ a: 1 }, { void: true }] },
      [{ on: "left", value: 0 }],
      /no unique solution: near .* Nothing connects along x/,
    ],
  ])("refusal %#", (keys, boundary, message) =>
    expectRefusal(run("hmm", { ...keys, macro: { mesh: { ...box(4, 2), size: [2, 1] }, boundary } }), message),
  );

  test("a loose piece is named by its place", async () => {
    const mesh = {
      kind: "explicit",
      nodes: [
        [0, 0],
        [1, 0],
        [0, 1],
        [4, 0],
        [6, 0],
        [4, 2],
      ],
      cells: [
        [0, 1, 2],
        [3, 4, 5],
      ],
    };
    await expectRefusal(
      run("hmm", { micro: formula(1), macro: { mesh, boundary: [{ on: "left", value: 0 }] } }),
      /piece round \(5, 1\) has no support/,
    );
  });

  test("a coefficient that turns negative in part of the structure is refused with that point", async () => {
    const { place } = await refusal(
      run("hmm", { micro: formula("0.8 - x1"), macro: { mesh: box(4, 4), boundary: clamped } }),
    );
    expect(place.point[0]).toBeGreaterThan(0.8);
  });
});
