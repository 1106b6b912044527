import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { massRule, stiffnessRule } from "../../src/fem/quadrature.ts";
import { basisAt } from "../../src/fem/shape-functions.ts";
import { Space } from "../../src/fem/space.ts";
import { cellTypeOf, withDegree } from "../../src/geometry/cells.ts";
import { elevated } from "../../src/geometry/elevated.ts";
import { latticeOf, latticePieces } from "../../src/geometry/lattice.ts";
import { meshOf, nodeCountOf } from "../../src/geometry/mesh.ts";
import { boxMesh } from "../../src/geometry/meshers/box.ts";
import { tombstoneMesh } from "../../src/geometry/meshers/tombstone.ts";
import { expectClose } from "../support.ts";

const SHAPES = [
  [1, 2],
  [2, 3],
  [2, 4],
  [3, 4],
  [3, 8],
];
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const monomial = (powers, xi) => powers.reduce((total, power, axis) => total * xi[axis] ** power, 1);

function volumesOf(mesh) {
  const volumes = [];
  new Space(mesh, kinematicsOf("conduction", mesh.dimension)).forEachCell(stiffnessRule, ({ values }) => {
    volumes.push(sum(values.dOmega));
  });
  return volumes;
}

describe.each(SHAPES.flatMap((shape) => [1, 2, 3, 4].map((p) => [...shape, p])))(
  "%iD cells of %i corners and degree %i",
  (d, corners, p) => {
    const type = withDegree(cellTypeOf(d, corners), p);
    const { simplex } = type;

    test("the basis reproduces every polynomial of its space, and its slope", () => {
      expect(cellTypeOf(d, type.corners.length, p)).toBe(type);
      const xi = [0.21, 0.33, 0.17].slice(0, d);
      const { values, slopes } = basisAt(type, xi);
      for (const powers of latticeOf(type, p)) {
        const nodal = type.corners.map((node) => monomial(powers, node));
        expect(sum(nodal.map((u, a) => u * values[a]))).toBeCloseTo(monomial(powers, xi), 13);
        for (const axis of range(d)) {
          const exact = (powers[axis] * monomial(powers, xi)) / xi[axis];
          expect(sum(nodal.map((u, a) => u * slopes[a][axis]))).toBeCloseTo(exact, 12);
        }
      }
    });

    test("the stiffness rule has positive weights and the degree that keeps the order", () => {
      const { points, weights } = stiffnessRule(type);
      const counts = simplex
        ? [
            [1, 2, 3, 4],
            [1, 3, 6, 12],
            [1, 4, 14, 24],
          ][d - 1][p - 1]
        : (p + 1) ** d;
      expect(points).toHaveLength(counts);
      expect(Math.min(...weights)).toBeGreaterThan(0);
      for (const powers of latticeOf(type, simplex ? Math.max(2 * p - 2, p) : 2 * p + 1)) {
        const exact = simplex
          ? powers.reduce((total, power) => total * factorial(power), 1 / factorial(sum(powers) + d))
          : powers.reduce((total, power) => total / (power + 1), 1);
        expect(sum(points.map((xi, q) => weights[q] * monomial(powers, xi)))).toBeCloseTo(exact, 14);
      }
    });

    test("an elevated box shares the nodes of neighbours, and its facets enclose its volume", () => {
      const mesh = elevated(boxMesh([1, 1, 1].slice(0, d), [1, 2, 3].slice(0, d), [2, 2, 2].slice(0, d), simplex), p);
      expect(nodeCountOf(mesh)).toBe((2 * p + 1) ** d);
      expectClose(sum(volumesOf(mesh)), factorial(d), 1e-12);
      if (d === 1) return;
      let outflow = 0;
      const space = new Space(mesh, kinematicsOf("conduction", d));
      space.forEachFacet(mesh.boundaries.get("all"), massRule, ({ values: { x, normal, dOmega } }) =>
        x.forEach((value, at) => (outflow += value * normal[at] * dOmega[Math.floor(at / d)])),
      );
      expectClose(outflow, d * factorial(d), 1e-12);
      const lists = range(mesh.cells.start.length - 1).map((cell) => [
        ...mesh.cells.nodes.subarray(mesh.cells.start[cell], mesh.cells.start[cell + 1]),
      ]);
      const ofCells = new Set(lists.flatMap((cell) => type.facets.map((facet) => String(facet.map((a) => cell[a])))));
      const size = mesh.facets.start[1];
      for (let at = 0; at < mesh.facets.nodes.length; at += size)
        expect(ofCells.has(String(mesh.facets.nodes.subarray(at, at + size)))).toBe(true);
    });

    test("the lattice cuts it into equal pieces", () => {
      const volumes = volumesOf(meshOf(latticeOf(type, p), latticePieces(type, p)));
      expectClose(
        volumes,
        range(p ** d).map(() => (simplex ? 1 / factorial(d) : 1)),
        1e-12,
      );
    });
  },
);

test.each([2, 3, 4])("triangles and quads of degree %i share the nodes of their common sides", (p) => {
  const mesh = elevated(tombstoneMesh(4), p);
  const places = range(nodeCountOf(mesh)).map((node) =>
    String(mesh.coordinates.subarray(2 * node, 2 * node + 2).map((x) => Math.round(x * 1e6))),
  );
  expect(new Set(places).size).toBe(places.length);
});
