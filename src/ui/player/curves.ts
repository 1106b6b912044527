// The curves of a film, as the player draws them.
import { extent, range } from "../../base/arrays.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Field, Plot, Result, StructureFields } from "../../studies/result.ts";
import { roundStep } from "../format.ts";

export type Span = readonly [number, number];

export const TIME = { name: "Time", symbol: "t" };

export interface Curve {
  name: string;
  /** Chooses the colour. */
  group: number | undefined;
  /** Rising. */
  x: ArrayLike<number>;
  /** One only, if it does not move. */
  frames: readonly ArrayLike<number>[];
  moves: boolean;
  /** The entry of a frame that belongs to each x, if they are not in order. */
  order?: readonly number[];
}

export interface Curves extends Pick<Plot, "title" | "xLabel" | "yLabel"> {
  curves: Curve[];
  times: number[];
  axis: typeof TIME;
  /** Zero is the state of rest, as for a wave. */
  signed: boolean;
}

function curveOfField({ coordinates }: Mesh, { label, frames }: Field, group: number): Curve {
  const order = range(coordinates.length).toSorted((a, b) => coordinates[a] - coordinates[b]);
  return { name: label, group, x: order.map((node) => coordinates[node]), frames: frames!, moves: true, order };
}

function curvesOfBar({ mesh, fields, companion }: StructureFields): Curve[] {
  const moving = fields.filter(({ on, frames }) => on === "nodes" && frames?.length);
  const own = moving.find(({ signed }) => signed) ?? moving[0];
  const other = companion?.field.id === own.id && companion.field.frames?.length ? companion : undefined;
  return [...(other ? [curveOfField(other.mesh, other.field, 3)] : []), curveOfField(mesh, own, 0)];
}

/** Those of the cut; for a bar that has none, or none yet, its nodal values. See `hasMovingCurves`. */
export function curvesOf({ series, plots, structure, times, timeAxis }: Result<object>): Curves {
  const cut = series.filter(({ plot }) => plot === "cut");
  const alongCut = cut.some(({ frames }) => frames?.length);
  const { title = "Along the bar", xLabel = "x", yLabel = "u" } = plots.find(({ id }) => id === "cut") ?? {};
  const curves = alongCut
    ? cut.map(({ name, group, x, y, frames }): Curve => {
        const moves = Boolean(frames?.length);
        return { name, group, x, frames: moves ? frames! : [y], moves };
      })
    : curvesOfBar(structure!);
  const signed = structure?.fields.some((field) => field.signed && field.frames) ?? false;
  return { title, xLabel, yLabel, curves, times: times!, axis: timeAxis ?? TIME, signed };
}

export function frameOf({ frames }: Curve, frame: number): ArrayLike<number> {
  return frames[Math.min(frame, frames.length - 1)];
}

/** The two entries of a frame on either side of `at`, and the weight of the second. Nothing beyond the curve's ends. */
export function bracketOf({ x, order }: Curve, at: number): [number, number, number] | undefined {
  let [low, high] = [0, x.length - 1];
  if (!(at >= x[low] && at <= x[high])) return undefined;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (x[middle] <= at) low = middle;
    else high = middle;
  }
  return [order?.[low] ?? low, order?.[high] ?? high, (at - x[low]) / (x[high] - x[low]) || 0];
}

export function valueAt(curve: Curve, frame: number, at: number): number {
  const bracket = bracketOf(curve, at);
  if (!bracket) return NaN;
  const [values, [low, high, weight]] = [frameOf(curve, frame), bracket];
  return (1 - weight) * values[low] + weight * values[high];
}

/** The part of the line that is shown: the zoom, unless the line has moved away from under it. */
export function spanOf(curves: readonly Curve[], zoom?: Span): Span {
  const [from, to] = extent(curves.flatMap(({ x }) => [x[0], x[x.length - 1]]));
  if (zoom && zoom[0] < to && zoom[1] > from) return [Math.max(from, zoom[0]), Math.min(to, zoom[1])];
  return from < to ? [from, to] : [from - 1, from + 1];
}

/** A streamed frame is the same object in every later result, so each is looked through once. */
const extents = new WeakMap<object, Span>();

/** The least and greatest finite value of all frames. */
export function extentOf(curves: readonly Curve[]): Span {
  const ends = curves.flatMap(({ frames }) =>
    frames.flatMap((frame) => {
      if (!extents.has(frame)) extents.set(frame, extent(frame));
      return extents.get(frame)!;
    }),
  );
  const [least, greatest] = extent(ends.filter(Number.isFinite));
  if (least > greatest) return [-1, 1];
  // What is uniform to single precision is not blown up into its rounding noise.
  const margin = greatest - least > 1e-5 * Math.abs(greatest) ? 0 : 0.01 * Math.abs(greatest) || 1;
  return [least - margin, greatest + margin];
}

/** The vertical axis for all frames. Its ends are round, so it seldom moves even while frames arrive. */
export function heightsOf(curves: readonly Curve[]): Span {
  const [least, greatest] = extentOf(curves);
  const step = roundStep((greatest - least) / 12);
  return [step * Math.floor(least / step - 0.2), step * Math.ceil(greatest / step + 0.2)];
}

/** Round values within a span, about `count` of them. */
export function ticksOf([from, to]: Span, count: number): number[] {
  const step = roundStep((to - from) / Math.max(2, count));
  const first = Math.ceil(from / step - 1e-9);
  return range(Math.floor(to / step + 1e-9) - first + 1).map((k) => Number(((first + k) * step).toPrecision(12)) || 0);
}
