import { product, range } from "../../base/arrays.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { type RuleChoice, Space } from "../../fem/space.ts";
import { countOf } from "../../geometry/mesh.ts";
import { boxLattice } from "../../geometry/meshers/box.ts";
import type { Medium } from "../medium/medium.ts";
import { solidMesh } from "./cell-mesh.ts";
import type { MeshProblem } from "./mesh-system.ts";

/** Gauss points along each axis of an element at which a formula is taken; far more than its solve uses. */
const FORMULA_POINTS = 5;

/** The grid of a medium's period as a mesh, with the material integrated exactly if it is made of pixels. */
export function gridProblem(medium: Medium, at: readonly number[]): MeshProblem {
  const { period, resolution, physics, law, pixelated } = medium;
  const moduliAt = (y: Float64Array[]): Float64Array[] =>
    medium.moduliAt(
      y,
      at.map((x) => new Float64Array(y[0].length).fill(x)),
    );
  const { points, cubes } = boxLattice(
    period.map(() => 0),
    period,
    resolution,
  );
  const centres = period.map((length, axis) =>
    Float64Array.from(cubes, ([first]) => points[first][axis] + length / resolution[axis] / 2),
  );
  const [leading] = moduliAt(centres);
  const solid = cubes.filter((_, cube) => leading[cube] > 0);
  const mesh = solidMesh(points, solid, new Int32Array(solid.length));

  const perAxis = pixelated ? 1 : FORMULA_POINTS;
  const sampling: RuleChoice = (type) => gaussRule(type, perAxis);
  const places = period.map(() => new Float64Array(countOf(mesh.cells) * perAxis ** period.length));
  new Space(mesh, physics).forEachCell(sampling, ({ values: { x }, firstPoint }) => {
    for (let entry = 0; entry < x.length; entry++)
      places[entry % period.length][firstPoint + Math.floor(entry / period.length)] = x[entry];
  });
  const moduli = moduliAt(places);
  const laws = new Float64Array(places[0].length * physics.size ** 2);
  for (const k of range(moduli.length)) {
    const entries = law.basis[k].flat();
    for (let entry = 0; entry < laws.length; entry++)
      laws[entry] += moduli[k][Math.floor(entry / entries.length)] * entries[entry % entries.length];
  }
  return {
    cell: { mesh, period, gap: 1e-9 * (product(period) / product(resolution)) ** (1 / period.length), warnings: [] },
    kinematics: physics,
    laws,
    rule: pixelated ? (type) => gaussRule(type, 2) : sampling,
    lawAt: (cell, point) => (pixelated ? cell : point),
  };
}
