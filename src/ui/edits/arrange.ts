// Changes to several shapes of a drawing at once. `chosen` holds their numbers.
import { range } from "../../base/arrays.ts";
import { between, type Bounds, boundsOf, type Point } from "../../geometry/polygon.ts";
import { type Shape, shapeBounds } from "../../geometry/shapes.ts";
import type { Graded } from "../../micro/medium/grading.ts";
import { snap } from "../format.ts";
import { regraded, shownAt } from "./graded.ts";
import { centreOfShape, moved, outlineOf } from "./shapes.ts";

export type StoredShape = Graded<Shape>;

/** A mirror that reverses the axis `flip`, then a turn in degrees and a scaling. */
export interface Similarity {
  flip?: 0 | 1;
  turn?: number;
  scale?: number;
}

/** Tight bounds round shapes of the plane. */
export function boundsOfShapes(shapes: readonly Shape[]): Bounds {
  return boundsOf(
    shapes.flatMap((shape) => (shape.type === "ellipse" ? outlineOf(shape) : Object.values(shapeBounds(shape)))),
  );
}

export function middleOf(shapes: readonly Shape[]): number[] {
  const { min, max } = boundsOfShapes(shapes);
  return between(min, max, 0.5);
}

/** The mean of the shapes' centres and corners. Unlike the middle of their bounds, it stays put as they turn about it. */
export function pivotOf(shapes: readonly Shape[]): number[] {
  const mean = (points: readonly Point[]): number[] =>
    [0, 1].map((axis) => points.reduce((total, point) => total + point[axis], 0) / points.length);
  return mean(shapes.map((shape) => ("center" in shape ? shape.center : mean(shape.points))));
}

export function transformed(shape: Shape, about: Point, { flip, turn = 0, scale = 1 }: Similarity): Shape {
  const [cosine, sine] = [Math.cos, Math.sin].map((wave) => scale * wave((turn * Math.PI) / 180));
  const sized = (length: number): number => Number((scale * length).toPrecision(8));
  const place = (point: number[]): number[] => {
    const [x, y] = point.map((value, axis) => (value - about[axis]) * (axis === flip ? -1 : 1));
    const image = [about[0] + cosine * x - sine * y, about[1] + sine * x + cosine * y];
    const step = 10 ** Math.floor(Math.log10(Math.hypot(x, y, ...about) || 1) - 8);
    return image.map((value) => snap(value, step));
  };
  if (shape.type === "polygon") return { ...shape, points: shape.points.map(place) };
  if (shape.type === "stroke") return { ...shape, points: shape.points.map(place), radius: sized(shape.radius) };
  const center = place(shape.center);
  if (!("angle" in shape)) return { ...shape, center, radius: sized(shape.radius) };
  const angle = snap(((flip === undefined ? shape.angle : -shape.angle) + turn) % 360, 1e-6);
  return shape.type === "ellipse"
    ? { ...shape, center, angle, radii: shape.radii.map(sized) }
    : { ...shape, center, angle, size: shape.size.map(sized) };
}

/** Moved together by whole periods, so that their middle lies in the cell. */
export function homed(shapes: readonly Shape[], period: Point): Shape[] {
  const middle = period.length === 2 ? middleOf(shapes) : centreOfShape(shapes[0]);
  const shift = middle.map((centre, axis) => -period[axis] * Math.floor(centre / period[axis]));
  return shift.every((step) => step === 0) ? [...shapes] : shapes.map((shape) => moved(shape, shift));
}

/** Changes the chosen shapes as they appear at the slow position x. */
export function changed(
  stored: readonly StoredShape[],
  chosen: readonly number[],
  x: readonly number[],
  change: (shapes: Shape[]) => Shape[],
): StoredShape[] {
  const before = chosen.map((index) => shownAt<Shape>(stored[index], x));
  const all = [...stored];
  change(before).forEach((after, k) => (all[chosen[k]] = regraded(stored[chosen[k]], before[k], after)));
  return all;
}

/** The former numbers in their new order, after the chosen shapes have gone to the front or the back. */
export function reordered(count: number, chosen: readonly number[], end: "front" | "back"): number[] {
  const [own, others] = [true, false].map((wanted) =>
    range(count).filter((index) => chosen.includes(index) === wanted),
  );
  return end === "front" ? [...others, ...own] : [...own, ...others];
}

/** The shapes with an image whose centre lies between two corners. */
export function shapesWithin(shapes: readonly Shape[], corners: Point[], period: Point): number[] {
  const { min, max } = boundsOf(corners);
  return range(shapes.length).filter((index) =>
    centreOfShape(shapes[index]).every(
      (centre, axis) => centre + period[axis] * Math.ceil((min[axis] - centre) / period[axis]) <= max[axis],
    ),
  );
}

/** With a corner halfway from the given one to the next. */
export function withCornerAfter(shape: StoredShape, corner: number, x: readonly number[]): StoredShape {
  if (!("points" in shape)) return shape;
  const points = shownAt<number[][]>(shape.points, x);
  const middle = between(points[corner], points[(corner + 1) % points.length], 0.5);
  const rounded = middle.map((value) => Number(value.toPrecision(10)));
  return { ...shape, points: shape.points.toSpliced(corner + 1, 0, rounded) };
}

export function canLoseCorner(shape: StoredShape): boolean {
  return "points" in shape && shape.points.length > (shape.type === "polygon" ? 3 : 1);
}

/** What the buttons that add a shape offer, for a cell of these sides. A fibre runs along z without ends. */
export function starterShapes(period: readonly number[], phase: number): Record<string, Shape> {
  const d = period.length;
  const center = period.map((length) => length / 2);
  const sized = (...shares: number[]): number[] =>
    shares.slice(0, d).map((share) => Number((share * Math.min(...period)).toPrecision(2)));
  const [radius, thin] = sized(0.2, 0.12);
  const round: Shape = { type: "circle", center, radius, phase };
  const oval: Shape = { type: "ellipse", center, radii: sized(0.35, 0.15, 0.15), angle: 0, phase };
  const block: Shape = { type: "rectangle", center, size: sized(0.5, 0.3, 0.3), angle: 0, phase };
  if (d === 3) {
    const fibre: Shape = { type: "cylinder", center, radius: thin, axis: [0, 0, period[2]], phase };
    return { Sphere: round, Ellipsoid: oval, Box: block, Cylinder: fibre };
  }
  const points = [
    [-1, -1],
    [1, -1],
    [0, 1],
  ].map((corner) => corner.map((side, axis) => Number((center[axis] + side * radius).toPrecision(10))));
  return { Circle: round, Ellipse: oval, Rectangle: block, Polygon: { type: "polygon", points, phase } };
}
