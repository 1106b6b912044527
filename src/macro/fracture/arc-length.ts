// The local arc-length method (eqs. 110-120). Each point of a resolved boundary that is not broken bounds its opening,
// and the load factor goes to an end of the interval that these bounds leave. With no such point it is load control.
import { inner } from "../../linalg/dense.ts";
import { newton, type NewtonProblem, type NewtonStatus } from "../../linalg/newton.ts";
import { type DamageRule, openingOf } from "../../materials/cohesive.ts";
import type { CoupledPart } from "./coupled-part.ts";

const TOLERANCE = 1e-6;
/** A factor is used again below this imbalance, for as long as it cuts that by this much. */
const CHORD = { below: 1e-3, descent: 0.1 };
/** An opening may pass its bound by this share of κ_f. */
const OVERSHOOT = 1e-4;
/** One iteration with a positive matrix leaves at least this share of the load. */
const STEEPEST_FALL = 0.05;

/** A convex solve searches along its steps after so many iterations, by halving. */
const SEARCH = { after: 6, halvings: 14 };

export interface Control {
  rule: DamageRule;
  /** By point, the opening that it may reach. */
  bounds: Float64Array;
  /** The greatest load factor, given ∂U/∂γ. */
  ceiling(rate: Float64Array): number;
  maxIterations: number;
  /** The iterate is the last converged state. */
  fresh?: boolean;
}

export class ArcLength implements NewtonProblem {
  /** Of all its solves. */
  iterations = 0;
  private readonly part: CoupledPart;
  private readonly a: Float64Array;
  private readonly b: Float64Array;
  private readonly jumpsOfA: Float64Array;
  private readonly jumpsOfB: Float64Array;
  private readonly onIteration: () => void;
  private control!: Control;
  private solves = 0;
  private ceiling = Infinity;
  private change = 0;
  private imbalance = 0;
  private imbalanceBefore = 0;
  private endedByNewton = false;

  constructor(part: CoupledPart, onIteration: () => void) {
    this.part = part;
    this.onIteration = onIteration;
    this.a = new Float64Array(part.u.length);
    this.b = new Float64Array(part.u.length);
    this.jumpsOfA = new Float64Array(2 * part.joints.count);
    this.jumpsOfB = new Float64Array(2 * part.joints.count);
  }

  /** Iterates from the part's iterate, and leaves it at the last one. "singular" includes an empty interval. */
  run(control: Control): NewtonStatus {
    const { rule, maxIterations } = (this.control = control);
    this.solves = 0;
    const maxGrowths = rule === "full" ? 3 : maxIterations;
    const { onIteration } = this;
    const { status } = newton(this, { maxIterations, maxGrowths, residualTolerance: TOLERANCE, onIteration });
    this.endedByNewton = status === "converged" && rule === "full";
    return status;
  }

  residual(): number {
    this.imbalanceBefore = this.imbalance;
    return (this.imbalance = this.part.evaluate(this.control.rule));
  }

  settled(): boolean {
    const { jumps, count, law } = this.part.joints;
    for (let point = 0; point < count; point++) {
      const opening = openingOf(jumps[2 * point], jumps[2 * point + 1]);
      if (opening > this.control.bounds[point] + OVERSHOOT * law.finalOpening) return false;
    }
    return this.solves > 0;
  }

  /** [δγ_l, δγ_r], and P·δ(b) at the loading point where that is greatest in size. */
  private interval(): { left: number; right: number; leading: number } {
    const { part, jumpsOfA, jumpsOfB } = this;
    const { bounds } = this.control;
    const { jumps, count } = part.joints;
    const directions = part.factor === 0 ? jumpsOfB : jumps;
    let [left, right, leading] = [-Infinity, this.ceiling - part.factor, 0];
    for (let point = 0, at = 0; point < count; point++, at += 2) {
      const opening = openingOf(directions[at], directions[at + 1]);
      if (opening === 0 || bounds[point] === Infinity) continue;
      const Pn = Math.max(directions[at], 0) / opening;
      const Pt = directions[at + 1] / opening;
      const room = bounds[point] - Pn * (jumps[at] - jumpsOfA[at]) - Pt * (jumps[at + 1] - jumpsOfA[at + 1]);
      const rate = Pn * jumpsOfB[at] + Pt * jumpsOfB[at + 1];
      if (rate > 0) right = Math.min(right, room / rate);
      else if (rate < 0) left = Math.max(left, room / rate);
      if (opening >= part.kappa[point] && Math.abs(rate) > Math.abs(leading)) leading = rate;
    }
    return { left, right, leading };
  }

  /** δγ. The paper always takes the right end, which stalls at a snap-back, where the crack opens as the load falls. */
  private chosenChange(): number {
    const { a, b, part, control } = this;
    const { left, right, leading } = this.interval();
    if (control.rule !== "full") return Math.max(right, (STEEPEST_FALL - 1) * part.factor);
    if (!(left <= right)) return NaN;
    // ‖δU‖ is least at δγ = a·b / b·b.
    const takesLeft = control.fresh && this.solves === 0 ? leading < 0 : inner(a, b) / inner(b, b) < (left + right) / 2;
    const change = takesLeft ? left : right;
    return part.factor + change > 0 ? change : NaN;
  }

  /** The factor that ended a step also starts the next, and one that converges fast ends its own. */
  private keepsFactor(): boolean {
    const { control, imbalance, imbalanceBefore } = this;
    if (this.solves === 0) return Boolean(control.fresh) && this.endedByNewton;
    return imbalance < CHORD.below && (this.solves === 1 || imbalance < CHORD.descent * imbalanceBefore);
  }

  solve(): number {
    const { part, a, b } = this;
    if (!this.keepsFactor()) {
      part.linearise(b);
      part.joints.writeJumps(this.jumpsOfB, b);
    }
    part.correct(a);
    part.joints.writeJumps(this.jumpsOfA, a);
    if (this.solves === 0) this.ceiling = this.control.ceiling(b);
    this.change = this.chosenChange();
    this.solves++;
    this.iterations++;
    for (let i = 0; i < a.length; i++) a[i] = b[i] * this.change - a[i];
    return Math.sqrt(inner(a, a));
  }

  update(): void {
    const { part, a: step, control } = this;
    if (control.rule !== "full" && this.solves > SEARCH.after) return this.searchLine();
    for (let i = 0; i < step.length; i++) part.u[i] += step[i];
    part.factor += this.change;
  }

  /**
   * A grain that has come loose rattles between its contacts, and Newton's method may circle for ever. But the problem is
   * convex, so the step can be cut to where the energy is least. The change of load is taken first, by scaling.
   */
  private searchLine(): void {
    const { part, a: step, control } = this;
    const { u, forces } = part;
    const { load } = part.coupling;
    for (let i = 0; i < u.length; i++) {
      const scaling = (u[i] * this.change) / part.factor;
      u[i] += scaling;
      step[i] -= scaling;
    }
    part.factor += this.change;
    let taken = 0;
    const moveTo = (share: number): void => {
      for (let i = 0; i < u.length; i++) u[i] += (share - taken) * step[i];
      taken = share;
    };
    let [short, long] = [0, 1];
    for (let halvings = 0; halvings <= SEARCH.halvings && short < long; halvings++) {
      moveTo(halvings === 0 ? 1 : (short + long) / 2);
      part.evaluate(control.rule);
      if (inner(forces, step) <= part.factor * inner(load, step)) short = taken;
      else long = taken;
    }
    // From the far side, the next tangent holds the contact that has stopped the step.
    moveTo(long);
  }
}
