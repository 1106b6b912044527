import { expect, test } from "vitest";
import { resultSchemaOf } from "../../src/io/stored/result-schema.ts";
import { bytesInUse } from "../../src/kernels/heap.ts";
import { forgetBases } from "../../src/micro/reduced/basis-store.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { AFFINE, bar, LAYERS, square } from "../reference/reduced-basis-cases.ts";
import { disc, expectClose, expectRefusal, formula, image, run } from "../support.ts";

const FEW = { training: 40 };
const small = (settings = {}, rest = {}) => square(AFFINE, 8, { ...FEW, ...settings }, rest);
const sampled = (keys, sampling) => ({ ...keys, sampling: { ...keys.sampling, ...sampling } });
const plain = (keys) => ({ ...sampled(keys, { model: undefined }), tolerance: 1e-12 });
const onMacro = (keys, macro) => ({ ...keys, macro: { ...keys.macro, ...macro } });

test("the basis is kept for any macro mesh and size, and keeping it changes no number", async () => {
  forgetBases();
  const other = small({ size: 3 }, { cells: 3, element: "P3" });
  const fresh = await run("hmm", other);
  forgetBases();
  const first = await run("hmm", small());
  const again = await run("hmm", other);
  expect([fresh, first, again].map(({ measured }) => measured.reducedBasis.bases[0].reused)).toEqual([
    false,
    false,
    true,
  ]);
  expect(again.values).toEqual(fresh.values);
});

test("a stored result keeps all that the page shows of a basis", async () => {
  const keys = bar({ compare: true, orders: true });
  const result = await run("hmm", keys);
  const { values, measured } = resultSchemaOf(parseCase({ version: 1, study: "hmm", ...keys })).parse(result);
  expect(values.reducedBasis).toEqual(result.values.reducedBasis);
  expect(measured.reducedBasis).toEqual(result.measured.reducedBasis);
});

test("the offline stage shows its picks as they come, and a cancelled one leaves nothing behind", async () => {
  forgetBases();
  const [controller, before, counts] = [new AbortController(), bytesInUse(), []];
  const onPartial = ({ values }) => {
    if (values.reducedBasis && counts.push(values.reducedBasis.growing.picks.length) === 3) controller.abort();
  };
  await expect(run("hmm", small(), { signal: controller.signal, onPartial })).rejects.toThrow(/abort/i);
  expect(counts).toEqual([0, 1, 2]);
  expect(bytesInUse()).toBe(before);
  expect((await run("hmm", small())).measured.reducedBasis.bases[0].reused).toBe(false);
});

const RING = {
  kind: "drawing",
  size: 0.5,
  shapes: [
    { type: "circle", name: "rim", center: [0, 0], radius: 1 },
    { type: "circle", name: "core", role: "region", center: [0, 0], radius: 0.4 },
  ],
};
const ELASTIC = onMacro(
  small({}, { physics: "elasticity", micro: disc(0.3), phases: [{ E: 1 }, { E: "2 + 20*x1" }, { void: true }] }),
  { source: [0, 1], boundary: [{ on: "left", value: [0, 0] }] },
);
const round = (keys) => onMacro(keys, { mesh: RING, boundary: [{ on: "all", value: 0 }] });

test.each([
  ["an interpolated formula", square(formula("exp(x1*sin(2*pi*y1))"), 8, FEW)],
  ["shapes that move", square(disc("0.2 + 0.1*x1"), 8, {}, { phases: [{ a: 1 }, { a: 5 }] })],
  [
    "a generated cell",
    square({ kind: "generated", pattern: "voronoi", count: 4 }, 8, FEW, { phases: [{ a: ["3 + 5*x1", 1] }, { a: 2 }] }),
  ],
  [
    "a material that is not valid all over its box",
    round(square(formula("1.3 - x1^2 - x2^2 + 0.2*sin(2*pi*y1)"), 8, FEW)),
  ],
  [
    "regions",
    round(
      small({}, { micro: LAYERS, materials: [{ in: "core", micro: formula("3 + 5*x2*sin(2*pi*y2)"), resolution: 6 }] }),
    ),
  ],
  ["a plain region", round(small({}, { micro: LAYERS, materials: [{ in: "core", plain: { a: "2 + x1" } }] }))],
  [
    "a weight that all but vanishes at a window",
    square(formula("2 + sin(2*pi*y1) + (x1 - 0.33333)^2"), 8, FEW, { cells: 2 }),
  ],
  ["elasticity with voids", { ...ELASTIC, micro: image("0110", "0120", "0000", "0000"), resolution: 8 }],
  ["elastic waves", onMacro(ELASTIC, { time: { end: 0.05, scheme: "leapfrog" } })],
  ["a material without x", square(formula("2 + sin(2*pi*y1)"), 8)],
  ["the heat equation", onMacro(small(), { time: { end: 0.01, step: 0.005 } })],
  ["a count of elements", sampled(small(), { elements: 10, size: 2 })],
])("the solution is that of plain FE-HMM with %s", async (_, keys) => {
  const [reduced, full] = [await run("hmm", keys), await run("hmm", plain(keys))];
  expect(reduced.converged).toBe(true);
  expect(reduced.warnings).toEqual(full.warnings);
  expectClose(reduced.values.energy, full.values.energy, 1e-6);
});

