// Triangles that follow any set of curves, which may cross, touch and overlap.
import { range } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import { breaksOf, type Curve } from "../curves.ts";
import { between, boundsOf, distance, type Point } from "../polygon.ts";
import { arrange, type Graph, joinLinks, type Link, PointSet } from "./arrangement.ts";
import { withRegions } from "./faces.ts";
import { imagesOf, isSide, matchSides, sideLinks, twinsOf, withSideCrossings } from "./periodic-sides.ts";
import { leastSine, refine } from "./refinement.ts";
import { OUTSIDE, type Segment } from "./triangulation.ts";
import { wedgesOf } from "./wedges.ts";

export interface PlanarDrawing {
  /** Those that do not part two regions are left out. Where several coincide, the first counts. */
  curves: readonly Curve[];
  /** A number from 0, or `OUTSIDE`. */
  regionAt(x: number, y: number): number;
  /** The side of a typical triangle, and where it is to be less. */
  size: number;
  sizeAt?(point: Point): number;
  /** Points nearer than this are one. */
  snap: number;
  /** Meshes the box from the origin to here, in which all curves repeat, with equal nodes on opposite sides. */
  period?: Point;
}

/** A side of a triangle on a curve, in the curve's direction. `bulge` leads from its middle to the curve's. */
export interface CurvedSide {
  from: number;
  to: number;
  curve: number;
  bulge: Point;
  /** The curve's parameters at its ends. */
  start: number;
  end: number;
}

export interface PlanarMesh {
  points: Point[];
  /** Anticlockwise. No angle is under about 22°, except between curves that meet at a smaller one. */
  triangles: number[][];
  regions: number[];
  sides: CurvedSide[];
}

/** How often chords are cut finer because a narrow gap keeps their nodes from moving onto the curve. */
const MAX_PASSES = 4;
const LEAST_SINE = Math.sin((22 * Math.PI) / 180);
/** A chord that a crossing cuts to under this share of its neighbour is joined to it. */
const SHORT = 0.4;

/** The chords that part two regions, and the sides of a periodic cell. */
function bordersOf(
  drawing: PlanarDrawing,
  breaks: number[][],
  path: Path,
): { points: Point[]; links: (Link & Segment)[] } {
  const { curves, snap, period, regionAt } = drawing;
  const set = new PointSet(snap);
  const chords = period ? sideLinks(set, period) : [];
  curves.forEach(({ at }, curve) => {
    for (let piece = 1; piece < breaks[curve].length; piece++) {
      const [start, end] = breaks[curve].slice(piece - 1, piece + 1);
      for (const [a, b] of period ? imagesOf(at(start), at(end), period, snap) : [[at(start), at(end)]]) {
        chords.push({ from: set.numberOf(a), to: set.numberOf(b), curve, start, end });
      }
    }
  });
  const within = (x: number, y: number): number =>
    period && (x < 0 || y < 0 || x > period[0] || y > period[1]) ? OUTSIDE : regionAt(x, y);
  const visible = (given: readonly Link[]): Graph => {
    const graph = arrange(set, given, snap);
    if (!graph)
      throw new InputError("Too many lines run nearly along each other to be told apart. Move or delete some.", {
        path,
      });
    const sided = graph.links.length > 2 ? withRegions(graph, within).links : [];
    const links = graph.links.filter((link, index) => isSide(link) || sided[index]?.left !== sided[index]?.right);
    if (links.length === 0) throw new InputError("The drawing encloses nothing to mesh.", { path });
    return { points: set.points, links };
  };

  const isBreak = breaks.map((own) => new Set(own));
  const whole = joinLinks(visible(chords), (first) => isSide(first) || !isBreak[first.curve].has(first.end));
  const even = joinLinks({ points: set.points, links: whole }, (first, second, isJunction) => {
    const [before, after] = [first.end - first.start, second.end - second.start];
    return (before < SHORT * after && isJunction(first.from)) || (after < SHORT * before && isJunction(second.to));
  });
  const graph = visible(even);
  return withRegions(period ? matchSides(graph, period, snap) : graph, within);
}

/** How far the curve is from the chord between two of its parameters, at a share of the way. */
export function bulgeOf({ at, straight }: Curve, start: number, end: number, share: number): Point {
  if (straight) return [0, 0];
  const chord = between(at(start), at(end), share);
  return at(start + share * (end - start)).map((value, axis) => value - chord[axis]);
}

