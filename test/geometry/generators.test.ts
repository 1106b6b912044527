import { expect, test } from "vitest";
import { distanceToSegment, signedArea } from "../../src/geometry/polygon.ts";
import { phaseFractions, rasterise } from "../../src/geometry/raster.ts";
import { buildMedium, drawnShapesOf, periodOf, phaseRasterOf } from "../../src/micro/medium/build.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { diagonal, expectClose, expectRefusal, run, tensorOf } from "../support.ts";

const keysOf = (pattern, micro = {}, rest = {}) => ({
  micro: { kind: "generated", pattern, ...micro },
  phases: [{ a: 1 }, { a: 10 }, { a: 3 }],
  ...rest,
});
const cellOf = (...given) => parseCase({ version: 1, study: "cell", ...keysOf(...given) });
const meshedFraction = (cell, size) => phaseFractions(phaseRasterOf(cell, size), 3)[1];

function leastDistance(centres, period) {
  const apart = (a, b) =>
    Math.hypot(...period.map((side, axis) => a[axis] - b[axis] - side * Math.round((a[axis] - b[axis]) / side)));
  return Math.min(...centres.flatMap((a, i) => centres.slice(0, i).map((b) => apart(a, b))));
}

test.each([
  ["discs", 0.65, 0.1, 60, [1, 1]],
  ["discs", 0.78, 0.01, 100, [2, 1]],
  ["spheres", 0.5, 0.05, 50, [1, 1, 1]],
  ["spheres", 0.6, 0, 100, [1e-6, 2e-6, 1e-6]],
])("%s fill %f with a gap of %f, past what random addition reaches", (pattern, fraction, gap, count, period) => {
  for (const seed of [1, 2, 3]) {
    const shapes = drawnShapesOf(cellOf(pattern, { fraction, gap, count, period, seed }, { dimension: period.length }));
    const [{ radius }] = shapes;
    const each = period.length === 2 ? Math.PI * radius ** 2 : (4 / 3) * Math.PI * radius ** 3;
    expectClose((shapes.length * each) / period.reduce((a, b) => a * b), fraction, 1e-9);
    const centres = shapes.map(({ center }) => center);
    expect(leastDistance(centres, period) / (2 * radius)).toBeGreaterThanOrEqual(1 + gap - 1e-9);
  }
});

test("short fibres keep their gap across the faces, and cover their fraction", () => {
  const cell = cellOf("fibres", { fraction: 0.35, count: 20, gap: 0.1 });
  const fibres = drawnShapesOf(cell);
  const shifts = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => [i, j]));
  const gaps = fibres.flatMap((a) =>
    fibres
      .filter((b) => b !== a)
      .flatMap((b) =>
        shifts.flatMap(([i, j]) => b.points.map(([x, y]) => distanceToSegment(x + i, y + j, ...a.points))),
      ),
  );
  expect(Math.min(...gaps) / (2 * fibres[0].radius)).toBeGreaterThanOrEqual(1.1 - 1e-9);
  expectClose(meshedFraction(cell, [512, 512]), 0.35, 2e-3);
  const solid = cellOf("fibres", { fraction: 0.25, count: 30, gap: 0.05 }, { dimension: 3 });
  expectClose(meshedFraction(solid, [80, 80, 80]), 0.25, 3e-3);
});

test("pitfall 17: the fraction drawn is shown and used in the bounds", async () => {
  const keys = keysOf("discs", { fraction: 0.3, count: 5 }, { resolution: 32 });
  const { fractions, bounds } = (await run("cell", keys)).values;
  const drawn = phaseRasterOf(cellOf("discs", keys.micro), [32, 32]).data.reduce((a, b) => a + b) / 1024;
  expect(drawn).not.toBe(0.3);
  expect(fractions[1]).toBe(drawn);
  expectClose(bounds.voigt, diagonal(1 + 9 * drawn, 1 + 9 * drawn), 1e-12);
  expectClose(bounds.reuss[0][0], 1 / (1 - 0.9 * drawn), 1e-12);
  expect(buildMedium(cellOf("honeycomb", { fraction: 0.05 }, { resolution: 12 })).warnings[0]).toMatch(/5 % was asked/);
  expect(buildMedium(cellOf("discs", { fraction: 0.7, gap: 0 }, { resolution: 32 })).warnings.join()).toMatch(
    /16 particles form \d+ piece/,
  );
});

