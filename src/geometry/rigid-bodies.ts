import { range } from "../base/arrays.ts";
import { DisjointSets } from "../base/disjoint-sets.ts";
import { cornerCountOf } from "./cells.ts";
import { countOf, type Mesh, nodeCountOf, nodesOf, typeOfCell } from "./mesh.ts";

/** The node lists of the groups of cells that whole facets join. Two groups may share points, or in 3D edges. */
export function rigidBodies(mesh: Mesh): number[][] {
  const { start, nodes } = mesh.cells;
  const count = countOf(mesh.cells);
  const sets = new DisjointSets(count);
  // For each node, a linked list of the places in `nodes` where it has been a corner so far.
  const latest = new Int32Array(nodeCountOf(mesh)).fill(-1);
  const [earlier, cellAt] = [new Int32Array(nodes.length), new Int32Array(nodes.length)];
  const [metBy, shared] = [new Int32Array(count).fill(-1), new Uint8Array(count)];
  for (let cell = 0; cell < count; cell++) {
    const end = start[cell] + cornerCountOf(typeOfCell(mesh, cell));
    for (let at = start[cell]; at < end; at++) {
      for (let place = latest[nodes[at]]; place >= 0; place = earlier[place]) {
        const other = cellAt[place];
        shared[other] = metBy[other] === cell ? shared[other] + 1 : 1;
        metBy[other] = cell;
        if (shared[other] === mesh.dimension) sets.join(cell, other);
      }
      earlier[at] = latest[nodes[at]];
      latest[nodes[at]] = at;
      cellAt[at] = cell;
    }
  }
  if (metBy.every((_, cell) => sets.find(cell) === 0)) return [range(latest.length)];
  const bodies = new Map<number, Set<number>>();
  for (let cell = 0; cell < count; cell++) {
    if (sets.find(cell) === cell) bodies.set(cell, new Set());
    const body = bodies.get(sets.find(cell))!;
    for (const node of nodesOf(mesh.cells, cell)) body.add(node);
  }
  return Array.from(bodies.values(), (body) => [...body]);
}
