// The weak greedy search. It knows nothing of the equation, the projection or the error bound.
import type { Steps } from "./steps.ts";

export interface GreedyProblem {
  /** The error bound of each candidate under the present basis. */
  sweep(): Float64Array;
  /** Adds a candidate's true solution to the basis. False if the basis already holds it, up to rounding. */
  enrich(candidate: number): boolean;
}

export interface GreedyHistory {
  /** The candidate behind each function of the basis. */
  picks: number[];
  /** The greatest bound with no function, with one, and so on. */
  bounds: number[];
}

export type GreedyStop = "tolerance" | "size" | "rounding";

/** Takes the worst candidate until no bound is above the tolerance (Abdulle and Bai 2012, Algorithm 3.5). */
export function* greedySearch(
  problem: GreedyProblem,
  { tolerance, most }: { tolerance: number; most: number },
): Steps<GreedyHistory, GreedyHistory & { stop: GreedyStop }> {
  const history: GreedyHistory = { picks: [], bounds: [] };
  for (;;) {
    const bounds = problem.sweep();
    const worst = indexOfGreatest(bounds);
    history.bounds.push(bounds[worst]);
    yield history;
    if (bounds[worst] <= tolerance) return { ...history, stop: "tolerance" };
    if (history.picks.length >= most) return { ...history, stop: "size" };
    if (!problem.enrich(worst)) return { ...history, stop: "rounding" };
    history.picks.push(worst);
  }
}

/** The first of them, if several are equal. */
export function indexOfGreatest(values: ArrayLike<number>): number {
  let best = 0;
  for (let at = 1; at < values.length; at++) if (values[at] > values[best]) best = at;
  return best;
}
