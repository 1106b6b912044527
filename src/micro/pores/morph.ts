// Maps that carry the mesh of a reference drawing onto the same drawing with other measures.
import { clamp, range } from "../../base/arrays.ts";
import { countOf, type Mesh, nodesOf } from "../../geometry/mesh.ts";
import { distanceToSegment, edgesOf, type Point } from "../../geometry/polygon.ts";
import { curvesOf } from "../../geometry/shape-curves.ts";
import { halfSides, membership, radiansOf, type Shape } from "../../geometry/shapes.ts";
import { linesOf, SAME_LINE, sidesOf } from "./grid-mesh.ts";
import { gridSidesOf } from "./pore-mesh.ts";

/** The nodes move by Σ amounts[k] · modes[k]. */
export interface Morph {
  /** By node, then axis. */
  modes: Float64Array[];
  /** It bends the triangles, which may cost accuracy. */
  bends?: boolean;
  /** Nothing if these shapes are out of its reach. */
  amountsFor(shapes: readonly Shape[]): number[] | undefined;
}

/** No stretch may shrink a strip to less than this share. */
const LEAST_STRETCH = 0.02;
/** Each moving shape takes six modes. */
const MOST_MOVING = 24;

/** For upright rectangles: each strip between two sides is stretched evenly, so the map is piecewise affine. */
function stretching(coordinates: Float64Array, period: readonly number[], sides: number[][]): Morph {
  const axes = sides.map((own, axis) => linesOf(own, period[axis]));
  const modes = axes.flatMap(({ lines }, axis) =>
    lines.slice(1, -1).map((line, before) =>
      coordinates.map((y, at) => {
        const foot = lines[y < line ? before : before + 2];
        return at % 2 === axis ? Math.max(0, (y - foot) / (line - foot)) : 0;
      }),
    ),
  );
  function amountsFor(shapes: readonly Shape[]): number[] | undefined {
    const amounts: number[] = [];
    for (let axis = 0; axis < 2; axis++) {
      const { lines, lineOf } = axes[axis];
      const moved = sidesOf(shapes, axis, period[axis]);
      if (moved?.length !== lineOf.length) return undefined;
      const steps = lines.map(() => 0);
      for (let side = 0; side < moved.length; side++) steps[lineOf[side]] = moved[side] - sides[axis][side];
      steps[0] = 0;
      for (let side = 0; side < moved.length; side++) {
        if (Math.abs(moved[side] - sides[axis][side] - steps[lineOf[side]]) > SAME_LINE * period[axis])
          return undefined;
      }
      for (let line = 1; line < lines.length; line++) {
        if (1 + (steps[line] - steps[line - 1]) / (lines[line] - lines[line - 1]) < LEAST_STRETCH) return undefined;
        if (line < lines.length - 1) amounts.push(steps[line]);
      }
    }
    return amounts;
  }
  return { modes, amountsFor };
}

/**
 * For one rectangle that only shifts: it takes along the ring between it and the next lines, and all else stays still.
 * This is the paper's map of its mesoscopic cell. It keeps most of the drag in place, which shortens its expansion.
 */
function sliding(
  mesh: Mesh,
  period: readonly number[],
  reference: readonly Shape[],
  moving: number,
  stretch: Morph,
): Morph | undefined {
  const { coordinates, cells } = mesh;
  const frame = frameOf(reference[moving])!;
  const plateaus = period.map((length, axis) => {
    const { lines, lineOf } = linesOf(sidesOf(reference, axis, length)!, length);
    const first = sidesOf(reference.slice(0, moving), axis, length)!.length;
    const [low, high] = lineOf.slice(first, first + sidesOf([reference[moving]], axis, length)!.length);
    return low > 0 && high === low + 1 ? lines.slice(low - 1, high + 2) : undefined;
  });
  if (plateaus.includes(undefined)) return undefined;
  const weightOf = (node: number): number => {
    const levels = plateaus.map((lines, axis) => {
      const [[a, b, c, d], y] = [lines!, coordinates[2 * node + axis]];
      return clamp(Math.min((y - a) / (b - a), (d - y) / (d - c)), 0, 1);
    });
    return Math.min(...levels);
  };
  const weights = range(coordinates.length / 2).map(weightOf);
  const isAffine = range(countOf(cells)).every((cell) => {
    const own = Array.from(nodesOf(cells, cell), (node) => weights[node]);
    return range(3).every((side) => Math.abs(own[side] + own[(side + 1) % 3] - 2 * own[3 + side]) < 1e-10);
  });
  if (!isAffine) return undefined;
  const modes = [0, 1].map((axis) => coordinates.map((_, at) => (at % 2 === axis ? weights[at >> 1] : 0)));
  function amountsFor(shapes: readonly Shape[]): number[] | undefined {
    const steps = stretch.amountsFor(shapes) && frameOf(shapes[moving])!.map((value, part) => value - frame[part]);
    return steps?.slice(2).every((step) => step === 0) ? steps.slice(0, 2) : undefined;
  }
  return { modes, amountsFor };
}

/** The centre of a circle, ellipse or rectangle, and its two half axes as vectors. */
function frameOf(shape: Shape): number[] | undefined {
  if (!("center" in shape)) return undefined;
  const [[a, b], angle] = [halfSides(shape), radiansOf(shape)];
  return [...shape.center, a * Math.cos(angle), a * Math.sin(angle), -b * Math.sin(angle), b * Math.cos(angle)];
}

