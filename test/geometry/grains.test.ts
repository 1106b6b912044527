import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { grainMesh, trianglesOf } from "../../src/geometry/grains/grain-mesh.ts";
import { jitteredSites, nearestSite, polycrystalOf } from "../../src/geometry/grains/polycrystal.ts";
import { distance, edgesOf, signedArea } from "../../src/geometry/polygon.ts";
import { expectClose, randomNumbers, rectangle } from "../support.ts";

const BOX = { min: [0, 0], max: [6, 4] };
const seeded = (seed) => polycrystalOf(jitteredSites(BOX, 1, seed), BOX, seed);
/** Its boundaries are the lines x = 1, 2, … and y = 1, 2, …, and four meet in each vertex. */
const SQUARES = polycrystalOf(
  range(24).map((k) => [(k % 6) + 0.5, Math.floor(k / 6) + 0.5]),
  BOX,
  1,
);

const ringOf = (...flat) => range(flat.length / 2).map((k) => flat.slice(2 * k, 2 * k + 2));
const hole = (x, y, radius, count) =>
  range(count).map((k) =>
    [Math.cos, Math.sin].map((wave, axis) => [x, y][axis] + radius * wave((-2 * Math.PI * k) / count)),
  );

/** The triangles fill the region, each in its own grain, and every unshared side is on a border or in an interface. */
function expectSound(crystal, rings, m = 2) {
  const borders = rings.flatMap(edgesOf).map(([from, to]) => ({ from, to }));
  const mesh = grainMesh(crystal, borders, m);
  const { points, interfaces, facets, pieces } = mesh;
  const triangles = trianglesOf(mesh);
  const areas = triangles.map((nodes) => signedArea(nodes.map((node) => points[node])));
  expect(Math.min(...areas)).toBeGreaterThan(0);
  expectClose(sum(areas), sum(rings.map(signedArea)), 1e-9);
  const perimeter = sum(borders.map(({ from, to }) => distance(from, to)));
  expectClose(sum(facets.map(({ nodes: [a, b] }) => distance(points[a], points[b]))), perimeter, 1e-9);

  const sides = new Set(triangles.flatMap((nodes) => edgesOf(nodes).map(String)));
  const unshared = [...sides].filter((side) => !sides.has(side.split(",").toReversed().join()));
  const faces = interfaces.flatMap(({ nodes: [a, b, c, d] }) => [`${a},${b}`, `${d},${c}`]);
  expect(unshared.toSorted()).toEqual([...facets.map(({ nodes }) => `${nodes}`), ...faces].toSorted());
  const gaps = interfaces.map(
    ({ nodes: [a, b, c, d] }) => distance(points[a], points[c]) + distance(points[b], points[d]),
  );
  expect(Math.max(0, ...gaps)).toBeLessThan(1e-12);

  const strays = pieces.filter(({ fan, grain }) => {
    const inner = fan.points[fan.rimCount];
    const nearest = crystal.sites[nearestSite(crystal.sites, inner)];
    return distance(inner, crystal.sites[grain]) > distance(inner, nearest) + 1e-3;
  });
  expect(strays).toEqual([]);
  return mesh;
}

const REGIONS = {
  "a rectangle": [rectangle(6, 4)],
  "a sharp notch": [ringOf(0, 0, 2.99, 0, 3, 1.7, 3.01, 0, 6, 0, 6, 4, 0, 4)],
  "a slit of no width": [ringOf(0, 0, 3.3, 0, 3.3, 2.4, 3.3, 0, 6, 0, 6, 4, 0, 4)],
  "a large hole": [rectangle(6, 4), hole(3, 2, 1.3, 40)],
  "holes within one grain": [rectangle(6, 4), hole(2.4, 1.5, 0.05, 8), hole(2.6, 1.45, 0.03, 5)],
  "corners on the grains' vertices": [ringOf(0, 0, 3, 0, 3, 2, 5, 4, 0, 4)],
  "corners just off them": [ringOf(0, 0, 3.00005, 0, 2.9999, 2.0001, 5, 3.99999, 0, 4)],
  "two parts that touch in a point": [ringOf(0.5, 0.5, 2.5, 0.7, 2.3, 2.2), ringOf(2.3, 2.2, 4, 2.4, 3.5, 3.6)],
};

describe("a polycrystal that is cut to a region", () => {
  test.each(Object.entries(REGIONS))("is meshed soundly with %s", (_, rings) => {
    for (const crystal of [seeded(1), seeded(2), SQUARES])
      expect(expectSound(crystal, rings).pieces.length).toBeGreaterThan(1);
  });

  test("is meshed soundly in jagged regions, at any fineness", () => {
    const next = randomNumbers(7);
    for (const seed of range(12)) {
      const outline = range(20).map((k) => {
        const [radius, angle] = [0.4 + 1.5 * next(), (2 * Math.PI * k) / 20];
        return [3 + 1.5 * radius * Math.cos(angle), 2 + radius * Math.sin(angle)];
      });
      expectSound(seeded(seed), [outline, hole(3, 2, 0.3 * next(), 7)], 1 + (seed % 3));
    }
  });

  test("square grains have the boundaries that can be counted", () => {
    const { interfaces, pieces } = expectSound(SQUARES, [rectangle(6, 4)], 3);
    expect([pieces.length, interfaces.length]).toEqual([24, 3 * (5 * 4 + 3 * 6)]);
  });
});

test("a seed gives the same grains again, and another seed others", () => {
  expect(seeded(3)).toEqual(seeded(3));
  expect(seeded(4).sites).not.toEqual(seeded(3).sites);
  expect(seeded(4).orientations).not.toEqual(seeded(3).orientations);
});
