import fc from "fast-check";
import { expect, test } from "vitest";
import { meshSchema } from "../../src/case/mesh-schema.ts";
import { validate } from "../../src/case/schema-tools.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { stiffnessRule } from "../../src/fem/quadrature.ts";
import { Space } from "../../src/fem/space.ts";
import { Layout, sharpCorners } from "../../src/geometry/drawing/layout.ts";
import { countOf, nodeAt, nodesOf, smallestAngle } from "../../src/geometry/mesh.ts";
import { distance } from "../../src/geometry/polygon.ts";
import { qualityOf } from "../../src/geometry/quality.ts";
import { buildMesh } from "../../src/macro/mesh-spec.ts";
import { expectRefusal, rectangle, SEEDED } from "../support.ts";
import { anyShapes, areasOf } from "./drawings.ts";

const meshed = (shapes, keys = {}, element = "P1") =>
  buildMesh(validate(meshSchema, { kind: "drawing", shapes, size: 0.2, ...keys }), keys.height ? 3 : 2, element);
const box = (name, corner, size, rest = {}) => ({ type: "rectangle", name, corner, size, ...rest });
const circle = (name, center, radius, rest = {}) => ({ type: "circle", name, center, radius, ...rest });
const total = (parts) => Object.values(parts).reduce((sum, part) => sum + part, 0);

/** The area or volume of each region. No cell may be inverted. */
function measuresOf(mesh) {
  const measures = {};
  let least = Infinity;
  new Space(mesh, kinematicsOf("conduction", mesh.dimension)).forEachCell(stiffnessRule, ({ index, values }) => {
    const name = mesh.regionNames?.[mesh.regions[index]] ?? "base";
    least = Math.min(least, ...values.dOmega);
    measures[name] = values.dOmega.reduce((sum, part) => sum + part, measures[name] ?? 0);
  });
  expect(least).toBeGreaterThan(0);
  return measures;
}

function extentOf(mesh, name) {
  let extent = 0;
  new Space(mesh, kinematicsOf("conduction", mesh.dimension)).forEachFacet(
    mesh.boundaries.get(name),
    stiffnessRule,
    ({ values }) => values.dOmega.forEach((part) => (extent += part)),
  );
  return extent;
}

const pointsOn = (mesh, name) =>
  mesh.boundaries.get(name).flatMap((facet) => Array.from(nodesOf(mesh.facets, facet), (node) => nodeAt(mesh, node)));

test.each(["P1", "Q1"])(
  "any drawing meshes in %s with the right areas, and no small angle that it does not force",
  (element) => {
    const property = fc.property(anyShapes, fc.constantFrom(0.12, 0.3), (shapes, size) => {
      const areas = areasOf(shapes);
      fc.pre(total(areas) > 1e-3);
      const mesh = meshed(shapes, { size }, element);
      const measures = measuresOf(mesh);
      // A chord of 11.25°, or as long as the elements, leaves out at most 0.65 % of its sector.
      const curved = shapes.map(({ radius = 0, arcs = [] }) => Math.PI * radius ** 2 + arcs.filter(Boolean).length / 2);
      for (const name of mesh.regionNames)
        expect(Math.abs((measures[name] ?? 0) - (areas[name] ?? 0))).toBeLessThan(2e-4 + 0.0065 * total(curved));
      expect(mesh.cells.nodes.length).toBe(countOf(mesh.cells) * (element === "Q1" ? 4 : 3));
      // A hanging node would leave facets that lie on no drawn edge.
      expect(new Set(shapes.flatMap(({ name }) => mesh.boundaries.get(name) ?? [])).size).toBe(countOf(mesh.facets));
      const [sharpest] = sharpCorners(new Layout(shapes), (30 * Math.PI) / 180);
      expect(smallestAngle(mesh)).toBeGreaterThan(sharpest ? 0 : 20);
    });
    fc.assert(property, { ...SEEDED, numRuns: 40, endOnFailure: true });
  },
);

test("a rectilinear part gets a plain grid of squares", () => {
  const mesh = meshed([box("a", [0, 0], [2, 0.8]), box("b", [0, 0], [0.8, 2])], { size: 0.1 }, "Q1");
  expect(countOf(mesh.cells)).toBe(256);
  expect(qualityOf(mesh).smallestAngle).toBeCloseTo(90, 6);
});

