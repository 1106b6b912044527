// The equilibrium of a body along its load path. Of the material it knows only `SolidPoints`.
import { inner } from "../../linalg/dense.ts";
import { newtonAsync, type NewtonStatus } from "../../linalg/newton.ts";
import type { Attempt, Step, SteppedProblem } from "../../linalg/step-control.ts";
import { addCost, blankResponse, type Cost, noCost, resetResponse, worstImbalance } from "../../micro/solid/model.ts";
import type { Response, SolidPoints } from "../../micro/solid/model.ts";
import type { Loading } from "../conditions.ts";

export type Loads = Pick<Loading, "fixed" | "prescribed" | "load">;

/** A converged state. Its arrays last until the next attempt. */
export interface Equilibrium {
  time: number;
  /** The time of the path at which the load stands, where the steps do not keep to it. */
  place?: number;
  u: Float64Array;
  /** The internal forces; less the load, they are the reactions. */
  forces: Float64Array;
  load: Float64Array;
  /** By point, then row. */
  strain: Float64Array;
  response: Response;
}

/** Unknowns that strain some points: a part, or the specimen of the test machine. */
export interface Body {
  readonly unknowns: number;
  /** The times at which the path turns, and from which nothing is extrapolated. */
  readonly corners: readonly number[];
  loadsAt(time: number): Loads;
  strainsOf(u: Float64Array): Float64Array;
  /** Writes the internal forces, keeps the tangent K, and gives the size of the forces before they cancel. */
  assemble(response: Response, forces: Float64Array): number;
  /** out = K x */
  multiply(out: Float64Array, x: Float64Array): void;
  /** Overwrites `residual` with the correction, which is `gap` where it is fixed. False if K is singular. */
  solve(residual: Float64Array, fixed: Uint8Array, gap: Float64Array): boolean;
  /** Told of each commit. */
  reach?(state: Equilibrium): void;
}

export interface PathOptions {
  tolerance: number;
  maxIterations: number;
  extrapolate: boolean;
}

/** The relative residuals of one trial: the body's, and the worst point's before and after each of its own iterations. */
export interface Residuals {
  macro: number;
  micro: number[];
}

export interface PathWatcher {
  /** After each trial; it may throw to cancel. */
  onTrial?(step: Step, u: Float64Array): void;
  onCommit(state: Equilibrium, residuals: Residuals[]): void;
}

const FAILURES: Record<Exclude<NewtonStatus, "converged">, string> = {
  limit: "Newton's method ran out of iterations",
  diverged: "Newton's method diverged",
  stalled: "Newton's method made no progress",
  singular: "the stiffness was not positive definite",
  undefined: "the material of some point found no equilibrium",
};

/** Two growths of the residual pass, since it often rises while the plastic zone is still being found. */
const LINE_SEARCH = { maxHalvings: 3, patience: 2 };

function norm(vector: Float64Array): number {
  return Math.sqrt(inner(vector, vector));
}

export class LoadPath implements SteppedProblem {
  /** Over all attempts, failed ones too. */
  readonly cost: Cost = noCost();
  iterations = 0;
  private readonly body: Body;
  private readonly points: SolidPoints;
  private readonly options: PathOptions;
  private readonly watcher: PathWatcher;
  private readonly response: Response;
  private readonly u: Float64Array;
  private readonly forces: Float64Array;
  /** At the last two commits. */
  private readonly last: Float64Array;
  private readonly earlier: Float64Array;
  private before: Step = { time: 0, length: 0 };
  /** The greatest force scale of any commit, against which a body that is unloaded is still measured. */
  private peak = 0;
  private tried!: { loads: Loads; strain: Float64Array; scale: number; residuals: Residuals[] };

  constructor(body: Body, points: SolidPoints, options: PathOptions, watcher: PathWatcher) {
    const vector = (): Float64Array => new Float64Array(body.unknowns);
    this.body = body;
    this.points = points;
    this.options = options;
    this.watcher = watcher;
    this.response = blankResponse(points);
    [this.u, this.forces, this.last, this.earlier] = [vector(), vector(), vector(), vector()];
  }

