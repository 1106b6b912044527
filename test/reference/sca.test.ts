// The quick entries of the reference file, and the invariants of clustering analysis.
import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { Arena } from "../../src/kernels/heap.ts";
import { Hartley } from "../../src/linalg/hartley.ts";
import { kMeans } from "../../src/linalg/k-means.ts";
import { ClusterModel } from "../../src/micro/clusters/cluster-model.ts";
import { interactionOf } from "../../src/micro/clusters/green.ts";
import { projected, writeIsotropic } from "../../src/micro/clusters/reference-medium.ts";
import { FullHost } from "../../src/micro/damage/full-host.ts";
import { NonlocalAverage } from "../../src/micro/damage/nonlocal.ts";
import { ThreeCells } from "../../src/micro/damage/three-cells.ts";
import { Memo } from "../../src/studies/memo.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { clusterModel, clustersOf, pixelsOf } from "../micro/clusters/models.ts";
import { loadTo, systemOf } from "../micro/solid/cells.ts";
import { conformsAsNonlinearModel } from "../micro/solid/conformance.ts";
import { disc, expectClose, expectRefusal, image, imageOf, randomNumbers, run } from "../support.ts";
import { stub } from "./fe2-cases.ts";
import { along, clustered, DAMAGE, discs, finalStress, INCLUSIONS, loaded, MATRIX, quadratic } from "./sca-cases.ts";

const off = (actual, expected) => Math.abs(actual / expected - 1);
const SMALL = discs("hard", undefined, 15);
const BRITTLE = discs("hard", DAMAGE, 15);
const STRAIN = [0.02, -0.006, 0.015];
const RULES = ["consistent", "lagged", "frozen"];

test.each([
  ["hard-two-clusters", "hard", 130.72, 57.255],
  ["soft-two-clusters", "soft", 15.898, 7.7698],
])("%s", (_, kind, kappa, mu) => {
  const { medium } = clusterModel(discs(kind), 1).elastic;
  expect(off(medium.kappa, kappa)).toBeLessThan(0.002);
  expect(off(medium.mu, mu)).toBeLessThan(0.002);
});

test("hashin-shtrikman", () => {
  const C = clusterModel({ ...discs("hard"), micro: disc(0.309) }, 1, { rule: "frozen" }).elastic.stiffness;
  expect(off((C[0] + C[1] + C[3] + C[4]) / 4, 128.68682121244)).toBeLessThan(1e-9);
});

test("hard inclusions in shear with 16 clusters are about 3 % off, and about 47 % with the medium frozen", async () => {
  const errorBy = async (medium) =>
    finalStress(await loaded(discs("hard"), along("shear", 0.05), 25, clustered(16, { medium })))[0] / 0.50072 - 1;
  expect(Math.abs((await errorBy("consistent")) - 0.028)).toBeLessThan(0.007);
  expect(Math.abs((await errorBy("frozen")) - 0.47)).toBeLessThan(0.04);
});

for (const rule of ["lagged", "frozen"])
  conformsAsNonlinearModel(`${rule} clusters`, {
    make: (count) => clusterModel(SMALL, 4, { rule, count }),
    strain: STRAIN,
  });

