// Every entry of the reference file that needs the full cell, or many clusters.
import { describe, expect, test } from "vitest";
import { withArena } from "../../src/kernels/heap.ts";
import { damageLaw } from "../../src/materials/solid/damage.ts";
import { clustersWanted, databaseOf, trainedFeatures } from "../../src/micro/clusters/database.ts";
import { FullHost } from "../../src/micro/damage/full-host.ts";
import { Ray } from "../../src/micro/damage/toughness.ts";
import { clusterModel, pixelsOf } from "../micro/clusters/models.ts";
import { fullCell, systemOf } from "../micro/solid/cells.ts";
import { along, clustered, DAMAGE, discs, finalStress, loaded, quadratic } from "./sca-cases.ts";

const off = (actual, expected) => Math.abs(actual / expected - 1);
const COUNTS = [4, 16, 64];

test.each([
  ["hard-elastic", "hard", [184.82, 184.22, 72.893, 56.471], 0.01],
  ["soft-elastic", "soft", [52.691, 51.794, 21.442, 16.305], 0.05],
])("%s", (_, kind, expected, tolerance) => {
  const C = withArena((arena) => fullCell(discs(kind), 1, { bBar: true }, arena).elasticTangent);
  [0, 4, 1, 8].forEach((at, k) => expect(off(C[at], expected[k])).toBeLessThan(tolerance));
});

const errorOf = async (kind, ray, full, keys) =>
  100 * off(finalStress(await loaded(discs(kind), along(ray, 0.05), 25, { tolerance: 1e-4, ...keys }))[0], full);

/**
 * Four clusters have several local optima, and all listed errors are those of one that is not the tightest. It is told
 * from the others by its error in another load case, 38.2 % for soft inclusions in biaxial strain.
 */
async function listedOptimum() {
  for (let seed = 1; seed <= 20; seed++) {
    const keys = clustered(4, { seed, starts: 1 });
    if (Math.abs((await errorOf("soft", "biaxial", 0.7112, keys)) - 38.2) < 0.5) return keys;
  }
  throw new Error("No start of k-means has found the listed optimum.");
}

test("the errors listed for four clusters are all those of one local optimum, and the default is a tighter one", async () => {
  const listed = await listedOptimum();
  for (const [kind, ray, full, error] of [
    ["hard", "uniaxial", 5.9057, 1.81],
    ["hard", "biaxial", 11.044, 1.49],
    ["hard", "shear", 0.50072, 4.405],
    ["soft", "uniaxial", 0.57707, 26.78],
    ["soft", "shear", 0.25018, 3.435],
  ])
    expect(Math.abs((await errorOf(kind, ray, full, listed)) - error)).toBeLessThan(0.02 * error + 0.2);

  const cell = pixelsOf(discs("hard"));
  const features = trainedFeatures(cell, "hard");
  const spreadOf = ({ sca }) => {
    const { labels, fractions } = databaseOf(cell, features, clustersWanted(cell, 4, 2), sca);
    const sums = new Float64Array(9 * fractions.length);
    features.forEach((entry, at) => (sums[9 * labels[Math.floor(at / 9)] + (at % 9)] += entry));
    const between = sums.reduce((all, sum, at) => all + sum ** 2 / (fractions[Math.floor(at / 9)] * labels.length), 0);
    return features.reduce((all, entry) => all + entry ** 2, 0) - between;
  };
  expect(spreadOf(clustered(4))).toBeLessThan(0.99 * spreadOf(listed));
});

// The final σ₁₁ and σ₂₂ of the full field, and the greatest error in per cent for each number of clusters.
describe.each([
  ["hard-uniaxial-full-field", "hard-uniaxial-sca-error", [5.9057, 5.147], [1.82, 1.11, 0.53]],
  ["hard-biaxial-full-field", "hard-biaxial-sca-error", [11.044, 11.04], [1.5, 0.6, 0.28]],
  ["hard-shear-full-field", "hard-shear-sca-error", [0.50072, -0.5031], [4.43, 2.82, 1.21]],
  ["soft-uniaxial-full-field", "soft-uniaxial-sca-error", [0.57707, 0.36231], [26.82, 12.34, 7.32]],
  ["soft-biaxial-full-field", "soft-biaxial-sca-error", [0.7112, 0.68965], [38.23, 8.81, 4.11]],
  ["soft-shear-full-field", "soft-shear-sca-error", [0.25018, -0.24638], [3.46, 3.17, 1.38]],
])("without damage", (fullId, clusterId, full, listed) => {
  const [kind, ray] = fullId.split("-");
  const stressBy = async (keys, cell = discs(kind)) =>
    finalStress(await loaded(cell, along(ray, 0.05), 25, { tolerance: 1e-4, ...keys }));

  test(`${fullId}`, async () => {
    const stress = await stressBy(
      { bBar: true },
      kind === "hard" && ray === "shear" ? quadratic(discs(kind)) : undefined,
    );
    full.forEach((expected, row) => expect(off(stress[row], expected)).toBeLessThan(kind === "hard" ? 0.015 : 0.04));
  });

  test(`${clusterId}`, async () => {
    const errors = [];
    for (const count of COUNTS) {
      const keys = clusterId === "soft-shear-sca-error" && count === 4 ? await listedOptimum() : clustered(count);
      errors.push(100 * off((await stressBy(keys))[0], full[0]));
    }
    errors.forEach((error, k) => expect(error).toBeLessThan(1.5 * listed[k] + 0.5));
    expect(errors[2]).toBeLessThan(errors[0]);
  });
});

