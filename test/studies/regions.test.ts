import { expect, test } from "vitest";
import { withArena } from "../../src/kernels/heap.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase, loadStudy } from "../../src/studies/run.ts";
import { diagonal, expectClose, expectRefusal, formula, image, rectangle, run } from "../support.ts";

/** Across their layers, these conduct with 1.6 and 4.5; along them, with 2.5 and 6. */
const FIRST = { micro: image("01"), phases: [{ a: 1 }, { a: 4 }] };
const SECOND = { micro: image("01"), phases: [{ a: 3 }, { a: 9 }] };
const ENDS = [
  { on: "left", value: 0 },
  { on: "right", flux: 1 },
];
const BARS = [
  { type: "rectangle", name: "bar", corner: [0, 0], size: [2, 1] },
  { type: "rectangle", name: "tip", role: "region", corner: [1, -1], size: [2, 3] },
];
const circle = (name, radius, role) => ({ type: "circle", name, center: [0, 0], radius, role });
const inSeries = (macro, rest = {}) => ({
  ...FIRST,
  materials: [{ in: "tip", ...SECOND }],
  macro: { mesh: { kind: "drawing", shapes: BARS, size: 0.25 }, boundary: ENDS, ...macro },
  ...rest,
});
const regions = { tip: "x1 > 1" };

test.each([
  ["triangles", {}],
  ["quads", { element: "Q1" }],
  ["a box", { mesh: { kind: "box", size: [2, 1], cells: [4, 2] }, regions }],
  [
    "a given mesh",
    {
      mesh: {
        kind: "explicit",
        nodes: [...rectangle(1, 1), [2, 0], [2, 1]],
        cells: [
          [0, 1, 2, 3],
          [1, 4, 5, 2],
        ],
        regions: { tip: [1] },
      },
    },
  ],
])("two bars in series add their resistances, on %s", async (_, macro) => {
  const { values, warnings } = await run("hmm", inSeries(macro));
  expectClose(values.max, 1 / 1.6 + 1 / 4.5, 1e-9);
  expect([values.windows.solved, warnings]).toEqual([2, []]);
});

test.each([
  [1, { mesh: { kind: "box", size: [2], cells: [4] }, regions }],
  [3, { mesh: { kind: "drawing", shapes: BARS, size: 0.5, height: 0.5 }, element: "P1" }],
  [3, { mesh: { kind: "drawing", shapes: BARS, size: 0.5, height: 0.5 }, element: "Q1" }],
])("two plain elastic bars in series stretch by the sum of L/E in %iD", async (dimension, macro) => {
  const along = (value) => [value, 0, 0].slice(0, dimension);
  const boundary = [
    { on: "left", value: along(0) },
    { on: "right", traction: along(1) },
  ];
  const materials = [
    { in: "base", plain: { E: 2, nu: 0 } },
    { in: "tip", plain: { E: 5, nu: 0 } },
  ];
  const { values } = await run(
    "hmm",
    inSeries({ ...macro, boundary }, { dimension, physics: "elasticity", materials }),
  );
  expectClose(values.max, 1 / 2 + 1 / 5, 1e-9);
  expect(values.windows).toMatchObject({ total: 0, solved: 0 });
});

test("a point opens the window of its own region, and a plain region has none", async () => {
  const at = (x, rest) =>
    inspectCase(parseCase({ version: 1, study: "hmm", ...inSeries({}, rest) }), { at: [x, 0.5], strain: [1, 0] });
  expectClose((await at(0.9)).values.tensor, diagonal(1.6, 2.5), 1e-9);
  expectClose((await at(1.1)).values.tensor, diagonal(4.5, 6), 1e-9);
  const plain = await at(1.1, { materials: [{ in: "tip", plain: { a: 7 } }] });
  expect([plain.values.tensor, plain.micro]).toEqual([diagonal(7, 7), undefined]);
});

test("another thread needs only the case and the job to solve each region's windows", async () => {
  const { createHandler } = await loadStudy("hmm");
  const pool = {
    threads: 2,
    run: async ({ document, jobs, receive }) =>
      jobs.forEach((job) =>
        receive(
          withArena((arena) => createHandler(structuredClone(document), arena)(structuredClone(job))),
          job,
        ),
      ),
  };
  expectClose((await run("hmm", inSeries({}), { pool })).values.max, 1 / 1.6 + 1 / 4.5, 1e-9);
});

test("regions hold in time, along a cut, and in every comparison", async () => {
  const mixed = { epsilon: 0.125, materials: [{ in: "tip", plain: { a: 4.5 } }], resolution: [8, 8] };
  const compare = { homogenized: true, resolved: true, split: true, elements: 4 };
  const steady = await run(
    "hmm",
    inSeries({ element: "Q1" }, { ...mixed, compare, cut: { from: [0, 0.5], to: [2, 0.5] } }),
  );
  const { homogenized, resolved, split } = steady.values.comparison;
  expect(Math.max(homogenized.L2, split.macro, split.micro, split.modelling)).toBeLessThan(1e-8);
  // In the left bar, u differs from its homogenized line by a sawtooth that is 3ε/16 high.
  const norm = Math.sqrt(1 / 1.6 ** 2 / 3 + 1 / 1.6 ** 2 + 1 / (1.6 * 4.5) + 1 / 4.5 ** 2 / 3);
  expectClose(resolved.L2, (3 * 0.125) / 16 / Math.sqrt(3) / norm, 0.02);
  const [fine, coarse] = ["Reconstructed", "Macro"].map((name) =>
    steady.series.find((series) => series.name.startsWith(name)),
  );
  expect(fine.y.slice(-100)).toEqual(coarse.y.slice(-100));
  expect(fine.y.slice(0, 100)).not.toEqual(coarse.y.slice(0, 100));
  const settled = await run("hmm", inSeries({ time: { end: 100, step: 2 } }));
  expectClose(settled.values.max, 1 / 1.6 + 1 / 4.5, 1e-8);
});