describe("the pieces", () => {
  test("the Hartley transform is its defining sum", () => {
    const shape = [3, 4, 5];
    const data = Float64Array.from(range(60), (k) => Math.sin(k * k));
    const places = range(60).map((k) => [k % 3, Math.floor(k / 3) % 4, Math.floor(k / 12)]);
    const angle = (a, b) => 2 * Math.PI * sum(shape.map((n, axis) => (a[axis] * b[axis]) / n));
    const expected = places.map((xi) =>
      sum(places.map((x, k) => data[k] * (Math.cos(angle(x, xi)) + Math.sin(angle(x, xi))))),
    );
    new Hartley(shape).transform(data);
    expectClose([...data], expected, 1e-12);
  });

  test("k-means finds separate heaps, and no more clusters than distinct points", () => {
    const heaps = kMeans(Float64Array.of(0, 0.2, 10, 10.2, 20, 20.2), 1, 3);
    expectClose(Array.from(heaps.centres.toSorted()), [0.1, 10.1, 20.1], 1e-12);
    expect(kMeans(Float64Array.of(1, 2, 1, 2, 1 + 1e-12), 1, 9).count).toBe(2);
  });

  test.each([3, 6])("an isotropic tensor of %i rows projects to its own moduli", (size) => {
    const C = writeIsotropic(new Float64Array(size * size), size, { kappa: 7, mu: 2 });
    for (const strain of [undefined, Float64Array.of(1, -3, 2, 5, 0, 1)])
      expectClose(Object.values(projected(C, size, strain)), [7, 2], 1e-14);
  });

  test("interactions sum to zero along rows and columns, and are reciprocal", () => {
    const { first, second, fractions: c } = clustersOf(pixelsOf(discs("hard", undefined, 16)), 4);
    const all = range(c.length);
    for (const D of [first, second]) {
      const entry = (I, J, k) => D[(3 * I + Math.floor(k / 3)) * 3 * c.length + 3 * J + (k % 3)];
      for (const [I, k] of all.flatMap((own) => range(9).map((place) => [own, place]))) {
        expect(sum(all.map((J) => entry(I, J, k)))).toBeCloseTo(0, 12);
        expect(sum(all.map((J) => c[J] * entry(J, I, k)))).toBeCloseTo(0, 12);
        expect(c[I] * entry(I, 1, k)).toBeCloseTo(c[1] * entry(1, I, 3 * (k % 3) + Math.floor(k / 3)), 12);
      }
    }
  });

  test("the nonlocal mean keeps a uniform field, also at the boundary, and weighs by the bell", () => {
    const average = new NonlocalAverage(Float64Array.of(0, 0, 0.5, 0, 1.5, 0), Float64Array.of(1, 2, 1), 2);
    const out = new Float64Array(2);
    average.at(0, Float64Array.of(3, 0, 3, 1, 3, 50), out);
    expectClose([...out], [3, 1.125 / 2.125], 1e-14);
  });
});

describe.each(RULES)("whatever the reference medium (%s)", (medium) => {
  const both = async (cell, strain, clusters) => [
    finalStress(await loaded(cell, strain, 4, { tolerance: 1e-10, ...clustered(clusters, { medium }) })),
    finalStress(await loaded(cell, strain, 4, { tolerance: 1e-10 })),
  ];

  test("identical phases give the plain law", async () => {
    expectClose(...(await both({ ...discs("hard", undefined, 9), phases: [MATRIX, MATRIX] }, STRAIN, 3)), 1e-8);
  });

  test.each(["strain", "stress"])("a laminate on an even grid is exact in plane %s", async (plane) => {
    const cell = { ...SMALL, plane, micro: image("0001", "0001", "0001", "0001"), resolution: 4 };
    expectClose(...(await both(cell, STRAIN, 1)), 1e-8);
  });

  test("a laminate is exact in space", async () => {
    const micro = { kind: "pixels", size: [2, 2, 2], data: [0, 0, 0, 0, 1, 1, 1, 1] };
    expectClose(
      ...(await both({ ...SMALL, dimension: 3, micro, resolution: 2 }, [...STRAIN, 0.01, -0.02, 0.004], 1)),
      1e-8,
    );
  });

  test("one cluster for each pixel is the Fourier solution: compatible, and in equilibrium at every frequency", () => {
    const random = randomNumbers(3);
    const cell = pixelsOf({ ...SMALL, micro: imageOf(7, 7, () => Number(random() ** 2 > 0.4)), resolution: 7 });
    const labels = Int32Array.from(range(49));
    const database = { ...interactionOf(cell, cell.physics, labels, 49), labels, materialOf: [...cell.materialOf] };
    const model = new ClusterModel(new Arena(), cell, database, 1, medium);
    loadTo(model, [STRAIN], 2);
    const { strain, stress } = model.committed[0];
    for (const [a, b] of range(49).map((k) => [(k % 7) - 3, Math.floor(k / 7) - 3])) {
      const angle = (k) => (2 * Math.PI * (a * (k % 7) + b * Math.floor(k / 7))) / 7 + 1;
      const [e, s] = [strain, stress].map((field) =>
        range(3).map((i) => sum(range(49).map((k) => field[3 * k + i] * Math.cos(angle(k))))),
      );
      expect(b * b * e[0] + a * a * e[1] - a * b * e[2]).toBeCloseTo(0, 8);
      expect(Math.hypot(a * s[0] + b * s[2], a * s[2] + b * s[1])).toBeCloseTo(0, 6);
    }
  });
});

