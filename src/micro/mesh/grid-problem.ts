import { product } from "../../base/arrays.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { cellTypeOf } from "../../geometry/cells.ts";
import { boxLattice } from "../../geometry/meshers/box.ts";
import type { Point } from "../../geometry/polygon.ts";
import { tensorsOfModuli } from "../../materials/laws.ts";
import type { Medium } from "../medium/medium.ts";
import { solidMesh } from "./cell-mesh.ts";
import { CHECK_RULE, slackOf } from "./formula-slack.ts";
import type { MeshProblem } from "./mesh-system.ts";

/** Gauss points along each axis of an element at which a formula is taken; far more than its solve uses. */
const FORMULA_POINTS = 5;
/** A formula is taken for so many elements at a time. */
const BATCH = 4096;

/** The row-major tensors at these points of the unit square, in each element with one of these lower left corners. */
function lawsIn(medium: Medium, at: readonly number[], corners: readonly Point[], shares: number[][]): Float64Array {
  const { period, resolution, law } = medium;
  const count = corners.length * shares.length;
  const places = period.map((length, axis) =>
    new Float64Array(count).map(
      (_, point) =>
        corners[Math.floor(point / shares.length)][axis] +
        (shares[point % shares.length][axis] * length) / resolution[axis],
    ),
  );
  const slow = at.map((x) => new Float64Array(count).fill(x));
  return tensorsOfModuli(law, medium.moduliAt(places, slow));
}

function formulaLaws(
  medium: Medium,
  at: readonly number[],
  corners: readonly Point[],
): Omit<MeshProblem, "cell" | "kinematics"> {
  const rule = gaussRule(cellTypeOf(2, 4)!, FORMULA_POINTS);
  const [perCell, perCheck] = [rule.weights.length, CHECK_RULE.weights.length];
  const laws = new Float64Array(4 * perCell * corners.length);
  const slack = new Float64Array(perCell * corners.length);
  for (let first = 0; first < corners.length; first += BATCH) {
    const batch = corners.slice(first, first + BATCH);
    laws.set(lawsIn(medium, at, batch, rule.points), 4 * perCell * first);
    const checks = lawsIn(medium, at, batch, CHECK_RULE.points);
    for (let index = 0, start = perCell * first; index < batch.length; index++, start += perCell) {
      const own = { ...rule, laws: laws.subarray(4 * start, 4 * (start + perCell)) };
      const check = { ...CHECK_RULE, laws: checks.subarray(4 * perCheck * index) };
      slack.fill(slackOf(own, check), start, start + perCell);
    }
  }
  return { laws, slack, rule: () => rule, lawAt: (_, point) => point };
}

/** The grid of a 2D conductor's period as a mesh, with the material integrated exactly if it is made of pixels. */
export function gridProblem(medium: Medium, at: readonly number[]): MeshProblem {
  const { period, resolution, physics: kinematics } = medium;
  const { points, cubes } = boxLattice([0, 0], period, resolution);
  const cornersOf = (cells: number[][]): Point[] => cells.map(([first]) => points[first]);
  const centreLaws = (cells: number[][]): Float64Array => lawsIn(medium, at, cornersOf(cells), [[0.5, 0.5]]);
  const everywhere = centreLaws(cubes);
  const solid = cubes.filter((_, cube) => everywhere[4 * cube] > 0);
  const cell = {
    mesh: solidMesh(points, solid, new Int32Array(solid.length)),
    period,
    gap: 1e-9 * Math.sqrt(product(period) / product(resolution)),
    warnings: [],
  };
  if (!medium.pixelated) return { cell, kinematics, ...formulaLaws(medium, at, cornersOf(solid)) };
  return { cell, kinematics, laws: centreLaws(solid), rule: (type) => gaussRule(type, 2), lawAt: (index) => index };
}
