// The Delaunay tetrahedra of points in space, by Bowyer-Watson insertion with exact predicates.
import { insphere, orient3d } from "robust-predicates";
import { range } from "../../base/arrays.ts";
import { boundsOf, distance, type Point } from "../polygon.ts";

/** The corners of the enclosing tetrahedron come before the caller's points. */
const FAR_CORNERS = 4;
/** Their distance, in diameters of the points. A face of the hull is lost only if it is nearly that wide a sliver. */
const FAR = 1e6;
const NONE = -1;
const MORTON_BITS = 10;

/** Positive if d lies where the right-hand rule on a, b, c points; the sign is exact. */
function orientation(a: Point, b: Point, c: Point, d: Point): number {
  return -orient3d(a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2], d[0], d[1], d[2]);
}

/**
 * Whether p lies in the sphere through a positively oriented tetrahedron. Ties are broken by the points' lexicographic
 * order, which makes no flat tetrahedron and is the same for every image of a period.
 */
function inSphere(a: Point, b: Point, c: Point, d: Point, p: Point): boolean {
  const side = insphere(a[0], a[1], a[2], b[0], b[1], b[2], c[0], c[1], c[2], d[0], d[1], d[2], p[0], p[1], p[2]);
  if (side !== 0) return side > 0;
  for (const last of [a, b, c, d, p].toSorted((u, v) => v[0] - u[0] || v[1] - u[1] || v[2] - u[2])) {
    if (last === p) break;
    const turned = orientation(last === a ? p : a, last === b ? p : b, last === c ? p : c, last === d ? p : d);
    if (turned !== 0) return turned > 0;
  }
  return false;
}

/** Rounds of growing size, each along a Z curve: walks stay short, and cavities small. */
function insertionOrder(points: readonly Point[]): number[] {
  const { min, max } = boundsOf(points);
  const scale = (2 ** MORTON_BITS - 1) / (distance(min, max) || 1);
  const keys = points.map((point, index) => {
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      const step = Math.floor((point[axis] - min[axis]) * scale);
      for (let bit = 0; bit < MORTON_BITS; bit++) key |= ((step >> bit) & 1) << (3 * bit + axis);
    }
    const round = Math.clz32(Math.imul(index + 1, 0x9e3779b1)) >> 1;
    return key - round * 2 ** (3 * MORTON_BITS);
  });
  return range(points.length).toSorted((i, j) => keys[i] - keys[j]);
}

export class Delaunay {
  private readonly points: Point[];
  /** Four for each tetrahedron, positively oriented. The first is `NONE` in one that is gone. */
  private readonly corners = [0, 1, 2, 3];
  /** The tetrahedron across from each corner. */
  private readonly neighbours = [NONE, NONE, NONE, NONE];
  /** For each tetrahedron, the last point whose cavity it was part of. */
  private readonly cavityOf = [NONE];
  private readonly unused: number[] = [];
  private latest = 0;

  /** No two points may coincide. */
  constructor(points: readonly Point[]) {
    const { min, max } = boundsOf(points);
    const far = FAR * (distance(min, max) || 1);
    const directions = [
      [-1, -1, -1],
      [1, 1, -1],
      [-1, 1, 1],
      [1, -1, 1],
    ];
    this.points = [...directions.map((signs) => signs.map((sign, axis) => min[axis] + sign * far)), ...points];
    for (const index of insertionOrder(points)) this.insert(FAR_CORNERS + index);
  }

  /** Adds a point within the box of the first ones. It takes the next number. */
  add(point: Point): void {
    this.insert(this.points.push(point) - 1);
  }

  /** Four point numbers for each, positively oriented. */
  tetrahedra(): Int32Array {
    const { corners } = this;
    const kept: number[] = [];
    for (let at = 0; at < corners.length; at += 4) {
      if (Math.min(corners[at], corners[at + 1], corners[at + 2], corners[at + 3]) < FAR_CORNERS) continue;
      for (let corner = 0; corner < 4; corner++) kept.push(corners[at + corner] - FAR_CORNERS);
    }
    return Int32Array.from(kept);
  }

  private cornerOf(tetrahedron: number, corner: number): Point {
    return this.points[this.corners[4 * tetrahedron + corner]];
  }

  /** Walks through any face that hides the point; in a Delaunay mesh that cannot go round in a circle. */
  private locate(point: Point): number {
    let at = this.latest;
    for (let face = 0; face < 4; face++) {
      const side = orientation(
        face === 0 ? point : this.cornerOf(at, 0),
        face === 1 ? point : this.cornerOf(at, 1),
        face === 2 ? point : this.cornerOf(at, 2),
        face === 3 ? point : this.cornerOf(at, 3),
      );
      if (side >= 0) continue;
      at = this.neighbours[4 * at + face];
      face = -1;
    }
    return at;
  }

  private conflicts(at: number, point: Point): boolean {
    return inSphere(this.cornerOf(at, 0), this.cornerOf(at, 1), this.cornerOf(at, 2), this.cornerOf(at, 3), point);
  }

  private insert(index: number): void {
    const { neighbours, corners, cavityOf } = this;
    const point = this.points[index];
    const cavity = [this.locate(point)];
    if (range(4).some((corner) => distance(this.cornerOf(cavity[0], corner), point) === 0))
      throw new Error("Two points of a Delaunay mesh coincide.");
    cavityOf[cavity[0]] = index;
    const openFaces = new Map<number, number>();
    for (const inner of cavity) {
      for (let face = 0; face < 4; face++) {
        const outer = neighbours[4 * inner + face];
        if (outer !== NONE && cavityOf[outer] === index) continue;
        if (outer !== NONE && this.conflicts(outer, point)) {
          cavityOf[outer] = index;
          cavity.push(outer);
        } else this.joinFace(inner, face, index, openFaces);
      }
    }
    for (const gone of cavity) {
      corners[4 * gone] = NONE;
      this.unused.push(gone);
    }
  }

  /** Joins a face of the cavity to the new point. `openFaces` holds, by their old edge, the faces that lack a neighbour. */
  private joinFace(inner: number, face: number, index: number, openFaces: Map<number, number>): void {
    const { corners, neighbours } = this;
    const made = this.unused.pop() ?? this.cavityOf.push(NONE) - 1;
    const outer = neighbours[4 * inner + face];
    for (let corner = 0; corner < 4; corner++) {
      corners[4 * made + corner] = corner === face ? index : corners[4 * inner + corner];
      neighbours[4 * made + corner] = outer;
    }
    if (outer !== NONE) neighbours[neighbours.indexOf(inner, 4 * outer)] = made;
    for (let turn = 1; turn < 4; turn++) {
      const slot = 4 * made + ((face + turn) & 3);
      const a = corners[4 * made + ((face + 1 + (turn % 3)) & 3)];
      const b = corners[4 * made + ((face + 1 + ((turn + 1) % 3)) & 3)];
      const edge = Math.min(a, b) * this.points.length + Math.max(a, b);
      const partner = openFaces.get(edge);
      if (partner === undefined) openFaces.set(edge, slot);
      else {
        neighbours[slot] = partner >> 2;
        neighbours[partner] = made;
      }
    }
    this.latest = made;
  }
}
