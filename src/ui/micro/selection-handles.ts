// The handles of the selected shapes.
import { clamp } from "../../base/arrays.ts";
import { between, type Bounds, distance, edgesOf, type Point } from "../../geometry/polygon.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { boundsOfShapes, middleOf, pivotOf, transformed } from "../edits/arrange.ts";
import { handlesOf, moved } from "../edits/shapes.ts";
import { snap } from "../format.ts";
import { cornersOf } from "../viewport/camera.ts";

/** Screen pixels between the shapes and their frame, and the least length of an edge that offers a new corner. */
const FRAME_MARGIN = 14;
const SHORTEST_EDGE = 36;
/** A stroke of more points is handled as a whole. */
const MOST_STROKE_POINTS = 12;

export interface Grip {
  at: Point;
  kind: "size" | "turn" | "vertex" | "edge";
  /** The corner that it is, or that its edge starts from. */
  corner?: number;
  /** The shapes with this grip at `point`. Lengths are multiples of `step`; `coarse` turns by 15°. */
  drag(point: Point, step: number, coarse: boolean): Shape[];
}

/** The whole periods by which the selection is drawn from where it is stored, so as to lie nearest to `focus`. */
export function shiftTowards(shapes: readonly Shape[], focus: Point, period: Point): number[] {
  return middleOf(shapes).map((centre, axis) => period[axis] * Math.round((focus[axis] - centre) / period[axis]));
}

/** A single circle, ellipse or rectangle has handles of its own, and no frame. */
export function frameOf(shapes: readonly Shape[], pixel: number): Bounds | undefined {
  if (shapes.length === 1 && "center" in shapes[0]) return undefined;
  const { min, max } = boundsOfShapes(shapes);
  const margin = FRAME_MARGIN * pixel;
  return { min: min.map((value) => value - margin), max: max.map((value) => value + margin) };
}

function frameGrips(shapes: readonly Shape[], frame: Bounds, pixel: number, longest: number): Grip[] {
  const { min, max } = boundsOfShapes(shapes);
  const inner = cornersOf({ min, max });
  const sizing = cornersOf(frame).map((at, index): Grip => {
    const anchor = inner[(index + 2) % 4];
    const diagonal = inner[index].map((value, axis) => value - anchor[axis]);
    const length = distance(min, max);
    return {
      at,
      kind: "size",
      drag(point) {
        const gain = ((point[0] - at[0]) * diagonal[0] + (point[1] - at[1]) * diagonal[1]) / length ** 2;
        const scale = clamp(snap(1 + gain, 0.01), 0.05, Math.max(1, (2 * longest) / length));
        return shapes.map((shape) => transformed(shape, anchor, { scale }));
      },
    };
  });
  const pivot = pivotOf(shapes);
  const at = [frame.max[0] + 20 * pixel, pivot[1]];
  const drag: Grip["drag"] = ([x, y], _step, coarse) => {
    const turn = snap((Math.atan2(y - pivot[1], x - pivot[0]) * 180) / Math.PI, coarse ? 15 : 1);
    return shapes.map((shape) => transformed(shape, pivot, { turn }));
  };
  return [...sizing, { at, kind: "turn", drag }];
}

function cornerGrips(shape: Shape, pixel: number): Grip[] {
  if (!("points" in shape) || (shape.type === "stroke" && shape.points.length > MOST_STROKE_POINTS)) return [];
  const { points } = shape;
  const placing =
    (start: number, replaced: number): Grip["drag"] =>
    ([x, y], step) => [{ ...shape, points: points.toSpliced(start, replaced, [snap(x, step), snap(y, step)]) }];
  const edges = edgesOf(points).slice(0, shape.type === "stroke" ? -1 : undefined);
  return [
    ...points.map((at, corner): Grip => ({ at, kind: "vertex", corner, drag: placing(corner, 1) })),
    ...edges.flatMap(([a, b], corner): Grip[] =>
      distance(a, b) < SHORTEST_EDGE * pixel
        ? []
        : [{ at: between(a, b, 0.5), kind: "edge", corner, drag: placing(corner + 1, 0) }],
    ),
  ];
}

/** `pixel` is the length of one screen pixel, and no half side may grow past `longest`. */
export function gripsOf(shapes: readonly Shape[], pixel: number, longest: number): Grip[] {
  if (shapes.length === 0) return [];
  const frame = frameOf(shapes, pixel);
  if (frame)
    return [
      ...(shapes.length === 1 ? cornerGrips(shapes[0], pixel) : []),
      ...frameGrips(shapes, frame, pixel, longest),
    ];
  return handlesOf(shapes[0], pixel, longest).map(({ at, kind, drag }) => ({
    at,
    kind,
    drag(point, step, coarse) {
      const shape = drag(point, step);
      return [coarse && kind === "turn" && "angle" in shape ? { ...shape, angle: snap(shape.angle, 15) } : shape];
    },
  }));
}

/** The selected shapes where they are drawn. */
export function drawnSelection(shapes: readonly Shape[], focus: Point, period: Point): Shape[] {
  if (shapes.length === 0) return [];
  const shift = shiftTowards(shapes, focus, period);
  return shapes.map((shape) => moved(shape, shift));
}
