import { DisjointSets } from "../base/disjoint-sets.ts";
import { InputError } from "../base/errors.ts";
import { briefPoint } from "../base/text.ts";
import { type Mesh, meshBounds, nodeAt, nodeCountOf, nodesOf } from "../geometry/mesh.ts";
import { boundsOf, distance } from "../geometry/polygon.ts";
import { type BoundaryCondition, facetsOf } from "./conditions.ts";

/** For each node, the one whose unknowns it shares. Periodic sides must match node for node under a shift. */
export function periodicMasters(mesh: Mesh, boundary: readonly BoundaryCondition[]): Int32Array | undefined {
  if (boundary.every(({ periodic }) => periodic === undefined)) return undefined;
  const sets = new DisjointSets(nodeCountOf(mesh));
  const { min, max } = meshBounds(mesh);
  const gap = 1e-8 * distance(min, max);
  boundary.forEach(({ on, periodic }, index) => {
    if (periodic === undefined) return;
    const path = ["macro", "boundary", index];
    const [here, there] = [on, periodic].map((name) => {
      const nodes = [
        ...new Set(facetsOf(mesh, { on: name }, path).flatMap((facet) => [...nodesOf(mesh.facets, facet)])),
      ];
      const corner = boundsOf(nodes.map((node) => nodeAt(mesh, node))).min;
      return nodes.map((node) => ({ node, offset: nodeAt(mesh, node).map((value, axis) => value - corner[axis]) }));
    });
    for (const [side, other] of [
      [here, there],
      [there, here],
    ]) {
      for (const { node, offset } of side) {
        const twin = other.find((candidate) => distance(candidate.offset, offset) <= gap);
        if (!twin) {
          const point = nodeAt(mesh, node);
          throw new InputError(`The periodic sides do not match: the node at ${briefPoint(point)} has no partner.`, {
            path,
            point,
          });
        }
        sets.join(node, twin.node);
      }
    }
  });
  return new Int32Array(nodeCountOf(mesh)).map((_, node) => sets.find(node));
}
