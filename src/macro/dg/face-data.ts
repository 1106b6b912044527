// The boundary conditions at the points of the faces. All of them are imposed weakly.
import { range } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { InputError } from "../../base/errors.ts";
import { Space } from "../../fem/space.ts";
import { countOf } from "../../geometry/mesh.ts";
import { type BoundaryCondition, facetsOf } from "../conditions.ts";
import { componentFormulas, type ComponentSources } from "../macro-formula.ts";
import { checkSupports } from "../supports.ts";
import type { FaceValues } from "./face-values.ts";
import type { Partition } from "./partition.ts";

/** All but `held` run by face, then point. Values are measured from the level of the Robin boundaries. */
export interface FaceData {
  /** By face, 1 where the value is given. The other data have no effect there. */
  held: Uint8Array;
  value: Float64Array;
  flux: Float64Array;
  /** The coefficient of a Robin condition, and its product with the ambient value. */
  transfer: Float64Array;
  supply: Float64Array;
}

/** Where conditions overlap, the later value holds and loads add up. */
export function faceDataOf(
  { mesh, faces, periodic }: Partition,
  { pointCount, x }: FaceValues,
  boundary: readonly BoundaryCondition[],
  level: number,
): FaceData {
  const { dimension: d } = mesh;
  const [value, flux, transfer, supply] = range(4).map(() => new Float64Array(faces.length * pointCount));
  const held = new Uint8Array(faces.length);
  const faceOf = new Int32Array(countOf(mesh.facets));
  faces.forEach(({ facet }, face) => facet === undefined || (faceOf[facet] = face));

  boundary.forEach((condition, index) => {
    if ((condition.value ?? condition.flux ?? condition.transfer) === undefined) return;
    const path = ["macro", "boundary", index];
    const facets = facetsOf(mesh, condition, path);
    if (facets.some((facet) => periodic.has(facet))) {
      const problem = "A periodic side is an interface to discontinuous elements, so it can have no value or load.";
      throw new InputError(`${problem} Name only the other sides here.`, { path: [...path, "on"] });
    }
    const points = facets.flatMap((facet) => range(pointCount).map((q) => faceOf[facet] * pointCount + q));
    const places = points.flatMap((point) => [...x.subarray(point * d, (point + 1) * d)]);
    const evaluated = (key: string, source: ComponentSources | undefined): Float64Array | undefined =>
      source === undefined ? undefined : componentFormulas(source, 1, d, [...path, key])[0]?.at(places);
    evaluated("value", condition.value)?.forEach((given, at) => {
      value[points[at]] = given - level;
      held[Math.floor(points[at] / pointCount)] = 1;
    });
    evaluated("flux", condition.flux)?.forEach((given, at) => (flux[points[at]] += given));
    const ambient = evaluated("ambient", condition.ambient);
    evaluated("transfer", condition.transfer)?.forEach((given, at) => {
      transfer[points[at]] += given;
      supply[points[at]] += given * ((ambient?.[at] ?? 0) - level);
    });
  });
  return { held, value, flux, transfer, supply };
}

/** Refuses a piece with no value and no Robin condition. Cells that meet in a point only are not joined. */
export function checkHeld(space: Space, { faces, pointCount, nodeCount: n }: FaceValues, data: FaceData): void {
  const cellCount = countOf(space.mesh.cells);
  const pieces = new DisjointSets(cellCount);
  for (const { plus, minus } of faces) if (minus) pieces.join(plus.cell, minus.cell);
  const firstNodeOf = (cell: number): number => n * pieces.find(cell);
  const supported = new Uint8Array(space.size);
  faces.forEach(({ plus, minus }, face) => {
    if (minus) return;
    if (data.held[face] || data.transfer.subarray(face * pointCount, (face + 1) * pointCount).some(Boolean))
      supported[firstNodeOf(plus.cell)] = 1;
  });
  if (range(cellCount).every((cell) => supported[firstNodeOf(cell)])) return;
  const masters = new Int32Array(space.size).map((_, node) => firstNodeOf(Math.floor(node / n)));
  checkSupports(new Space(space.mesh, space.kinematics, masters), supported);
}