test.each(["P1", "Q1"])("a coated cylinder is invisible in Hashin and Shtrikman's medium, in %s", async (element) => {
  const shapes = [circle("sea", 2), circle("coat", 1, "region"), circle("core", 0.6, "region")];
  const a = 1 + 0.36 / (1 / 9 + 0.64 / 2);
  const { values } = await run("hmm", {
    micro: formula(a),
    resolution: 2,
    materials: [
      { in: "coat", plain: { a: 1 } },
      { in: "core", plain: { a: 10 } },
    ],
    macro: { mesh: { kind: "drawing", shapes, size: 0.07 }, element, boundary: [{ on: "sea", value: "x1" }] },
    probes: [
      [1.2, 0],
      [0.3, 0],
    ],
  });
  // In the core the gradient is 2 / (11 − 9 · 0.36).
  expectClose(values.probes, [1.2, (0.3 * 2) / (11 - 9 * 0.36)], 1e-3);
});

const STEEL = { physics: "elasticity", plane: "stress", micro: formula(undefined, { E: 1, nu: 0.3 }), resolution: 2 };
const ROLLERS = [
  { on: "left", value: [0, null] },
  { on: "bottom", value: [null, 0] },
];

test.each(["P1", "Q1"])("Lamé's cylinder converges with order 2 in %s", async (element) => {
  const points = [
    [1, 0],
    [2, 0],
    [0, 2],
    [0, 1],
  ];
  const shapes = [{ type: "path", name: "wall", points, arcs: [0, 90, 0, -90] }];
  const errorAt = async (size) => {
    const macro = {
      mesh: { kind: "drawing", shapes, size },
      element,
      boundary: [...ROLLERS, { on: "wall:4", pressure: 1 }],
    };
    // The work of the pressure, with u = 5/3 + ν at the bore.
    return Math.abs((await run("hmm", { ...STEEL, macro })).values.energy ** 2 / ((Math.PI / 2) * (5 / 3 + 0.3)) - 1);
  };
  const [coarse, fine] = [await errorAt(0.1), await errorAt(0.025)];
  expect(fine).toBeLessThan(5e-4);
  expect(Math.log2(coarse / fine) / 2).toBeGreaterThan(1.8);
});

test.each(["P1", "Q1"])("a refined hole shows Kirsch's stress of 3 and −1, in %s", async (element) => {
  const shapes = [{ type: "rectangle", name: "plate", corner: [0, 0], size: [40, 40] }, circle("hole", 1, "cut")];
  const mesh = { kind: "drawing", shapes, size: 4, refine: [{ on: "hole", radius: 0.05, size: 0.01 }] };
  const { structure } = await run("hmm", {
    ...STEEL,
    macro: { mesh, element, boundary: [...ROLLERS, { on: "right", traction: [1, 0] }] },
  });
  const stress = (id) => structure.fields.find((field) => field.id === id).values;
  expectClose([Math.max(...stress("stress11")), Math.min(...stress("stress22"))], [3, -1], 0.02);
});

test("a sharp corner, a pinch and an empty region are pointed out", async () => {
  const wedge = {
    type: "path",
    name: "wedge",
    points: [
      [0, 0],
      [2, 0],
      [0, 0.3],
    ],
  };
  const sharp = await run(
    "hmm",
    inSeries({
      mesh: { kind: "drawing", shapes: [wedge, { ...BARS[1], corner: [5, 5] }], size: 0.1 },
      boundary: [ENDS[0]],
    }),
  );
  expect(sharp.notes.join()).toMatch(/lines of the drawing meet at 9° at \(2, 0\)/);
  expect(sharp.warnings.join()).toMatch(/"tip" holds no element/);
  const pinched = await run(
    "hmm",
    inSeries({ mesh: { kind: "drawing", shapes: [...BARS, { ...BARS[0], name: "b", corner: [2, 1] }], size: 0.5 } }),
  );
  expect(pinched.warnings.join()).toMatch(/touches itself in a single point at \(2, 1\)/);
});

test.each([
  [
    { materials: [{ in: "top", plain: { a: 1 } }] },
    /materials\[0\].in: The part has no region named "top". Did you mean "tip"/,
  ],
  [
    { materials: [{ in: "tip", plain: { a: -1 } }] },
    /materials\[0\].plain.a: In "tip": The conductivity must be positive/,
  ],
  [{ materials: [{ in: "tip", micro: formula("cos(2*pi*y1)") }] }, /materials\[0\].micro.*must be positive/],
  [{ materials: [{ in: "tip" }] }, /needs "micro", or "plain"/],
  [{ materials: [{ in: "tip", plain: { void: true } }] }, /Cut it out/],
  [{ compare: { homogenized: true, tensor: 2 } }, /several materials/],
  [{ dimension: 3 }, /give its height/],
])("a faulty material is refused with its place (%#)", (keys, message) =>
  expectRefusal(run("hmm", inSeries({}, keys)), message),
);

test("a 3D mesh past the solver's memory is refused with the limit", () => {
  const macro = {
    mesh: { kind: "box", size: [1, 1, 1], cells: [80, 80, 80] },
    boundary: [{ on: "left", value: [0, 0, 0] }],
  };
  return expectRefusal(run("hmm", { ...STEEL, dimension: 3, macro }), /1,594,323 unknowns.*limit of 3.5 GB/);
});
