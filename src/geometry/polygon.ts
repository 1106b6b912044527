import { orient2d } from "robust-predicates";

export type Point = readonly number[];
/** A closed loop; the last vertex joins the first. */
export type Ring = readonly Point[];

/** Positive if a, b, c turn anticlockwise; the sign is exact. */
export function turn(a: Point, b: Point, c: Point): number {
  return -orient2d(a[0], a[1], b[0], b[1], c[0], c[1]);
}

export function distance(a: Point, b: Point): number {
  let squared = 0;
  for (let axis = 0; axis < a.length; axis++) squared += (a[axis] - b[axis]) ** 2;
  return Math.sqrt(squared);
}

export function between(a: Point, b: Point, share: number): number[] {
  return a.map((start, axis) => start + share * (b[axis] - start));
}

/** Where a point projects onto the line from a, at 0, to b, at 1. */
export function shareAlong(point: Point, a: Point, b: Point): number {
  return ((point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1])) / distance(a, b) ** 2;
}

export function edgesOf(ring: Ring): [Point, Point][] {
  return ring.map((vertex, index) => [vertex, ring[(index + 1) % ring.length]]);
}

/** Positive for an anticlockwise ring. */
export function signedArea(ring: Ring): number {
  return edgesOf(ring).reduce((total, [a, b]) => total + turn(ring[0], a, b), 0) / 2;
}

/** By the even-odd rule. */
export function ringContains(ring: Ring, x: number, y: number): boolean {
  let inside = false;
  for (let i = 0, j = ring.length - 1; i < ring.length; j = i++) {
    const a = ring[i];
    const b = ring[j];
    if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

export function distanceToSegment(x: number, y: number, a: Point, b: Point): number {
  const dx = b[0] - a[0];
  const dy = b[1] - a[1];
  const along = ((x - a[0]) * dx + (y - a[1]) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.sqrt((x - a[0] - share * dx) ** 2 + (y - a[1] - share * dy) ** 2);
}

/** The point where segments ab and cd properly cross, if they do. */
export function crossing(a: Point, b: Point, c: Point, d: Point): number[] | undefined {
  const sideA = turn(c, d, a);
  const sideB = turn(c, d, b);
  const apart = Math.sign(sideA) * Math.sign(sideB) >= 0 || Math.sign(turn(a, b, c)) * Math.sign(turn(a, b, d)) >= 0;
  return apart ? undefined : between(a, b, sideA / (sideA - sideB));
}

export interface Bounds {
  min: number[];
  max: number[];
}

export function boundsOf(points: readonly Point[]): Bounds {
  const min = [...points[0]];
  const max = [...points[0]];
  for (const point of points) {
    point.forEach((value, axis) => {
      min[axis] = Math.min(min[axis], value);
      max[axis] = Math.max(max[axis], value);
    });
  }
  return { min, max };
}
