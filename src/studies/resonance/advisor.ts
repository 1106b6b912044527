import { DEFAULTS, isClassical, type Method } from "../../micro/methods.ts";
import { type Curve, logSlope } from "./curves.ts";
import type { ResonanceValues } from "./plots.ts";

/** The seconds that each method took at each size. */
export type Costs = { R: number; seconds: number }[][];

export interface Advice {
  method: number;
  R: number;
  seconds: number;
  /** True if no measured size met the target, so that R and the cost come from the fitted slopes. */
  extrapolated: boolean;
  /** False if a box of that size is past the lab's limits. */
  fits: boolean;
}

/** An envelope that falls more slowly than this is not followed beyond the data. */
const LEAST_SLOPE = -0.2;
/** How much cheaper than a measured size an extrapolated one must look, since both its size and its price are guesses. */
const DISTRUST = 4;

/** Seconds as a power of R, fitted to the later half of the sizes, since single timings are noisy. */
export function costLaw(costs: Costs[number], dimension: number): { power: number; at(R: number): number } {
  const later = costs.slice(costs.length >> 1);
  const fitted = later.length > 3 ? logSlope(later.map(({ R, seconds }) => [R, seconds])) : NaN;
  const power = fitted > dimension ? Math.min(fitted, dimension + 1) : dimension;
  const levels = later.map(({ R, seconds }) => seconds / R ** power).toSorted((a, b) => a - b);
  return { power, at: (R) => levels[levels.length >> 1] * R ** power };
}

/** The least size from which the envelope stays within the target. */
function sizeFor({ envelope, slope }: Curve, target: number): Pick<Advice, "R" | "extrapolated"> | undefined {
  const last = envelope.at(-1);
  if (!last) return undefined;
  if (last.error <= target)
    return { R: envelope[envelope.findLastIndex(({ error }) => error > target) + 1].R, extrapolated: false };
  if (slope === undefined || slope > LEAST_SLOPE) return undefined;
  return { R: Math.ceil(last.R * (target / last.error) ** (1 / slope)), extrapolated: true };
}

/** For each method that can reach the target, the size and cost at which it does; best first. */
export function advise(values: ResonanceValues, costs: Costs, dimension: number, target: number): Advice[] {
  const { curves, estimates, largestSizes } = values;
  const price = ({ seconds, extrapolated }: Advice): number => seconds * (extrapolated ? DISTRUST : 1);
  return curves
    .flatMap((curve, method) => {
      const points = estimates.filter((estimate) => estimate.method === method).toSorted((a, b) => a.R - b.R);
      const size = sizeFor(curve.envelope.length > 0 ? curve : { ...curve, envelope: points }, target);
      if (!size) return [];
      const seconds = costLaw(costs[method], dimension).at(size.R);
      return [{ method, ...size, seconds, fits: size.R <= largestSizes[method] }];
    })
    .toSorted((a, b) => Number(b.fits) - Number(a.fits) || price(a) - price(b));
}

/**
 * The e in cost ∝ tolerance^−e from Tables 4.1 and 5.1 of Paganoni (2020), for linear elements and second order in time.
 * It includes refining the mesh, which a sweep does not do.
 */
export function theoreticalExponent({ kind, q = DEFAULTS.q }: Method, d: number): number | undefined {
  if (isClassical(kind)) return d + d / 2;
  if (kind === "parabolic") return d / (q + 1) + (d + 1) / 2 + 1 / 4;
  return kind === "modified" ? (2 * d + 4) / (2 * q + 1) + d + 2 : undefined;
}
