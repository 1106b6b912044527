// Cuts a polycrystal to a region of any shape. The grain boundaries and the region's borders are split where they meet,
// and the faces of that graph are the pieces of grain. They depend on the region alone, and not on how it was meshed.
import { clamp } from "../../base/arrays.ts";
import { coincidentPoints } from "../coincident.ts";
import {
  between,
  crossing,
  distance,
  distanceToSegment,
  type Point,
  ringContains,
  shareAlong,
  signedArea,
} from "../polygon.ts";
import { nearestSite, type Polycrystal } from "./polycrystal.ts";

/** A straight part of a region's outline, with the region on its left. */
export interface Border {
  from: Point;
  to: Point;
}

/** A side of a piece, which lies on its left. It follows either a border or a grain boundary. */
export interface Side {
  from: Point;
  to: Point;
  border?: number;
  boundary?: number;
  /** The same stretch of a grain boundary, as a side of the other grain. */
  twin?: Side;
}

export interface Piece {
  grain: number;
  /** Its outline, then its holes. */
  rings: Side[][];
}

interface Arrow extends Side {
  start: number;
  end: number;
  grain?: number;
}

function areApart(a: Border, b: Border, gap: number): boolean {
  for (let axis = 0; axis < 2; axis++) {
    if (Math.min(a.from[axis], a.to[axis]) > Math.max(b.from[axis], b.to[axis]) + gap) return true;
    if (Math.min(b.from[axis], b.to[axis]) > Math.max(a.from[axis], a.to[axis]) + gap) return true;
  }
  return false;
}

function liesOn({ from, to }: Border, point: Point, gap: number): boolean {
  return distanceToSegment(point[0], point[1], from, to) <= gap;
}

/** A point that is all but on a border is moved onto it, so that the region keeps its exact shape. */
function snapped(point: Point, borders: readonly Border[], gap: number): Point {
  const near = borders.filter((border) => liesOn(border, point, gap));
  if (near.length === 0) return point;
  const end = near.flatMap(({ from, to }) => [from, to]).find((own) => distance(own, point) <= 2 * gap);
  return end ?? between(near[0].from, near[0].to, clamp(shareAlong(point, near[0].from, near[0].to), 0, 1));
}

function regionContains(borders: readonly Border[], [x, y]: Point): boolean {
  let inside = false;
  for (const { from: a, to: b } of borders) {
    if (a[1] > y !== b[1] > y && x < a[0] + ((b[0] - a[0]) * (y - a[1])) / (b[1] - a[1])) inside = !inside;
  }
  return inside;
}

/** For each border and then each wall, the points on it at which it ends or meets one of the other kind. */
function stopsOf(borders: readonly Border[], walls: readonly Border[], gap: number): Point[][] {
  const stops = [...borders, ...walls].map(({ from, to }) => [from, to]);
  borders.forEach((border, b) => {
    walls.forEach((wall, w) => {
      if (areApart(border, wall, gap)) return;
      const touching = [
        ...[border.from, border.to].filter((end) => liesOn(wall, end, gap)),
        ...[wall.from, wall.to].filter((end) => liesOn(border, end, gap / 100)),
      ];
      const met = touching.length > 0 ? touching : [crossing(border.from, border.to, wall.from, wall.to)];
      for (const point of met) if (point) for (const line of [b, borders.length + w]) stops[line].push(point);
    });
  });
  return stops;
}

