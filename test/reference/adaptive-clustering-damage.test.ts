// Deng, Apelian and Bostanabad (2023): the quick entries of the reference file, and the exact invariants.
import { describe, expect, test } from "vitest";
import { Space } from "../../src/fem/space.ts";
import { UpdatedStiffness } from "../../src/fem/updated-stiffness.ts";
import { DelaunayWeights } from "../../src/geometry/delaunay-weights.ts";
import { Arena } from "../../src/kernels/heap.ts";
import { kMeans } from "../../src/linalg/k-means.ts";
import { Part, PartBody } from "../../src/macro/solid/part.ts";
import { energyLaw } from "../../src/materials/solid/damage.ts";
import { hardeningOf } from "../../src/materials/solid/hardening.ts";
import { Flow, pointMaterial } from "../../src/materials/solid/implicit-explicit.ts";
import { physicsOf } from "../../src/materials/laws.ts";
import { calinskiHarabasz, clustered, groupCounts, split } from "../../src/micro/deflated/clustering.ts";
import { fineLayout } from "../../src/micro/deflated/layout.ts";
import { DeflatedCell, elasticIntensity } from "../../src/micro/deflated/model.ts";
import { reducedLayout } from "../../src/micro/deflated/reduced.ts";
import { solidCell } from "../../src/micro/solid/solid-cell.ts";
import { meshOfCase } from "../../src/studies/hmm/macro-run.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { loadTo, METAL, PORE8 } from "../micro/solid/cells.ts";
import { conformsAsNonlinearModel } from "../micro/solid/conformance.ts";
import { expectClose, expectRefusal, image, randomNumbers, run, tensorOf } from "../support.ts";
import { A356, BRITTLE, DUCTILE, plate, stepped, twoPores } from "./adaptive-clustering-cases.ts";
import { cantilever, HOMOGENEOUS, tested } from "./fe2-cases.ts";

const OPTIONS = {
  integrator: "newton",
  tolerance: 1e-4,
  first: 0.002,
  stabilisation: 0.003,
  most: 1,
  added: 3,
  paced: false,
};
const PULL = [{ strain: [0.03, -0.01, 0.02] }];
const PERIODIC = { boundary: "periodic" };

function layoutOf(keys, boundary = "periodic") {
  const solid = solidCell(parseCase({ version: 1, study: "cell", ...keys }), [0, 0]);
  const known = new Map(solid.laws.map((law) => [law, pointMaterial(law)]));
  return fineLayout(
    solid,
    solid.laws.map((law) => known.get(law)),
    boundary,
  );
}

test("bar-recurrence", async () => {
  // Under uniaxial stress, ⅔ (ε₁₁ − ε₂₂) obeys the bar's recurrence with 3μ in the place of E.
  const phase = { E: (57000 * 2 * 1.3) / 3, nu: 0.3, plasticity: { kind: "linear", yield: 120, h: 6000 } };
  const bar = {
    physics: "elasticity",
    dimension: 3,
    micro: { kind: "shapes", shapes: [] },
    resolution: 2,
    phases: [phase],
  };
  const keys = { model: "deflated", deflated: { clusters: "none", integrator: "constant", steps: 30 } };
  const { strain, runs } = await tested(bar, [{ stress: [300, 0, 0, 0, 0, 0] }], keys);
  const expected = { 13: 0.00228070175, 14: 0.00277360067, 15: 0.00368222143, 20: 0.0145951855, 30: 0.0366334322 };
  for (const [step, value] of Object.entries(expected))
    expectClose((2 / 3) * (strain[step - 1][0] - strain[step - 1][1]), value, 1e-7);
  expect(runs[0].factorisations).toBe(1);
});

test("split-factor", () => {
  for (const [factor, expected] of [
    [1, [67, 133, 200]],
    [-1, [219, 109, 72]],
  ]) {
    const counts = groupCounts(400, factor);
    counts.forEach((count, group) => expect(Math.abs(count - expected[group])).toBeLessThanOrEqual(1));
    expect(counts[0] + counts[1] + counts[2]).toBe(400);
  }
});

