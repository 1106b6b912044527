import { describe, expect, test } from "vitest";
import { range, sum, unflatten } from "../../src/base/arrays.ts";
import { InputError } from "../../src/base/errors.ts";
import { uniformNumbers } from "../../src/base/random.ts";
import { particleCell, periodicMesh } from "../../src/geometry/particles/cell.ts";
import { Delaunay } from "../../src/geometry/particles/delaunay.ts";
import { facetsOf } from "../../src/geometry/particles/facets.ts";
import { aggregateFraction, fullerRecipe, sieveRecipe, sphereVolume } from "../../src/geometry/particles/grading.ts";
import { cornersAt, pointAt, tetrahedronVolume, volumeBetween } from "../../src/geometry/particles/mesh.ts";
import { boxSpecimen, particleSpecimen } from "../../src/geometry/particles/specimen.ts";
import { distance } from "../../src/geometry/polygon.ts";
import { FULLER_MIX, NOTCHED, SIEVE_MIX, expectClosedSurface, volumeOf } from "./particle-support.ts";

const fuller = fullerRecipe(FULLER_MIX);
const sieved = sieveRecipe(SIEVE_MIX);

describe("sizes", () => {
  test("the mix of Rezakhani et al. has 52.6 % of aggregate, of which 13.3 % of the volume is modelled", () => {
    expect(aggregateFraction(FULLER_MIX)).toBeCloseTo(0.526, 3);
    expect(fuller.fraction).toBeCloseTo(0.133, 3);
  });

  test("drawn sizes follow the Fuller curve by volume, in about the number foreseen", () => {
    const diameters = fuller.diameters(1e7, uniformNumbers(1));
    const passing = (size) => sum(diameters.filter((d) => d < size).map(sphereVolume)) / 1e7;
    for (const size of [5, 6, 7, 8]) expect(passing(size)).toBeCloseTo(0.526 * ((size / 8) ** 0.42 - 0.5 ** 0.42), 2);
    expect(diameters.length / (1e7 * fuller.numberDensity)).toBeCloseTo(1, 1);
  });
});

describe("Delaunay tetrahedra", () => {
  test("no point lies in the sphere of a tetrahedron", () => {
    const next = uniformNumbers(3);
    const points = range(60).map(() => [next(), next(), next()]);
    const tetrahedra = new Delaunay(points).tetrahedra();
    for (const at of range(tetrahedra.length / 4)) {
      // The lifted point lies above the plane through the lifted corners.
      const corners = cornersAt(points, tetrahedra, at);
      const lift = (point) => distance(point, [0, 0, 0]) ** 2;
      const weightOf = (point, corner) => volumeBetween(corners.with(corner, point)) / volumeBetween(corners);
      const heights = points.map((point) => lift(point) - sum(corners.map((own, i) => weightOf(point, i) * lift(own))));
      expect(Math.min(...heights)).toBeGreaterThan(-1e-9);
    }
  });

  test.each([1e-9, 0.1, 1, 1e9])("a cubic grid of step %d, where everything ties, is filled with none flat", (step) => {
    const points = range(125).map((at) => unflatten(at, [5, 5, 5]).map((index) => index * step));
    const tetrahedra = new Delaunay(points).tetrahedra();
    const volumes = range(tetrahedra.length / 4).map((at) => volumeBetween(cornersAt(points, tetrahedra, at)));
    expect(Math.min(...volumes) / step ** 3).toBeCloseTo(1 / 6, 9);
    expect(sum(volumes) / step ** 3).toBeCloseTo(64, 9);
  });

  test("one particle in a periodic cube, all of whose neighbours are its images, gives six tetrahedra", () => {
    const mesh = periodicMesh({ centres: [[1.1, 2.3, 0.7]], diameters: [4] }, [9.9, 9.9, 9.9], "wall-free");
    expect(mesh.tetrahedra.length / 4).toBe(6);
    expect(volumeOf(mesh)).toBeCloseTo(9.9 ** 3, 8);
  });
});

