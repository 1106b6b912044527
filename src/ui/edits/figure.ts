// Changes to one shape of a drawn part.
import { filled, range } from "../../base/arrays.ts";
import { cornersOfFigure, type Figure, type Outline, figureBounds, spansOf } from "../../geometry/drawing/figures.ts";
import {
  DEGREE,
  directionOf,
  headingOn,
  lengthOf,
  meetings,
  partOf,
  pointOn,
  polar,
} from "../../geometry/drawing/spans.ts";
import { principal, shareOf, type Span } from "../../geometry/drawing/spans.ts";
import { boundsOf, distance, type Point } from "../../geometry/polygon.ts";

export type PathFigure = Figure & { type: "path"; arcs: number[] };

/** Straight edges that turn by less than this, several in a row, stand for a curve. */
const SMOOTH_TURN = 20 * DEGREE;
const LEAST_RUN = 5;

/** Free of binary noise, which would lengthen links. */
export function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

export function sizeOf(figure: Figure): number {
  const { min, max } = figureBounds([figure]);
  return distance(min, max);
}

/** A rectangle keeps the numbers of its edges. Not for circles. */
export function asPath(figure: Figure): PathFigure {
  const { name, role, z } = figure;
  const points = cornersOfFigure(figure).map((corner) => (figure.type === "path" ? corner : corner.map(tidy)));
  const given = figure.type === "path" ? figure.arcs : undefined;
  return { type: "path", name, role, ...(z && { z }), points, arcs: points.map((_, edge) => given?.[edge] ?? 0) };
}

export function moved(figure: Figure, shift: Point): Figure {
  const along = (point: number[]): number[] => point.map((value, axis) => tidy(value + shift[axis]));
  if (figure.type === "path") return { ...figure, points: figure.points.map(along) };
  return figure.type === "circle"
    ? { ...figure, center: along(figure.center) }
    : { ...figure, corner: along(figure.corner) };
}

/** Nothing if the points lie on one level or upright line. */
export function rectangleBetween(
  first: Point,
  second: Point,
): { type: "rectangle"; corner: number[]; size: number[] } | undefined {
  const { min, max } = boundsOf([first, second]);
  const size = max.map((end, axis) => tidy(end - min[axis]));
  return size.every((side) => side > 0) ? { type: "rectangle", corner: min.map(tidy), size } : undefined;
}

/** A rectangle stays one, with its opposite corner in place. */
export function withCornerAt(figure: Figure, vertex: number, point: Point): Figure {
  if (figure.type === "rectangle")
    return { ...figure, ...rectangleBetween(cornersOfFigure(figure)[(vertex + 2) % 4], point) };
  return figure.type === "path" ? { ...figure, points: figure.points.with(vertex, [...point]) } : figure;
}

export function withArc(figure: Figure, edge: number, degrees: number): Figure {
  const path = asPath(figure);
  return { ...path, arcs: path.arcs.with(edge, degrees) };
}

/** Splits an edge at a point. The halves of an arc share its angle. */
export function withCornerAdded(figure: Figure, edge: number, point: Point): Figure {
  const path = asPath(figure);
  const share = shareOf(spansOf(path)[edge], point);
  const halves = [share, 1 - share].map((part) => tidy(part * path.arcs[edge]));
  return {
    ...path,
    points: path.points.toSpliced(edge + 1, 0, point.map(tidy)),
    arcs: path.arcs.toSpliced(edge, 1, ...halves),
  };
}

/** The edge that ended at the corner takes the place of both. Two arcs of one circle become one. */
export function withoutCorner(figure: Figure, vertex: number): Figure {
  const path = asPath(figure);
  const [before, after] = [vertex - 1, vertex].map((edge) => spansOf(path).at(edge)!.arc);
  const oneCircle = before && after && distance(before.centre, after.centre) < 1e-6 * before.radius;
  const arcs = path.arcs.with(vertex - 1, oneCircle ? tidy(path.arcs.at(vertex - 1)! + path.arcs[vertex]) : 0);
  return { ...path, points: path.points.toSpliced(vertex, 1), arcs: arcs.toSpliced(vertex, 1) };
}