describe("the steps", () => {
  test("an elastic step is the linear solution", async () => {
    const strain = [1e-4, -3e-5, 5e-5];
    const { values } = await stepped(PORE8, { ...PERIODIC, clusters: "none" }, { path: [{ strain }], bBar: false });
    const expected = (await tensorOf(PORE8)).map((row) => row.reduce((all, entry, k) => all + entry * strain[k], 0));
    expectClose(values.test.stress.at(-1), expected, 1e-6);
  });

  test.each(["strain", "stress"])("on all elements, Newton's method is the full cell in plane %s", async (plane) => {
    const deflated = { ...PERIODIC, clusters: "none", integrator: "newton" };
    const compared = async (damage) => {
      const cell = { ...PORE8, plane, phases: [{ ...METAL, damage }, { void: true }] };
      return (await stepped(cell, deflated, { path: PULL, steps: 5, compare: [{ model: "cell" }] })).values.test;
    };
    expect((await compared(undefined)).runs[0].error).toBeLessThan(1e-6);
    const { variables, runs } = await compared({ critical: 0.02, energy: 0.02 });
    expect(variables.damage).toBeGreaterThan(0.01);
    // The damaged copy of a cell is solved again only once some stiffness has changed by this much.
    expect(runs[0].error).toBeLessThan(1e-3);
  });

  test.each(["constant", "standard"])("%s steps are of first order", async (integrator) => {
    const compare = [40, 80].map((steps) => ({ deflated: { integrator, steps } }));
    const deflated = { ...PERIODIC, clusters: "none", integrator: "newton", steps: 160 };
    const [, coarse, fine] = (await stepped(PORE8, deflated, { path: PULL, compare })).values.test.runs;
    expect(coarse.error / fine.error).toBeGreaterThan(1.7);
    expect(fine.error).toBeLessThan(0.02);
    expect(fine.factorisations > 1).toBe(integrator === "standard");
  });

  test("once the flow is steady, the extrapolated stress is the implicit one", async () => {
    const deflated = { clusters: "none", integrator: "constant", steps: 20 };
    const { values } = await stepped(HOMOGENEOUS, deflated, { path: [{ strain: [0, 0, 0.1] }] });
    expectClose(values.test.stress.at(-1)[2], 0.63304417, 1e-8);
  });

  test("adaptive steps start afresh where the path turns, and follow Newton's round a loop", async () => {
    const path = [{ strain: [0.03, null, null] }, { strain: [-0.03, null, null] }];
    const keys = { path, compare: [{ model: "cell" }] };
    const { values } = await stepped(PORE8, { ...PERIODIC, clusters: "none", tolerance: 3e-5 }, keys);
    const { time, runs } = values.test;
    expect(time[time.indexOf(1) + 1]).toBeCloseTo(1.002, 12);
    expect(runs[0].error).toBeLessThan(0.02);
  });

  test("steps that are too long say so", async () => {
    const { warnings } = await stepped(twoPores(10), { integrator: "constant", steps: 20 });
    expect(warnings.join()).toMatch(/extrapolated stress is up to \d+ % off/);
  });
});

