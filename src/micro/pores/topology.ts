// How the pores of a periodic mesh hang together: its walls, its sealed pockets, and the directions that are open.
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { countOf } from "../../geometry/mesh.ts";
import type { CellMesh } from "../mesh/cell-mesh.ts";

export interface PoreTopology {
  /** By master node: it lies on a solid. */
  wall: Uint8Array;
  /** By triangle, the channel that it belongs to, or −1 in a sealed pocket. */
  channelOf: Int32Array;
  channelCount: number;
  pockets: number;
  /** Joins the corners, numbered 3 · triangle + corner, that share a pressure. Pores that touch in a point do not. */
  corners: DisjointSets;
  /** Unit vectors that span the directions in which fluid can cross the cell: none, one or two. */
  open: number[][];
}

/** Side s of a triangle, numbered 3 · triangle + s, runs from corner s to the next, and has node 3 + s in its middle. */
export function poreTopology({ mesh, period }: CellMesh, masters: Int32Array): PoreTopology {
  const { cells, coordinates } = mesh;
  const count = countOf(cells);
  const next = (side: number): number => side - (side % 3) + ((side + 1) % 3);
  const cornerOf = (side: number): number => cells.nodes[2 * side - (side % 3)];
  const middleOf = (side: number): number => cells.nodes[2 * side - (side % 3) + 3];

  const twins = new Int32Array(3 * count).fill(-1);
  const firstAt = new Int32Array(masters.length).fill(-1);
  const corners = new DisjointSets(3 * count);
  for (let side = 0; side < twins.length; side++) {
    const twin = firstAt[masters[middleOf(side)]];
    firstAt[masters[middleOf(side)]] = side;
    if (twin < 0) continue;
    [twins[side], twins[twin]] = [twin, side];
    corners.join(side, next(twin));
    corners.join(next(side), twin);
  }
  const wall = new Uint8Array(masters.length);
  twins.forEach((twin, side) => {
    if (twin >= 0) return;
    for (const node of [cornerOf(side), middleOf(side), cornerOf(next(side))]) wall[masters[node]] = 1;
  });

  // Each pore is unrolled over the copies of the cell. It is a channel if it meets itself in another copy.
  const channelOf = new Int32Array(count).fill(-2);
  const copies = new Int32Array(2 * count);
  const loops: number[][] = [];
  let [channelCount, pockets] = [0, 0];
  for (let seed = 0; seed < count; seed++) {
    if (channelOf[seed] > -2) continue;
    const members = [seed];
    let wraps = false;
    channelOf[seed] = -1;
    for (const triangle of members) {
      for (let side = 3 * triangle; side < 3 * triangle + 3; side++) {
        if (twins[side] < 0) continue;
        const other = Math.floor(twins[side] / 3);
        const [across, up] = [0, 1].map((axis) => {
          const step = coordinates[2 * middleOf(side) + axis] - coordinates[2 * middleOf(twins[side]) + axis];
          return copies[2 * triangle + axis] + Math.round(step / period[axis]) - copies[2 * other + axis];
        });
        if (channelOf[other] === -2) {
          channelOf[other] = -1;
          copies.set([across, up], 2 * other);
          members.push(other);
        } else if (across !== 0 || up !== 0) {
          wraps = true;
          if (loops.length < 2 && loops.every(([i, j]) => i * up !== j * across)) loops.push([across, up]);
        }
      }
    }
    if (!wraps) pockets++;
    else for (const triangle of members) channelOf[triangle] = channelCount;
    channelCount += Number(wraps);
  }
  const open = loops.map(([i, j]) => {
    const length = Math.hypot(i * period[0], j * period[1]) * Math.sign(i || j);
    return [(i * period[0]) / length + 0, (j * period[1]) / length + 0];
  });
  return { wall, channelOf, channelCount, pockets, corners, open };
}
