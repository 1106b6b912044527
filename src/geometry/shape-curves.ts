// The shapes of a 2D cell as curves, and the phase between them.
import { arcCurve, type Curve, lineCurve } from "./curves.ts";
import { distance, edgesOf, type Point } from "./polygon.ts";
import { halfSides, membership, radiansOf, type Shape, shapeBounds } from "./shapes.ts";

/** One side of a brush stroke and the cap at its end. At a bend the inner side runs through the stroke's own point. */
function strokeSide(points: readonly Point[], radius: number, step: number): Curve[] {
  const headings = points.slice(1).map(([x, y], at) => Math.atan2(y - points[at][1], x - points[at][0]));
  const beside = ([x, y]: Point, heading: number): Point => [
    x + radius * Math.sin(heading),
    y - radius * Math.cos(heading),
  ];
  return headings.flatMap((heading, at) => {
    const [joint, next] = [points[at + 1], headings[at + 1]];
    const sweep = next === undefined ? Math.PI : Math.atan2(Math.sin(next - heading), Math.cos(next - heading));
    const bend =
      sweep > 1e-6 || sweep < 1e-6 - Math.PI
        ? [arcCurve(joint, [radius, radius], { start: heading - Math.PI / 2, sweep: Math.abs(sweep), step })]
        : [lineCurve(beside(joint, heading), joint), lineCurve(joint, beside(joint, next))];
    return [lineCurve(beside(points[at], heading), beside(joint, heading)), ...bend];
  });
}

/** Closed loops that hold the shape's boundary. No chord of an arc spans more than the angle `step`. */
export function curvesOf(shape: Shape, step: number): Curve[] {
  const loop = (corners: readonly Point[]): Curve[] => edgesOf(corners).map(([a, b]) => lineCurve(a, b));
  if (shape.type === "polygon") return loop(shape.points);
  if (shape.type === "stroke") {
    const { radius } = shape;
    const points = shape.points.filter(
      (point, at) => at === 0 || distance(point, shape.points[at - 1]) > 1e-9 * radius,
    );
    if (points.length === 1) return [arcCurve(points[0], [radius, radius], { step })];
    return [points, points.toReversed()].flatMap((path) => strokeSide(path, radius, step));
  }
  const [half, tilt] = [halfSides(shape), radiansOf(shape)];
  if (shape.type !== "rectangle") return [arcCurve(shape.center, half, { tilt, step })];
  const { at } = arcCurve(
    shape.center,
    half.map((side) => Math.SQRT2 * side),
    { start: Math.PI / 4, tilt, step },
  );
  return loop([0, 0.25, 0.5, 0.75].map(at));
}

/** The phase of the topmost shape that has a periodic image at a point. */
export function phaseFinder(
  shapes: readonly Shape[],
  background: number,
  [width, height]: Point,
): (x: number, y: number) => number {
  const layers = shapes.map((shape) => ({ ...shapeBounds(shape), contains: membership(shape), phase: shape.phase }));
  return (x, y) =>
    layers.findLast(({ min, max, contains }) => {
      for (let u = x + width * Math.ceil((min[0] - x) / width); u <= max[0]; u += width) {
        for (let v = y + height * Math.ceil((min[1] - y) / height); v <= max[1]; v += height) {
          if (contains(u, v, 0)) return true;
        }
      }
      return false;
    })?.phase ?? background;
}
