// Finds the next equilibrium of a coupled part, by ever slower and surer means.
import { extent } from "../../base/arrays.ts";
import type { NewtonStatus } from "../../linalg/newton.ts";
import { openingOf } from "../../materials/cohesive.ts";
import { ArcLength, type Control } from "./arc-length.ts";
import type { CoupledPart, Exertion } from "./coupled-part.ts";

const ITERATIONS = { newton: 15, held: 100 };
/**
 * The share of Δl by which an opening in a cell may grow. The first step is short, so that the mesh is refined while
 * little energy is stored, and so are those under load control, so that the first zoom-in does not come late.
 */
const IN_CELLS = { first: 0.05, unresolved: 0.2 };
/** A crack has two ways to give, by opening and by tilting. With more, several are opening where only one would. */
const UNSTABLE_MODES = 2;
/** Past this share of κ_f the law may fall so steeply that a point is such a mode by itself. */
const STEEP = 0.9;

export class Stepper {
  readonly part: CoupledPart;
  readonly arcLength: ArcLength;

  private readonly limit: number;
  private committed: { u: Float64Array; factor: number; kappa: Float64Array };

  /** `limit` is the greatest load factor. `onIteration` may throw to cancel. */
  constructor(part: CoupledPart, limit: number, onIteration: () => void) {
    this.part = part;
    this.limit = limit;
    this.arcLength = new ArcLength(part, onIteration);
    this.committed = this.snapshot();
  }

  private snapshot(): Stepper["committed"] {
    const { u, factor, kappa } = this.part;
    return { u: u.slice(), factor, kappa: kappa.slice() };
  }

  private restore({ u, factor, kappa }: Stepper["committed"]): void {
    this.part.u.set(u);
    this.part.kappa.set(kappa);
    this.part.factor = factor;
    this.part.cells.rollBack();
  }

  commit(): void {
    this.part.commit();
    this.committed = this.snapshot();
  }

  rollBack(): void {
    this.restore(this.committed);
  }

  private boundsOf(boundOf: (kappa: number) => number): Float64Array {
    const { finalOpening } = this.part.joints.law;
    return this.part.kappa.map((kappa) => (kappa < finalOpening ? boundOf(kappa) : Infinity));
  }

  /** Measuring from κ makes every step do new damage, and skips elastic reloading. */
  private controlOf(length: number): Pick<Control, "bounds" | "ceiling"> {
    const { part, limit } = this;
    const { u, factor } = this.committed;
    const inCells = length * (factor === 0 ? IN_CELLS.first : part.joints.count === 0 ? IN_CELLS.unresolved : 1);
    let ceiling: number | undefined;
    const perFactor = (rate: Float64Array): number =>
      factor > 0 ? part.cellOpening(u) / factor : part.cellOpening(rate);
    return {
      bounds: this.boundsOf((kappa) => kappa + length),
      ceiling: (rate) => (ceiling ??= Math.min(limit, factor + inCells / perFactor(rate))),
    };
  }

  /**
   * Newton's method also finds branches that no part follows, such as all the boundaries of a bar breaking at once. They are
   * refused until a point has broken. After that the crack has its place, and loose grains add modes of their own.
   */
  private onStableBranch(control: Control): NewtonStatus {
    const { system, joints, kappa } = this.part;
    const status = this.arcLength.run(control);
    if (status !== "converged" || joints.count === 0) return status;
    const { finalOpening } = joints.law;
    if (kappa.some((own) => own >= finalOpening)) return status;
    let allowed = UNSTABLE_MODES;
    for (let point = 0; point < joints.count; point++) {
      if (kappa[point] > STEEP * finalOpening && joints.kappa[point] > kappa[point]) allowed++;
    }
    return system.negativeCount() > allowed ? "stalled" : status;
  }

  /** A step of Δl = `length` by Newton's method. */
  byNewton(length: number): NewtonStatus {
    return this.onStableBranch({
      ...this.controlOf(length),
      rule: "full",
      fresh: true,
      maxIterations: ITERATIONS.newton,
    });
  }

  /**
   * The same step where the path has a corner or forks. With the cracks' damage held, the problem is convex and the load
   * rises until a point reaches its bound; Newton's method starts again from there. If that fails too and the step is to
   * be `forced`, the damage of those openings is taken as it is, and the load is lowered to one that it bears.
   */
  bySecants(length: number, forced: boolean): NewtonStatus {
    const { part, arcLength } = this;
    const control = this.controlOf(length);
    const held = arcLength.run({ ...control, rule: "held", maxIterations: ITERATIONS.held });
    if (held !== "converged") return held;
    const { jumps } = part.joints;
    const opened = this.snapshot();
    opened.kappa = opened.kappa.map((kappa, point) =>
      Math.max(kappa, openingOf(jumps[2 * point], jumps[2 * point + 1])),
    );
    const status = this.onStableBranch({ ...control, rule: "full", maxIterations: ITERATIONS.newton });
    if (status === "converged" || !forced) return status;
    this.restore(opened);
    return this.relax();
  }

  /**
   * About the most that the part will bear once the cracks that it has are broken through: the load at which a new one
   * starts, or a displacement reaches `farthest`. Nothing if it will then be loose. The part is left as it was.
   */
  reserve(farthest: number): Exertion | undefined {
    const { part } = this;
    const { law, jumps } = part.joints;
    const { factor } = part;
    part.kappa.forEach((kappa, point) => kappa > law.peakOpening && (part.kappa[point] = law.finalOpening));
    const bounds = this.boundsOf(() => Infinity);
    const status = this.arcLength.run({
      rule: "frozen",
      bounds,
      ceiling: () => factor,
      maxIterations: ITERATIONS.newton,
    });
    let opening = part.cellOpening(part.u);
    part.kappa.forEach((kappa, point) => {
      if (kappa < law.finalOpening) opening = Math.max(opening, openingOf(jumps[2 * point], jumps[2 * point + 1]));
    });
    const atStrength = law.peakOpening * (1 - law.crackDamage);
    const scale = Math.min(atStrength / opening, farthest / Math.max(...extent(part.u).map(Math.abs)));
    const { travel, reaction } = part.exertion();
    this.rollBack();
    if (status !== "converged") return undefined;
    return { factor: scale * factor, travel: scale * travel, reaction: scale * reaction };
  }

  /** Restores equilibrium at the same load, or at the greatest one below it at which no crack grows. */
  relax(): NewtonStatus {
    const { factor, joints } = this.part;
    const bounds = this.boundsOf((kappa) => Math.max(kappa, joints.law.peakOpening));
    return this.arcLength.run({ rule: "held", bounds, ceiling: () => factor, maxIterations: ITERATIONS.held });
  }
}
