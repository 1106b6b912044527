// The triangles of one piece of grain: a fan from the mean of its corners, with each blade cut into m² similar ones.
// A piece that cannot be seen whole from there is first split along diagonals.
import { range, sum, wrap } from "../../base/arrays.ts";
import { between, crossing, distance, distanceToSegment, type Point, type Ring, turn } from "../polygon.ts";

/** In a piece that is not convex, no blade may be lower than this share of its longer spoke. */
const FLATTEST = 0.3;
/** Corners that turn by less than this are straight. */
const STRAIGHT = 1e-7;

export interface Fan {
  /** The nodes of the rim come first: m for each side of each ring, from the side's start. */
  points: Point[];
  rimCount: number;
  triangles: number[][];
}

type Loop = number[];

/** From the direction a → b anticlockwise to a → c, in [0, 2π). */
function angleAt(a: Point, b: Point, c: Point): number {
  return wrap(Math.atan2(c[1] - a[1], c[0] - a[0]) - Math.atan2(b[1] - a[1], b[0] - a[0]), 2 * Math.PI);
}

function innerAngle(points: readonly Point[], loop: Loop, at: number): number {
  const [before, own, after] = [at - 1, at, at + 1].map((place) => points[loop[wrap(place, loop.length)]]);
  return angleAt(own, after, before) || 2 * Math.PI;
}

/** The lesser of the two angles into which a diagonal to `target` splits a corner; negative if it leaves the piece. */
function lesserAngle(points: readonly Point[], loop: Loop, at: number, target: Point): number {
  const angle = angleAt(points[loop[at]], points[loop[(at + 1) % loop.length]], target);
  return Math.min(angle, innerAngle(points, loop, at) - angle);
}

function isClear(points: readonly Point[], loops: readonly Loop[], a: Point, b: Point): boolean {
  const gap = STRAIGHT * distance(a, b);
  return loops.every((loop) =>
    loop.every((corner, at) => {
      const [c, d] = [points[corner], points[loop[(at + 1) % loop.length]]];
      const isEnd = distance(c, a) <= gap || distance(c, b) <= gap;
      return !crossing(a, b, c, d) && (isEnd || distanceToSegment(c[0], c[1], a, b) > gap);
    }),
  );
}

/** The place in `to` of the end of the best diagonal from corner `at` of `from`, which is short and makes wide angles. */
function bestDiagonal(points: readonly Point[], loops: readonly Loop[], from: Loop, at: number, to: Loop): number {
  const start = points[from[at]];
  const candidates = to.map((corner, place) => {
    const end = points[corner];
    const angle = Math.min(lesserAngle(points, from, at, end), lesserAngle(points, to, place, start));
    const length = distance(start, end);
    return { place, merit: angle > STRAIGHT && length > 0 ? angle / Math.sqrt(length) : 0 };
  });
  const usable = candidates.filter(({ merit }) => merit > 0).toSorted((a, b) => b.merit - a.merit);
  return usable.find(({ place }) => isClear(points, loops, start, points[to[place]]))?.place ?? -1;
}

function startingAt(loop: Loop, at: number): Loop {
  return [...loop.slice(at), ...loop.slice(0, at)];
}

/** Joins each hole to the outline by a diagonal that is walked both ways. */
function bridged(points: readonly Point[], [outline, ...holes]: Loop[]): Loop {
  if (holes.length === 0) return outline;
  for (const hole of holes) {
    for (let at = 0; at < hole.length; at++) {
      const place = bestDiagonal(points, [outline, ...holes], hole, at, outline);
      if (place < 0) continue;
      const joined = [...startingAt(outline, place), outline[place], ...startingAt(hole, at), hole[at]];
      return bridged(points, [joined, ...holes.filter((other) => other !== hole)]);
    }
  }
  throw new Error("A hole in a grain cannot be seen from its outline.");
}

function meanOf(points: readonly Point[], loop: Loop): Point {
  return range(2).map((axis) => sum(loop.map((corner) => points[corner][axis])) / loop.length);
}

/** Splits a loop until each part can be fanned. */
function starsOf(points: readonly Point[], loop: Loop): Loop[] {
  const angles = loop.map((_, at) => innerAngle(points, loop, at));
  const reflex = range(loop.length).filter((at) => angles[at] > Math.PI + STRAIGHT);
  const centre = meanOf(points, loop);
  const isHigh = (corner: number, at: number): boolean => {
    const [a, b] = [points[corner], points[loop[(at + 1) % loop.length]]];
    return turn(a, b, centre) >= FLATTEST * distance(a, b) * Math.max(distance(a, centre), distance(b, centre));
  };
  if (reflex.length === 0 || loop.every(isHigh)) return [loop];
  for (const at of reflex.toSorted((a, b) => angles[b] - angles[a])) {
    const turned = startingAt(loop, at);
    const place = bestDiagonal(points, [turned], turned, 0, turned);
    if (place < 0) continue;
    return [turned.slice(0, place + 1), [...turned.slice(place), turned[0]]].flatMap((part) => starsOf(points, part));
  }
  throw new Error("A grain cannot be split into fans.");
}

/** `rings` are an outline, anticlockwise, and its holes, clockwise. */
export function fanOf(rings: readonly Ring[], m: number): Fan {
  const points: Point[] = [];
  const onLines = new Map<string, number>();
  const nameOf = (a: number, b: number, k: number): string => (a < b ? `${a} ${b} ${k}` : `${b} ${a} ${m - k}`);
  const along = (a: number, b: number, k: number): number => {
    if (k === 0 || k === m) return k === 0 ? a : b;
    const name = nameOf(a, b, k);
    if (!onLines.has(name)) onLines.set(name, points.push(between(points[a], points[b], k / m)) - 1);
    return onLines.get(name)!;
  };
  const loops = rings.map((ring) => {
    const loop = ring.map((_, at) => points.length + at * m);
    ring.forEach((corner, at) => {
      const next = (at + 1) % ring.length;
      points.push(corner);
      for (let k = 1; k < m; k++)
        onLines.set(nameOf(loop[at], loop[next], k), points.push(between(corner, ring[next], k / m)) - 1);
    });
    return loop;
  });
  const rimCount = points.length;

  const triangles: number[][] = [];
  for (const star of starsOf(points, bridged(points, loops))) {
    const centre = points.push(meanOf(points, star)) - 1;
    star.forEach((a, at) => {
      const b = star[(at + 1) % star.length];
      // Row i runs across the blade, i steps from the centre.
      const rows = range(m + 1).map((i) => {
        const [start, end] = [along(centre, a, i), along(centre, b, i)];
        return range(i + 1).map((j) => {
          if (i === m) return along(a, b, j);
          return j === 0 ? start : j === i ? end : points.push(between(points[start], points[end], j / i)) - 1;
        });
      });
      for (let i = 0; i < m; i++) {
        for (let j = 0; j <= i; j++) {
          triangles.push([rows[i][j], rows[i + 1][j], rows[i + 1][j + 1]]);
          if (j < i) triangles.push([rows[i][j], rows[i + 1][j + 1], rows[i][j + 1]]);
        }
      }
    });
  }
  return { points, rimCount, triangles };
}
