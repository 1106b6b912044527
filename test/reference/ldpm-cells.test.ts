import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { particleCell } from "../../src/geometry/particles/cell.ts";
import { fullerRecipe, sieveRecipe } from "../../src/geometry/particles/grading.ts";
import { boxSpecimen, particleSpecimen } from "../../src/geometry/particles/specimen.ts";
import { fitOttosen, ottosen, reachOf } from "../../src/materials/solid/ottosen.ts";
import { FULLER_MIX, SIEVE_MIX } from "../geometry/particle-support.ts";
import { run } from "../support.ts";

const recipe = fullerRecipe(FULLER_MIX);
const expectWithin = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

test("particle-counts: the prism of Cusatis (2011) holds the particles of its sieves", () => {
  const { diameters } = particleSpecimen(sieveRecipe(SIEVE_MIX), boxSpecimen([60, 240, 60]), 1);
  const counts = [16, 10, 8, 7, 5, 4].map((size) => diameters.filter((diameter) => diameter === size).length);
  [30, 121, 138, 206, 484, 1103].forEach((count, at) => expect(Math.abs(counts[at] - count)).toBeLessThanOrEqual(1));
});

test("rve-size: a paired cell of 25 mm has about 163 nodes and 529 tetrahedra", () => {
  for (const seed of range(3)) {
    const { nodeOf, tetrahedra } = particleCell(recipe, 25, "paired", seed);
    expectWithin(nodeOf.length, 163, 0.15);
    expectWithin(tetrahedra.length / 4, 529, 0.15);
  }
});

async function moduliOf(size, kind) {
  const keys = { experiment: "elastic", rve: { kind }, elastic: { sizes: [size], samples: 3 } };
  return (await run("concrete", keys)).values.elastic;
}

test.each(["paired", "wall-free"])(
  "rve-elastic-paper: a %s cell of 25 mm has E near 35 GPa and ν near 0.17",
  async (kind) => {
    const { E, nu } = await moduliOf(25, kind);
    expectWithin(E, 35_000, 0.05);
    expect(Math.abs(nu - 0.17)).toBeLessThan(0.015);
  },
);

test("rve-elastic: cells of 50 mm have the independently computed E and ν", async () => {
  const { E, nu } = await moduliOf(50, "wall-free");
  expectWithin(E, 36_036.85, 0.02);
  expect(Math.abs(nu - 0.1809662)).toBeLessThan(0.005);
});

test("rve-hydrostatic: the pressure at normal strains of −0.01 and −0.02", async () => {
  const { series } = await run("concrete", { experiment: "paths", paths: { loads: ["hydrostatic"], steps: 750 } });
  const [{ x, y }] = series;
  expectWithin(y[x.indexOf(0.01)], 335.2265, 0.06);
  expectWithin(y[x.indexOf(0.02)], 697.7023, 0.06);
});

const surface = fitOttosen({ tension: 2.35, compression: 20.1, biaxial: 22.11 });
const scaled = [surface.c1 * 20.1, surface.c2 * 20.1, surface.c3 * 20.1 ** 2];

test("ottosen-paper: the paper's strengths give its scaled constants", () => {
  [4.775, 7.048, 0.88].forEach((constant, at) => expectWithin(scaled[at], constant, 0.03));
});

test("ottosen: the constants, K and f at one stress", () => {
  const computed = [...scaled, surface.K, ottosen(surface, [2, 0, -5, 0, 0, 0])];
  [4.738178, 7.054883, 0.8585178, 0.9850328, -0.05796016].forEach((value, at) =>
    expectWithin(computed[at], value, 1e-5),
  );
});

test.each([0.03, 0.117, 0.3, 0.45])(
  "for f_t/f_c = %d, f = 0 at the three calibration points, along any axes",
  (ratio) => {
    const own = fitOttosen({ tension: 30 * ratio, compression: 30 });
    const [x, y, z] = [2 / 7, 3 / 7, 6 / 7];
    const along = [x * x, y * y, z * z, y * z, x * z, x * y];
    const across = along.map((entry, row) => Number(row < 3) - entry);
    const stresses = [along.map((entry) => 30 * ratio * entry), along.map((e) => -30 * e), across.map((e) => -33 * e)];
    for (const stress of stresses) expect(ottosen(own, stress)).toBeCloseTo(0, 10);
    expect(ottosen(own, [0, 0, 0, 0, 0, 0])).toBe(-1);
    expect(reachOf(own, along)).toBeCloseTo(30 * ratio, 9);
  },
);

test("strengths that no Ottosen surface can pass are refused", () => {
  expect(() => fitOttosen({ tension: 24, compression: 30 })).toThrow(/ratio must be below 0.45/);
});
