// Which edges and vertices the quadrilaterals of a mesh share. Corner 4k + a is corner a of cell k, and so is the side
// that starts there.
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { countOf, type Mesh, nodeCountOf } from "../../geometry/mesh.ts";

export interface Topology {
  /** By side. */
  edgeOf: Int32Array;
  /** By edge, the first side that lies on it. */
  sideOf: number[];
  /** By corner. Cells that only touch in a point share no vertex there, since they share no midpoint. */
  vertexOf: Int32Array;
  /** By vertex, the first corner that lies on it. */
  cornerOf: number[];
}

/** The corner at which a side ends. */
export function nextCorner(corner: number): number {
  return (corner & ~3) | ((corner + 1) & 3);
}

/** Numbers the sets in the order of their least members. */
function numbered(sets: DisjointSets, count: number): [numbers: Int32Array, firsts: number[]] {
  const numbers = new Int32Array(count);
  const firsts: number[] = [];
  for (let member = 0; member < count; member++) {
    const root = sets.find(member);
    numbers[member] = root === member ? firsts.push(member) - 1 : numbers[root];
  }
  return [numbers, firsts];
}

/** `masters` joins the nodes of periodic sides. */
export function topologyOf(mesh: Mesh, masters?: Int32Array): Topology {
  const { coordinates: xy, cells } = mesh;
  const count = 4 * countOf(cells);
  const [edges, vertices] = [new DisjointSets(count), new DisjointSets(count)];
  const along = (side: number, axis: number): number =>
    xy[2 * cells.nodes[nextCorner(side)] + axis] - xy[2 * cells.nodes[side] + axis];
  const opposed = (a: number, b: number): boolean =>
    Math.hypot(along(a, 0) + along(b, 0), along(a, 1) + along(b, 1)) < 1e-3 * Math.hypot(along(a, 0), along(a, 1));

  /** Joins the sides that run against each other between the same two nodes, and returns the rest. */
  function pair(sides: Iterable<number>, nodeOf: (corner: number) => number): number[] {
    const waiting = new Map<number, number[]>();
    for (const side of sides) {
      const [start, end] = [nodeOf(side), nodeOf(nextCorner(side))];
      const key = Math.min(start, end) * nodeCountOf(mesh) + Math.max(start, end);
      if (!waiting.has(key)) waiting.set(key, []);
      const others = waiting.get(key)!;
      const at = others.findIndex((other) => nodeOf(other) === end && opposed(side, other));
      if (at < 0) {
        others.push(side);
        continue;
      }
      const [twin] = others.splice(at, 1);
      edges.join(side, twin);
      vertices.join(side, nextCorner(twin));
      vertices.join(nextCorner(side), twin);
    }
    return [...waiting.values()].flat();
  }

  const boundary = pair(cells.nodes.keys(), (corner) => cells.nodes[corner]);
  if (masters) pair(boundary, (corner) => masters[cells.nodes[corner]]);
  const [[edgeOf, sideOf], [vertexOf, cornerOf]] = [numbered(edges, count), numbered(vertices, count)];
  return { edgeOf, sideOf, vertexOf, cornerOf };
}
