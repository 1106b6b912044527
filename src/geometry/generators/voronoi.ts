// Periodic Voronoi grains, with or without a layer between them.
import { range, threeAxes, unflatten } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { between } from "../polygon.ts";
import type { Shape } from "../shapes.ts";
import { spreadPoints } from "./particles.ts";
import { checkRange, type Grain, type Layout, paintByPlace, type PatternOf, steady } from "./pattern.ts";

/** Seen from its site, a grain keeps to the points p with normal · p ≤ offset. */
export interface Wall {
  normal: number[];
  offset: number;
}

/** Towards every other site and image that can be a neighbour, nearest first, each set back by `inset`. */
function wallsOf(sites: Float64Array, own: number, period: readonly number[], inset: number): Wall[] {
  const threes = period.map(() => 3);
  const steps = range(3 ** period.length).map((flat) => unflatten(flat, threes));
  const walls: Wall[] = [];
  for (let other = 0; other < sites.length; other += 3) {
    for (const step of steps) {
      const towards = period.map((length, axis) => {
        const gap = sites[other + axis] - sites[3 * own + axis];
        return gap + length * (step[axis] - 1 - Math.round(gap / length));
      });
      if (towards.some((gap, axis) => Math.abs(gap) > period[axis])) continue;
      const distance = Math.hypot(...towards);
      if (distance === 0) continue;
      walls.push({ normal: threeAxes(towards, 0).map((gap) => gap / distance), offset: distance / 2 - inset });
    }
  }
  return walls.toSorted((a, b) => a.offset - b.offset);
}

/** The part of the box from −size to size that lies within all the walls, anticlockwise. */
export function polygonWithin(walls: readonly Wall[], [width, height]: readonly number[]): number[][] {
  let ring = [
    [-width, -height],
    [width, -height],
    [width, height],
    [-width, height],
  ];
  for (const { normal, offset } of walls) {
    const corners = ring;
    const beyond = corners.map(([x, y]) => normal[0] * x + normal[1] * y - offset);
    if (beyond.every((excess) => excess <= 1e-12 * width)) continue;
    ring = corners.flatMap((corner, index) => {
      const next = (index + 1) % corners.length;
      const kept = beyond[index] <= 0 ? [corner] : [];
      if (beyond[index] * beyond[next] >= 0) return kept;
      return [...kept, between(corner, corners[next], beyond[index] / (beyond[index] - beyond[next]))];
    });
  }
  return ring;
}

/** Uniform over all rotations of the plane, or of space. */
function randomTurn(dimension: number, next: () => number): number[] {
  if (dimension < 3) return [0, 0, 360 * next()];
  return [360 * next(), (Math.asin(2 * next() - 1) * 180) / Math.PI, 360 * next()];
}

/** The grains take the first `kinds` phases in turn, and their boundaries the next one. */
export function voronoi(spec: PatternOf<"voronoi">, period: readonly number[]): Layout {
  const { count, kinds, boundary, oriented, seed } = spec;
  checkRange("boundary", boundary, 0, Math.min(...period));
  const sites = spreadPoints(count, period, uniformNumbers(seed));
  const next = uniformNumbers(seed, 1);
  const grains: Grain[] = range(count).map((grain) => ({
    phase: grain % kinds,
    turn: oriented ? randomTurn(period.length, next) : undefined,
  }));
  if (boundary > 0) grains.push({ phase: kinds });
  const walled = boundary > 0 || period.length === 2;
  const walls = walled ? range(count).map((grain) => wallsOf(sites, grain, period, boundary / 2)) : [];

  const [px, py, pz] = threeAxes(period, 0);
  const nearest = (gap: number, length: number): number =>
    gap > length / 2 ? gap - length : gap < -length / 2 ? gap + length : gap;
  function grainAt(u: number, v: number, w: number): number {
    let [grain, least, x, y, z] = [0, Infinity, 0, 0, 0];
    for (let site = 0; site < count; site++) {
      const dx = nearest(u * px - sites[3 * site], px);
      if (dx * dx >= least) continue;
      const dy = nearest(v * py - sites[3 * site + 1], py);
      const dz = nearest(w * pz - sites[3 * site + 2], pz);
      if (dx * dx + dy * dy + dz * dz >= least) continue;
      [grain, least, x, y, z] = [site, dx * dx + dy * dy + dz * dz, dx, dy, dz];
    }
    if (boundary === 0) return grain;
    for (const { normal, offset } of walls[grain]) {
      if (offset > Math.sqrt(least)) break;
      if (normal[0] * x + normal[1] * y + normal[2] * z > offset) return count;
    }
    return grain;
  }

  const layout: Layout = { grains, paint: (size) => paintByPlace(size, grainAt) };
  if (period.length !== 2) return layout;
  const shapes = walls.flatMap((own, grain): Shape[] => {
    const points = polygonWithin(own, period).map((corner) =>
      corner.map((value, axis) => steady(value + sites[3 * grain + axis])),
    );
    return points.length < 3 ? [] : [{ type: "polygon", points, phase: grain }];
  });
  return { ...layout, drawing: { background: grains.length - 1, shapes } };
}
