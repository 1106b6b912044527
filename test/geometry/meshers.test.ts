import fc from "fast-check";
import { expect, test } from "vitest";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { stiffnessRule } from "../../src/fem/quadrature.ts";
import { Space } from "../../src/fem/space.ts";
import { countOf, nodeAt, nodeCountOf, nodesOf, smallestAngle } from "../../src/geometry/mesh.ts";
import { boxMesh } from "../../src/geometry/meshers/box.ts";
import { explicitMesh } from "../../src/geometry/meshers/explicit.ts";
import { polygonMesh } from "../../src/geometry/meshers/polygon.ts";
import { tombstoneMesh } from "../../src/geometry/meshers/tombstone.ts";
import { distance } from "../../src/geometry/polygon.ts";
import { expectClose, expectRefusal, refusal, SEEDED } from "../support.ts";

/** Corners from a list of coordinates. */
const ring = (...xy) => xy.flatMap((x, at) => (at % 2 ? [] : [[x, xy[at + 1]]]));
const square = ring(0, 0, 1, 0, 1, 1, 0, 1);
const sides = (corners) => corners.map((corner, i) => [corner, corners[(i + 1) % corners.length]]);
const areaOf = (corners) =>
  Math.abs(sides(corners).reduce((total, [a, b]) => total + a[0] * b[1] - a[1] * b[0], 0)) / 2;

function volumeOf(mesh) {
  let [volume, least] = [0, Infinity];
  new Space(mesh, kinematicsOf("conduction", mesh.dimension)).forEachCell(stiffnessRule, ({ values }) => {
    for (const part of values.dOmega) [volume, least] = [volume + part, Math.min(least, part)];
  });
  expect(least).toBeGreaterThan(0);
  return volume;
}

const lengthOf = (mesh, name) =>
  mesh.boundaries
    .get(name)
    .reduce(
      (total, facet) => total + distance(...Array.from(nodesOf(mesh.facets, facet), (node) => nodeAt(mesh, node))),
      0,
    );

/** Positive cells that fill the area, Euler's count for the holes, and every drawn edge covered under its name. */
function expectValid(outline, holes, size) {
  const mesh = polygonMesh(outline, holes, size, []);
  expectClose(
    volumeOf(mesh),
    holes.reduce((rest, hole) => rest - areaOf(hole), areaOf(outline)),
    1e-9,
  );
  expect(2 * nodeCountOf(mesh) - countOf(mesh.cells) - countOf(mesh.facets)).toBe(2 - 2 * holes.length);
  sides(outline).forEach(([a, b], edge) => expectClose(lengthOf(mesh, `outline:${edge + 1}`), distance(a, b), 1e-8));
  return mesh;
}

function sharpestCorner(corners) {
  const angles = corners.map((b, i) => {
    const [a, c] = [corners.at(i - 1), corners[(i + 1) % corners.length]];
    return Math.acos(
      ((a[0] - b[0]) * (c[0] - b[0]) + (a[1] - b[1]) * (c[1] - b[1])) / (distance(a, b) * distance(c, b)),
    );
  });
  return (180 / Math.PI) * Math.min(...angles);
}

test("any star with a hole meshes validly, at any scale and in either direction, with no needless small angle", () => {
  const radii = fc.array(fc.integer({ min: 25, max: 100 }), { minLength: 5, maxLength: 24 });
  const property = fc.property(
    radii,
    fc.constantFrom(1e-6, 1, 1e6),
    fc.constantFrom(0.06, 0.2, 5),
    fc.boolean(),
    (reach, scale, size, flip) => {
      const outline = reach.map((r, k) =>
        [Math.cos, Math.sin].map((f) => (scale * r * f(((flip ? -2 : 2) * Math.PI * k) / reach.length)) / 100),
      );
      const hole = ring(-0.1, -0.1, 0.12, -0.05, 0.02, 0.13).map((corner) => corner.map((value) => scale * value));
      const mesh = expectValid(outline, [hole], size * scale);
      expect(smallestAngle(mesh)).toBeGreaterThanOrEqual(Math.min(20, 0.7 * sharpestCorner(outline)));
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 300 });
});

test("any corners on a grid give a valid mesh or a refusal that points at the place", async () => {
  const corners = fc.array(fc.tuple(fc.nat(8), fc.nat(8)), { minLength: 3, maxLength: 7 });
  let meshed = 0;
  for (const outline of fc.sample(corners, { ...SEEDED, numRuns: 1500 })) {
    const outcome = await Promise.resolve()
      .then(() => polygonMesh(outline, [], 0.9, []))
      .catch((error) => error);
    if (outcome.place?.point) continue;
    expectValid(outline, [], 0.9);
    meshed++;
  }
  expect(meshed).toBeGreaterThan(300);
});

