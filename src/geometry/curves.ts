import { between, distance, type Point } from "./polygon.ts";

/** A smooth curve of the plane, for t from 0 to 1. */
export interface Curve {
  at(t: number): Point;
  /** The fewest chords that may stand for it; a straight line has 1. */
  pieces: number;
  straight: boolean;
}

export function lineCurve(from: Point, to: Point): Curve {
  return { at: (t) => (t === 1 ? to : between(from, to, t)), pieces: 1, straight: true };
}

/** An arc of an ellipse whose first axis is turned by `tilt`. Angles are in radians, and no chord spans more than `step`. */
export function arcCurve(
  centre: Point,
  radii: readonly number[],
  { start = 0, sweep = 2 * Math.PI, tilt = 0, step }: { start?: number; sweep?: number; tilt?: number; step: number },
): Curve {
  const [cosine, sine] = [Math.cos(tilt), Math.sin(tilt)];
  return {
    at(t) {
      const [u, v] = [radii[0] * Math.cos(start + t * sweep), radii[1] * Math.sin(start + t * sweep)];
      return [centre[0] + cosine * u - sine * v, centre[1] + sine * u + cosine * v];
    },
    pieces: Math.max(2, Math.ceil(Math.abs(sweep) / step - 1e-9)),
    straight: false,
  };
}

/** Parameters that cut a curve into chords no longer than about `sizeAt` asks for. */
export function breaksOf({ at, pieces, straight }: Curve, size: number, sizeAt: (point: Point) => number): number[] {
  if (straight) return [0, 1];
  let length = 0;
  for (let step = 0; step < 64; step++) length += distance(at(step / 64), at((step + 1) / 64));
  // An even count keeps the symmetry of a drawing.
  const count = 2 * Math.ceil(Math.max(pieces, length / size) / 2);
  const breaks = [0];
  const add = (start: number, end: number): void => {
    const middle = (start + end) / 2;
    if (distance(at(start), at(end)) <= 1.4 * sizeAt(at(middle))) {
      breaks.push(end);
      return;
    }
    add(start, middle);
    add(middle, end);
  };
  for (let piece = 0; piece < count; piece++) add(piece / count, (piece + 1) / count);
  return breaks;
}
