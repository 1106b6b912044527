// Straight lines and circular arcs, and where they meet.
import { clamp, range, wrap } from "../../base/arrays.ts";
import { between, type Bounds, boundsOf, distance, type Point } from "../polygon.ts";

/** A line, or an arc that turns through `sweep` radians, anticlockwise if that is positive. */
export interface Span {
  from: Point;
  to: Point;
  arc?: { centre: Point; radius: number; start: number; sweep: number };
}

export const DEGREE = Math.PI / 180;
const FULL_TURN = 2 * Math.PI;
/** An arc that turns less is straight: rounding would lose its centre. */
const LEAST_SWEEP = 1e-4;

export function directionOf(from: Point, to: Point): number {
  return Math.atan2(to[1] - from[1], to[0] - from[0]);
}

export function polar([x, y]: Point, length: number, angle: number): number[] {
  return [x + length * Math.cos(angle), y + length * Math.sin(angle)];
}

/** The same angle in [−π, π). */
export function principal(angle: number): number {
  return wrap(angle + Math.PI, FULL_TURN) - Math.PI;
}

export function spanOf(from: Point, to: Point, sweep = 0): Span {
  const chord = distance(from, to);
  if (Math.abs(sweep) < LEAST_SWEEP || chord === 0) return { from, to };
  const centre = polar(between(from, to, 0.5), chord / 2 / Math.tan(sweep / 2), directionOf(from, to) + Math.PI / 2);
  return { from, to, arc: { centre, radius: distance(centre, from), start: directionOf(centre, from), sweep } };
}

export function circleSpan(centre: Point, radius: number): Span {
  const from = [centre[0] + radius, centre[1]];
  return { from, to: from, arc: { centre, radius, start: 0, sweep: FULL_TURN } };
}

/** The sweep of the arc that passes three points in turn. */
export function sweepThrough(from: Point, through: Point, to: Point): number {
  return 2 * principal(directionOf(through, to) - directionOf(from, through));
}

export function pointOn({ from, to, arc }: Span, t: number): Point {
  if (t === 0 || t === 1) return t === 0 ? from : to;
  return arc ? polar(arc.centre, arc.radius, arc.start + t * arc.sweep) : between(from, to, t);
}

/** The direction of travel, as an angle. */
export function headingOn({ from, to, arc }: Span, t: number): number {
  return arc ? arc.start + t * arc.sweep + (Math.sign(arc.sweep) * Math.PI) / 2 : directionOf(from, to);
}

export function lengthOf({ from, to, arc }: Span): number {
  return arc ? arc.radius * Math.abs(arc.sweep) : distance(from, to);
}