/** The parallel of a span, to its left; nothing if an arc has no room for that. */
function parallel(span: Span, offset: number): Span | undefined {
  const [from, to] = [0, 1].map((t) => polar(pointOn(span, t), offset, headingOn(span, t) + Math.PI / 2));
  if (!span.arc) return { from, to };
  const radius = span.arc.radius - Math.sign(span.arc.sweep) * offset;
  return radius > 0 ? { from, to, arc: { ...span.arc, radius } } : undefined;
}

/** Puts an arc that is tangent to both its edges in place of a corner; nothing if none of that radius fits. */
export function withCornerRounded(figure: Figure, vertex: number, radius: number): Figure | undefined {
  const path = asPath(figure);
  const [before, after] = [vertex - 1, vertex].map((edge) => spansOf(path).at(edge)!);
  const turn = principal(headingOn(after, 0) - headingOn(before, 1));
  const [first, second] = [before, after].map((span) => parallel(span, Math.sign(turn) * radius));
  if (Math.abs(turn) < 1e-3 || !first || !second) return undefined;
  const [centre] = meetings(first, second, 1e-10 * sizeOf(path)).toSorted(
    (a, b) => distance(a, after.from) - distance(b, after.from),
  );
  if (!centre) return undefined;
  const [start, end] = [shareOf(before, centre), shareOf(after, centre)];
  if (Math.min(lengthOf(partOf(before, 0, start)), lengthOf(partOf(after, end, 1))) < 1e-5 * sizeOf(path))
    return undefined;
  const ends = [pointOn(before, start), pointOn(after, end)];
  const sweep = principal(directionOf(centre, ends[1]) - directionOf(centre, ends[0])) / DEGREE;
  const arcs = path.arcs.with(vertex - 1, tidy(start * path.arcs.at(vertex - 1)!));
  return {
    ...path,
    points: path.points.toSpliced(vertex, 1, ...ends.map((point) => point.map(tidy))),
    arcs: arcs.toSpliced(vertex, 1, tidy(sweep), tidy((1 - end) * path.arcs[vertex])),
  };
}

/** By edge, the edges that are picked with it: those of a curve that was given as many short lines. */
export function runsOf(figure: Figure): number[][] {
  const spans = spansOf(figure);
  const continues = spans.map((span, edge) => {
    const before = spans.at(edge - 1)!;
    const turn = Math.abs(principal(headingOn(span, 0) - headingOn(before, 1)));
    const alike = Math.abs(Math.log(lengthOf(span) / lengthOf(before))) < 1.5;
    return !span.arc && !before.arc && alike && turn > 1e-6 && turn < SMOOTH_TURN;
  });
  const first = Math.max(0, continues.indexOf(false));
  const runs = filled<number[]>(spans.length, []);
  let run: number[] = [];
  for (const edge of range(spans.length).map((step) => (first + step) % spans.length)) {
    if (!continues[edge]) run = [];
    run.push(edge);
    runs[edge] = run;
  }
  return runs.map((own, edge) => (own.length < LEAST_RUN ? [edge] : own));
}

/** Of a notch, its width at the mouth over its depth. */
const NOTCH_SLENDERNESS = 0.3;
/** A notch starts outside its mouth by this share of its depth, so that it also cuts through a curved or slanted edge. */
const NOTCH_OVERSHOOT = 0.3;

/** A V that opens at `mouth` and ends at `tip`. */
export function notchBetween(mouth: Point, tip: Point): Outline {
  const [dx, dy] = [mouth[0] - tip[0], mouth[1] - tip[1]].map((along) => along * (1 + NOTCH_OVERSHOOT));
  const corner = (side: number): number[] => [tip[0] + dx - side * dy, tip[1] + dy + side * dx].map(tidy);
  return { type: "path", points: [[...tip], corner(-NOTCH_SLENDERNESS / 2), corner(NOTCH_SLENDERNESS / 2)] };
}
