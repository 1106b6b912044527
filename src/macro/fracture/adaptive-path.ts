// One run to failure. A step is solved and committed; then the meshes adapt until no indicator objects (§5).
import { grouped } from "../../base/text.ts";
import type { NewtonStatus } from "../../linalg/newton.ts";
import { type Attempt, march, type Step, type SteppedProblem } from "../../linalg/step-control.ts";
import type { CellState } from "../../micro/grains/grain-cell.ts";
import { CoupledPart, type Exertion } from "./coupled-part.ts";
import { Coupling } from "./coupling.ts";
import { equalise, type Moment } from "./equalisation.ts";
import { CELLED } from "./kinds.ts";
import { type Layout, type Specimen, trianglesOfKind } from "./layout.ts";
import { Stepper } from "./stepper.ts";
import { type Change, type Limits, type Survey, surveyOf, Surveyor, falteringTriangles, zoomedIn } from "./survey.ts";

/** As shares of the longest step: from where the secant stiffness is tried, from where it is final, and the shortest. */
const SECANT_FROM = 0.5;
const FORCED_FROM = 1 / 8;
const SHORTEST = 1 / 64;

const FAILURES: Record<Exclude<NewtonStatus, "converged">, string> = {
  limit: "the iterations do not converge",
  diverged: "the iterations diverge",
  stalled: "the iterations stall",
  singular: "no load keeps the openings within their bounds",
  undefined: "a cell has no equilibrium",
};

export interface PathSettings extends Limits {
  /** The longest Δl. */
  step: number;
  /** Of the load factor. */
  limit: number;
  maxSteps: number;
  /** A refinement to more cells than this ends the run. */
  maxCells: number;
}

export interface PathObserver {
  /** Called at least once an iteration. It may throw to cancel. */
  tick(): void;
  /** Why the equilibrium that a step has found must not be taken, as the end of a sentence. */
  objection(exertion: Exertion): string | undefined;
  /** Every equilibrium in turn: that of a step, and then that after each `change`. */
  reached(exertion: Exertion, change?: Change): void;
  /** The step has ended. */
  record(stepper: Stepper, survey: Survey): void;
  isFinished(): boolean;
}

export class AdaptivePath implements SteppedProblem {
  secantSteps = 0;
  private readonly settings: PathSettings;
  private readonly observer: PathObserver;
  private stepper: Stepper;
  private surveyor: Surveyor;
  private history: Moment[] = [];
  private earlierIterations = 0;
  private failure: string | undefined;

  /** It holds memory until it is released. */
  constructor(specimen: Specimen, layout: Layout, settings: PathSettings, observer: PathObserver) {
    this.settings = settings;
    this.observer = observer;
    const part = new CoupledPart(specimen, new Coupling(specimen, layout), () => specimen.cell.virgin);
    this.stepper = new Stepper(part, settings.limit, () => observer.tick());
    this.surveyor = new Surveyor(part, settings);
  }

  /** At its last equilibrium. */
  get part(): CoupledPart {
    return this.stepper.part;
  }

  get iterations(): number {
    return this.earlierIterations + this.stepper.arcLength.iterations;
  }

  release(): void {
    this.part.release();
  }

  /** `failure` says why the run could not go on, as the end of a sentence. */
  async run(): Promise<{ cutBacks: number; failure?: string }> {
    const { step, maxSteps } = this.settings;
    this.observer.record(this.stepper, surveyOf(this.part));
    const rule = { first: step, longest: step, shortest: SHORTEST * step, cut: 0.5, growth: () => 2, maxSteps };
    const { cutBacks, failure } = await march(this, { ...rule, stops: [Infinity] });
    return { cutBacks, failure: this.failure ?? failure };
  }

  isFinished(): boolean {
    const { joints, celled } = this.part;
    const isUnbounded = joints.count + celled.length === 0 && this.settings.limit === Infinity;
    if (isUnbounded) this.failure ??= "it has no grain boundary that could open";
    return this.failure !== undefined || this.observer.isFinished();
  }

  async attempt({ length }: Step): Promise<Attempt> {
    const { stepper, part, settings, iterations: before } = this;
    let status = stepper.byNewton(length);
    if (status !== "converged" && length <= SECANT_FROM * settings.step && part.joints.count > 0) {
      stepper.rollBack();
      status = stepper.bySecants(length, length <= FORCED_FROM * settings.step);
      if (status === "converged") this.secantSteps++;
    }
    if (status === "converged")
      return { iterations: this.iterations - before, failure: this.observer.objection(part.exertion()) };

    const broken = length <= SHORTEST * settings.step ? falteringTriangles(part) : [];
    if (broken.length > 0 && settings.threshold !== undefined && this.history.length > 0) {
      stepper.rollBack();
      if (this.adapt(zoomedIn(part.coupling.layout, broken, "unstable"))) return this.attempt({ length, time: 0 });
    }
    return {
      iterations: this.iterations - before,
      failure: broken.length > 0 ? "a cell is unstable" : FAILURES[status],
    };
  }

  async rollBack(): Promise<void> {
    this.stepper.rollBack();
  }

  async commit(): Promise<void> {
    const { observer } = this;
    this.stepper.commit();
    // Only cells can call for a replay.
    if (this.part.celled.length > 0) this.history.push({ factor: this.part.factor, u: this.part.u.slice() });
    observer.reached(this.part.exertion());
    let survey = surveyOf(this.part);
    for (let change; (change = this.surveyor.change(survey)) && this.adapt(change);) survey = surveyOf(this.part);
    observer.record(this.stepper, survey);
    if (this.part.cells.unstable.some(Boolean)) this.failure ??= "a cell has become unstable, and zoom-in is off";
  }

  /**
   * Builds the new part, equalises it and relaxes it. Cells that give way meanwhile are resolved too. If it fails
   * otherwise, the old part stays and the run ends.
   */
  private adapt(change: Change): boolean {
    const { part: old, settings, observer } = this;
    const { specimen } = old;
    if (trianglesOfKind(change.layout, CELLED).length > settings.maxCells) {
      this.failure = `the mesh would need over ${grouped(settings.maxCells)} cells, unless the allowed mesh error or the smallest triangle is raised`;
      return false;
    }
    const states = new Map(old.celled.map((triangle, cell) => [triangle, old.cells.states[cell]]));
    const stateOf = (triangle: number): CellState => states.get(change.parents?.[triangle] ?? triangle)!;
    const part = new CoupledPart(specimen, new Coupling(specimen, change.layout, old.coupling.fine), stateOf);
    let discarded = part;
    try {
      const tick = (): void => observer.tick();
      const history = equalise(old, part, change.halved ?? [], this.history, tick);
      const stepper = new Stepper(part, settings.limit, tick);
      const status = stepper.relax();
      if (status !== "converged") {
        const broken = settings.threshold === undefined ? [] : falteringTriangles(part);
        if (broken.length > 0) return this.adapt({ ...change, ...zoomedIn(change.layout, broken, "unstable") });
        this.failure = `after a ${change.kind === "zoom" ? "zoom-in" : "refinement"} ${FAILURES[status]}`;
        return false;
      }
      stepper.commit();
      history[history.length - 1] = { factor: part.factor, u: part.u.slice() };
      this.earlierIterations = this.iterations;
      [this.stepper, this.surveyor, this.history, discarded] = [stepper, new Surveyor(part, settings), history, old];
      observer.reached(part.exertion(), change);
      return true;
    } finally {
      discarded.release();
    }
  }
}
