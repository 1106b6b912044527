import { expect, test } from "vitest";
import { range, sum } from "../../../src/base/arrays.ts";
import { centreOf, countOf, meshOf, nodeAt, nodeCountOf, nodesOf, smallestAngle } from "../../../src/geometry/mesh.ts";
import { boxMesh } from "../../../src/geometry/meshers/box.ts";
import { distance, ringContains, signedArea } from "../../../src/geometry/polygon.ts";
import {
  discretisationError,
  markedTriangles,
  secondGradients,
  strainsOf,
} from "../../../src/macro/fracture/indicators.ts";
import { prolonged, refined } from "../../../src/macro/fracture/refinement.ts";
import { expectClose, randomNumbers } from "../../support.ts";

const square = boxMesh([0, 0], [1, 1], [8, 8], true);
const cellsOf = (mesh) => range(countOf(mesh.cells));
const ringOf = (mesh, cell) => Array.from(nodesOf(mesh.cells, cell), (node) => nodeAt(mesh, node));
const sampled = (mesh, field) => range(nodeCountOf(mesh)).flatMap((node) => field(...nodeAt(mesh, node)));
const quadratic = (x, y) => [x * x + (x * y) / 2, y * y - x * y];
const linear = (x, y) => [1 + 2 * x - y, 3 * x + y / 2];

function estimate(mesh, displacements, groups?) {
  const [E, nu] = [384.6, 0.237];
  const [lambda, mu] = [(E * nu) / ((1 + nu) * (1 - 2 * nu)), E / (2 * (1 + nu))];
  const strains = strainsOf(mesh, displacements);
  const stresses = cellsOf(mesh).flatMap((cell) => {
    const [xx, yy, xy] = strains.subarray(3 * cell);
    return [lambda * (xx + yy) + 2 * mu * xx, lambda * (xx + yy) + 2 * mu * yy, mu * xy];
  });
  return discretisationError(mesh, strains, stresses, groups);
}

test("indicators: a quadratic field has the ZZ error, second gradients and marks of the reference", () => {
  const displacements = sampled(square, quadratic);
  const error = estimate(square, displacements);
  const norms = secondGradients(square, displacements);
  expectClose(error.relative, 0.067671342, 1e-6);
  expectClose(Math.max(...norms), 3.2403703, 1e-6);
  expectClose(Math.min(...norms), 1.5811388, 1e-6);
  expect(markedTriangles(error, 0.05)).toHaveLength(112);
  expect(markedTriangles(error, 0.07)).toEqual([]);
});

test("a linear field, or none, has no error of either kind", () => {
  const { mesh } = refined(square, [3, 40, 41]);
  for (const field of [linear, () => [0, 0]]) {
    expect(estimate(mesh, sampled(mesh, field)).relative).toBeLessThan(1e-13);
    expect(Math.max(...secondGradients(mesh, sampled(mesh, field)))).toBeLessThan(1e-11);
  }
});

test("η does not depend on the load, and e_h is proportional to it", () => {
  const once = sampled(square, quadratic);
  const thrice = once.map((value) => 3 * value);
  expectClose(estimate(square, thrice).relative, estimate(square, once).relative, 1e-12);
  expectClose(
    [...secondGradients(square, thrice)],
    Array.from(secondGradients(square, once), (norm) => 3 * norm),
    1e-12,
  );
});

test("a kink between two groups is no error, and a group that is left out counts for nothing", () => {
  const kinked = sampled(square, (x) => [Math.max(x, 3 * x - 1), 0]);
  const isRight = cellsOf(square).map((cell) => Number(centreOf(square, nodesOf(square.cells, cell))[0] > 0.5));
  expect(estimate(square, kinked).relative).toBeGreaterThan(0.05);
  expect(estimate(square, kinked, isRight).relative).toBeLessThan(1e-13);
  expect(Math.max(...secondGradients(square, kinked, isRight))).toBeLessThan(1e-11);

  const half = boxMesh([0, 0], [0.5, 1], [4, 8], true);
  const alone = estimate(half, sampled(half, quadratic));
  const leftOnly = isRight.map((right) => -right);
  const masked = estimate(square, sampled(square, quadratic), leftOnly);
  expectClose([masked.relative, masked.share], [alone.relative, alone.share], 1e-12);
});

test("a marked triangle becomes four, unless it is too small or kept", () => {
  expect(refined(square, [37]).parents.filter((parent) => parent === 37)).toHaveLength(4);
  expect(refined(square, [37], { smallest: 0.1 })).toBeUndefined();
  expect(refined(square, [37], { isKept: (cell) => cell === 37 })).toBeUndefined();
});

test("refinement keeps area, angles, boundaries, linear fields and kept triangles, and leaves no hanging node", () => {
  const random = randomNumbers(5);
  for (const keeps of [false, true]) {
    let mesh = { ...square, regions: Int32Array.from(cellsOf(square), (cell) => Number(keeps && cell % 9 === 0)) };
    const keptCount = sum(mesh.regions);
    for (let round = 0; round < 4; round++) {
      const old = mesh;
      const marked = cellsOf(old).filter(() => random() < 0.1);
      const refinement = refined(old, marked, { isKept: (cell) => old.regions[cell] === 1 });
      mesh = refinement.mesh;
      const inParent = (cell) =>
        ringContains(ringOf(old, refinement.parents[cell]), ...centreOf(mesh, nodesOf(mesh.cells, cell)));
      expect(cellsOf(mesh).every(inParent)).toBe(true);
      expectClose([...prolonged(refinement, sampled(old, linear))], sampled(mesh, linear), 1e-14);
    }
    const areas = cellsOf(mesh).map((cell) => signedArea(ringOf(mesh, cell)));
    expect(Math.min(...areas)).toBeGreaterThan(0);
    expectClose(sum(areas), 1, 1e-12);
    expect(sum(mesh.regions)).toBe(keptCount);
    if (!keeps) expectClose(smallestAngle(mesh), 45, 1e-12);
    // A hanging node would show as an inner side that only one triangle has.
    const rebuilt = meshOf(
      range(nodeCountOf(mesh)).map((node) => nodeAt(mesh, node)),
      cellsOf(mesh).map((cell) => [...nodesOf(mesh.cells, cell)]),
    );
    expect(countOf(rebuilt.facets)).toBe(countOf(mesh.facets));
    const lengthOf = (facet) => distance(...Array.from(nodesOf(mesh.facets, facet), (node) => nodeAt(mesh, node)));
    expectClose(sum(mesh.boundaries.get("left").map(lengthOf)), 1, 1e-12);
  }
});