/** Moves points by these steps where their triangles stay well shaped. Returns those that had to stay. */
function moveWherePossible(points: Point[], triangles: readonly number[][], steps: Map<number, Point>): number[] {
  const fans = new Map<number, number[][]>(Array.from(steps.keys(), (point) => [point, []]));
  for (const triangle of triangles) for (const point of triangle) fans.get(point)?.push(triangle);
  return [...steps].flatMap(([point, step]) => {
    const quality = (): number =>
      Math.min(...fans.get(point)!.map(([a, b, c]) => leastSine(points[a], points[b], points[c])));
    const [place, required] = [points[point], Math.min(LEAST_SINE, 0.9 * quality())];
    points[point] = [place[0] + step[0], place[1] + step[1]];
    if (quality() >= required) return [];
    points[point] = place;
    return [point];
  });
}

function tooFine(path: Path): InputError {
  const problem = `The mesh would have more than the limit of ${grouped(LIMITS.macroCells)} triangles.`;
  return new InputError(`${problem} Choose larger elements, or widen the narrowest gaps.`, { path });
}

/** One pass. `stuck` are the places on curves where a node had to stay on its chord. */
function meshOnChords(
  drawing: PlanarDrawing,
  breaks: number[][],
  path: Path,
): PlanarMesh & { stuck: { curve: number; t: number }[] } {
  const { curves, sizeAt } = drawing;
  const { points: corners, links } = bordersOf(drawing, breaks, path);
  const { min, max } = boundsOf(corners);
  const unit = Math.min(drawing.size, distance(min, max));
  const area = links.reduce((total, { from, to, left, right }) => {
    const swept = ((corners[from][0] + corners[to][0]) / 2 - min[0]) * (corners[to][1] - corners[from][1]);
    return total + swept * (Number(left !== OUTSIDE) - Number(right !== OUTSIDE));
  }, 0);
  const perimeter = links.reduce((total, { from, to }) => total + distance(corners[from], corners[to]), 0);
  if (area / (0.433 * unit ** 2) + perimeter / unit > LIMITS.macroCells) throw tooFine(path);

  const restored = ([x, y]: Point): Point => [min[0] + x * unit, min[1] + y * unit];
  const twins = twinsOf(links);
  const refined = refine({
    corners: corners.map(([x, y]) => [(x - min[0]) / unit, (y - min[1]) / unit]),
    edges: links.map(({ from, to, left, right }, index) => ({ from, to, left, right, twin: twins[index] })),
    sizeAt: sizeAt && ((point) => Math.min(1, sizeAt(restored(point)) / unit)),
  });
  if (!refined) throw tooFine(path);
  const { triangles, regions, segments } = refined;
  const points = refined.points.map((point, node) => corners[node] ?? restored(point));

  const cusps = wedgesOf(corners, links, LEAST_SINE);
  const steps = new Map<number, Point>();
  const places = new Map<number, { curve: number; t: number }>();
  const sides = segments.flatMap(({ from, to, edge }): CurvedSide[] => {
    const link = links[edge];
    const { curve, start, end } = link;
    if (isSide(link)) return [];
    const length = distance(corners[link.from], corners[link.to]);
    const shares = [from, to].map((point) => distance(corners[link.from], points[point]) / length);
    const [first, second] = shares.map((share) => start + share * (end - start));
    if (to >= corners.length && !curves[curve].straight) {
      steps.set(to, bulgeOf(curves[curve], start, end, shares[1]));
      // Finer chords would only make a cusp sharper.
      if (!cusps.has(link)) places.set(to, { curve, t: second });
    }
    return [{ from, to, curve, start: first, end: second, bulge: bulgeOf(curves[curve], first, second, 0.5) }];
  });
  const stuck = moveWherePossible(points, triangles, steps).flatMap((point) => places.get(point) ?? []);
  return { points, triangles, regions, sides, stuck };
}

/** Some points may belong to no triangle. */
export function planarMesh(drawing: PlanarDrawing, path: Path): PlanarMesh {
  const { curves, size, sizeAt, period } = drawing;
  let chords = 0;
  const wanted = (point: Point): number => {
    if (++chords > LIMITS.macroCells) throw tooFine(path);
    return Math.min(size, sizeAt?.(point) ?? size);
  };
  const breaks = curves.map((curve) => {
    const own = breaksOf(curve, size, wanted);
    return period ? withSideCrossings(curve, own, period) : own;
  });
  for (let pass = 1; ; pass++) {
    const { stuck, ...mesh } = meshOnChords(drawing, breaks, path);
    if (stuck.length === 0 || pass === MAX_PASSES) return mesh;
    for (const curve of new Set(stuck.map((place) => place.curve))) {
      const places = stuck.filter((place) => place.curve === curve);
      breaks[curve] = breaks[curve].flatMap((end, piece, all) => {
        const count = places.filter(({ t }) => t >= all[piece - 1] && t < end).length;
        const parts = count > 2 ? 4 : count > 0 ? 2 : 1;
        return [...range(parts - 1).map((part) => all[piece - 1] + ((part + 1) / parts) * (end - all[piece - 1])), end];
      });
    }
  }
}
