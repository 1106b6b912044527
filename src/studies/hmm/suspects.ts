// Where a formula mixes x with y, a thin layer can lie between all the windows that check an interpolation.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { scatteredPoints } from "../../base/random.ts";
import type { Medium } from "../../micro/medium/medium.ts";

const POINTS_IN_PERIOD = 32;
const MOST_SUSPECTS = 3;

/** By point, the mean of each modulus over a few places in the period. Nothing if the formula fails at one of them. */
export function roughMeans(medium: Medium, points: readonly (readonly number[])[]): number[][] | undefined {
  const { period, law } = medium;
  const shares = scatteredPoints(POINTS_IN_PERIOD, period.length);
  const x = period.map((_, axis) => Float64Array.from(points, (point) => point[axis]));
  const means = points.map(() => law.basis.map(() => 0));
  try {
    for (let place = 0; place < POINTS_IN_PERIOD; place++) {
      const y = period.map((length, axis) =>
        new Float64Array(points.length).fill(length * shares[place * period.length + axis]),
      );
      medium.moduliAt(y, x).forEach((values, k) => {
        for (let point = 0; point < values.length; point++) means[point][k] += values[point] / POINTS_IN_PERIOD;
      });
    }
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  return means;
}

/** The few windows whose `means` the interpolant misses most, if by more than `within`. */
export function worstMissed(means: number[][], interpolated: (window: number) => number[], within: number): number[] {
  const misses = means.map((own, window) => {
    const gaps = interpolated(window).map((value, k) => Math.abs(value - own[k]));
    return Math.max(...gaps) / Math.max(...own.map(Math.abs));
  });
  return range(means.length)
    .filter((window) => misses[window] > within)
    .toSorted((a, b) => misses[b] - misses[a])
    .slice(0, MOST_SUSPECTS);
}