/** One arrow for each stretch of a border, and two for each stretch of a grain boundary within the region. */
function arrowsOf({ vertices, boundaries, gap }: Polycrystal, borders: readonly Border[]): Arrow[] {
  const moved: Point[] = [];
  const vertexAt = (vertex: number): Point => (moved[vertex] ??= snapped(vertices[vertex], borders, gap));
  const walls = boundaries.map(({ from, to }) => ({ from: vertexAt(from), to: vertexAt(to) }));
  const stops = stopsOf(borders, walls, gap);
  const points = stops.flat();
  const same = coincidentPoints(Float64Array.from(points.flat()), 2, gap / 100);

  const arrows: Arrow[] = [];
  const taken = new Set<number>();
  let first = 0;
  [...borders, ...walls].forEach((line, index) => {
    const along = [...new Set(stops[index].map((_, stop) => same.find(first + stop)))];
    along.sort((a, b) => shareAlong(points[a], line.from, line.to) - shareAlong(points[b], line.from, line.to));
    first += stops[index].length;
    along.slice(1).forEach((end, stretch) => {
      const start = along[stretch];
      const [from, to] = [points[start], points[end]];
      const name = Math.min(start, end) * points.length + Math.max(start, end);
      const boundary = index - borders.length;
      if (boundary < 0) arrows.push({ start, end, from, to, border: index });
      else if (!taken.has(name) && regionContains(borders, between(from, to, 0.5))) {
        const { left, right } = boundaries[boundary];
        const forth: Arrow = { start, end, from, to, boundary, grain: left };
        const back: Arrow = { start: end, end: start, from: to, to: from, boundary, grain: right, twin: forth };
        forth.twin = back;
        arrows.push(forth, back);
      } else return;
      taken.add(name);
    });
  });
  return arrows;
}

/** How far `next` turns to the left after `arrow`. Turning back comes last. */
function turnAfter(arrow: Arrow, next: Arrow): number {
  if (next.end === arrow.start) return -Math.PI;
  const [ux, uy] = [arrow.to[0] - arrow.from[0], arrow.to[1] - arrow.from[1]];
  const [vx, vy] = [next.to[0] - next.from[0], next.to[1] - next.from[1]];
  return Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy);
}

/** Follows the arrows, always as far to the left as possible. Each ring starts at its least corner. */
function ringsOf(arrows: readonly Arrow[], gap: number): Arrow[][] {
  const leaving: Arrow[][] = [];
  for (const arrow of arrows) (leaving[arrow.start] ??= []).push(arrow);
  const unused = new Set(arrows);
  const rings: Arrow[][] = [];
  for (const first of unused) {
    const ring: Arrow[] = [];
    for (let arrow = first; unused.delete(arrow);) {
      const last = arrow;
      ring.push(last);
      arrow = leaving[last.end].reduce((best, next) => (turnAfter(last, next) > turnAfter(last, best) ? next : best));
    }
    const isBefore = ({ from: a }: Arrow, { from: b }: Arrow): boolean =>
      Math.abs(a[0] - b[0]) > gap ? a[0] < b[0] : a[1] < b[1];
    const least = ring.indexOf(ring.reduce((best, arrow) => (isBefore(arrow, best) ? arrow : best)));
    rings.push([...ring.slice(least), ...ring.slice(0, least)]);
  }
  return rings;
}

export function cornersOf(ring: readonly Side[]): Point[] {
  return ring.map(({ from }) => from);
}

/** The pieces of grain within the borders, in the order of the grains. */
export function piecesOf(crystal: Polycrystal, borders: readonly Border[]): Piece[] {
  if (borders.length === 0) return [];
  const { sites, gap } = crystal;
  const rings = ringsOf(arrowsOf(crystal, borders), gap).map((ring) => ({ ring, area: signedArea(cornersOf(ring)) }));
  const justInside = ({ from, to }: Side): Point => {
    const [x, y] = between(from, to, 0.5);
    const share = (4 * gap) / distance(from, to);
    return [x - share * (to[1] - from[1]), y + share * (to[0] - from[0])];
  };
  const isOutline = ({ area }: { area: number }): boolean => area > 1e-6 * gap ** 2;
  const pieces = rings
    .filter(isOutline)
    .toSorted((a, b) => a.area - b.area)
    .map(({ ring }): Piece => {
      const grain = ring.find((arrow) => arrow.twin)?.grain ?? nearestSite(sites, justInside(ring[0]));
      return { grain, rings: [ring] };
    });
  for (const { ring } of rings.filter((own) => !isOutline(own))) {
    const [x, y] = justInside(ring[0]);
    pieces.find((piece) => ringContains(cornersOf(piece.rings[0]), x, y))?.rings.push(ring);
  }
  return pieces.toSorted((a, b) => a.grain - b.grain);
}
