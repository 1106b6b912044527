// The borders of a drawing as curves for the mesher, with chords that suit their surroundings.
import { clamp, range } from "../../base/arrays.ts";
import { type Curve, lineCurve } from "../curves.ts";
import { type Layout, sharpCorners } from "../drawing/layout.ts";
import { DEGREE, forNearPairs, gapTo, lengthOf, nearestOn, partOf, pointOn, type Span } from "../drawing/spans.ts";
import type { Point } from "../polygon.ts";
import { PROMISED_ANGLE } from "../quality.ts";

const LEAST_ANGLE = PROMISED_ANGLE * DEGREE;
const FINEST_STEP = 0.25 * DEGREE;
/** In snapping distances. A flatter arc is taken as straight, since its chords could not be told from a tangent. */
const LEAST_SAG = 300;

export interface BorderCurve extends Curve {
  border: number;
}

/** About the least distance from an arc to a span that it does not meet. */
function clearance(arc: Span, other: Span): number {
  const samples = range(17).map((step) => pointOn(arc, step / 16));
  let nearest = samples.reduce((best, point) => (gapTo(other, point) < gapTo(other, best) ? point : best));
  for (let round = 0; round < 8; round++) nearest = nearestOn(arc, nearestOn(other, nearest));
  return gapTo(other, nearest);
}

/** For each span, the distance to the nearest other that its chords could reach. */
function gapsOf(spans: readonly Span[], step: number): number[] {
  const gaps = spans.map(() => Infinity);
  const sag =
    spans.reduce((most, span) => Math.max(most, span.arc ? Math.min(lengthOf(span), span.arc.radius) : 0), 0) *
    step ** 2;
  forNearPairs(spans, sag, (i, j) => {
    if ([spans[i].from, spans[i].to].some((end) => end === spans[j].from || end === spans[j].to)) return;
    const [arc, other] = spans[i].arc ? [spans[i], spans[j]] : [spans[j], spans[i]];
    const gap = arc.arc ? clearance(arc, other) : Infinity;
    for (const own of [i, j]) gaps[own] = Math.min(gaps[own], gap);
  });
  return gaps;
}

/**
 * No chord spans more than `step` of an arc, and all stay clear of their neighbours, so that a thin wall is never
 * breached. An arc ends in a cusp with one straight chord: following it further would refine without end.
 */
export function borderCurves(layout: Layout, step: number, sizeAt: (point: Point) => number): BorderCurve[] {
  const spans = layout.borders.map(({ span }) => span);
  const gaps = gapsOf(spans, step);
  const corners = new Map(
    sharpCorners(layout, LEAST_ANGLE + step)
      .toReversed()
      .map(({ point, angle }) => [point, angle]),
  );
  // A chord leaves its arc at half its step, which must not take a corner under the promised angle.
  const stepAt = (end: Point): number => {
    const spare = (corners.get(end) ?? 0) - LEAST_ANGLE;
    return spare > 0 ? Math.max(DEGREE, spare) : step;
  };
  return spans.flatMap((span, border): BorderCurve[] => {
    const { from, to, arc } = span;
    const line = (start: Point, end: Point): BorderCurve => ({ ...lineCurve(start, end), border });
    if (!arc || arc.radius * (1 - Math.cos(arc.sweep / 2)) < LEAST_SAG * layout.snap) return [line(from, to)];
    const own = clamp(Math.sqrt((2 * gaps[border]) / arc.radius), FINEST_STEP, Math.min(stepAt(from), stepAt(to)));
    const [head, tail] = [from, to].map((end) =>
      (corners.get(end) ?? step) < step / 2
        ? Math.min(1 / 3, Math.min(step * arc.radius, sizeAt(end)) / lengthOf(span))
        : 0,
    );
    const rest = partOf(span, head, 1 - tail);
    const pieces = Math.ceil(Math.abs(rest.arc!.sweep) / own - 1e-9);
    return [
      ...(head > 0 ? [line(from, rest.from)] : []),
      { at: (t) => pointOn(rest, t), pieces, straight: false, border },
      ...(tail > 0 ? [line(rest.to, to)] : []),
    ];
  });
}