describe("the part", () => {
  const beam = (deflated, keys) => cantilever({ model: "deflated", deflated: { clusters: 8, ...deflated }, ...keys });

  test("without damage it is factored once, as are its cells, and follows FE²", async () => {
    const { values } = await run("hmm", beam({ clusters: "none", tolerance: 1e-4 }));
    expect(values.deflated.runs[0].part).toMatchObject({ factorisations: 1, updatedElements: 0 });
    expect(values.solid.runs[0].factorisations).toBeLessThanOrEqual(2);
    expectClose(values.solid.force.at(-1), 0.1750696, 0.01);
  });

  test("deflated CG gives the direct solution, in fewer iterations than Jacobi CG", async () => {
    const deflated = { integrator: "constant", steps: 12 };
    const compare = ["deflated", "jacobi"].map((solver) => ({ deflated: { solver } }));
    const metal = { ...DUCTILE, damage: { critical: 0.002, alpha: 10 } };
    const { values } = await run(
      "hmm",
      plate(0.6, { deflated, compare, path: [0.04], nonlocal: 1.5 }, undefined, metal),
    );
    const [direct, coarse, jacobi] = values.deflated.runs.map(({ part }) => part);
    expect(direct.updatedElements).toBeGreaterThan(0);
    for (const { error } of values.solid.runs.slice(1)) expect(error).toBeLessThan(1e-6);
    expect(coarse.cgIterations).toBeLessThan(0.5 * jacobi.cgIterations);
  });

  test.each(["cell", "plain material"])("an opened %s says that it lacks the nonlocal mean", async (kind) => {
    const deflated = { integrator: "constant", steps: 2, clusters: 4 };
    const keys = plate(2, { deflated, path: [0.01], nonlocal: 3 });
    const made = kind === "cell" ? { materials: undefined } : { phases: [A356, { void: true }] };
    const document = { ...keys, ...made };
    const { times, strains, damage } = (await run("hmm", document)).structure.windows.path;
    const history = { times, strains: strains.map((all) => [...all.subarray(0, 3)]), damage };
    const focus = { strain: [], at: [4, 4], history };
    const { warnings } = await inspectCase(parseCase({ version: 1, study: "hmm", ...document }), focus);
    expect(warnings).toEqual([expect.stringContaining("before the nonlocal mean")]);
  });

  test("the updated stiffness is that of a fresh assembly", () => {
    const document = parseCase({ version: 1, study: "hmm", ...cantilever({}, { element: "Q1" }) });
    const part = new Part(new Space(meshOfCase(document), physicsOf(document)), document.macro, { path: [1] });
    const [C, random] = [[3, 1, 0, 1, 3, 0, 0, 0, 1], randomNumbers(3)];
    const tangent = new Float64Array(9 * part.points.count).map((_, at) => C[at % 9]);
    const updated = new UpdatedStiffness(part.table, part.pattern);
    expect(updated.update(tangent)).toBe(16);
    for (const point of [0, 5, 22, 5]) {
      for (let at = 9 * point; at < 9 * point + 9; at++) tangent[at] *= 0.3;
      expect(updated.update(tangent)).toBe(1);
    }
    const fresh = new PartBody(new Arena(), part, true);
    const x = new Float64Array(fresh.unknowns).map(random);
    const expected = x.slice();
    fresh.assemble({ stress: new Float64Array(3 * part.points.count), tangent }, expected);
    fresh.multiply(expected, x);
    const { rowStart, columns } = part.pattern;
    const product = [...x].map((_, row) =>
      columns
        .subarray(rowStart[row], rowStart[row + 1])
        .reduce((all, j, k) => all + updated.matrix[rowStart[row] + k] * x[j], 0),
    );
    expectClose(product, [...expected], 1e-13);
  });
});

