// Empirical interpolation (Barrault, Maday, Nguyen and Patera 2004) of any family of functions given on common points.
import { indexOfGreatest } from "./greedy.ts";
import type { Steps } from "./steps.ts";

export interface Selection {
  /** Per term: the snapshot that it comes from, and the point at which it interpolates. */
  picks: number[];
  points: number[];
  /** The greatest residual that is left in any snapshot. */
  error: number;
}

/** Subtracts a multiple of `term`, and returns the greatest magnitude that is left. */
function eliminate(residual: Float64Array, amount: number, term: Float64Array): number {
  let greatest = 0;
  for (let at = 0; at < residual.length; at++) {
    const left = Math.abs((residual[at] -= amount * term[at]));
    if (left > greatest) greatest = left;
  }
  return greatest;
}

/** Chooses snapshots and points by the greatest residual. The snapshots are overwritten by their residuals. */
export function* selectInterpolation(
  residuals: readonly Float64Array[],
  { tolerance, most }: { tolerance: number; most: number },
): Steps<Selection, Selection> {
  const selection: Selection = { picks: [], points: [], error: 0 };
  const errors = Float64Array.from(residuals, (residual) => eliminate(residual, 0, residual));
  for (;;) {
    const worst = indexOfGreatest(errors);
    selection.error = errors[worst];
    if (selection.error <= tolerance || selection.picks.length >= most) return selection;
    yield selection;
    const point = indexOfGreatest(residuals[worst].map(Math.abs));
    const term = residuals[worst].map((value) => value / residuals[worst][point]);
    residuals.forEach((residual, snapshot) => (errors[snapshot] = eliminate(residual, residual[point], term)));
    selection.picks.push(worst);
    selection.points.push(point);
  }
}

/**
 * The functions p_m, from the chosen snapshots, which are overwritten. They may be given on more points than the choice
 * was made on. Row m of `lower` has p_q(y_m) for q < m.
 */
export function interpolationBasis(
  snapshots: Float64Array[],
  points: readonly number[],
): { basis: Float64Array[]; lower: Float64Array[] } {
  snapshots.forEach((term, m) => {
    for (let q = 0; q < m; q++) eliminate(term, term[points[q]], snapshots[q]);
    const pivot = term[points[m]];
    for (let at = 0; at < term.length; at++) term[at] /= pivot;
  });
  const lower = points.map((point, m) => Float64Array.from(snapshots.slice(0, m), (term) => term[point]));
  return { basis: snapshots, lower };
}

/** Turns a function's values at the points into its weights Θ_q, in place: Σ_q p_q(y_m) Θ_q = a(y_m). */
export function interpolationWeights(lower: readonly Float64Array[], values: Float64Array): void {
  for (let m = 0; m < lower.length; m++) {
    const row = lower[m];
    for (let q = 0; q < m; q++) values[m] -= row[q] * values[q];
  }
}