const SCHEME = { scheme: "monolithic", keep: "vectors", shareElastic: true, maxIterations: 20 };
const broken = (hostIn, ray, step) =>
  withArena((arena) => new Ray(hostIn(arena), along(ray, step)).fracture([damageLaw(DAMAGE)]));
const known = new Map();
function fullFracture(kind, ray, step, resolution = 63) {
  const hostIn = (arena) =>
    new FullHost(arena, systemOf(discs(kind, DAMAGE, resolution), { bBar: true }, arena), 1, SCHEME);
  if (!known.has(kind + ray)) known.set(kind + ray, broken(hostIn, ray, step));
  return known.get(kind + ray);
}

// The full field's peak and toughness, and by how many per cent each number of clusters exceeds them.
describe.each([
  [
    "hard-uniaxial-damage",
    "hard-uniaxial-damage-sca",
    0.001,
    [2.0802, 0.060953],
    [
      [17.2, 20.7],
      [12, 14.2],
      [6.7, 10.7],
    ],
  ],
  [
    "hard-biaxial-damage",
    "hard-biaxial-damage-sca",
    0.001,
    [4.2288, 0.21856],
    [
      [19.4, 20.2],
      [7.1, 8.1],
      [2.9, 4.5],
    ],
  ],
  [
    "hard-shear-damage",
    "hard-shear-damage-sca",
    0.0005,
    [0.31551, 0.0080033],
    [
      [15.8, 37],
      [11, 30.9],
      [6.5, 21.5],
    ],
  ],
  [
    "soft-uniaxial-damage",
    "soft-uniaxial-damage-sca",
    0.0005,
    [0.25899, 0.0045667],
    [
      [122.2, 368.3],
      [39.3, 98.5],
      [25, 65.5],
    ],
  ],
])("with damage", (fullId, clusterId, step, full, listed) => {
  const [kind, ray] = fullId.split("-");
  test(`${fullId}`, () => {
    const { peak, toughness, failed } = fullFracture(kind, ray, step);
    const tolerance = kind === "hard" ? 0.05 : 0.1;
    expect(failed).toBe(true);
    expect(off(peak, full[0])).toBeLessThan(tolerance);
    expect(off(toughness, full[1])).toBeLessThan(2 * tolerance);
  });

  test(`${clusterId}`, () => {
    const excesses = COUNTS.map((count) => {
      const { peak, toughness } = broken((arena) => clusterModel(discs(kind), count, { arena }), ray, step);
      return [peak, toughness].map((value, k) => 100 * (value / full[k] - 1));
    });
    for (const k of [0, 1]) {
      excesses.forEach((excess, rung) => {
        expect(excess[k]).toBeGreaterThan(0);
        expect(excess[k]).toBeLessThan(1.5 * listed[rung][k] + 5);
      });
      expect(excesses[2][k]).toBeLessThan(excesses[0][k]);
    }
  });
});

// The two that no other entry has broken are taken on coarser pixels.
test.each([
  ["hard", "uniaxial", 0.0735],
  ["hard", "biaxial", 0.3072],
  ["hard", "shear", 0.0103],
  ["soft", "uniaxial", 0.0046],
  ["soft", "biaxial", 0.0049],
  ["soft", "shear", 0.0068],
])("paper-toughness: %s %s", (kind, ray, printed) => {
  expect(off(fullFracture(kind, ray, 0.0005, 41).toughness, printed)).toBeLessThan(0.35);
});

test("calibration lowers the critical strain, and the run then has the full cell's peak and toughness", async () => {
  const keys = { ...clustered(16, { calibrate: true }), tolerance: 1e-5, compare: [{ model: "cell", bBar: true }] };
  const { values } = await loaded(discs("hard", DAMAGE, 25), along("uniaxial", 0.08), 80, keys);
  const [own, full] = values.damage;
  expect(values.sca.calibration.critical).toBeLessThan(0.02);
  expect(off(values.sca.calibration.before.peak, full.peak)).toBeGreaterThan(0.05);
  expect(off(own.peak, full.peak)).toBeLessThan(0.03);
  expect(off(own.work, full.work)).toBeLessThan(0.03);
});

test("random cells of 6, 24 and 96 discs are as tough as the printed ones, and scatter less as they grow", async () => {
  const { values } = await loaded(
    discs("hard", DAMAGE, 31),
    along("uniaxial", 0.01),
    1,
    clustered(4, { random: true }),
  );
  const cells = [6, 24, 96].map((count) => values.sca.random.filter(({ particles }) => particles === count));
  const scatter = cells.map((own) => own.map(({ peak }) => peak)).map((all) => Math.max(...all) - Math.min(...all));
  expect(cells.map(({ length }) => length)).toEqual([4, 4, 4]);
  for (const { toughness } of cells.flat()) expect(off(toughness, 0.0735)).toBeLessThan(0.35);
  expect(scatter[2]).toBeLessThan(scatter[0]);
});