describe("the reduced cell", () => {
  const fine = layoutOf(PORE8);
  conformsAsNonlinearModel("A cell of clusters under Newton's method", {
    make: (count) => new DeflatedCell(new Arena(), fine, clustered(fine, { count: 12, seed: 1 }), count, OPTIONS),
    strain: [0.03, -0.01, 0.02],
  });

  test.each([
    ["periodic", 1],
    ["periodic", 7],
    ["linear", 7],
  ])("without pores it is the plain law: %s sides, %i clusters", async (boundary, clusters) => {
    const cell = { ...HOMOGENEOUS, micro: image(...Array(6).fill("000000")) };
    const keys = { path: [{ strain: [0, 0, 0.1] }] };
    const { values } = await stepped(cell, { boundary, clusters, integrator: "newton" }, keys);
    expectClose(values.test.stress.at(-1)[2], 0.63304417, 1e-8);
  });

  test.each([2, 3])("its weights in %iD give the point, from a simplex whose sphere is empty", (d) => {
    const random = randomNumbers(d);
    const unit = () => Math.abs(random()) % 1;
    const corners = Array.from({ length: d * 2 ** d }, (_, at) => (Math.floor(at / d) >> (at % d)) & 1);
    const vertices = Float64Array.from([...corners, ...Array.from({ length: 12 * d }, unit)]);
    const count = vertices.length / d;
    const delaunay = new DelaunayWeights(d, vertices, new Float64Array(count));
    const height = (v) => vertices.subarray(v * d, (v + 1) * d).reduce((all, x) => all + x * x, 0);
    const mix = (of) => delaunay.simplex.reduce((all, v, k) => all + delaunay.weights[k] * of(v), 0);
    for (let trial = 0; trial < 20; trial++) {
      // Any other convex weights give a greater Σ λ |v|².
      const shares = Array.from({ length: count }, () => unit() ** 12);
      const other = (of) => shares.reduce((all, share, v) => all + share * of(v), 0) / shares.reduce((a, b) => a + b);
      const x = new Float64Array(d).map((_, axis) => other((v) => vertices[v * d + axis]));
      delaunay.locate(x, 0);
      x.forEach((own, axis) => expect(mix((v) => vertices[v * d + axis])).toBeCloseTo(own, 10));
      expect(Math.min(...delaunay.weights)).toBeGreaterThan(-1e-10);
      expect(mix(height)).toBeLessThanOrEqual(other(height) + 1e-10);
    }
  });

  test("the Calinski-Harabasz index of two pairs on a line", () => {
    const points = Float64Array.of(0, 2, 10, 12);
    expect(calinskiHarabasz(points, kMeans(points, 1, 2))).toBeCloseTo((100 / 4) * 2, 10);
  });

  test("stress-informed clusters are smaller where the elastic stress is high", () => {
    const cell = layoutOf(twoPores(24));
    const intensity = elasticIntensity(cell);
    const hottest = [...intensity.keys()].toSorted((a, b) => intensity[b] - intensity[a]).slice(0, 100);
    const [dense, sparse] = [2, -2].map((splitFactor) => {
      const clusterOf = clustered(cell, { count: 90, seed: 1, informed: { intensity, splitFactor } });
      return new Set(hottest.map((element) => clusterOf[element])).size;
    });
    expect(dense).toBeGreaterThan(1.3 * sparse);
  });

  test("splitting conserves volume and plastic strain, and never splits a child", () => {
    const clusterOf = clustered(fine, { count: 6, seed: 1 });
    const layout = reducedLayout(fine, clusterOf, 0.003);
    const flow = new Flow(layout.materials);
    const strain = new Float64Array(18).map((_, at) => (at % 3 === 2 ? 0.03 + 0.002 * at : 0));
    flow.correct({ strain, stress: strain.slice(), tangent: new Float64Array(54) }, 0);
    flow.commit();
    const plasticOf = (own) => own.materials.map((_, cluster) => own.plastic(cluster, 1));
    const finer = split(fine, { clusterOf, isChild: [] }, plasticOf(flow), 2);
    const children = flow.inherited(finer.parents);
    const totals = ({ table }, own) =>
      [() => 1, (k) => plasticOf(own)[k]].map((of) => table.weights.reduce((all, V, k) => all + V * of(k), 0));
    expect(finer.parents.slice(6)).toHaveLength(2);
    expect(finer.parents[6]).toBe(5);
    expectClose(totals(reducedLayout(fine, finer.clusterOf, 0.003), children), totals(layout, flow), 1e-13);
    expect(split(fine, finer, plasticOf(children), 100).parents).toHaveLength(12);
  });

  test("splitting keeps to its budget, and leaves a cell that stays elastic alone", () => {
    const model = new DeflatedCell(new Arena(), fine, clustered(fine, { count: 8, seed: 1 }), 2, {
      ...OPTIONS,
      most: 13,
    });
    loadTo(
      model,
      [
        [0.05, 0, 0.02],
        [1e-4, 0, 0],
      ],
      8,
    );
    expect([0, 1].map((point) => model.layoutOf(point).materials.length)).toEqual([13, 8]);
  });
});

