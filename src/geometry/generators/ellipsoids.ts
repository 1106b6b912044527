// Prolate pores by their fraction, count, aspect ratio and mean spacing (Deng, Apelian and Bostanabad 2023, section 4.2).
import { product, range, sum, wrap } from "../../base/arrays.ts";
import { brief } from "../../base/text.ts";
import type { Raster } from "../raster.ts";
import type { Shape } from "../shapes.ts";
import { BALL, checkScatter, scattered } from "./particles.ts";
import { drawnLayout, type Layout, type PatternOf, refuse, steady } from "./pattern.ts";
import { isClear, type Rods } from "./relaxation.ts";

const MOVES_OF_EACH = 400;
/** Of the spacing that is asked for. */
const WITHIN = 0.005;

/** Moves one rod after another at random, and keeps the moves that are clear and bring the mean spacing nearer. */
function space(rods: Rods, period: readonly number[], distance: number, wanted: number, next: () => number): void {
  const { centres } = rods;
  const all = range(centres.length / 3);
  const apart = (i: number, j: number): number => {
    if (i === j) return Math.min(...period);
    let squared = 0;
    for (let axis = 0; axis < period.length; axis++) {
      const gap = Math.abs(centres[3 * i + axis] - centres[3 * j + axis]);
      squared += Math.min(gap, period[axis] - gap) ** 2;
    }
    return Math.sqrt(squared);
  };
  const nearestTo = (i: number): number => all.reduce((least, j) => Math.min(least, apart(i, j)), Infinity);
  const miss = (spacings: number[]): number => Math.abs(sum(spacings) / all.length / wanted - 1);
  let nearest = all.map(nearestTo);
  for (let move = 0; miss(nearest) > WITHIN; move++) {
    if (move === MOVES_OF_EACH * all.length)
      refuse(
        "spacing",
        `The mean spacing comes no nearer to ${brief(wanted)} than ${brief(sum(nearest) / all.length)}.`,
      );
    const i = move % all.length;
    const place = centres.slice(3 * i, 3 * i + 3);
    const follows = all.map((j) => j === i || apart(i, j) <= nearest[j]);
    const reach = nearest[i] * next();
    period.forEach((side, axis) => (centres[3 * i + axis] = wrap(place[axis] + reach * (next() - 0.5), side)));
    const moved = all.map((j) => (follows[j] ? nearestTo(j) : Math.min(nearest[j], apart(i, j))));
    if (miss(moved) < miss(nearest) && isClear(rods, period, distance, i)) nearest = moved;
    else centres.set(place, 3 * i);
  }
}

/** A drawn ellipsoid turns about z only, and these point anywhere. */
function painted(rods: Rods, period: readonly number[], minor: number, size: readonly number[]): Raster {
  const { centres, arms, armLength } = rods;
  const major = minor + armLength;
  const flattening = armLength && (1 - (minor / major) ** 2) / armLength ** 2;
  const data = new Uint8Array(product(size));
  for (let at = 0; at < centres.length; at += 3) {
    const [xs, ys, zs] = period.map((side, axis) => {
      const [step, centre] = [side / size[axis], centres[at + axis]];
      const reach = minor + Math.abs(arms[at + axis]);
      const first = Math.floor((centre - reach) / step);
      return range(Math.ceil((2 * reach) / step) + 1).map((k) => [
        wrap(first + k, size[axis]),
        (first + k + 0.5) * step - centre,
      ]);
    });
    for (const [k, z] of zs)
      for (const [j, y] of ys)
        for (const [i, x] of xs) {
          const along = x * arms[at] + y * arms[at + 1] + z * arms[at + 2];
          if (x * x + y * y + z * z - flattening * along * along < minor * minor)
            data[i + size[0] * (j + size[1] * k)] = 1;
        }
  }
  return { size, data };
}

/** Each lies within the rod that has its length and width, and those rods keep the gap. */
export function ellipsoids(spec: PatternOf<"ellipsoids">, period: readonly number[]): Layout {
  const { fraction, count, aspect, spacing } = spec;
  const d = period.length;
  checkScatter(spec);
  if (!(spacing >= 0)) refuse("spacing", "This must not be negative.");
  if (fraction === 0) return drawnLayout(period, 0, []);
  const minor = steady(((fraction * product(period)) / (count * aspect * BALL[d])) ** (1 / d));
  const { rods, next } = scattered(spec, period, minor);
  if (spacing > 0) space(rods, period, 2 * minor * (1 + spec.gap), spacing, next);
  if (d === 3) return { paint: (size) => painted(rods, period, minor, size), particles: count };
  const shapes = range(count).map((k): Shape => ({
    type: "ellipse",
    center: [0, 1].map((axis) => steady(rods.centres[3 * k + axis])),
    radii: [steady(aspect * minor), minor],
    angle: steady((Math.atan2(rods.arms[3 * k + 1], rods.arms[3 * k]) * 180) / Math.PI),
    phase: 1,
  }));
  return { ...drawnLayout(period, 0, shapes), particles: count };
}