describe("control", () => {
  test("the stress of a strain-driven step gives that strain back", async () => {
    const keys = { ...clustered(4, { medium: "frozen" }), tolerance: 1e-11, maxIterations: 30 };
    const stress = finalStress(await loaded(SMALL, STRAIN, 1, keys));
    const { values } = await loaded(SMALL, STRAIN, 1, { ...keys, path: [{ stress }] });
    expectClose(values.test.strain.at(-1), STRAIN, 1e-8);
  });

  test("under mixed control the clusters follow the full cell through a reversal", async () => {
    const path = [{ strain: [0.02, null, null] }, { strain: [-0.02, null, null] }];
    const { values } = await loaded(quadratic(SMALL), STRAIN, 8, {
      ...clustered(16),
      path,
      compare: [{ model: "cell", bBar: true }],
    });
    expect(values.test.stress.at(-1)[1]).toBeCloseTo(0, 6);
    expect(values.test.runs[0].error).toBeLessThan(0.08);
  });

  test("a laminated part of clusters is FE² itself, and opens a point", async () => {
    const layers = { ...SMALL, micro: image("111", "000", "000"), resolution: 3 };
    const keys = stub({ ...clustered(1), compare: [{ model: "cell" }] }, {}, layers);
    const { values, structure } = await run("hmm", keys);
    expect(values.solid.greatest.plastic).toBeGreaterThan(0.001);
    expect(values.solid.runs[0].error).toBeLessThan(1e-6);
    const { times, strains } = structure.windows.path;
    const history = { times, strains: strains.map((strain) => [...strain.subarray(0, 3)]) };
    const point = await inspectCase(parseCase({ version: 1, study: "hmm", ...keys }), {
      strain: history.strains[0],
      at: [0.5, 0.5],
      history,
    });
    expect(point.structure.fields.map(({ id }) => id)).toContain("cluster");
  });
});

describe("damage", () => {
  const SCHEME = { scheme: "staggered", keep: "nothing", shareElastic: true, maxIterations: 20 };
  const hosts = {
    clusters: () => clusterModel(SMALL, 4, { rule: "lagged" }),
    "the full cell": (arena = new Arena()) => new FullHost(arena, systemOf(SMALL, { bBar: true }, arena), 1, SCHEME),
  };

  test.each(Object.keys(hosts))("the same d everywhere in %s gives (1 − d) σ₀", (name) => {
    const { stress } = loadTo(hosts[name](), [STRAIN], 2);
    for (const d of [0, 0.4]) {
      const damaged = loadTo(new ThreeCells(hosts[name](), { laws: [() => d, () => d], explicit: false }), [STRAIN], 2);
      expectClose(
        [...damaged.stress],
        [...stress].map((entry) => (1 - d) * entry),
        1e-6,
      );
      expect(damaged.variables[0]).toBeCloseTo(d, 6);
    }
  });

  test("a cell and its 2 × 2 tiling give the same curve", async () => {
    const rows = ["00000", "01100", "01110", "00000", "00000"];
    const tiled = [...rows, ...rows].map((row) => row + row);
    const curveOf = async (own) =>
      (
        await loaded({ ...BRITTLE, micro: image(...own), resolution: own.length }, along("uniaxial", 0.04), 12, {
          bBar: true,
        })
      ).values.test.stress;
    expectClose(await curveOf(tiled), await curveOf(rows), 1e-6);
  });

  test.each([[[0.1, 0, 0]], [[0.1, null, null]]])(
    "total loss of stiffness under %j is told, and is no NaN",
    async (strain) => {
      const { values, notes } = await loaded(BRITTLE, strain, 50, clustered(4));
      expect(values.test.stress.flat().every(Number.isFinite)).toBe(true);
      expect(values.test.stress.at(-1)[0]).toBeLessThan(1e-4 * values.damage[0].peak);
      expect(notes.join()).toContain("lost all its stiffness");
    },
  );

  test("the toughness studies agree with the test machine, and with the cell's symmetry", async () => {
    const cell = { ...BRITTLE, micro: disc(0.3) };
    const { values } = await loaded(cell, along("uniaxial", 0.08), 80, clustered(1, { directions: true, sizes: true }));
    const at = (angle) => values.sca.directions.find((own) => own.angle === angle);
    expect(off(at(0).peak, values.damage[0].peak)).toBeLessThan(0.005);
    expect(off(at(0).toughness, values.damage[0].work)).toBeLessThan(0.01);
    expect(off(at(30).toughness, at(60).toughness)).toBeLessThan(1e-3);
    expect(values.sca.sizes.map(({ side }) => side)).toEqual([0.5, 0.5, 0.5, 0.5, 1]);
  });
});

