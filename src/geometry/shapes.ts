import { type Bounds, boundsOf, distance, distanceToSegment, edgesOf, ringContains, signedArea } from "./polygon.ts";

/**
 * Angles are in degrees, anticlockwise about the third axis. A shape is unbounded along any axis it has no entry for.
 * A cylinder runs from its centre less half of `axis` to its centre plus that; if `axis` is a period, it has no ends.
 */
export type Shape = { phase: number } & (
  | { type: "circle"; center: number[]; radius: number }
  | { type: "ellipse"; center: number[]; radii: number[]; angle: number }
  | { type: "rectangle"; center: number[]; size: number[]; angle: number }
  | { type: "cylinder"; center: number[]; radius: number; axis: number[] }
  | { type: "polygon"; points: number[][] }
  | { type: "stroke"; points: number[][]; radius: number }
);

export type CentredShape = Extract<Shape, { center: number[] }>;
export type Membership = (x: number, y: number, z: number) => boolean;

/** Half the shape's extent along each of its own axes. */
export function halfSides(shape: CentredShape): number[] {
  if (shape.type === "circle") return shape.center.map(() => shape.radius);
  if (shape.type === "cylinder") return [shape.radius, shape.radius, Math.hypot(...shape.axis) / 2];
  return shape.type === "ellipse" ? shape.radii : shape.size.map((side) => side / 2);
}

export function radiansOf(shape: CentredShape): number {
  return "angle" in shape ? (shape.angle * Math.PI) / 180 : 0;
}

export function shapeBounds(shape: Shape): Bounds {
  if (shape.type === "polygon") return boundsOf(shape.points);
  if (shape.type === "stroke") {
    const { min, max } = boundsOf(shape.points);
    return { min: min.map((value) => value - shape.radius), max: max.map((value) => value + shape.radius) };
  }
  const half = halfSides(shape);
  const cosine = Math.abs(Math.cos(radiansOf(shape)));
  const sine = Math.abs(Math.sin(radiansOf(shape)));
  const reach =
    shape.type === "cylinder"
      ? shape.axis.map((step) => Math.abs(step) / 2 + half[0] * Math.sqrt(Math.max(0, 1 - (step / (2 * half[2])) ** 2)))
      : half.map((side, axis) => (axis < 2 && half.length > 1 ? cosine * side + sine * half[1 - axis] : side));
  return {
    min: shape.center.map((value, axis) => value - reach[axis]),
    max: shape.center.map((value, axis) => value + reach[axis]),
  };
}

/** Tells whether a point lies in the shape itself, its periodic images apart. */
export function membership(shape: Shape): Membership {
  if (shape.type === "polygon") return (x, y) => ringContains(shape.points, x, y);
  if (shape.type === "stroke") {
    const { points, radius } = shape;
    return (x, y) => points.some((end, i) => distanceToSegment(x, y, points[Math.max(0, i - 1)], end) < radius);
  }
  const [centreX, centreY = 0, centreZ = 0] = shape.center;
  if (shape.type === "cylinder") {
    const [axisX, axisY, axisZ] = shape.axis;
    const lengthSquared = axisX ** 2 + axisY ** 2 + axisZ ** 2;
    const radiusSquared = shape.radius ** 2;
    return (x, y, z) => {
      const along = ((x - centreX) * axisX + (y - centreY) * axisY + (z - centreZ) * axisZ) / lengthSquared;
      const squared = (x - centreX) ** 2 + (y - centreY) ** 2 + (z - centreZ) ** 2;
      return Math.abs(along) <= 0.5 + 1e-9 && squared - along * along * lengthSquared < radiusSquared;
    };
  }
  const [halfX, halfY = Infinity, halfZ = Infinity] = halfSides(shape);
  const cosine = Math.cos(radiansOf(shape));
  const sine = Math.sin(radiansOf(shape));
  const round = shape.type !== "rectangle";
  // A face that falls on a row of pixel centres takes the row on one side only, whatever the rounding.
  const low = -1 - 1e-11;
  const high = 1 - 1e-11;
  return (x, y, z) => {
    const u = (cosine * (x - centreX) + sine * (y - centreY)) / halfX;
    const v = (cosine * (y - centreY) - sine * (x - centreX)) / halfY;
    const w = (z - centreZ) / halfZ;
    return round ? u * u + v * v + w * w < 1 : u >= low && u < high && v >= low && v < high && w >= low && w < high;
  };
}

/** The shape as parts with tight bounds: a long brush stroke becomes its segments. */
export function piecesOf(shape: Shape): Shape[] {
  if (shape.type !== "stroke" || shape.points.length < 3) return [shape];
  return shape.points.slice(1).map((end, index) => ({ ...shape, points: [shape.points[index], end] }));
}

/** About the least width of a shape; for a polygon, that of the strip with its area and perimeter. */
export function thicknessOf(shape: Shape): number {
  if (shape.type === "stroke") return 2 * shape.radius;
  if (shape.type !== "polygon") return 2 * Math.min(...halfSides(shape));
  const perimeter = edgesOf(shape.points).reduce((total, [a, b]) => total + distance(a, b), 0);
  return (2 * Math.abs(signedArea(shape.points))) / perimeter;
}
