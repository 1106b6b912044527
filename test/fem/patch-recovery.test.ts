import { describe, expect, test } from "vitest";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { PatchRecovery } from "../../src/fem/patch-recovery.ts";
import { samplesOf } from "../../src/fem/patch-samples.ts";
import { Sampler } from "../../src/fem/sampler.ts";
import { Space } from "../../src/fem/space.ts";
import { centreOf, countOf, nodeAt, nodeCountOf, nodesOf } from "../../src/geometry/mesh.ts";
import { materialPointsOf } from "../../src/macro/continuous/steady.ts";
import { buildMesh } from "../../src/macro/mesh-spec.ts";
import { randomNumbers } from "../support.ts";

const box = (cells, element) =>
  buildMesh({ kind: "box", size: [5, 1, 2].slice(0, cells.length), cells }, cells.length, element);

const SHAPES = [
  { type: "rectangle", name: "plate", role: "add", corner: [0, 0], size: [2, 1] },
  { type: "circle", name: "hole", role: "cut", center: [1, 0.5], radius: 0.25 },
];
const holed = (element) => buildMesh({ kind: "drawing", shapes: SHAPES, size: 0.2 }, 2, element);

/** The greatest miss at any node of any cell, for a field that is known at the stiffness points. */
function worstMiss(mesh, field) {
  const d = mesh.dimension;
  const space = new Space(mesh, kinematicsOf("conduction", d));
  const { coordinates, cellStart } = materialPointsOf(space);
  const values = [];
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    for (let point = cellStart[cell]; point < cellStart[cell + 1]; point++)
      values.push(field([...coordinates.subarray(point * d, (point + 1) * d)], mesh.regions?.[cell]));
  }
  const recovery = new PatchRecovery(mesh, samplesOf(space, values, 1));
  let worst = 0;
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    nodesOf(mesh.cells, cell).forEach((node, a) => {
      worst = Math.max(worst, Math.abs(recovery.atNode(cell, a)[0] - field(nodeAt(mesh, node), mesh.regions?.[cell])));
    });
  }
  return worst;
}

const linear = ([x, y = 0, z = 0]) => 1 + 2 * x - 3 * y + z;
const ofDegree = (degree) => (point) => (linear(point) / 5) ** degree + point[0];

describe("patch recovery", () => {
  test("gives back a bilinear field on quads, at boundary nodes too", () => {
    expect(worstMiss(box([5, 3], "Q1"), ([x, y]) => linear([x, y]) + 4 * x * y)).toBeLessThan(1e-11);
  });

  test("gives back a trilinear field on hexahedra", () => {
    expect(worstMiss(box([3, 2, 3], "Q1"), ([x, y, z]) => x * y * z - y * z + x)).toBeLessThan(1e-11);
  });

  test.each([
    ["P1", [4]],
    ["P4", [3]],
    ["P1", [4, 3]],
    ["P2", [3, 3]],
    ["P3", [3, 2]],
    ["P4", [3, 3]],
    ["Q2", [3, 3]],
    ["Q4", [2, 3]],
    ["P1", [2, 2, 2]],
    ["P2", [2, 2, 2]],
    ["Q2", [2, 2, 2]],
  ])("gives back a polynomial of the degree of %s on %j cells", (element, cells) => {
    expect(worstMiss(box(cells, element), ofDegree(Number(element[1])))).toBeLessThan(1e-8);
  });

  test.each(["P1", "Q1", "P2", "Q3"])("gives back a linear field on a drawing of %s", (element) => {
    expect(worstMiss(holed(element), linear)).toBeLessThan(1e-8);
  });

  test("gives back a linear field on a grid that is turned by 45°, where xy vanishes at the centres", () => {
    const mesh = buildMesh({ kind: "box", size: [1, 1], cells: [3, 3] }, 2, "Q1");
    const coordinates = mesh.coordinates.map((_, at, xy) => (at % 2 ? xy[at - 1] + xy[at] : xy[at] - xy[at + 1]));
    expect(worstMiss({ ...mesh, coordinates }, linear)).toBeLessThan(1e-11);
  });

  test("keeps a jump between regions", () => {
    const mesh = box([6, 3], "Q1");
    const regions = Int32Array.from({ length: 18 }, (_, cell) => centreOf(mesh, nodesOf(mesh.cells, cell))[0] > 2.5);
    expect(worstMiss({ ...mesh, regions }, (point, region) => linear(point) * (region ? -7 : 1))).toBeLessThan(1e-11);
  });

  test("follows a strip of one cell along its length, and a single cell is constant", () => {
    expect(worstMiss(box([5, 1], "Q1"), ([x]) => 2 * x - 1)).toBeLessThan(1e-11);
    expect(worstMiss(box([1, 1], "Q1"), () => 3)).toBeLessThan(1e-12);
  });
});

describe("the sampler", () => {
  test.each([
    ["P3 lines", box([3], "P3"), 3],
    ["Q4 quads", box([2, 3], "Q4"), 4],
    ["P4 triangles", box([2, 3], "P4"), 4],
    ["P3 tetrahedra", box([2, 1, 2], "P3"), 3],
    ["Q3 hexahedra", box([2, 1, 2], "Q3"), 3],
    ["uneven quads", holed("Q1"), 1],
    ["curved triangles", holed("P3"), 1],
    ["curved quads", holed("Q2"), 1],
  ])("gives the value and gradient of a polynomial on %s", (_, mesh, degree) => {
    const d = mesh.dimension;
    const nodal = Array.from({ length: nodeCountOf(mesh) }, (__, node) => linear(nodeAt(mesh, node)) ** degree);
    const sampler = new Sampler(mesh, nodal, 1);
    const [value, gradient, random] = [new Float64Array(1), new Float64Array(d), randomNumbers(12345)];
    for (let trial = 0; trial < 200; trial++) {
      const point = [2 * random(), random(), random()].slice(0, d);
      if (d === 2 && Math.hypot(point[0] - 1, point[1] - 0.5) < 0.25) continue;
      expect(sampler.find(point, 0)).toBe(true);
      sampler.read(value, gradient, 0);
      expect(value[0]).toBeCloseTo(linear(point) ** degree, 8);
      gradient.forEach((slope, axis) =>
        expect(slope).toBeCloseTo(degree * linear(point) ** (degree - 1) * [2, -3, 1][axis], 7),
      );
    }
  });

  test("finds nothing in the middle of a hole", () => {
    expect(new Sampler(holed("P1")).find([1, 0.5], 0)).toBe(false);
  });
});
