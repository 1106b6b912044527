// Newton's method and the fixed-point map for a quasilinear problem.
import { extent } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { newtonAsync, type NewtonStatus } from "../../linalg/newton.ts";
import type { Evaluated, QuasilinearProblem, Response } from "./problem.ts";

export type IterationMethod = "newton" | "fixed-point";

/** The material at the value `s` of each material point. It throws an `InputError` for a value outside its range. */
export type Conductivity = (s: Float64Array, withSlopes: boolean) => Promise<Response>;

/** One run of one method. Entry k of a list belongs to step k + 1. */
export interface Attempt {
  method: IterationMethod;
  /** Absent while it runs. */
  status?: NewtonStatus;
  /** max |ΔU| before damping, the share of it that was taken, and the residual's norm afterwards. */
  updates: number[];
  fractions: number[];
  residuals: number[];
  firstResidual: number;
}

export interface IterationSettings {
  method: IterationMethod;
  /** On max |ΔU| over max |U|. */
  tolerance: number;
  maxIterations: number;
  halving: boolean;
  /** The share of each update that is taken; 1 if left out. */
  damping?: number;
  onStep?(attempt: Attempt, state: Evaluated): void;
}

export interface Outcome {
  attempt: Attempt;
  /** The solution, or failing that the iterate with the least residual. */
  state: Evaluated;
  /** Why the material refused the latest iterate that it did refuse. */
  refusal?: InputError;
}

const MAX_HALVINGS = 24;
/** Newton's residual may well grow once or twice on its way; that of the fixed-point map need not fall at all. */
const PATIENCE = 2;
const GROWTH_LIMIT = 10;

function greatest(values: Float64Array): number {
  return Math.max(...extent(values).map(Math.abs));
}

/** A step in u for difference quotients: small against the range of the values, and large against their rounding. */
export function differenceStep(s: Float64Array): number {
  const [least, most] = extent(s);
  return 1e-6 * (Math.max(most - least, 1e-2 * greatest(s)) || 1);
}

/** A start that the material refuses is the caller's fault, and is thrown. */
export async function iterate(
  problem: QuasilinearProblem,
  conductivity: Conductivity,
  start: Float64Array,
  { method, tolerance, maxIterations, halving, damping, onStep }: IterationSettings,
): Promise<Outcome> {
  const isNewton = method === "newton";
  const evaluate = async (u: Float64Array): Promise<Evaluated> => {
    const sampled = problem.sample(u);
    return problem.evaluate(sampled, await conductivity(sampled.s, isNewton));
  };
  let state = await evaluate(start);
  let best = state;
  let from = start;
  let change: Float64Array = start;
  let trial: Float64Array | undefined;
  let refusal: InputError | undefined;
  const attempt: Attempt = { method, updates: [], fractions: [], residuals: [], firstResidual: state.norm };

  const { status } = await newtonAsync(
    {
      async residual() {
        try {
          if (trial) state = await evaluate(trial);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          refusal = error;
          return NaN;
        }
        if (state.norm < best.norm) best = state;
        return state.norm;
      },
      solve() {
        const found = problem.correction(state);
        if (!found) return NaN;
        [from, change] = [state.u, found];
        const update = greatest(change);
        attempt.updates.push(update);
        return update && update / Math.max(greatest(start), greatest(from), update);
      },
      update(fraction) {
        trial = from.map((value, i) => value + fraction * change[i]);
      },
    },
    {
      maxIterations,
      stepTolerance: tolerance,
      damping,
      maxHalvings: halving ? MAX_HALVINGS : 0,
      ...(isNewton
        ? { patience: PATIENCE, growthLimit: GROWTH_LIMIT }
        : { patience: Infinity, maxGrowths: maxIterations / 4 }),
      onIteration(history) {
        attempt.fractions.push(history.at(-1)!.fraction);
        attempt.residuals.push(history.at(-1)!.residual);
        onStep?.(attempt, state);
      },
    },
  );
  return { attempt: { ...attempt, status }, state: status === "converged" ? state : best, refusal };
}