describe.each(["paired", "wall-free"])("a %s cell", (kind) => {
  test.each([[12], [25], [[33.3, 14.1, 20]]])("of size %j is filled, and closes up on itself", (size) => {
    const mesh = particleCell(fuller, size, kind, 5);
    expect(volumeOf(mesh) / (size.length ? size[0] * size[1] * size[2] : size ** 3)).toBeCloseTo(1, 10);
    expect(new Set(facetsOf(mesh).nodes).size).toBe(mesh.nodeCount);
    expectClosedSurface(mesh, 0);
  });

  test("keeps the gap between all nodes, and is the same for the same seed only", () => {
    const mesh = particleCell(fuller, 25, kind, 2);
    const { diameters } = mesh;
    const gaps = range(diameters.length).flatMap((i) =>
      range(i).map((j) => distance(pointAt(mesh, i), pointAt(mesh, j)) - (diameters[i] + diameters[j]) / 2),
    );
    expect(Math.min(...gaps)).toBeGreaterThan(0.8 - 1e-9);
    expect(particleCell(fuller, 25, kind, 2).positions).toEqual(mesh.positions);
    expect(particleCell(fuller, 25, kind, 3).positions).not.toEqual(mesh.positions);
  });

  test("has Σ A r = 3V in each tetrahedron", () => {
    const mesh = particleCell(fuller, 25, kind, 1);
    const { areas, lengths } = facetsOf(mesh);
    const errors = range(mesh.tetrahedra.length / 4).map(
      (at) => sum(range(12).map((f) => areas[12 * at + f] * lengths[12 * at + f])) / tetrahedronVolume(mesh, at) - 3,
    );
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-10);
  });
});

describe("a specimen", () => {
  test("that is a prism has its grid of surface nodes, by side", () => {
    const mesh = particleSpecimen(sieved, boxSpecimen([40, 80, 40]), 1);
    expect(volumeOf(mesh)).toBeCloseTo(128_000, 6);
    expect(mesh.diameters.filter((d) => d === 0).length).toBe(6 * 6 * 12 - 4 * 4 * 10);
    expect(mesh.sides.get("box:3").map((node) => pointAt(mesh, node)[1])).toEqual(range(36).map(() => 80));
    expect(mesh.sides.get("box:front").map((node) => pointAt(mesh, node)[2])).toEqual(range(72).map(() => 40));
  });

  test.each(NOTCHED)("with $name is carved to its exact volume and surface", ({ shapes, area, perimeter }) => {
    const mesh = particleSpecimen(fuller, { shapes, thickness: 15 }, 1);
    expect(volumeOf(mesh) / (15 * area)).toBeCloseTo(1, 9);
    expectClosedSurface(mesh, 2 * area + 15 * perimeter);
  });

  test("has a row of nodes through its thickness at each mark", () => {
    const mesh = particleSpecimen(fuller, { ...boxSpecimen([50, 20, 18]), marks: [[12.5, 0]] }, 1);
    const row = mesh.sides.get("box:1").filter((node) => pointAt(mesh, node)[0] === 12.5);
    expect(row.length).toBe(4);
  });
});

describe("a mix that cannot be packed says why", () => {
  const refusals = [
    [
      /cannot be packed.*no room is found for one of/,
      () => particleCell(fullerRecipe({ ...FULLER_MIX, cement: 50, exponent: 2.5 }), 15, "wall-free", 1),
    ],
    [/leaves no room for aggregate/, () => fullerRecipe({ ...FULLER_MIX, cement: 1500 })],
    [/must be smaller than the largest/, () => fullerRecipe({ ...FULLER_MIX, smallest: 8 })],
    [/up to 8 mm cannot be packed into a width of 8.5 mm/, () => particleCell(fuller, 8.5, "wall-free", 1)],
    [/past the limit of 60,000/, () => particleCell(fuller, 1000, "paired", 1)],
    [/sieves hold 120 %/, () => sieveRecipe({ ...SIEVE_MIX, sieves: [{ size: 4, share: 1.2 }] })],
  ];
  test.each(refusals)("%s", (message, attempt) => {
    expect(attempt).toThrow(message);
    expect(attempt).toThrow(InputError);
  });
});