/** The parameter of the span's point that is nearest to this one. */
export function shareOf({ from, to, arc }: Span, point: Point): number {
  if (arc) {
    const fromMiddle = principal(directionOf(arc.centre, point) - arc.start - arc.sweep / 2);
    return clamp(0.5 + fromMiddle / arc.sweep, 0, 1);
  }
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  return clamp(((point[0] - from[0]) * dx + (point[1] - from[1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
}

export function nearestOn(span: Span, point: Point): Point {
  return pointOn(span, shareOf(span, point));
}

export function gapTo(span: Span, point: Point): number {
  return distance(nearestOn(span, point), point);
}

/** The part between two parameters, backwards if the second is the lesser. */
export function partOf(span: Span, first: number, second: number): Span {
  const { arc } = span;
  return {
    from: pointOn(span, first),
    to: pointOn(span, second),
    arc: arc && { ...arc, start: arc.start + first * arc.sweep, sweep: (second - first) * arc.sweep },
  };
}

/** Points from end to end, close enough to draw it by. */
export function polylineOf(span: Span): Point[] {
  const count = Math.ceil(Math.abs(span.arc?.sweep ?? 0) / (3 * DEGREE)) || 1;
  return range(count + 1).map((step) => pointOn(span, step / count));
}

export function spanBounds(span: Span): Bounds {
  const { from, to, arc } = span;
  const extremes = arc ? range(4).map((k) => nearestOn(span, polar(arc.centre, arc.radius, (k * Math.PI) / 2))) : [];
  return boundsOf([from, to, ...extremes]);
}

/** Whether a closed chain of spans winds round a point. */
export function encloses(spans: readonly Span[], x: number, y: number): boolean {
  let total = 0;
  for (const { from, to, arc } of spans) {
    const [ax, ay, bx, by] = [from[0] - x, from[1] - y, to[0] - x, to[1] - y];
    const seen = Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
    // From within its circle, an arc is seen to turn its own way throughout.
    const around = arc && seen * arc.sweep <= 0 && Math.hypot(x - arc.centre[0], y - arc.centre[1]) < arc.radius;
    total += around ? seen + Math.sign(arc.sweep) * FULL_TURN : seen;
  }
  return Math.abs(total) > Math.PI;
}

/** Where the whole lines and circles of two spans meet. Within `snap` of touching, they touch at one point. */
function carriersMeet(first: Span, second: Span, snap: number): Point[] {
  if (first.arc && !second.arc) return carriersMeet(second, first, snap);
  const heading = directionOf(first.from, first.to);
  const leftOf = ([x, y]: Point): number =>
    (y - first.from[1]) * Math.cos(heading) - (x - first.from[0]) * Math.sin(heading);
  if (!second.arc) {
    const [start, end] = [leftOf(second.from), leftOf(second.to)];
    const crosses = start * end < 0 && Math.min(Math.abs(start), Math.abs(end)) > snap;
    return crosses ? [between(second.from, second.to, start / (start - end))] : [];
  }
  const { centre, radius } = second.arc;
  /** The ends of the circle's chord that lies `depth` from its centre in a direction. */
  const chordEnds = (depth: number, direction: number, touching: boolean): Point[] => {
    if (touching) return [polar(centre, Math.sign(depth) * radius, direction)];
    if (Math.abs(depth) > radius) return [];
    return [-1, 1].map((side) => polar(centre, radius, direction + side * Math.acos(depth / radius)));
  };
  if (!first.arc) {
    const depth = leftOf(centre);
    return chordEnds(depth, heading - Math.PI / 2, Math.abs(Math.abs(depth) - radius) <= snap);
  }
  const [apart, other] = [distance(centre, first.arc.centre), first.arc.radius];
  if (apart <= snap) return [];
  const touching = [radius + other, Math.abs(radius - other)].some((gap) => Math.abs(apart - gap) <= snap);
  return chordEnds(
    (apart ** 2 + radius ** 2 - other ** 2) / (2 * apart),
    directionOf(centre, first.arc.centre),
    touching,
  );
}

/** The points that two spans share; of a common stretch, its ends. */
export function meetings(first: Span, second: Span, snap: number): Point[] {
  return [first.from, first.to, second.from, second.to, ...carriersMeet(first, second, snap)]
    .filter((point) => gapTo(first, point) <= 2 * snap && gapTo(second, point) <= 2 * snap)
    .filter((point, index, all) => all.findIndex((other) => distance(other, point) <= 2 * snap) === index);
}

/** Visits the pairs of spans whose bounding boxes come within `reach`, the lesser number first. */
export function forNearPairs(spans: readonly Span[], reach: number, visit: (i: number, j: number) => void): void {
  const boxes = spans.map((span, index) => ({ index, ...spanBounds(span) })).toSorted((a, b) => a.min[0] - b.min[0]);
  boxes.forEach(({ index, min, max }, place) => {
    for (let next = place + 1; next < boxes.length && boxes[next].min[0] <= max[0] + reach; next++) {
      const other = boxes[next];
      if (other.min[1] > max[1] + reach || other.max[1] < min[1] - reach) continue;
      visit(Math.min(index, other.index), Math.max(index, other.index));
    }
  });
}
