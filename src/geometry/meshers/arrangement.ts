// Turns chords that may cross, touch and overlap into a graph whose links meet only at their ends.
import { between, crossing, distance, distanceToSegment, type Point, shareAlong } from "../polygon.ts";

/** The part of a curve between two of its parameters, taken as straight. */
export interface Link {
  from: number;
  to: number;
  curve: number;
  start: number;
  end: number;
}

export interface Graph {
  points: Point[];
  links: Link[];
}

/** Rounding a crossing can make new ones, but each round leaves far fewer. */
const MAX_ROUNDS = 30;

/** Things by the squares of a grid that they come near. */
class Buckets {
  private readonly lists = new Map<number, number[]>();
  private readonly side: number;
  private readonly margin: number;

  constructor(side: number, margin: number) {
    this.side = side;
    this.margin = margin;
  }

  /** The lists of the squares along the segment ab, some more than once. */
  along(a: Point, b: Point): number[][] {
    const { side, margin, lists } = this;
    const steps = Math.max(1, Math.ceil(distance(a, b) / side));
    const found: number[][] = [];
    for (let step = 0; step < steps; step++) {
      const [p, q] = [between(a, b, step / steps), between(a, b, (step + 1) / steps)];
      const [left, bottom] = [0, 1].map((axis) => Math.floor((Math.min(p[axis], q[axis]) - margin) / side));
      const [right, top] = [0, 1].map((axis) => Math.floor((Math.max(p[axis], q[axis]) + margin) / side));
      for (let i = left; i <= right; i++) {
        for (let j = bottom; j <= top; j++) {
          const key = i * 2 ** 26 + j;
          if (!lists.has(key)) lists.set(key, []);
          found.push(lists.get(key)!);
        }
      }
    }
    return found;
  }
}

/** Numbers points so that those within `snap` of an earlier one are that one. */
export class PointSet {
  readonly points: Point[] = [];
  private readonly snap: number;
  private readonly buckets: Buckets;

  constructor(snap: number) {
    this.snap = snap;
    this.buckets = new Buckets(16 * snap, snap);
  }

  numberOf(point: Point): number {
    const lists = this.buckets.along(point, point);
    const known = lists.flat().find((other) => distance(this.points[other], point) <= this.snap);
    if (known !== undefined) return known;
    lists[0].push(this.points.length);
    for (const list of lists.slice(1)) list.push(this.points.length);
    return this.points.push(point) - 1;
  }
}

/** Of links between the same points, the first stays. */
function distinct(links: readonly Link[]): Link[] {
  const seen = new Set<number>();
  return links.filter(({ from, to }) => {
    const key = Math.min(from, to) * 2 ** 26 + Math.max(from, to);
    return from !== to && !seen.has(key) && seen.add(key);
  });
}

/** For each link, the points at which others touch or cross it. */
function cutsOf(set: PointSet, links: readonly Link[], snap: number): Set<number>[] {
  const { points } = set;
  const meanLength =
    links.reduce((total, { from, to }) => total + distance(points[from], points[to]), 0) / links.length;
  const buckets = new Buckets(Math.max(meanLength, 4 * snap), snap);
  const cuts = links.map(() => new Set<number>());
  const touches = (link: number, point: number): boolean => {
    const { from, to } = links[link];
    if (point === from || point === to) return false;
    if (distanceToSegment(points[point][0], points[point][1], points[from], points[to]) > snap / 2) return false;
    cuts[link].add(point);
    return true;
  };
  links.forEach(({ from, to }, link) => {
    const lists = buckets.along(points[from], points[to]);
    for (const other of new Set(lists.flat())) {
      const second = links[other];
      const touching = [touches(link, second.from), touches(link, second.to), touches(other, from), touches(other, to)];
      const point = touching.includes(true)
        ? undefined
        : crossing(points[second.from], points[second.to], points[from], points[to]);
      if (point) for (const own of [link, other]) cuts[own].add(set.numberOf(point));
    }
    for (const list of lists) if (list.at(-1) !== link) list.push(link);
  });
  return cuts;
}

/** `set` holds the ends of the links, and gains the crossings. Nothing, if rounding keeps the links from settling. */
export function arrange(set: PointSet, given: readonly Link[], snap: number): Graph | undefined {
  const { points } = set;
  let links = distinct(given);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const cuts = cutsOf(set, links, snap);
    if (cuts.every(({ size }) => size === 0)) return { points, links };
    const pieces = links.flatMap((link, index) => {
      const { from, to, start, end } = link;
      const stops = Array.from(cuts[index], (point) => ({
        point,
        share: shareAlong(points[point], points[from], points[to]),
      }))
        .filter(({ point }) => point !== from && point !== to)
        .toSorted((a, b) => a.share - b.share)
        .map(({ point, share }) => ({ point, t: start + share * (end - start) }));
      const chain = [{ point: from, t: start }, ...stops, { point: to, t: end }];
      return chain
        .slice(1)
        .map(({ point, t }, at) => ({ ...link, from: chain[at].point, to: point, start: chain[at].t, end: t }));
    });
    links = distinct(pieces);
  }
  return undefined;
}

/** Joins each two links of one curve that meet nothing else at their common point, where `allowed` agrees. */
export function joinLinks(
  { points, links }: Graph,
  allowed: (first: Link, second: Link, isJunction: (point: number) => boolean) => boolean,
): Link[] {
  const ends: Link[][] = points.map(() => []);
  const kept = new Set(links.map((link) => ({ ...link })));
  for (const link of kept) for (const point of [link.from, link.to]) ends[point].push(link);
  const isJunction = (point: number): boolean =>
    ends[point].length !== 2 || ends[point][0].curve !== ends[point][1].curve;
  ends.forEach((pair, point) => {
    if (isJunction(point)) return;
    const [first, second] = pair[0].to === point ? pair : pair.toReversed();
    const inTurn =
      first.to === point && second.from === point && first.end === second.start && first.from !== second.to;
    if (!inTurn || !allowed(first, second, isJunction)) return;
    Object.assign(first, { to: second.to, end: second.end });
    ends[second.to] = ends[second.to].map((link) => (link === second ? first : link));
    kept.delete(second);
  });
  return [...kept];
}
