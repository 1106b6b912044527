// Equal discs, spheres and short fibres that keep their distance.
import { product, range } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { brief } from "../../base/text.ts";
import type { Shape } from "../shapes.ts";
import { checkRange, drawnLayout, type Layout, type PatternOf, refuse, steady } from "./pattern.ts";
import { relax, type Rods } from "./relaxation.ts";

type Long = PatternOf<"fibres" | "ellipsoids">;
type Particles = PatternOf<"discs" | "spheres"> | Long;

/** The size of a ball of radius 1, by dimension. */
export const BALL = [1, 2, Math.PI, (4 * Math.PI) / 3];
const CANDIDATES = 4;
/** Few particles jam early by bad luck, so they get several starts: this many over their count, and at most 12. */
const RESTART_BUDGET = 600;
/** Visits to pairs of particles after which the search stops, and the most pairs that may be within reach. */
const WORK = 6e7;
const MOST_PAIRS = 3e5;

/**
 * Three coordinates for each of `count` points. Each is the one among a few uniform candidates that lies farthest from
 * the points before it (Mitchell 1991).
 */
export function spreadPoints(count: number, period: readonly number[], next: () => number): Float64Array {
  const points = new Float64Array(3 * count);
  for (let at = 0; at < points.length; at += 3) {
    for (let candidate = 0, farthest = -1; candidate < CANDIDATES; candidate++) {
      const place = period.map((length) => length * next());
      let nearest = Infinity;
      for (let other = 0; other < at && nearest > farthest; other += 3) {
        let squared = 0;
        for (let axis = 0; axis < period.length; axis++) {
          const gap = Math.abs(place[axis] - points[other + axis]);
          const shorter = Math.min(gap, period[axis] - gap);
          squared += shorter * shorter;
        }
        nearest = Math.min(nearest, squared);
      }
      if (nearest <= farthest) continue;
      farthest = nearest;
      points.set(place, at);
    }
  }
  return points;
}

/** Unit vectors spread evenly within `spread` degrees of the direction `angle` in the xy plane. */
function directions({ count, angle, spread }: Long, dimension: number, next: () => number): number[] {
  const [mean, widest] = [angle, spread].map((degrees) => (degrees * Math.PI) / 180);
  return range(count).flatMap((fibre) => {
    const share = (fibre + next()) / count;
    const tilt = dimension === 2 ? widest * (2 * share - 1) : Math.acos(1 - share * (1 - Math.cos(widest)));
    const roll = dimension === 2 ? 0 : 2 * Math.PI * next();
    const [along, across] = [Math.cos(tilt), Math.sin(tilt) * Math.cos(roll)];
    return [
      along * Math.cos(mean) - across * Math.sin(mean),
      along * Math.sin(mean) + across * Math.cos(mean),
      Math.sin(tilt) * Math.sin(roll),
    ];
  });
}

function shapesOf({ centres, arms, armLength }: Rods, dimension: number, radius: number): Shape[] {
  return range(centres.length / 3).flatMap((rod): Shape[] => {
    const along = (side: number): number[] =>
      range(dimension).map((axis) => steady(centres[3 * rod + axis] + side * arms[3 * rod + axis]));
    const ball = (side: number): Shape => ({ type: "circle", center: along(side), radius, phase: 1 });
    if (armLength === 0) return [ball(0)];
    if (dimension === 2) return [{ type: "stroke", points: [along(-1), along(1)], radius, phase: 1 }];
    const axis = Array.from(arms.subarray(3 * rod, 3 * rod + 3), (step) => 2 * step);
    return [{ type: "cylinder", center: along(0), radius, axis, phase: 1 }, ball(-1), ball(1)];
  });
}

export function checkScatter(spec: Particles): void {
  checkRange("fraction", spec.fraction, 0, 1);
  checkRange("gap", spec.gap, 0, 10);
  if (!("aspect" in spec)) return;
  checkRange("aspect", spec.aspect, 1, 100);
  checkRange("spread", spec.spread, 0, 90);
}

/** Rods of this radius that keep the gap, and the random numbers that follow those which placed them. */
export function scattered(spec: Particles, period: readonly number[], radius: number): { rods: Rods; next(): number } {
  const { pattern, fraction, count, gap, seed } = spec;
  const d = period.length;
  const isLong = "aspect" in spec;
  const armLength = isLong ? (spec.aspect - 1) * radius : 0;
  if (armLength > 2 * Math.min(...period))
    refuse("aspect", `The ${pattern} are more than four periods long. Raise their count, or lower the aspect ratio.`);
  const keptClear = radius * (1 + gap);
  const hopeless = count * keptClear ** (d - 1) * (BALL[d] * keptClear + 2 * armLength * BALL[d - 1]) > product(period);
  const pairs = (count ** 2 * BALL[d] * (2 * armLength + 3 * keptClear) ** d) / (2 * product(period));
  if (!hopeless && pairs > MOST_PAIRS)
    refuse("aspect", `So many ${pattern} of this length are past the limit. Lower the count or the aspect ratio.`);
  const starts = hopeless ? 0 : Math.min(12, Math.ceil(RESTART_BUDGET / count));
  const next = uniformNumbers(seed);
  for (let start = 0; start < starts; start++) {
    const centres = spreadPoints(count, period, next);
    const arms = isLong
      ? Float64Array.from(directions(spec, d, next), (step) => steady(step * armLength))
      : new Float64Array(centres.length);
    const rods = { centres, arms, armLength };
    if (relax(rods, period, 2 * keptClear, WORK / starts)) return { rods, next };
  }
  const others = isLong ? "the gap, the aspect ratio or the spread" : "the gap, or try another count";
  return refuse(
    "fraction",
    `${brief(100 * fraction)} % of ${count} equal ${pattern} cannot be placed ${brief(gap)} diameters apart: ` +
      `they jam. Lower the fraction or ${others}.`,
  );
}

/** In 3D, discs are the sections of endless fibres along z. */
export function particles(spec: PatternOf<"discs" | "spheres" | "fibres">, cell: readonly number[]): Layout {
  const { pattern, fraction, count } = spec;
  const period = pattern === "discs" ? cell.slice(0, 2) : cell;
  const d = period.length;
  checkScatter(spec);
  if (fraction === 0) return drawnLayout(cell, 0, []);
  const stretch = pattern === "fibres" ? spec.aspect - 1 : 0;
  const radius = steady(((fraction * product(period)) / (count * (BALL[d] + 2 * stretch * BALL[d - 1]))) ** (1 / d));
  return { ...drawnLayout(cell, 0, shapesOf(scattered(spec, period, radius).rods, d, radius)), particles: count };
}