test.each(["P1", "Q1"])(
  "in %s, nodes lie on the arcs, and a wall thinner than a chord's sag stays whole",
  (element) => {
    const mesh = meshed([circle("rim", [0, 0], 1), circle("bore", [0.03, 0.04], 0.948, { role: "cut" })], {}, element);
    for (const point of pointsOn(mesh, "rim")) expect(distance(point, [0, 0])).toBeCloseTo(1, 9);
    for (const point of pointsOn(mesh, "bore")) expect(distance(point, [0.03, 0.04])).toBeCloseTo(0.948, 9);
    expect(extentOf(mesh, "rim")).toBeCloseTo(2 * Math.PI, 2);
    expect(smallestAngle(mesh)).toBeGreaterThan(20);
  },
);

test.each(["P1", "Q1"])("in %s, the cusps where a cut touches the outline take few cells", (element) => {
  const mesh = meshed(
    [box("a", [-0.25, -0.5], [0.25, 1.5]), circle("b", [-0.25, 0.75], 0.25, { role: "cut" })],
    { size: 0.3 },
    element,
  );
  expect(countOf(mesh.cells)).toBeLessThan(1000);
  expect(measuresOf(mesh).base).toBeCloseTo(0.375 - Math.PI / 32, 2);
});

test("edges keep their names where a notch cuts them, and where two run together", () => {
  const mesh = meshed([
    box("a", [0, 0], [2, 1]),
    box("b", [1, 0], [2, 0.5]),
    circle("notch", [1, 1], 0.25, { role: "cut" }),
  ]);
  const lengths = ["a:1", "b:1", "a:2", "a:3", "b:4", "bottom"].map((name) => Number(extentOf(mesh, name).toFixed(9)));
  expect(lengths).toEqual([2, 2, 0.5, 1.5, 0, 3]);
  expect(extentOf(mesh, "notch")).toBeCloseTo(Math.PI / 4, 2);
});

test.each(["P1", "Q1"])("refinements give %s elements of their size, there and nowhere else", (element) => {
  const shapes = [box("a", [0, 0], [6, 2]), circle("spot", [3, 1], 0.2, { role: "region" })];
  const refine = [
    { at: [5, 1], radius: 0.15, size: 0.03 },
    { on: "a:4", size: 0.05 },
    { in: "spot", size: 0.03 },
  ];
  const mesh = meshed(shapes, { refine }, element);
  const sideNear = (place) => {
    const sides = Array.from({ length: countOf(mesh.cells) }, (_, cell) =>
      Array.from(nodesOf(mesh.cells, cell), (node) => nodeAt(mesh, node)),
    )
      .toSorted((a, b) => distance(a[0], place) - distance(b[0], place))
      .slice(0, 12);
    return total(sides.map(([a, b]) => distance(a, b))) / 12;
  };
  for (const [place, size] of [
    [[5, 1], 0.03],
    [[0, 1], 0.05],
    [[3, 1], 0.03],
    [[1.6, 0.6], 0.2],
  ]) {
    expect(sideNear(place) / size).toBeGreaterThan(0.5);
    expect(sideNear(place) / size).toBeLessThan(1.4);
  }
  expect(smallestAngle(mesh)).toBeGreaterThan(20);
});

test.each(["P1", "Q1"])("boxes joined and cut in %s have their volume and their faces", (element) => {
  const shapes = [
    box("plate", [0, 0], [2, 1]),
    box("wall", [0, 0], [0.4, 1], { z: [0.3, 1] }),
    box("pocket", [1, 0.25], [0.5, 0.5], { role: "cut", z: [0.1, 0.3] }),
    box("cap", [-1, -1], [3, 3], { role: "region", z: [0.8, 2] }),
  ];
  const mesh = meshed(shapes, { height: 0.3 }, element);
  const { base, cap } = measuresOf(mesh);
  expect([base, cap].map((volume) => Number(volume.toFixed(9)))).toEqual([0.75, 0.08]);
  const faces = ["plate:4", "wall:4", "wall:2", "plate:front", "wall:front", "pocket:back", "pocket", "back", "all"];
  expect(faces.map((name) => Number(extentOf(mesh, name).toFixed(9)))).toEqual([
    0.3, 0.7, 0.7, 1.35, 0.4, 0.25, 0.4, 2, 8.16,
  ]);
});

