// The geometry of editing a shape in the plane: its outline, its handles, and what dragging them does.
import { range } from "../../base/arrays.ts";
import { between, distance, type Point } from "../../geometry/polygon.ts";
import { type CentredShape, halfSides, membership, radiansOf, type Shape, shapeBounds } from "../../geometry/shapes.ts";
import { snap } from "../format.ts";

export interface Handle {
  at: Point;
  kind: "size" | "turn";
  /** The shape with this handle moved to `point`; lengths are multiples of `step`. */
  drag(point: Point, step: number): Shape;
}

/** A shape of a 1D or 3D cell as one of the plane. A 1D cell is the line y = ½ through it. */
export function inPlane(shape: Shape): Shape {
  if (shape.type === "cylinder") {
    const { radius, axis, phase } = shape;
    const [center, length] = [shape.center.slice(0, 2), Math.hypot(axis[0], axis[1])];
    if (length <= Math.abs(axis[2])) return { type: "circle", center, radius, phase };
    const angle = (Math.atan2(axis[1], axis[0]) * 180) / Math.PI;
    return { type: "rectangle", center, size: [length, 2 * radius], angle, phase };
  }
  if (!("center" in shape) || shape.center.length === 2) return shape;
  const two = (values: number[], filler: number): number[] => [values[0], values[1] ?? filler];
  const center = two(shape.center, 0.5);
  if (shape.type === "circle") return { ...shape, center };
  return shape.type === "ellipse"
    ? { ...shape, center, radii: two(shape.radii, 0.5) }
    : { ...shape, center, size: two(shape.size, 1) };
}

export function centreOfShape(shape: Shape): number[] {
  const { min, max } = shapeBounds(shape);
  return between(min, max, 0.5);
}

export function moved(shape: Shape, by: Point): Shape {
  const shift = (point: number[]): number[] =>
    point.map((value, axis) => Number((value + (by[axis] ?? 0)).toPrecision(10)));
  return "center" in shape ? { ...shape, center: shift(shape.center) } : { ...shape, points: shape.points.map(shift) };
}

function fromOwnAxes(shape: CentredShape, u: number, v: number): Point {
  const [cosine, sine] = [Math.cos(radiansOf(shape)), Math.sin(radiansOf(shape))];
  return [shape.center[0] + cosine * u - sine * v, shape.center[1] + sine * u + cosine * v];
}

function toOwnAxes(shape: CentredShape, [x, y]: Point): Point {
  const [cosine, sine] = [Math.cos(radiansOf(shape)), Math.sin(radiansOf(shape))];
  const [dx, dy] = [x - shape.center[0], y - shape.center[1]];
  return [cosine * dx + sine * dy, cosine * dy - sine * dx];
}

const CORNERS = [
  [1, 1],
  [-1, 1],
  [-1, -1],
  [1, -1],
];
const SIDES = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

/** The boundary of a shape; for a brush stroke, its centre line. */
export function outlineOf(shape: Shape): Point[] {
  if (!("center" in shape)) return shape.points;
  const [a, b] = halfSides(shape);
  if (shape.type === "rectangle") return CORNERS.map(([u, v]) => fromOwnAxes(shape, u * a, v * b));
  return range(64).map((step) =>
    fromOwnAxes(shape, a * Math.cos((step * Math.PI) / 32), b * Math.sin((step * Math.PI) / 32)),
  );
}

/** Those of a circle, ellipse or rectangle. `pixel` is the length of one screen pixel, and no half side may exceed `longest`. */
export function handlesOf(shape: Shape, pixel: number, longest: number): Handle[] {
  if (!("center" in shape) || shape.type === "cylinder") return [];
  const half = halfSides(shape);
  const length = (value: number, step: number): number =>
    Math.max(step, snap(Math.min(longest, Math.abs(value)), step));
  const sizing = (shape.type === "rectangle" ? [...CORNERS, ...SIDES] : SIDES).map((direction): Handle => ({
    at: fromOwnAxes(shape, direction[0] * half[0], direction[1] * half[1]),
    kind: "size",
    drag(point, step) {
      if (shape.type === "circle") return { ...shape, radius: length(distance(shape.center, point), step) };
      const own = toOwnAxes(shape, point);
      const sides = half.map((side, axis) => (direction[axis] === 0 ? side : length(own[axis], step)));
      return shape.type === "ellipse" ? { ...shape, radii: sides } : { ...shape, size: sides.map((side) => 2 * side) };
    },
  }));
  if (shape.type === "circle") return sizing;
  const turning: Handle = {
    at: fromOwnAxes(shape, half[0] + 24 * pixel, 0),
    kind: "turn",
    drag: ([x, y]) => ({
      ...shape,
      angle: Math.round((Math.atan2(y - shape.center[1], x - shape.center[0]) * 180) / Math.PI),
    }),
  };
  return [...sizing, turning];
}

/** The whole periods to add to a shape so that it lies nearest to `point`. */
export function nearestImage(shape: Shape, point: Point, period: Point): number[] {
  return centreOfShape(shape).map((centre, axis) => period[axis] * Math.round((point[axis] - centre) / period[axis]));
}

export const NEIGHBOURS = [0, -1, 1].flatMap((i) => [0, -1, 1].map((j) => [i, j]));

/** The topmost shape that has an image under the point, and the shift of that image. */
export function shapeAt(
  shapes: readonly Shape[],
  point: Point,
  period: Point,
): { index: number; shift: number[] } | undefined {
  for (let index = shapes.length - 1; index >= 0; index--) {
    const contains = membership(shapes[index]);
    const nearest = nearestImage(shapes[index], point, period);
    for (const steps of NEIGHBOURS) {
      const shift = nearest.map((value, axis) => value + steps[axis] * period[axis]);
      if (contains(point[0] - shift[0], point[1] - shift[1], 0)) return { index, shift };
    }
  }
  return undefined;
}

/** The shape that a drag from `start` to `end` draws: a circle from its centre, the others from corner to corner. */
export function draggedShape(
  type: "circle" | "ellipse" | "rectangle",
  start: Point,
  end: Point,
  step: number,
  phase: number,
): Shape {
  const [from, to] = [start, end].map((point) => point.map((value) => snap(value, step)));
  if (type === "circle") return { type, center: from, radius: Math.max(step, snap(distance(from, to), step)), phase };
  const center = between(from, to, 0.5).map((value) => snap(value, step / 2));
  const size = from.map((value, axis) => Math.max(step, snap(Math.abs(to[axis] - value), step)));
  return type === "ellipse"
    ? { type, center, radii: size.map((side) => side / 2), angle: 0, phase }
    : { type, center, size, angle: 0, phase };
}
