import { range } from "../../base/arrays.ts";
import { type Figure, spansOf } from "../../geometry/drawing/figures.ts";
import { forNearPairs, gapTo, meetings, nearestOn, pointOn, type Span } from "../../geometry/drawing/spans.ts";
import { distance, type Point } from "../../geometry/polygon.ts";
import { runsOf, sizeOf, tidy } from "../edits/figure.ts";
import { roundStep, snap } from "../format.ts";
import type { Pointer } from "../viewport/use-gestures.ts";

export interface Snapped {
  point: Point;
  /** What it snapped to, if that is not the grid. */
  kind?: "corner" | "midpoint" | "centre" | "quadrant" | "crossing" | "edge";
  /** The points that it is level with, or above. */
  guides?: Point[];
}

export interface Targets {
  points: Snapped[];
  spans: Span[];
}

export const NO_TARGETS: Targets = { points: [], spans: [] };
/** Lines pull from less far than points do. */
const LINE_REACH = 0.6;

export function gridStep(pixel: number): number {
  return roundStep(12 * pixel);
}

export function targetsOf(figures: readonly Figure[]): Targets {
  const points: Snapped[] = [];
  const add = (kind: Snapped["kind"], point: Point): number => points.push({ kind, point: point.map(tidy) });
  for (const figure of figures) {
    const runs = runsOf(figure);
    spansOf(figure).forEach((span, edge) => {
      if (span.arc) add("centre", span.arc.centre);
      if (figure.type === "circle") for (const quarter of range(4)) add("quadrant", pointOn(span, quarter / 4));
      else if (runs[edge][0] === edge) add("corner", span.from);
      if (figure.type !== "circle" && runs[edge].length === 1) add("midpoint", pointOn(span, 0.5));
    });
    if (figure.type === "rectangle")
      add(
        "centre",
        figure.corner.map((start, axis) => start + figure.size[axis] / 2),
      );
  }
  const owned = figures.flatMap((figure) => spansOf(figure).map((span) => ({ span, figure })));
  const spans = owned.map(({ span }) => span);
  const slack = figures.length > 0 ? 1e-9 * sizeOf(figures[0]) : 0;
  forNearPairs(spans, slack, (i, j) => {
    if (owned[i].figure !== owned[j].figure)
      for (const point of meetings(spans[i], spans[j], slack)) add("crossing", point);
  });
  return { points, spans };
}

/** The item that is nearest by `gap`, if any is within reach. Of equals, the first. */
export function nearestOf<T>(items: readonly T[], reach: number, gap: (item: T) => number): T | undefined {
  let best: T | undefined;
  let least = reach;
  for (const item of items) {
    const own = gap(item);
    if (own < least) [best, least] = [item, own];
  }
  return best;
}

/** To a point of the drawing; else onto an edge; else level with or above a corner or centre; else to the grid. */
export function snapped({ at, pixel, reach }: Pointer, { points, spans }: Targets, toGrid: boolean): Snapped {
  const hit = nearestOf(points, reach, ({ point }) => distance(point, at));
  if (hit) return hit;
  const anchors = points.filter(({ kind }) => kind === "corner" || kind === "centre").map(({ point }) => point);
  const aligned = [0, 1].map((axis) =>
    nearestOf(anchors, LINE_REACH * reach, (anchor) => Math.abs(anchor[axis] - at[axis])),
  );
  const point = at.map(
    (value, axis) => aligned[axis]?.[axis] ?? snap(value, toGrid ? gridStep(pixel) : roundStep(pixel / 2)),
  );
  const span = nearestOf(spans, LINE_REACH * reach, (own) => gapTo(own, at));
  if (span) return { kind: "edge", point: nearestOn(span, point).map(tidy) };
  return { point, guides: aligned.filter((anchor) => anchor !== undefined) };
}