test("a cut may reach far beyond the part, and a shape that is out of reach does not stall the layout", () => {
  const mesh = meshed([box("a", [0, 0], [1, 1]), box("b", [0.5, 0], [1, 1], { role: "cut", z: [0.5, 1e9] })], {
    height: 1,
  });
  expect(measuresOf(mesh).base).toBeCloseTo(0.75, 9);
  expect(
    new Layout([box("a", [0, 0], [1, 1], { role: "add" }), circle("b", [1e15, 0], 1, { role: "cut" })]).borders,
  ).toHaveLength(4);
});

test("any drawing extrudes to cells that fit each other", () => {
  const property = fc.property(anyShapes, fc.constantFrom("P1", "Q1"), (shapes, element) => {
    fc.pre(total(areasOf(shapes)) > 1e-3);
    const [flat, solid] = [{}, { height: 0.5, layers: 2 }].map((keys) =>
      meshed(shapes, { size: 0.3, ...keys }, element),
    );
    const area = total(measuresOf(flat));
    expect(total(measuresOf(solid))).toBeCloseTo(area / 2, 9);
    expect(extentOf(solid, "all")).toBeCloseTo(2 * area + extentOf(flat, "all") / 2, 9);
  });
  fc.assert(property, { ...SEEDED, numRuns: 8, endOnFailure: true });
});

const CUBE = [0, 1].flatMap((z) => rectangle(1, 1).map((corner) => [...corner, z]));
const given = (nodes, cells, rest = {}) => buildMesh({ kind: "explicit", nodes, cells, ...rest }, 3);

test("given solids may be mirrored, and faces without a name get one", () => {
  expect(measuresOf(given(CUBE, [[0, 3, 2, 1, 4, 7, 6, 5]])).base).toBeCloseTo(1, 12);
  const corner = given(CUBE, [[1, 0, 3, 4]]);
  expect(measuresOf(corner).base).toBeCloseTo(1 / 6, 12);
  expect(extentOf(corner, "face1")).toBeCloseTo(Math.sqrt(3) / 2, 12);
  // The faces of this tetrahedron meet at 90° and at arccos(1/√3).
  expect(qualityOf(corner)).toMatchObject({
    smallestAngle: expect.closeTo(54.7356, 3),
    largestAngle: expect.closeTo(90, 9),
  });
});

test.each([
  [() => given(CUBE, [[0, 1, 2, 3]]), /flat or twisted/],
  [
    () =>
      given(CUBE, [
        [0, 1, 3, 4],
        [0, 1, 3, 6],
      ]),
    /cells\[1\].*one of them is inverted/,
  ],
  [() => given(CUBE, [[0, 1, 3, 4]], { regions: { a: [1] } }), /no cell 1/],
  [
    () =>
      meshed([
        {
          type: "path",
          name: "p",
          points: [
            [0, 0],
            [1, 1],
            [1, 0],
            [0, 1],
          ],
        },
      ]),
    /"p" crosses itself: edges 1 and 3 meet at \(0.5, 0.5\)/,
  ],
  [
    () => meshed([{ type: "path", name: "p", points: rectangle(1, 0.2), arcs: [-90, 0, 0, 0] }]),
    /crosses itself: edges 1 and 3/,
  ],
  [
    () =>
      meshed([
        {
          type: "path",
          name: "p",
          points: [
            [0, 0],
            [1, 1],
          ],
        },
      ]),
    /encloses nothing/,
  ],
  [() => meshed([circle("a", [0, 0], 1), circle("b", [0, 0], 1, { role: "cut" })]), /leave nothing/],
  [() => meshed([circle("a", [0, 0], 1, { role: "cut" })]), /Nothing is drawn that adds/],
  [() => meshed([circle("a", [0, 0], 1), circle("a", [1, 0], 1)]), /Two shapes are named "a"/],
  [() => meshed([circle("a", [1e12, 0], 1)]), /million part sizes/],
  [() => meshed([circle("a", [0, 0], 1)], { size: 1e-9 }, "Q1"), /limit of 600,000/],
  [() => meshed([circle("a", [0, 0], 1)], { height: 1, layers: 10_000 }), /limit of 600,000/],
  [() => meshed([circle("a", [0, 0], 1)], { refine: [{ in: "a", size: 1e-4 }] }), /limit of 600,000/],
  [() => meshed([circle("hub", [0, 0], 1)], { refine: [{ on: "hob", size: 0.1 }] }), /Did you mean "hub"/],
])("a faulty part is refused with its cause (%#)", (work, message) => expectRefusal(work, message));
