import { range } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { countOf, type Mesh, nodeAt, nodesOf } from "../mesh.ts";
import { sideKey } from "./quads.ts";

/** Facets whose normals differ by more than this lie on different patches. */
const CREASE_COSINE = Math.cos((32 * Math.PI) / 180);

/** The unit normal of a line in the plane, or of a polygon in space. */
export function facetNormal(mesh: Mesh, nodes: ArrayLike<number>): number[] {
  const points = Array.from(nodes, (node) => nodeAt(mesh, node));
  const [u, v] = [
    [points[0], points[2] ?? points[1]],
    [points[1], points[3] ?? points[0]],
  ].map(([from, to]) => to.map((value, axis) => value - from[axis]));
  const normal =
    mesh.dimension === 2
      ? [u[1], -u[0]]
      : range(3).map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
  const length = Math.hypot(...normal);
  return normal.map((value) => value / length);
}

/** Names the smooth stretches of the boundary that have no name but "all": `edge1`, … in 2D and `face1`, … in 3D. */
export function withPatches(mesh: Mesh): Mesh {
  const { dimension, facets } = mesh;
  if (dimension === 1) return mesh;
  const named = [...mesh.boundaries].filter(([name]) => name !== "all");
  const taken = new Set(named.flatMap(([, own]) => own));
  const rest = range(countOf(facets)).filter((facet) => !taken.has(facet));
  const sets = new DisjointSets(countOf(facets));
  const seen = new Map<number, { facet: number; normal: number[] }>();
  for (const facet of rest) {
    const nodes = nodesOf(facets, facet);
    const normal = facetNormal(mesh, nodes);
    nodes.forEach((node, k) => {
      const joint = dimension === 2 ? node : sideKey(node, nodes[(k + 1) % nodes.length]);
      const other = seen.get(joint);
      const cosine = other?.normal.reduce((total, value, axis) => total + value * normal[axis], 0) ?? 0;
      if (cosine > CREASE_COSINE) sets.join(facet, other!.facet);
      seen.set(joint, { facet, normal });
    });
  }
  const patches = new Map<number, number[]>();
  for (const facet of rest)
    (patches.get(sets.find(facet)) ?? patches.set(sets.find(facet), []).get(sets.find(facet))!).push(facet);
  const boundaries = new Map(named);
  let number = 0;
  for (const patch of patches.values()) {
    let name: string;
    do name = `${dimension === 2 ? "edge" : "face"}${++number}`;
    while (boundaries.has(name));
    boundaries.set(name, patch);
  }
  return { ...mesh, boundaries: boundaries.set("all", mesh.boundaries.get("all")!) };
}
