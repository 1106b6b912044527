import Constrainautor from "@kninnug/constrainautor";
import Delaunator from "delaunator";
import { range } from "../../base/arrays.ts";
import { type Bounds, distance, type Point, turn } from "../polygon.ts";

/** The region of what is not meshed. */
export const OUTSIDE = -1;

/** A piece of a boundary or interface between two points, with the region on either side. */
export interface Segment {
  from: number;
  to: number;
  left: number;
  right: number;
}

/** Four points far round the bounds, which keep every segment off the hull. */
export function frameRound({ min, max }: Bounds): Point[] {
  const margin = distance(min, max);
  return range(4).map((i) => [0, 1].map((k) => ((i >> k) & 1 ? max[k] + margin : min[k] - margin)));
}

export const nextHalfEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);

/**
 * A constrained Delaunay triangulation. Half-edge e starts at point `corners[e]` and belongs to triangle ⌊e/3⌋, whose
 * corners run clockwise; `twins[e]` is the same edge in the neighbouring triangle.
 */
export class Triangulation {
  readonly corners: Uint32Array;
  readonly twins: Int32Array;
  /** For either half-edge of a segment, its number; otherwise −1. */
  readonly segmentAt: Int32Array;
  /** The triangles within the boundary. */
  readonly inside: number[] = [];
  /** By triangle. */
  readonly regions: Int32Array;
  private readonly points: readonly Point[];

  /** `points` must include a frame round the boundary, so that no segment lies on the hull. */
  constructor(points: readonly Point[], segments: readonly Segment[]) {
    const delaunay = Delaunator.from(points as [number, number][]);
    const constrained = new Constrainautor(delaunay);
    for (const { from, to } of segments) constrained.constrainOne(from, to);
    this.points = points;
    this.corners = delaunay.triangles;
    this.twins = delaunay.halfedges;

    const { corners, twins, inside } = this;
    const keyOf = (a: number, b: number): number => Math.min(a, b) * points.length + Math.max(a, b);
    const numbers = new Map(segments.map(({ from, to }, index) => [keyOf(from, to), index]));
    this.segmentAt = Int32Array.from(
      corners,
      (start, edge) => numbers.get(keyOf(start, corners[nextHalfEdge(edge)])) ?? -1,
    );

    const regions = (this.regions = new Int32Array(corners.length / 3).fill(OUTSIDE));
    const reach = (edge: number, region: number): void => {
      const triangle = Math.floor(edge / 3);
      if (region === OUTSIDE || regions[triangle] !== OUTSIDE) return;
      inside.push(triangle);
      regions[triangle] = region;
    };
    this.segmentAt.forEach((number, edge) => {
      const segment = segments[number];
      if (segment) reach(edge, corners[edge] === segment.to ? segment.left : segment.right);
    });
    for (const triangle of inside) {
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (this.segmentAt[edge] < 0) reach(twins[edge], regions[triangle]);
      }
    }
  }

  /** Point numbers, anticlockwise. */
  cornersOf(triangle: number): [number, number, number] {
    return [this.corners[3 * triangle], this.corners[3 * triangle + 2], this.corners[3 * triangle + 1]];
  }

  /**
   * Grows from `seed` the set of triangles that inserting `point` would replace, and lists the half-edges of segments on its rim.
   * `holds` is false if the boundary hides the point from the seed.
   */
  cavity(seed: number, point: Point): { triangles: number[]; rim: number[]; holds: boolean } {
    const triangles = [seed];
    const rim: number[] = [];
    let holds = false;
    for (const triangle of triangles) {
      const [a, b, c] = this.cornersOf(triangle).map((corner) => this.points[corner]);
      holds ||= turn(a, b, point) >= 0 && turn(b, c, point) >= 0 && turn(c, a, point) >= 0;
      for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (this.segmentAt[edge] >= 0) {
          rim.push(edge);
          continue;
        }
        const neighbour = Math.floor(this.twins[edge] / 3);
        if (triangles.includes(neighbour)) continue;
        const { centre, radius } = this.circumcircle(neighbour);
        if (Math.hypot(point[0] - centre[0], point[1] - centre[1]) < radius) triangles.push(neighbour);
      }
    }
    return { triangles, rim, holds };
  }

  circumcircle(triangle: number): { centre: Point; radius: number } {
    const [a, b, c] = this.cornersOf(triangle).map((corner) => this.points[corner]);
    const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
    const scale = 0.5 / (bx * cy - by * cx);
    const x = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) * scale;
    const y = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) * scale;
    return { centre: [a[0] + x, a[1] + y], radius: Math.hypot(x, y) };
  }
}