test.each([
  ["dg", "P2"],
  ["nonconforming", "Q1"],
])("the %s macro solver gets the same tensors from it", async (solver, element) => {
  const keys = onMacro(small({ compare: true }, { element }), { solver });
  const [reduced, full] = [await run("hmm", keys), await run("hmm", plain(keys))];
  expectClose(reduced.values.probes, full.values.probes, 1e-6);
  expect(reduced.values.reducedBasis.comparison.overBound).toBeLessThanOrEqual(1);
});

test("the comparison finds each error within its bound, and the solution between that and zero", async () => {
  const { values } = await run("hmm", small({ size: 2, compare: true }, { compare: { homogenized: true } }));
  const { comparison, bound } = values.reducedBasis;
  expect(comparison.overBound).toBeLessThanOrEqual(1);
  expect(comparison.overBound).toBeGreaterThan(0.1);
  expect(comparison.H1).toBeLessThan(bound);
  expectClose(comparison.L2, values.comparison.homogenized.L2, 1e-5);
});

test("with an interpolation far tighter than the basis, the errors are within the bound too", async () => {
  const settings = { tolerance: 1e-4, interpolation: 1e-11, training: 100, compare: true };
  const { values } = await run("hmm", square(formula("exp(2*x1*sin(2*pi*y1)*cos(2*pi*y2))"), 8, settings));
  expect(values.reducedBasis.bases[0]).toMatchObject({ stop: "tolerance", interpolation: expect.anything() });
  expect(values.reducedBasis.comparison.overBound).toBeLessThanOrEqual(1);
  expect(values.reducedBasis.comparison.overBound).toBeGreaterThan(0.1);
});

test("the error falls at its order until it meets a floor, which moves with the size of the basis", async () => {
  const curvesOf = async (size) => (await run("hmm", bar({ orders: true, size }))).values.reducedBasis.orders;
  const [all, one, two] = [await curvesOf(), await curvesOf(1), await curvesOf(2)];
  for (const { degree, L2 } of all) expect(Math.log2(L2[1] / L2[2])).toBeCloseTo(degree + 1, 0);
  expectClose(one[2].L2[2], one[2].L2[1], 0.01);
  expect(two[2].L2[2]).toBeLessThan(0.1 * one[2].L2[2]);
});

test("sweeps, convergence studies and the picked window work over a basis", async () => {
  const extras = { vary: { path: "macro.source", from: 1, to: 2, count: 2 }, convergence: { macro: [1, 2] } };
  const [reduced, full] = [await run("hmm", bar({}, extras)), await run("hmm", plain(bar({}, extras)))];
  expectClose(
    reduced.series.map(({ y }) => y),
    full.series.map(({ y }) => y),
    1e-5,
  );
  const document = parseCase({ version: 1, study: "hmm", ...square(AFFINE, 32, { simplices: true }) });
  const { values, micro } = await inspectCase(document, { at: [0.5, 0.5], strain: [1, 0] });
  expectClose(values.tensor[0][0], 3.10684728, 1e-3);
  expect(micro.fields.length).toBeGreaterThan(0);
});

test("a basis that is too small for its cells says so", async () => {
  const narrow = await run("hmm", small({ domain: { from: [0, 0], to: [0.001, 0.001] } }));
  expect(narrow).toMatchObject({ converged: false, warnings: [expect.stringContaining("training points miss")] });
  expect((await run("hmm", small({ size: 0 }))).warnings).toEqual([expect.stringContaining("too stiff by")]);
});

test.each([
  [sampled(small(), { method: { kind: "parabolic" }, size: 4 }), /periodic or Dirichlet/],
  [sampled(small(), { method: { kind: "dirichlet" }, aligned: false }), /start at y = 0/],
  [sampled(small(), { frozen: false }), /x frozen/],
  [sampled(small(), { interpolate: true }), /interpolation of windows/],
  [small({}, { micro: { kind: "random" } }), /unit cell/],
  [small({}, { micro: formula("2 + x1*sin(2*pi*z1)", { nested: [{}] }) }), /finer cells/],
  [onMacro(small({}, { micro: formula("2 + t + x1*sin(2*pi*y1)") }), { time: { end: 1 } }), /change with t/],
  [small({ coercivity: "min-theta" }, { micro: LAYERS }), /coercivity: The min-Θ bound needs/],
  [small({ domain: { from: [1, 0], to: [0, 1] } }), /domain: No coordinate/],
  [small({}, { resolution: 600 }), /resolution: .*past the limit/],
  [small({}, { micro: disc("0.2 + 0.1*x1"), phases: [{ a: 1 }, { void: true }] }), /one mesh for all cells/],
  [
    square(formula("frac(y1) < 0.1 + 0.8*x1 ? 1 : 9"), [128, 1], { training: 200 }),
    /moves with x.*interpolation fails/,
  ],
  [small({}, { micro: formula("1 + 2*x1*sin(2*pi*y1)") }), /micro.a: The conductivity must be positive/],
  [small({}, { micro: formula("x1 - 5 + sin(2*pi*y1)") }), /micro.a: The conductivity must be positive/],
])("what a basis cannot do is refused with its cause (%#)", (keys, message) =>
  expectRefusal(run("hmm", keys), message),
);
