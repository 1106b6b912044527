import fc from "fast-check";
import { expect, test } from "vitest";
import { arcCurve, lineCurve } from "../../src/geometry/curves.ts";
import { planarMesh } from "../../src/geometry/meshers/planar.ts";
import { leastSine } from "../../src/geometry/meshers/refinement.ts";
import { distance, edgesOf, turn } from "../../src/geometry/polygon.ts";
import { expectClose, expectRefusal, SEEDED } from "../support.ts";

const boxCurves = ([x, y, width, height]) =>
  edgesOf([
    [x, y],
    [x + width, y],
    [x + width, y + height],
    [x, y + height],
  ]).map(([a, b]) => lineCurve(a, b));
const circle = ([x, y, radius]) => arcCurve([x, y], [radius, radius], { step: 0.25 });
const degrees = (mesh) =>
  (180 / Math.PI) *
  Math.asin(
    mesh.triangles.reduce((least, own) => Math.min(least, leastSine(...own.map((node) => mesh.points[node]))), 1),
  );

/** By region; every triangle must be anticlockwise, and no side used twice in one direction. */
function areasOf({ points, triangles, regions }) {
  const [areas, sides] = [[0, 0, 0], new Set()];
  let least = Infinity;
  triangles.forEach((own, index) => {
    const area = turn(...own.map((node) => points[node])) / 2;
    least = Math.min(least, area);
    areas[regions[index]] += area;
    for (const side of edgesOf(own)) sides.add(String(side));
  });
  expect(least).toBeGreaterThan(0);
  expect(sides.size).toBe(3 * triangles.length);
  return areas;
}

function expectMatchingSides({ points }, period) {
  for (const axis of [0, 1]) {
    const [near, far] = [0, period[axis]].map((level) =>
      points
        .filter((point) => Math.abs(point[axis] - level) < 1e-12)
        .map((point) => point[1 - axis])
        .toSorted((a, b) => a - b),
    );
    expectClose(near, far, 1e-12);
  }
}

test("any boxes on a grid, overlapping and touching, give each region its exact area with no angle under 25°", () => {
  const box = fc.tuple(fc.nat(5), fc.nat(5), fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 4 }));
  const property = fc.property(fc.array(box, { minLength: 1, maxLength: 5 }), (boxes) => {
    const regionAt = (x, y) =>
      boxes.findLastIndex(([left, bottom, w, h]) => x > left && x < left + w && y > bottom && y < bottom + h) % 3;
    const mesh = planarMesh({ curves: boxes.flatMap(boxCurves), regionAt, size: 1.3, snap: 1e-7 }, []);
    const counts = [0, 0, 0];
    for (let square = 0; square < 81; square++) counts[regionAt((square % 9) + 0.5, Math.floor(square / 9) + 0.5)]++;
    expectClose(areasOf(mesh), counts.slice(0, 3), 1e-12);
    expect(degrees(mesh)).toBeGreaterThan(24.99);
  });
  fc.assert(property, SEEDED);
});

test("any discs, crossing each other and the sides, fill a periodic cell with matching sides and their own area", () => {
  const period = [1, 0.75];
  const length = (min, max) => fc.integer({ min, max }).map((value) => value / 40);
  const disc = fc.tuple(length(0, 40), length(0, 30), length(3, 14));
  const property = fc.property(
    fc.array(disc, { minLength: 1, maxLength: 5 }),
    fc.constantFrom(0, 1e-5, 0.0037),
    (given, jitter) => {
      const discs = given.map(([x, y, radius], index) => [x + jitter * (index + 1), y - jitter * index, radius]);
      const wrapped = (offset, axis) => offset - period[axis] * Math.round(offset / period[axis]);
      const regionAt = (x, y) =>
        Number(discs.some(([cx, cy, radius]) => Math.hypot(wrapped(x - cx, 0), wrapped(y - cy, 1)) < radius));
      const mesh = planarMesh({ curves: discs.map(circle), regionAt, size: 0.06, snap: 1e-4, period }, []);
      const [matrix, inside] = areasOf(mesh);
      expectClose(matrix + inside, 0.75, 1e-12);
      expectMatchingSides(mesh, period);
      let hits = 0;
      for (let point = 0; point < 4000; point++)
        hits += regionAt((point * 0.7548776662) % 1, 0.75 * ((point * 0.569840291) % 1));
      expect(Math.abs(inside / 0.75 - hits / 4000)).toBeLessThan(0.015);
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test("nodes follow both curves into a gap far narrower than a chord's sagitta", () => {
  const discs = [
    [0, 0, 1],
    [2.0005 * Math.cos(0.1), 2.0005 * Math.sin(0.1), 1],
  ];
  const regionAt = (x, y) => Number(discs.some((own) => distance([x, y], own) < 1));
  const mesh = planarMesh(
    { curves: [...discs.map(circle), ...boxCurves([-2, -2, 6, 4])], regionAt, size: 0.5, snap: 1e-7 },
    [],
  );
  const misses = mesh.sides
    .filter(({ curve }) => curve < 2)
    .map(({ to, curve }) => Math.abs(distance(mesh.points[to], discs[curve]) - 1));
  expect(Math.max(...misses)).toBeLessThan(1e-9);
  expect(degrees(mesh)).toBeGreaterThan(20);
});

test("triangles shrink where they are asked to", () => {
  const sizeAt = (point) => 0.005 + 0.3 * distance(point, [0, 0]);
  const mesh = planarMesh({ curves: boxCurves([0, 0, 1, 1]), regionAt: () => 0, size: 0.2, sizeAt, snap: 1e-7 }, []);
  const atCorner = mesh.triangles.find((own) => own.some((node) => distance(mesh.points[node], [0, 0]) === 0));
  expect(turn(...atCorner.map((node) => mesh.points[node]))).toBeLessThan(0.01 ** 2);
  expect(mesh.triangles.length).toBeLessThan(400);
});

test("a drawing with no inside, or too fine a mesh, is refused", async () => {
  const drawing = { curves: [lineCurve([0, 0], [1, 1])], regionAt: () => 0, size: 1, snap: 1e-7 };
  await expectRefusal(() => planarMesh(drawing, []), /encloses nothing/);
  await expectRefusal(
    () => planarMesh({ ...drawing, curves: [circle([0, 0, 1])], size: 1e-9 }, []),
    /limit of 600,000/,
  );
});
