// The bound Δ² of an online solve. An interpolated material has many small terms, which are bounded and not summed.
import type { ReducedSolver } from "../../reduction/reduced-solver.ts";

/** The tolerance on Δ², of which a small share may be given away for speed. */
export interface Spared {
  tolerance: number;
  absolute: boolean;
}

/** Shares of the residual that the tolerance allows: for terms left out online, and for representers left out offline. */
const SHARES = { online: 0.2, offline: 0.05 };

/** What a relative bound is relative to. Voids can make a diagonal entry zero, so a share of its mean is the least. */
export function scaleOf({ outputs, constant, loads }: ReducedSolver, load: number): number {
  return Math.max(outputs[load * (loads + 1)], 1e-8 * constant[load * (loads + 1)]);
}

/** Δ² of the last solve. Never too small. */
export function squaredBound(solver: ReducedSolver, load: number, coercivity: number, spared: Spared): number {
  const slack =
    SHARES.online * Math.sqrt(spared.tolerance * coercivity * (spared.absolute ? 1 : scaleOf(solver, load)));
  return solver.residual(load, slack) ** 2 / coercivity;
}

/** The norm below which a part of a representer of term q cannot matter at any training point. */
export function negligibleIn(
  q: number,
  thetas: readonly Float64Array[],
  lowerBounds: readonly number[],
  { tolerance, absolute }: Spared,
): number {
  let least = Infinity;
  thetas.forEach((theta, point) => {
    // Without voids, no entry of the tensor is below the coercivity.
    const allowed = Math.sqrt(tolerance * lowerBounds[point] * (absolute ? 1 : lowerBounds[point]));
    if (lowerBounds[point] > 0 && theta[q] !== 0) least = Math.min(least, allowed / Math.abs(theta[q]));
  });
  return Number.isFinite(least) ? (SHARES.offline * least) / thetas[0].length : 0;
}
