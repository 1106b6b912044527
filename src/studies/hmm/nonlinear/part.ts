// The nonlinear macro problem of a case on one mesh, and the runs that solve it.
import { sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { stiffnessRule } from "../../../fem/quadrature.ts";
import { Sampler } from "../../../fem/sampler.ts";
import type { Mesh } from "../../../geometry/mesh.ts";
import { MacroFormula } from "../../../macro/macro-formula.ts";
import { type Conductivity, iterate, type IterationMethod, type Outcome } from "../../../macro/nonlinear/iteration.ts";
import { type Evaluated, QuasilinearProblem } from "../../../macro/nonlinear/problem.ts";
import { physicsOf } from "../../../materials/laws.ts";
import type { RunContext } from "../../study.ts";
import type { Sites } from "../changing.ts";
import { MacroRun, type MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { METHOD_NAMES } from "./explanation.ts";
import { MAX_ITERATIONS, type Settings, settingsOf } from "./settings.ts";
import type { Purpose, Run } from "./values.ts";

/** For the forecast and the progress. */
export const USUAL_ITERATIONS = { newton: 7, "fixed-point": 20 };
/** Coarse cells have done their share when the update is as small as this. */
const COARSE_TOLERANCE = 3e-2;

/** Where Newton's method fails, the plain fixed-point map often swings between two iterates. Half steps still that. */
const FALLBACK_DAMPING = 0.5;

export interface Solving {
  /** Says in the progress what is solved, if that is not the case itself. */
  label?: string;
  /** In place of the case's own. */
  tolerance?: Record<IterationMethod, number>;
  /** Told each step of each run. */
  onStep?(run: Run, state: Evaluated): void;
  onEnd?(run: Run, state: Evaluated): void;
}

export class Part {
  readonly run: MacroRun;
  readonly problem: QuasilinearProblem;
  readonly sites: Sites;
  /** For the laws, whose progress is that within one step. */
  readonly context: RunContext;
  private readonly settings: Settings;
  private readonly outer: RunContext;
  private first: Float64Array | undefined;
  private step = { from: 0, to: 0, label: "" };

  constructor(materials: Materials, mesh: Mesh, context: RunContext, run?: MacroRun) {
    const { document } = materials;
    this.settings = settingsOf(document);
    this.run = run ?? new MacroRun(context.arena, document.macro, mesh, physicsOf(document));
    const { space, loading, points } = this.run;
    const { gravity } = this.settings;
    this.problem = new QuasilinearProblem(context.arena, space, loading, points.count, gravity);
    this.sites = { points, numbers: materials.ofPoints(mesh, points) };
    this.outer = context;
    this.context = {
      ...context,
      progress: ({ share, label }) => {
        const { from, to } = this.step;
        context.progress({ share: from + share * (to - from), label: `${this.step.label}: ${label}` });
      },
    };
  }

  /** The case's initial guess. */
  get start(): Float64Array {
    const { problem, settings } = this;
    const { dimension, coordinates } = problem.space.mesh;
    if (settings.initial === undefined) return (this.first ??= problem.lift());
    return problem.held(
      new MacroFormula(settings.initial, dimension, ["macro", "nonlinear", "initial"]).at(coordinates),
    );
  }

  /** A solution on another mesh of the part, as a guess on this one. A node outside that mesh takes after the one before. */
  carried({ run, u }: MacroSolution): Float64Array {
    const { dimension, coordinates } = this.run.space.mesh;
    const sampler = new Sampler(run.space.mesh, u, 1);
    const [value, gradient] = [Float64Array.of(u[0]), new Float64Array(dimension)];
    const atNodes = new Float64Array(this.run.space.size).map((_, node) => {
      if (sampler.find(coordinates, node * dimension)) sampler.read(value, gradient, 0);
      return value[0];
    });
    return this.problem.held(atNodes);
  }

  /** One run of one method. */
  async attempt(
    law: Conductivity,
    method: IterationMethod,
    purpose: Purpose,
    { label, tolerance: own, onStep, onEnd }: Solving,
    start = this.start,
  ): Promise<Outcome> {
    const { tolerance, maxIterations = MAX_ITERATIONS[method], halving } = this.settings;
    const name = [label, METHOD_NAMES[method], purpose === "coarse" && "coarse cells"].filter(Boolean).join(", ");
    const shareAfter = (steps: number): number => 1 - Math.exp((-2 * steps) / USUAL_ITERATIONS[method]);
    const begin = (step: number): void => {
      this.step = { from: shareAfter(step), to: shareAfter(step + 1), label: `${name}, step ${step + 1}` };
      this.outer.progress({ share: this.step.from, label: this.step.label });
    };
    begin(0);
    const outcome = await iterate(this.problem, law, start, {
      method,
      tolerance: purpose === "coarse" ? COARSE_TOLERANCE : (own?.[method] ?? tolerance),
      maxIterations,
      halving,
      damping: purpose === "fallback" ? FALLBACK_DAMPING : 1,
      onStep(attempt, state) {
        onStep?.({ ...attempt, purpose }, state);
        begin(attempt.updates.length);
      },
    });
    onEnd?.({ ...outcome.attempt, purpose }, outcome.state);
    return outcome;
  }

  /** By the case's method and, if Newton's fails, by the fixed-point map. The last outcome is the one that counts. */
  async solve(law: Conductivity, solving: Solving, start = this.start): Promise<Outcome[]> {
    const { method, fallback } = this.settings;
    const main = await this.attempt(law, method, "main", solving, start);
    if (main.attempt.status === "converged" || method !== "newton" || !fallback) return [main];
    return [main, await this.attempt(law, "fixed-point", "fallback", solving, start)];
  }

  /** Tells a refusal of the first iterate from one of the material as such. */
  async blamingStart<T>(work: () => T | Promise<T>): Promise<T> {
    try {
      return await work();
    } catch (error) {
      if (!(error instanceof InputError) || !error.reason.includes(", u = ")) throw error;
      const advice = "The iteration starts from this u. If the solution stays clear of it, give another initial guess.";
      throw new InputError(`${error.reason} ${advice}`, error.place);
    }
  }

  solutionOf(state: Evaluated): MacroSolution {
    const { u, g: strain, flux: stress, work, tensors } = state;
    const balance = this.problem.balance(state);
    return this.run.finished(
      { u, strain, stress, energy: Math.sqrt(Math.max(0, work)), relativeError: 0, balance },
      tensors,
    );
  }

  /** Of u over the part. */
  meanOf({ s }: Evaluated): number {
    let [total, volume] = [0, 0];
    this.run.space.forEachCell(stiffnessRule, ({ values: { dOmega }, firstPoint }) => {
      for (let q = 0; q < dOmega.length; q++) total += s[firstPoint + q] * dOmega[q];
      volume += sum(dOmega);
    });
    return total / volume;
  }
}