describe("damage", () => {
  test.each([0.1, 2])("an element of size %d dissipates 0.99 of the fracture energy", (length) => {
    const law = energyLaw(0.05, 3, hardeningOf({ kind: "linear", yield: 200, h: 0 }, 1e5, []));
    const dp = 1e-5 / length;
    let energy = 0;
    for (let p = 0.05 + dp / 2; law(p, length) <= 0.99; p += dp) energy += (1 - law(p, length)) * 200 * length * dp;
    expectClose(energy, 0.99 * 3, 1e-4);
  });

  test("the plastic work is the area under the hardening curve", () => {
    expect(hardeningOf(A356.plasticity, 1, []).work(0.05)).toBeCloseTo(1.5 + 5.94 + 2.17, 10);
    // a = 0.01 (Y / 2)², so Y = 20 √a.
    const curved = hardeningOf({ kind: "ramberg-osgood", yield: 2, n: 2, alpha: 0.5 }, 100, []);
    expect(curved.work(0.09)).toBeCloseTo((40 / 3) * 0.09 ** 1.5, 12);
  });
});

describe("hard cases", () => {
  const isFinite = ({ values }) => values.test.stress.flat().every(Number.isFinite);

  test("more clusters than elements, and an empty phase", async () => {
    const cell = { ...PORE8, phases: [...PORE8.phases, { name: "Silicon", E: 300 }] };
    const result = await stepped(cell, { ...PERIODIC, clusters: 500, most: 900 }, { path: PULL });
    expect(result.notes.join()).toMatch(/only 52 solid elements, too few for 500 clusters.*Silicon fills no element/);
    expect(isFinite(result)).toBe(true);
  });

  test.each(["adaptive", "constant", "standard", "newton"])(
    "a total loss of stiffness under %s steps",
    async (integrator) => {
      const cell = twoPores(10, { ...BRITTLE, damage: { critical: 0.01, energy: 1e-3 } });
      const result = await stepped(cell, { ...PERIODIC, clusters: 12, most: 16, integrator, steps: 40 });
      expect(result.notes.join()).toMatch(/lost all its stiffness/);
      expect(isFinite(result)).toBe(true);
    },
  );

  test("a stress that the cell cannot carry is not passed over in silence", async () => {
    const result = await stepped(
      twoPores(10, BRITTLE),
      { ...PERIODIC, clusters: 12 },
      { path: [{ stress: [400, 0, 0] }] },
    );
    expect(result.converged).toBe(false);
    expect(isFinite(result)).toBe(true);
  });

  test("a cell in two pieces says so", async () => {
    const cell = { ...PORE8, micro: image("00000", "01110", "01010", "01110", "00000") };
    expect((await stepped(cell, { ...PERIODIC, clusters: 4 }, { path: PULL })).warnings.join()).toMatch(
      /2 separate pieces/,
    );
  });

  test("a saturating phase is exact by Newton steps, and the other steps say that they do not suit it", async () => {
    const cell = { ...PORE8, phases: PORE8.phases.map((own) => (own.void ? own : { E: 100, saturation: 0.002 })) };
    const keys = { path: PULL, compare: [{ model: "cell" }] };
    const newton = await stepped(cell, { ...PERIODIC, clusters: "none", integrator: "newton" }, keys);
    expect(newton.warnings).toEqual([]);
    expect(newton.values.test.runs[0].error).toBeLessThan(1e-5);
    expect((await stepped(cell, { clusters: 4 }, { path: PULL })).warnings.join()).toMatch(/saturating phase/);
    await expectRefusal(() => stepped(cell, { integrator: "standard" }), /a phase saturates/);
  });

  test("what the model cannot do is refused by name", async () => {
    await expectRefusal(() => stepped(PORE8, {}, { finite: true, bBar: false }), /small strain/);
    await expectRefusal(
      () => stepped({ ...PORE8, plane: "stress" }, { integrator: "standard" }),
      /plane strain and 3D/,
    );
    await expectRefusal(
      () => stepped(twoPores(4, { ...A356, damage: { critical: 0.1, energy: 0 } }), {}),
      /fracture energy/,
    );
  });
});
