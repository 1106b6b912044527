// The sides of a periodic cell in a planar mesh. As curves they are numbered −1 to −4: left, right, bottom, top.
import { range } from "../../base/arrays.ts";
import type { Curve } from "../curves.ts";
import { boundsOf, type Point } from "../polygon.ts";
import type { Graph, Link, PointSet } from "./arrangement.ts";

export const isSide = ({ curve }: Link): boolean => curve < 0;

/** Each runs up or to the right. */
export function sideLinks(set: PointSet, [width, height]: Point): Link[] {
  const [origin, right, top, far] = [
    [0, 0],
    [width, 0],
    [0, height],
    [width, height],
  ].map((corner) => set.numberOf(corner));
  return [
    [origin, top],
    [right, far],
    [origin, right],
    [top, far],
  ].map(([from, to], side) => ({ from, to, curve: -1 - side, start: 0, end: 1 }));
}

/** Adds the parameters at which a curve passes a side, so that its nodes there lie on the curve itself. */
export function withSideCrossings({ at, straight }: Curve, breaks: readonly number[], period: Point): number[] {
  const samples = straight
    ? []
    : breaks
        .slice(1)
        .flatMap((end, piece) => range(8).map((step) => breaks[piece] + (step / 8) * (end - breaks[piece])));
  const crossings = period.flatMap((length, axis) => {
    const tileAt = (t: number): number => Math.floor(at(t)[axis] / length);
    return samples.flatMap((first, index) => {
      let [low, high] = [first, samples[index + 1] ?? 1];
      if (tileAt(low) === tileAt(high)) return [];
      for (let step = 0; step < 45; step++) {
        if (tileAt((low + high) / 2) === tileAt(first)) low = (low + high) / 2;
        else high = (low + high) / 2;
      }
      return [low];
    });
  });
  const isNew = (t: number): boolean => breaks.every((other) => Math.abs(other - t) > 1e-7);
  return [...breaks, ...crossings.filter(isNew)].toSorted((a, b) => a - b);
}

/** The images of the chord ab that reach into the cell, with ends near a side moved onto it. */
export function imagesOf(a: Point, b: Point, period: Point, snap: number): Point[][] {
  const { min, max } = boundsOf([a, b]);
  const [across, up] = period.map((length, axis) => {
    const first = Math.ceil((-max[axis] - snap) / length);
    return range(Math.max(0, Math.floor((length + snap - min[axis]) / length) - first + 1)).map(
      (step) => (first + step) * length,
    );
  });
  const placed = (value: number, axis: number): number =>
    Math.abs(value) <= snap ? 0 : Math.abs(value - period[axis]) <= snap ? period[axis] : value;
  return across.flatMap((dx) => up.map((dy) => [a, b].map(([x, y]) => [x + dx, y + dy].map(placed))));
}

/** Cuts opposite sides at the same places. Points that nearly face each other are moved to do so exactly. */
export function matchSides({ points: given, links }: Graph, period: Point, snap: number): Graph {
  const points = [...given];
  const matched = links.filter((link) => !isSide(link));
  for (const axis of [0, 1]) {
    const curves = [-1 - 2 * axis, -2 - 2 * axis];
    const [near, far] = curves.map((curve) =>
      [...new Set(links.filter((link) => link.curve === curve).flatMap(({ from, to }) => [from, to]))].toSorted(
        (a, b) => points[a][1 - axis] - points[b][1 - axis],
      ),
    );
    const levelOf = (point: number | undefined): number => (point === undefined ? Infinity : points[point][1 - axis]);
    const pairs: number[][] = [];
    for (let [i, j] = [0, 0]; i < near.length || j < far.length;) {
      const gap = levelOf(near[i]) - levelOf(far[j]);
      const atEnd = [i === near.length - 1, j === far.length - 1];
      const facing = Math.abs(gap) <= snap && atEnd[0] === atEnd[1];
      const pair = [facing || gap < 0 ? near[i++] : undefined, facing || gap > 0 ? far[j++] : undefined];
      const level = levelOf(pair[0] ?? pair[1]);
      pairs.push(
        pair.map((point = points.length, end) => {
          points[point] = [level, level].with(axis, end * period[axis]);
          return point;
        }),
      );
    }
    curves.forEach((curve, end) => {
      for (let at = 1; at < pairs.length; at++)
        matched.push({ from: pairs[at - 1][end], to: pairs[at][end], curve, start: at - 1, end: at });
    });
  }
  return { points, links: matched };
}

/** For each link on a side, the number of the one that faces it. */
export function twinsOf(links: readonly Link[]): (number | undefined)[] {
  const numbers = new Map(
    links.flatMap((link, index) => (isSide(link) ? [[`${link.curve} ${link.start}`, index]] : [])),
  );
  return links.map(({ curve, start }) =>
    curve < 0 ? numbers.get(`${curve % 2 === 0 ? curve + 1 : curve - 1} ${start}`) : undefined,
  );
}