describe("the database", () => {
  test("is reused when only materials change, and the answer is that of a fresh one", async () => {
    const memo = new Memo(0);
    const tested = (cell, own) => run("cell", { ...cell, test: { ...clustered(4), steps: 2 } }, { memo: own });
    const soft = { ...SMALL, phases: [MATRIX, INCLUSIONS.soft] };
    const [first, second, moved] = [
      await tested(SMALL, memo),
      await tested(soft, memo),
      await tested({ ...soft, micro: disc(0.3) }, memo),
    ];
    expect([first, second, moved].map(({ measured }) => measured.sca.reused)).toEqual([false, true, false]);
    expect(second.values).toEqual((await tested(soft, new Memo(0))).values);
  });

  test("a compared run is kept while only the clusters change", async () => {
    const secondsOfFull = async (clusters, strain = STRAIN) =>
      (await loaded(SMALL, strain, 2, { ...clustered(clusters), compare: [{ model: "cell" }] })).measured.solid
        .seconds[1];
    const first = await secondsOfFull(1);
    expect(await secondsOfFull(2)).toBe(first);
    expect(await secondsOfFull(2, along("shear", 0.01))).not.toBe(first);
  });

  test("more clusters than distinct points, and an empty phase, are told", async () => {
    const cell = {
      ...SMALL,
      micro: image("001", "001", "001"),
      resolution: 3,
      phases: [...SMALL.phases, { name: "Spare", E: 1 }],
    };
    const { notes, values } = await loaded(cell, STRAIN, 2, clustered(16));
    expect(values.sca.phases).toEqual([0, 1]);
    expect(notes.join()).toContain("Phase 0 strains in only 1 distinct way, so it has 1 cluster, not 16.");
    expect(notes.join()).toContain('The phase "Spare" fills no pixel');
  });

  test("a cell that a pore cuts in two says that it has no stiffness", async () => {
    const cell = { ...SMALL, micro: image("001", "001", "001"), resolution: 3, phases: [MATRIX, { void: true }] };
    const result = await loaded(cell, STRAIN, 2, clustered(2));
    expect(Math.abs(finalStress(result)[0])).toBeLessThan(1e-6);
    expect(result.warnings.join()).toContain("lost all stiffness");
  });

  test.each([
    [{ micro: { kind: "formula", E: "2 + sin(2*pi*y1)" } }, {}, "a formula has none"],
    [{}, { finite: true }, "for small strain"],
    [{ resolution: 63 }, clustered(256, { others: 256 }), "512 clusters in all are too many"],
    [{ phases: [{ ...MATRIX, damage: { critical: 0, alpha: 1 } }, INCLUSIONS.hard] }, {}, "Damage must start"],
  ])("%j with %j is refused", (cell, keys, message) =>
    expectRefusal(() => loaded({ ...SMALL, ...cell }, STRAIN, 1, { ...clustered(2), ...keys }), message),
  );
});
