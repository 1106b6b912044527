// The order of convergence that a list of errors shows.
import { range, sum } from "../../base/arrays.ts";

/** Relative errors below this are rounding. */
export const ROUNDING = 1e-12;
/** An iterative solver may leave this much in a field: the root of what it leaves in the tensor, and a margin. */
export const SOLVER_ERROR = 1e-4;
/** A step that keeps less than this share of the order before it is flat; less than the second, it is bending. */
const FLAT = 0.3;
const BENDING = 0.75;
const LEAST_ORDER = 0.15;
/** The greatest share of an error that a plateau, or the reference's own error, may have for it to be fitted. */
const PLATEAU_SHARE = 0.2;
const REFERENCE_SHARE = 0.6;
const GREATEST_ORDER = 40;

export interface Step {
  size: number;
  error: number;
  /** The reference's element size over this one; 0 for a reference without error. */
  nearness: number;
}

export interface FitRules {
  expected: number;
  /** 1 if errors add up as numbers do; 2 if as squares, like the energy errors of nested meshes. */
  power: number;
  /** Whether the curve holds an error that its own refinement cannot remove. */
  floored: boolean;
}

export interface Fit {
  expected: number;
  /** Absent if fewer than two levels can be fitted. */
  slope?: number;
  /** The slope of the errors as they stand, if the reference has an error of its own. */
  uncorrected?: number;
  /** The first and last level that were fitted. */
  fitted?: [number, number];
  /** Why levels were left out. */
  limit?: "plateau" | "bending" | "rounding" | "reference" | "unsteady";
  /** The height at which the error levels off. */
  plateau?: number;
}

function leastSquares(steps: readonly Step[], errorOf: (step: Step) => number): number {
  const mean = sum(steps.map(({ size }) => Math.log(size))) / steps.length;
  const offsets = steps.map(({ size }) => Math.log(size) - mean);
  return sum(steps.map((step, k) => offsets[k] * Math.log(errorOf(step)))) / sum(offsets.map((x) => x * x));
}

const rawOrder = (steps: readonly Step[]): number => leastSquares(steps, ({ error }) => error);

/**
 * A reference with an error of its own hides the share nearness^s of an error C·size^s, most at the finest level, and so
 * steepens the curve. This is the order s that fits once that share is put back; 0 if the errors fall too slowly for any.
 */
export function orderOf(steps: readonly Step[], power: number): number {
  const raw = rawOrder(steps);
  if (!(raw > 0) || steps.every(({ nearness }) => nearness === 0)) return raw;
  let [low, high] = [0, Math.min(raw, GREATEST_ORDER)];
  while (high - low > 1e-7) {
    const order = (low + high) / 2;
    const whole = ({ error, nearness }: Step): number => error / (1 - nearness ** (power * order)) ** (1 / power);
    if (leastSquares(steps, whole) > order) low = order;
    else high = order;
  }
  return low;
}

/** Where the errors stop falling as they did: how many levels come before that, and the plateau if it is reached. */
function levellingOff(
  steps: readonly Step[],
  { expected, power, floored }: FitRules,
): Partial<Fit> & { count: number } {
  const orders = range(steps.length - 1).map((k) => rawOrder(steps.slice(k, k + 2)));
  const last = orders.at(-1)!;
  const best = Math.min(expected, Math.max(...orders));
  // Errors that only swing about one height may happen to fall a little in the last step.
  const stalled = rawOrder(steps) < LEAST_ORDER;
  if (stalled && last >= FLAT * expected) return { count: 0, limit: "unsteady" };
  if (stalled || last < Math.max(FLAT * best, LEAST_ORDER)) {
    if (!floored && steps.at(-1)!.error > SOLVER_ERROR)
      return { count: rawOrder(steps) > FLAT ? steps.length : 0, limit: "unsteady" };
    const plateau = steps.at(-1)!.error;
    const count = steps.findIndex(({ error }) => (plateau / error) ** power > PLATEAU_SHARE);
    return { count, plateau, limit: "plateau" };
  }
  // Where the error is far above rounding and nothing holds it up, a falling order is the true one.
  if (last >= BENDING * best || !(floored || steps.at(-1)!.error < 1e-8)) return { count: steps.length };
  return { count: orders.findLastIndex((order) => order >= (0.5 + BENDING / 2) * best) + 2, limit: "bending" };
}

/** `all` are coarsest first, and their sizes differ. */
export function fitOf(all: readonly Step[], rules: FitRules): Fit {
  const { expected, power } = rules;
  const rounded = all.findIndex(({ error }) => error < ROUNDING);
  let steps = all.slice(0, rounded < 0 ? undefined : rounded);
  let found: Partial<Fit> = rounded < 0 ? {} : { limit: "rounding" };
  if (steps.length > 1) {
    const { count, ...reason } = levellingOff(steps, rules);
    steps = steps.slice(0, count);
    found = { ...found, ...reason };
  }
  while (steps.length > 1) {
    const { nearness } = steps.at(-1)!;
    const slope = nearness < 1 ? orderOf(steps, power) : 0;
    if (nearness === 0) return { expected, slope, fitted: [0, steps.length - 1], ...found };
    if (nearness ** (power * slope) <= REFERENCE_SHARE)
      return { expected, slope, uncorrected: rawOrder(steps), fitted: [0, steps.length - 1], ...found };
    steps = steps.slice(0, -1);
    found = { limit: "reference", ...found };
  }
  return { expected, ...found };
}