test.each([
  ["a needle", ring(0, 0, 1, 0, 1, 0.01), 0.4],
  ["a thin slot", ring(0, 0, 1, 0, 1, 1, 0.501, 1, 0.501, 0.2, 0.5, 0.2, 0.5, 1, 0, 1), 20],
  ["a tiny edge", ring(0, 0, 1, 0, 1, 1, 1e-5, 1, 0, 0.99999), 20],
  ["a narrow neck", ring(0, 0, 1, 0, 1, 1, 0.5, 0.001, 0, 1), 18],
])("%s", (_, outline, angle) => expect(smallestAngle(expectValid(outline, [], 0.1))).toBeGreaterThan(angle));

test("the triangles have about the size that was asked for", () => {
  const equilateral = 1 / ((Math.sqrt(3) / 4) * 0.02 ** 2);
  expectClose(countOf(expectValid(square, [], 0.02).cells), equilateral, 0.1);
});

test("a self-crossing outline is refused with its edges and the point", async () => {
  const { message, place } = await refusal(() => polygonMesh(ring(0, 0, 2, 2, 2, 0, 0, 2), [], 0.1, []));
  expect(message).toMatch(/outline crosses itself: edges 1 and 3 meet at \(1, 1\)/);
  expect(place.point).toEqual([1, 1]);
});

test.each([
  [[ring(0.5, 0.5, 1.5, 0.5, 0.5, 0.8)], 0.1, /Hole 1 crosses the outline at \(1, 0.5\)/],
  [[ring(2, 2, 3, 2, 2, 3)], 0.1, /Hole 1 lies outside/],
  [[ring(0.1, 0.1, 0.9, 0.1, 0.1, 0.9), ring(0.2, 0.2, 0.3, 0.2, 0.2, 0.3)], 0.1, /Hole 2 lies inside hole 1/],
  [[], 1e-5, /more than the limit/],
])("refusal %#", (holes, size, message) => expectRefusal(() => polygonMesh(square, holes, size, []), message));

test.each([1, 2, 3])("a box in %iD has its volume and its sides, in cubes and in simplices", (d) => {
  for (const simplices of [false, true]) {
    const mesh = boxMesh([1, 1, 1].slice(0, d), [2, 3, 4].slice(0, d), [3, 2, 2].slice(0, d), simplices);
    expectClose(volumeOf(mesh), [2, 6, 24][d - 1], 1e-12);
    expect([...mesh.boundaries.keys()]).toEqual([
      ...["left", "right", "bottom", "top", "back", "front"].slice(0, 2 * d),
      "all",
    ]);
    expect([...mesh.boundaries.values()].flat()).toHaveLength(2 * countOf(mesh.facets));
  }
});

test("the tombstone joins 784 quads and 588 triangles without a seam", () => {
  const mesh = tombstoneMesh(28);
  expect(countOf(mesh.cells)).toBe(784 + 588);
  expectClose(volumeOf(mesh), 1 + Math.PI / 8, 1e-3);
  expectClose([lengthOf(mesh, "arc"), lengthOf(mesh, "all")], [Math.PI / 2, 3 + Math.PI / 2], 1e-3);
});

test("an explicit mesh turns clockwise cells round, drops unused nodes and names its faults", async () => {
  const nodes = [...square, [9, 9], [2, 0.5]];
  const mesh = explicitMesh(
    {
      nodes,
      cells: [
        [3, 2, 1, 0],
        [1, 5, 2],
      ],
      boundaries: {
        tip: [
          [5, 1],
          [2, 5],
        ],
      },
    },
    2,
    [],
  );
  expect([nodeCountOf(mesh), mesh.boundaries.get("tip").length]).toEqual([5, 2]);
  expectClose(volumeOf(mesh), 1.5, 1e-14);
  await expectRefusal(() => explicitMesh({ nodes, cells: [[0, 1, 3, 2]] }, 2, []), /cells\[0\].*twisted/);
  await expectRefusal(() => explicitMesh({ nodes, cells: [[0, 1, 7]] }, 2, []), /no node 7/);
  await expectRefusal(
    () => explicitMesh({ nodes, cells: [[0, 1, 2, 3]], boundaries: { a: [[0, 2]] } }, 2, []),
    /not a facet/,
  );
});
