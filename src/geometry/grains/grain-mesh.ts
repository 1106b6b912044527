// The fine mesh of a region of grains. Every piece has nodes of its own, and neighbours match node for node.
import { range } from "../../base/arrays.ts";
import type { Point } from "../polygon.ts";
import { type Border, cornersOf, piecesOf, type Side } from "./cutting.ts";
import { type Fan, fanOf } from "./fans.ts";
import type { Polycrystal } from "./polycrystal.ts";

export interface MeshedPiece {
  grain: number;
  /** The same object in the next mesh, if the piece is the same there. */
  fan: Fan;
  /** The number of its first node. */
  first: number;
  name: string;
}

export interface Interface {
  /** Its start and end on the grain to its left, then on that to its right. */
  nodes: number[];
  /** Which of the polycrystal's boundaries it lies on. */
  boundary: number;
}

export interface GrainMesh {
  points: Point[];
  pieces: MeshedPiece[];
  interfaces: Interface[];
  /** The sides of triangles along the borders. */
  facets: { nodes: number[]; border: number }[];
}

/** `m` elements lie along each side of a grain. The pieces of `earlier` that are unchanged keep their fans. */
export function grainMesh(crystal: Polycrystal, borders: readonly Border[], m: number, earlier?: GrainMesh): GrainMesh {
  const known = new Map(earlier?.pieces.map(({ name, fan }) => [name, fan]));
  const mesh: GrainMesh = { points: [], pieces: [], interfaces: [], facets: [] };
  const nodesAlong = new Map<Side, number[]>();
  for (const { grain, rings } of piecesOf(crystal, borders)) {
    const corners = rings.map(cornersOf);
    const name = `${grain}: ${corners.flat(2).map((value) => Math.round((1e4 * value) / crystal.gap))}`;
    const fan = known.get(name) ?? fanOf(corners, m);
    let first = mesh.points.length;
    mesh.pieces.push({ grain, fan, first, name });
    for (const point of fan.points) mesh.points.push(point);
    for (const ring of rings) {
      ring.forEach((side, at) =>
        nodesAlong.set(
          side,
          range(m + 1).map((k) => first + ((at * m + k) % (ring.length * m))),
        ),
      );
      first += ring.length * m;
    }
  }
  for (const [{ border, boundary, twin }, own] of nodesAlong) {
    const other = twin && nodesAlong.get(twin);
    for (let k = 0; k < m; k++) {
      const nodes = [own[k], own[k + 1]];
      if (border !== undefined) mesh.facets.push({ nodes, border });
      else if (other && own[0] < other[0])
        mesh.interfaces.push({ nodes: [...nodes, other[m - k], other[m - k - 1]], boundary: boundary! });
    }
  }
  return mesh;
}

/** Three nodes for each triangle, piece by piece. */
export function trianglesOf({ pieces }: GrainMesh): number[][] {
  return pieces.flatMap(({ fan, first }) => fan.triangles.map((nodes) => nodes.map((node) => first + node)));
}