/** In units of the half axes. */
function inFrame([cx, cy, ax, ay, bx, by]: readonly number[], x: number, y: number): [number, number] {
  const along = (u: number, v: number): number => ((x - cx) * u + (y - cy) * v) / (u * u + v * v);
  return [along(ax, ay), along(bx, by)];
}

/** About the distance from the shape's outline, and exactly zero on it. */
function gaugeOf(shape: Shape): (x: number, y: number) => number {
  const nearest = (segments: readonly Point[][], x: number, y: number): number =>
    segments.reduce((least, [a, b]) => Math.min(least, distanceToSegment(x, y, a, b)), Infinity);
  if (shape.type === "stroke") {
    const segments = shape.points.map((end, at) => [shape.points[Math.max(0, at - 1)], end]);
    return (x, y) => Math.abs(nearest(segments, x, y) - shape.radius);
  }
  if (shape.type === "polygon" || shape.type === "rectangle") {
    const segments = edgesOf(curvesOf(shape, 1).map(({ at }) => at(0)));
    return (x, y) => nearest(segments, x, y);
  }
  const [frame, radius] = [frameOf(shape)!, Math.min(...halfSides(shape))];
  return (x, y) => radius * Math.abs(Math.hypot(...inFrame(frame, x, y)) - 1);
}

/** Whether the outline of a shape crosses that of another, or of a periodic image. */
function crossesAny(shape: Shape, shapes: readonly Shape[], shifts: readonly Point[]): boolean {
  const outline = curvesOf(shape, 1).flatMap(({ at }) => range(64).map((step) => at(step / 64)));
  return shapes.some((other) => {
    const contains = membership(other);
    return shifts.some(([dx, dy]) => {
      if (other === shape && dx === 0 && dy === 0) return false;
      return new Set(outline.map(([x, y]) => contains(x - dx, y - dy, 0))).size > 1;
    });
  });
}

/** Each outline follows its own shape's affine map. Between them the maps are blended by inverse distances. */
function blending(
  coordinates: Float64Array,
  period: readonly number[],
  reference: readonly Shape[],
  moving: readonly number[],
): Morph | undefined {
  const shifts = range(25).map((image) => [((image % 5) - 2) * period[0], (Math.floor(image / 5) - 2) * period[1]]);
  const frames = reference.map(frameOf);
  if (moving.length > MOST_MOVING) return undefined;
  if (moving.some((shape) => !frames[shape] || crossesAny(reference[shape], reference, shifts))) return undefined;
  const reach = Math.min(...period) / 2;
  const gauges = reference.map(gaugeOf);
  const modes = range(6 * moving.length).map(() => new Float64Array(coordinates.length));
  for (let at = 0; at < coordinates.length; at += 2) {
    let total = 1 / reach;
    gauges.forEach((gauge, shape) => {
      for (const [dx, dy] of shifts) {
        const [x, y] = [coordinates[at] - dx, coordinates[at + 1] - dy];
        const weight = 1 / (gauge(x, y) + 1e-14 * reach) - 1 / reach;
        if (weight <= 0) continue;
        total += weight;
        const first = 6 * moving.indexOf(shape);
        if (first < 0) continue;
        // Outside the shape a point moves as the outline does on the same ray, and so no further.
        const [u, v] = inFrame(frames[shape]!, x, y);
        const size = reference[shape].type === "rectangle" ? Math.max(Math.abs(u), Math.abs(v)) : Math.hypot(u, v);
        [1, u / Math.max(1, size), v / Math.max(1, size)].forEach((factor, part) => {
          for (let axis = 0; axis < 2; axis++) modes[first + 2 * part + axis][at + axis] += weight * factor;
        });
      }
    });
    for (const mode of modes) for (let axis = 0; axis < 2; axis++) mode[at + axis] /= total;
  }
  const amountsFor = (shapes: readonly Shape[]): number[] | undefined => {
    if (shapes.length !== reference.length) return undefined;
    return moving.flatMap((shape) => frameOf(shapes[shape])!.map((value, part) => value - frames[shape]![part]));
  };
  return { modes, amountsFor, bends: true };
}

/** For the nodes of a mesh of `reference`, to reach drawings like the `samples`. Nothing if there is no such map. */
export function morphOf(
  mesh: Mesh,
  period: readonly number[],
  reference: readonly Shape[],
  samples: readonly (readonly Shape[])[],
): Morph | undefined {
  const isAlike = (shapes: readonly Shape[]): boolean =>
    shapes.length === reference.length &&
    shapes.every(({ type, phase }, shape) => type === reference[shape].type && phase === reference[shape].phase);
  if (!samples.every(isAlike)) return undefined;
  const moving = range(reference.length).filter((shape) => {
    const still = JSON.stringify(reference[shape]);
    return samples.some((shapes) => JSON.stringify(shapes[shape]) !== still);
  });
  const reaches = (morph: Morph | undefined): morph is Morph =>
    morph !== undefined && samples.every((shapes) => morph.amountsFor(shapes));
  const sides = gridSidesOf(reference, period);
  const stretch = sides && stretching(mesh.coordinates, period, sides);
  if (!reaches(stretch)) return blending(mesh.coordinates, period, reference, moving);
  const slide = moving.length === 1 ? sliding(mesh, period, reference, moving[0], stretch) : undefined;
  return reaches(slide) ? slide : stretch;
}