test("pitfall 17: what cannot be placed is refused", async () => {
  await expectRefusal(() => buildMedium(cellOf("discs", { fraction: 0.8 })), /80 % of 16 equal discs cannot be placed/);
  await expectRefusal(() => buildMedium(cellOf("discs", { fraction: 0.8, count: 1, gap: 0 })), /cannot be placed/);
  await expectRefusal(() => buildMedium(cellOf("spheres", { fraction: 0.75, gap: 0 }, { dimension: 3 })), /jam/);
  await expectRefusal(() => buildMedium(cellOf("spheres")), /needs a 3D cell/);
  await expectRefusal(() => buildMedium(cellOf("re-entrant", { fraction: 0.99 })), /walls run into each other/);
  await expectRefusal(() => buildMedium(cellOf("checkerboard", { count: 3 })), /even number/);
  await expectRefusal(() => buildMedium(cellOf("voronoi", { kinds: 3, boundary: 0.01 })), /needs 4 phases/);
  await expectRefusal(() => buildMedium(cellOf("gyroid", { element: "P1" })).meshable([0, 0]), /Choose pixels/);
  await expectRefusal(() => cellOf("disks"), /Did you mean "discs"/);
});

test.each(["discs", "fibres", "voronoi", "gaussian"])(
  "pitfall 17: %s keep their picture at any resolution",
  (pattern) => {
    const [coarse, fine] = [20, 60].map((n) => phaseRasterOf(cellOf(pattern, { seed: 7 }), [n, n]).data);
    expect(coarse.map((_, at) => fine[60 * (3 * Math.floor(at / 20) + 1) + 3 * (at % 20) + 1])).toEqual(coarse);
    expect(phaseRasterOf(cellOf(pattern, { seed: 8 }), [20, 20]).data).not.toEqual(coarse);
  },
);

test.each([
  ["gyroid", {}, [61, 64, 67]],
  ["gyroid", { form: "sheet" }, [61, 64, 67]],
  ["gaussian", { length: 0.15 }, [40, 40, 40]],
  ["gaussian", { period: [2, 1] }, [400, 200]],
  ["honeycomb", { angle: 20 }, [500, 500]],
  ["re-entrant", {}, [500, 500]],
  ["laminate", { normal: [1, -2, 3] }, [50, 50, 50]],
])("%s %o has the fraction that was asked for", (pattern, keys, size) => {
  const cell = cellOf(pattern, { fraction: 0.3, ...keys }, { dimension: size.length });
  expect(Math.abs(meshedFraction(cell, size) - 0.3)).toBeLessThan(0.003);
});

test.each([
  ["voronoi", { count: 30, period: [2, 1] }],
  ["voronoi", { count: 3, boundary: 0.06 }],
  ["voronoi", { count: 1, kinds: 1, boundary: 0.1 }],
  ["laminate", { normal: [1, -3], fraction: 0.3217, period: [1, 2] }],
])("the shapes of %s %o are its pixels", (pattern, keys) => {
  const cell = cellOf(pattern, { ...keys, element: "P1" });
  const { source, moduli } = buildMedium(cell).meshable([0, 0]);
  expect(moduli.map(([a]) => a)).toEqual([1, 10, 3]);
  expect(rasterise([64, 61], periodOf(cell), source.background, source.shapes)).toEqual(phaseRasterOf(cell, [64, 61]));
});

test("grains tile the cell", () => {
  const areas = drawnShapesOf(cellOf("voronoi", { count: 40, period: [3, 1] })).map(({ points }) => signedArea(points));
  expect(areas.reduce((a, b) => a + b)).toBeCloseTo(3, 8);
});

test("laminates and the checkerboard give their closed forms", async () => {
  const layered = keysOf("laminate", { normal: [0, 0, 2] }, { dimension: 3, resolution: 8 });
  expectClose(await tensorOf(layered), diagonal(5.5, 5.5, 20 / 11), 1e-6);
  const slanted = await tensorOf(keysOf("laminate", { normal: [1, -1] }, { resolution: 128 }));
  expectClose(slanted[0][1], 1.840909, 0.02);
  const board = keysOf("checkerboard", {}, { phases: [{ a: 1 }, { a: 2 }] });
  expectClose(await tensorOf(board), diagonal(Math.SQRT2, Math.SQRT2), 1e-3);
});

test("a regular honeycomb is isotropic with the bulk modulus of thin walls, and a re-entrant one is auxetic", async () => {
  const sheet = { physics: "elasticity", plane: "stress", phases: [{ void: true }, { E: 1 }], resolution: 192 };
  const [regular, auxetic] = await Promise.all(
    ["honeycomb", "re-entrant"].map(
      async (name) => (await run("cell", keysOf(name, { fraction: 0.15 }, sheet))).values,
    ),
  );
  // Walls that only stretch give K = ρ E / 4 (Gibson and Ashby 1997); the joints add a share of order ρ.
  expectClose(regular.constants.K, regular.fractions[1] / 4, 0.15);
  expectClose(regular.constants.E1, regular.constants.E2, 0.05);
  expect(regular.constants.nu12).toBeGreaterThan(0.85);
  expect(auxetic.constants.nu12).toBeLessThan(-0.8);
});
