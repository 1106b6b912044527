// The zero-size nodes on the walls of a specimen, and the further ones that make a Delaunay mesh follow those walls.
import Delaunator from "delaunator";
import { distance, type Point, turn } from "../polygon.ts";
import type { SurfacePattern } from "./grading.ts";
import { type Slab, type Wall, wallCoordinates } from "./slab.ts";
import { edgeNodes, faceNodes, LEAST_APART } from "./surface-patterns.ts";

/** A node with its distance along the wall and its z. */
interface WallNode {
  node: number;
  at: Point;
}

/** Walls face each other across a notch if the cosine between their normals is below this. */
const FACING = -0.5;

function circumcentre(a: Point, b: Point, c: Point): number[] {
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const [toB, toC, twiceArea] = [bx * bx + by * by, cx * cx + cy * cy, bx * cy - by * cx];
  return [a[0] + (cy * toB - by * toC) / (2 * twiceArea), a[1] + (bx * toC - cx * toB) / (2 * twiceArea)];
}

/**
 * Nodes on the two sides of a narrow notch are mirror images. Otherwise each would lie in the spheres of the other
 * side's triangles, and the walls would have to be refined down to the notch's width.
 */
export class WallNodes {
  readonly positions: Point[] = [];
  readonly onWall: Map<Wall, WallNode[]>;
  private readonly slab: Slab;
  private readonly spacing: number;

  constructor(slab: Slab, pattern: SurfacePattern, next: () => number) {
    const { walls, thickness } = slab;
    this.slab = slab;
    this.spacing = pattern.spacing;
    this.onWall = new Map(walls.map((wall) => [wall, []]));
    const near = LEAST_APART * this.spacing;
    const levels = new Map<Point, number[]>();
    for (const wall of walls) {
      if (levels.has(wall.from)) continue;
      const neighbour = [...levels.keys()].find((corner) => distance(corner, wall.from) < near);
      levels.set(
        wall.from,
        neighbour ? levels.get(neighbour)! : [0, ...edgeNodes(thickness, pattern, next), thickness],
      );
      for (const z of levels.get(wall.from)!) this.place(wall, [0, z]);
    }
    for (const wall of walls) {
      const rims = [0, thickness].flatMap((z) => edgeNodes(wall.length, pattern, next).map((place) => [place, z]));
      for (const at of rims) if (this.roomAt(wall, at) > near / 2) this.add(wall, at);
    }
    for (const wall of walls) {
      const taken = this.onWall.get(wall)!.map(({ at }) => at);
      const face = { min: [0, 0], max: [wall.length, thickness], area: wall.length * thickness, taken };
      for (const at of faceNodes(face, pattern, next)) this.add(wall, at);
    }
  }

  /** The stretches between neighbouring nodes on the four edges of a wall. */
  segmentsOf(wall: Wall): [WallNode, WallNode][] {
    const ends = [wall.length, this.slab.thickness];
    return [0, 1].flatMap((axis) =>
      [0, ends[axis]].flatMap((side) => {
        const row = this.onWall.get(wall)!.filter(({ at }) => at[axis] === side);
        row.sort((a, b) => a.at[1 - axis] - b.at[1 - axis]);
        return row.slice(1).map((end, at): [WallNode, WallNode] => [row[at], end]);
      }),
    );
  }

  /** Next to a corner the cut lies a power of two from it, so that walls at a sharp angle do not refine each other for ever. */
  split(wall: Wall, [{ at: a }, { at: b }]: [WallNode, WallNode]): void {
    const middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    const length = distance(a, b);
    const shell = 2 ** Math.round(Math.log2(length / 2));
    if (a[0] !== b[0] && (a[0] === 0) !== (b[0] === wall.length)) middle[0] = a[0] === 0 ? shell : wall.length - shell;
    if (this.roomAt(wall, middle) > this.slab.snap) this.add(wall, middle);
  }

  /** Refines the wall's own triangles under the given places, by their circumcentres. */
  refine(wall: Wall, places: readonly Point[]): void {
    const points = this.onWall.get(wall)!.map(({ at }) => at);
    const { triangles } = new Delaunator(points.flat());
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = Array.from(triangles.subarray(first, first + 3), (corner) => points[corner]);
      const sense = Math.sign(turn(a, b, c));
      const under = (place: Point): boolean =>
        sense * turn(a, b, place) >= 0 && sense * turn(b, c, place) >= 0 && sense * turn(c, a, place) >= 0;
      if (sense === 0 || !places.some(under)) continue;
      const centre = circumcentre(a, b, c);
      if (this.roomAt(wall, centre) < 0.9 * distance(centre, a)) continue;
      const inside = centre[0] > 0 && centre[0] < wall.length && centre[1] > 0 && centre[1] < this.slab.thickness;
      // A centre outside the wall means that a corner of the triangle lies in the diametral circle of a segment.
      const intruders = inside ? [centre] : [a, b, c];
      const crowded = this.segmentsOf(wall).find(([{ at: p }, { at: q }]) =>
        intruders.some(([s, z]) => (p[0] - s) * (q[0] - s) + (p[1] - z) * (q[1] - z) < 0),
      );
      if (crowded) this.split(wall, crowded);
      else if (inside) this.add(wall, centre);
    }
  }

  private roomAt(wall: Wall, place: Point): number {
    return this.onWall.get(wall)!.reduce((least, { at }) => Math.min(least, distance(at, place)), Infinity);
  }

  /** A node at an end of the wall is also one of the other walls that meet there. */
  private place(wall: Wall, [s, z]: Point): void {
    const { from, to, along, length } = wall;
    const corner = s === 0 ? from : s === length ? to : undefined;
    const node = this.positions.push([...(corner ?? [from[0] + s * along[0], from[1] + s * along[1]]), z]) - 1;
    if (!corner) this.onWall.get(wall)!.push({ node, at: [s, z] });
    for (const other of corner ? this.slab.walls : []) {
      if (other.from === corner) this.onWall.get(other)!.push({ node, at: [0, z] });
      if (other.to === corner) this.onWall.get(other)!.push({ node, at: [other.length, z] });
    }
  }

  /** Places a node, and its mirror images on the walls that face it closely. */
  private add(wall: Wall, at: Point): void {
    const room = Math.min(this.roomAt(wall, at), this.spacing);
    this.place(wall, at);
    const [x, y, z] = this.positions[this.positions.length - 1];
    for (const other of this.slab.walls) {
      const cosine = wall.inward[0] * other.inward[0] + wall.inward[1] * other.inward[1];
      const depth = wallCoordinates(other, [x, y])[1];
      if (cosine > FACING || depth > -this.slab.snap || -depth > this.spacing) continue;
      const step = depth / (1 - cosine);
      const image = [x + step * (wall.inward[0] - other.inward[0]), y + step * (wall.inward[1] - other.inward[1])];
      const [along] = wallCoordinates(other, image);
      const s = [0, other.length].find((end) => Math.abs(along - end) <= this.slab.snap) ?? along;
      const clear = s === 0 || s === other.length || Math.min(s, other.length - s) > room / 4;
      if (clear && this.roomAt(other, [s, z]) > room / 2) this.place(other, [s, z]);
    }
  }
}