  async attempt(step: Step): Promise<Attempt> {
    const { body, points, response, u, forces } = this;
    const { tolerance, maxIterations } = this.options;
    const loads = body.loadsAt(step.time);
    const { fixed, prescribed, load } = loads;
    const [start, change, gap, unbalanced] = [0, 1, 2, 3].map(() => new Float64Array(u.length));
    const residuals: Residuals[] = [];
    let guess: { extrapolation?: number; shortened?: number } = { extrapolation: this.extrapolate(step) };
    let [taken, hardest] = [0, 0];

    // A support is moved through the linear solve. To move its nodes alone would make one row of elements yield.
    const residual = async (): Promise<number> => {
      const strain = body.strainsOf(u);
      await points.trial({ strain, tolerance, time: step.time, step: step.length, ...guess }, resetResponse(response));
      addCost(this.cost, response.cost);
      this.watcher.onTrial?.(step, u);
      const micro = worstImbalance(response);
      if (Number.isNaN(micro)) return NaN;
      hardest = Math.max(hardest, response.descent.length - 1);
      const scale = body.assemble(response, forces);
      for (let i = 0; i < u.length; i++) {
        const left = fixed[i] ? prescribed[i] - u[i] : 0;
        gap[i] = Math.abs(left) > 1e-13 * (Math.abs(prescribed[i]) + Math.abs(this.last[i])) ? left : 0;
      }
      body.multiply(unbalanced, gap);
      const reference = Math.max(scale, this.peak, norm(load), norm(unbalanced));
      for (let i = 0; i < u.length; i++) unbalanced[i] = fixed[i] ? 0 : load[i] - forces[i] - unbalanced[i];
      const macro = norm(unbalanced) / (reference || 1);
      residuals.push({ macro, micro: response.descent.length > 0 ? response.descent : [micro] });
      this.tried = { loads, strain, scale, residuals };
      // A small macro residual does not mean that the cells are in equilibrium.
      return Math.max(macro, micro);
    };
    const { status, history } = await newtonAsync(
      {
        residual,
        solve() {
          start.set(u);
          change.set(unbalanced);
          taken = 0;
          // The cells move even where the body does not, so no correction is short enough to end the iteration.
          return body.solve(change, fixed, gap) ? norm(change) + Number.MIN_VALUE : NaN;
        },
        update(fraction) {
          for (let i = 0; i < u.length; i++) u[i] = start[i] + fraction * change[i];
          guess = taken > 0 ? { shortened: fraction / taken } : {};
          taken = fraction;
        },
        settled: () => gap.every((left) => left === 0),
      },
      { maxIterations, residualTolerance: tolerance, ...LINE_SEARCH },
    );
    this.iterations += history.length;
    const iterations = Math.max(hardest, history.length);
    return status === "converged" ? { iterations } : { iterations, failure: FAILURES[status] };
  }

  async commit(step: Step): Promise<void> {
    const { u, forces, response } = this;
    const { loads, strain, scale, residuals } = this.tried;
    await this.points.commit();
    this.earlier.set(this.last);
    this.last.set(u);
    this.before = step;
    this.peak = Math.max(this.peak, scale);
    const state = { time: step.time, u, forces, load: loads.load, strain, response };
    this.body.reach?.(state);
    this.watcher.onCommit(state, residuals);
  }

  async rollBack(): Promise<void> {
    await this.points.rollBack();
  }

  /** Sets the first guess U_n + ρ (U_n − U_n−1), and returns ρ. */
  private extrapolate({ length }: Step): number {
    const { u, last, earlier, before } = this;
    const straight = this.options.extrapolate && before.length > 0 && !this.body.corners.includes(before.time);
    const ratio = straight ? length / before.length : 0;
    for (let i = 0; i < u.length; i++) u[i] = last[i] + ratio * (last[i] - earlier[i]);
    return ratio;
  }
}
