/** A system R(x) = 0 that keeps its own iterate x. Each method may answer at once or, for `newtonAsync`, later. */
export interface NewtonProblem<Size = number, Done = void> {
  /** Evaluates R and its tangent at x, and gives ‖R‖: NaN or infinite where x is outside the problem's range. */
  residual(): Size;
  /** Solves for the correction Δx at the x last evaluated, and gives ‖Δx‖: NaN if the tangent is singular. */
  solve(): Size;
  /** x = (the x of the last solve) + fraction · Δx. A line search calls it again with smaller fractions. */
  update(fraction: number): Done;
  /** A further condition for convergence at the x last evaluated, such as equilibrium on another scale. */
  settled?(): boolean;
}

export type AsyncNewtonProblem = NewtonProblem<number | Promise<number>, void | Promise<void>>;

export interface NewtonIteration {
  /** ‖Δx‖ before damping. */
  step: number;
  /** The share of Δx that was taken. */
  fraction: number;
  /** ‖R‖ afterwards. */
  residual: number;
}

/** The run has converged when any one tolerance is met. Each is 0 if left out. */
export interface NewtonRule {
  maxIterations: number;
  residualTolerance?: number;
  /** On ‖R‖ as a share of the first. */
  relativeTolerance?: number;
  /** On ‖Δx‖. */
  stepTolerance?: number;
  /** The share of each correction that is tried first; 1 if left out. */
  damping?: number;
  /** How often one step may be halved because it leaves the range or ‖R‖ grows. If left out, no line search. */
  maxHalvings?: number;
  /** How many growths of ‖R‖ the line search lets pass before it insists on descent; 0 if left out. */
  patience?: number;
  /** Until then, it still halves a step that multiplies ‖R‖ by more than this. */
  growthLimit?: number;
  /** The run has diverged when ‖R‖ has grown more often than this; 5 if left out. */
  maxGrowths?: number;
  /** Called after each iteration; it may throw to cancel the run. */
  onIteration?: (history: readonly NewtonIteration[]) => void;
}

/**
 * - `limit`: the iterations ran out.
 * - `diverged`: ‖R‖ grew too often, or beyond all measure.
 * - `stalled`: no share of the correction lowers ‖R‖.
 * - `singular`: the tangent gave no correction.
 * - `undefined`: ‖R‖ is no number, at the start or at every share of the correction that was tried.
 */
export type NewtonStatus = "converged" | "limit" | "diverged" | "stalled" | "singular" | "undefined";

/** The problem is left at the x last evaluated, whatever the status. */
export interface NewtonReport {
  status: NewtonStatus;
  firstResidual: number;
  history: NewtonIteration[];
}

/** A residual this many times the first leaves no digits to come back with. */
const BLOW_UP = 1e14;

/** Hands out what the problem answers and is handed back its value, so that one loop serves both drivers. */
type Steps<Outcome> = Generator<unknown, Outcome, number>;

/** Moves along the correction, halving until ‖R‖ is a number below `ceiling` or the halvings run out. */
function* searchLine(
  problem: AsyncNewtonProblem,
  { damping = 1, maxHalvings = 0 }: NewtonRule,
  ceiling: number,
): Steps<{ fraction: number; residual: number }> {
  for (let halvings = 0, fraction = damping; ; halvings++, fraction /= 2) {
    yield problem.update(fraction);
    const residual = yield problem.residual();
    if (residual < ceiling || halvings >= maxHalvings) return { fraction, residual };
  }
}

function* iterate(problem: AsyncNewtonProblem, rule: NewtonRule): Steps<NewtonReport> {
  const { residualTolerance = 0, relativeTolerance = 0, stepTolerance = 0 } = rule;
  const { maxHalvings = 0, patience = 0, maxGrowths = 5, growthLimit = Infinity } = rule;
  const history: NewtonIteration[] = [];
  const firstResidual = yield problem.residual();
  const stop = (status: NewtonStatus): NewtonReport => ({ status, firstResidual, history });
  const isSettled = (): boolean => problem.settled?.() ?? true;
  const target = Math.max(residualTolerance, relativeTolerance * firstResidual);

  if (!Number.isFinite(firstResidual)) return stop("undefined");
  if (firstResidual <= target && isSettled()) return stop("converged");
  for (let previous = firstResidual, growths = 0; history.length < rule.maxIterations;) {
    const step = yield problem.solve();
    if (!Number.isFinite(step)) return stop("singular");

    // Within the tolerances ‖R‖ may be round-off, which need not fall.
    const isWithin = step <= stepTolerance || previous <= target;
    const mustDescend = maxHalvings > 0 && growths >= patience && !isWithin;
    const ceiling = isWithin ? Infinity : previous * (mustDescend ? 1 : growthLimit);
    const { fraction, residual } = yield* searchLine(problem, rule, ceiling);
    history.push({ step, fraction, residual });
    rule.onIteration?.(history);

    if (!Number.isFinite(residual)) return stop("undefined");
    if ((step <= stepTolerance || residual <= target) && isSettled()) return stop("converged");
    if (residual >= previous && !isWithin) {
      if (mustDescend) return stop("stalled");
      if (++growths > maxGrowths || residual > BLOW_UP * Math.max(firstResidual, target)) return stop("diverged");
    }
    previous = residual;
  }
  return stop("limit");
}

/** Newton's method, or any iteration of its shape, for a problem that answers at once. */
export function newton(problem: NewtonProblem, rule: NewtonRule): NewtonReport {
  const steps = iterate(problem, rule);
  let next = steps.next();
  while (!next.done) next = steps.next(next.value as number);
  return next.value;
}

/** The same for a problem that waits for others, such as cells on a pool. */
export async function newtonAsync(problem: AsyncNewtonProblem, rule: NewtonRule): Promise<NewtonReport> {
  const steps = iterate(problem, rule);
  let next = steps.next();
  while (!next.done) next = steps.next((await next.value) as number);
  return next.value;
}
