// A part whose load factor is an unknown, so that a load curve that turns back can be followed. It is the arc-length
// method of Riks with a secant predictor, measured at the breaking points alone: the rest of the part unloads.
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import type { Response } from "../../micro/solid/model.ts";
import type { Body, Equilibrium, Loads } from "./load-path.ts";
import { type Part, PartBody } from "./part.ts";

/** A crack that cannot be steered through so many attempts at one step is left to a rising load. */
const STEERED_ATTEMPTS = 2;
/** A load that rises again does so from the pace it had, but no less than the slowest, and this much faster each step. */
const [SLOWEST, RECOVERY] = [0.01, 1.5];

/** The unknowns are those of the part, and last the share s of the final load. */
export class CrackControl implements Body {
  readonly unknowns: number;
  readonly corners = [0];
  private readonly inner: PartBody;
  /** At s = 1. */
  private readonly final: Loads;
  /** The part's own, with the reactions. */
  private readonly forces: Float64Array;
  /** ∂(load − forces)/∂s with the free nodes held, and then ∂u/∂s. */
  private readonly perShare: Float64Array;
  private readonly farthest: number;
  private share = 0;
  private attempts = 0;
  /** At the last commit: the time, s and its rate. */
  private last = { time: 0, share: 0, rate: 1 };
  private normal: Float64Array | undefined;

  /** A step that raises s by more than `farthest`, or takes it below zero, fails. */
  constructor(arena: Arena, part: Part, farthest: number) {
    const { size } = part.space;
    this.unknowns = size + 1;
    this.farthest = farthest;
    this.inner = new PartBody(arena, part, false);
    this.final = this.inner.loadsAt(1);
    this.forces = new Float64Array(size);
    this.perShare = new Float64Array(size);
  }

  /** In the next step no correction changes `normal` · strain, by point and row. Without one, s rises with the time. */
  steer(normal: Float64Array | undefined): void {
    this.normal = normal;
  }

  /** The supports move with s, so only s itself can be fixed. */
  loadsAt(time: number): Loads {
    const { unknowns, last } = this;
    if (++this.attempts > STEERED_ATTEMPTS) this.normal = undefined;
    const { normal } = this;
    const rate = normal ? last.rate : Math.min(1, RECOVERY * Math.max(Math.abs(last.rate), SLOWEST));
    const expected = last.share + rate * (time - last.time);
    const fixed = new Uint8Array(unknowns);
    const prescribed = new Float64Array(unknowns);
    fixed[unknowns - 1] = Number(!normal || expected >= 1);
    prescribed[unknowns - 1] = expected > 1 - 1e-9 ? 1 : expected;
    return { fixed, prescribed, load: new Float64Array(unknowns) };
  }

  strainsOf(u: Float64Array): Float64Array {
    this.share = u.at(-1)!;
    return this.inner.strainsOf(u.subarray(0, -1));
  }

  assemble(response: Response, unbalanced: Float64Array): number {
    const { forces, perShare, share } = this;
    const { fixed, prescribed, load } = this.final;
    const scale = this.inner.assemble(response, forces);
    this.inner.multiply(perShare, prescribed);
    for (let i = 0; i < forces.length; i++) {
      unbalanced[i] = fixed[i] ? 0 : forces[i] - share * load[i];
      perShare[i] = fixed[i] ? 0 : load[i] - perShare[i];
    }
    return scale;
  }

  /** For an `x` that is zero but for s. */
  multiply(out: Float64Array, x: Float64Array): void {
    this.perShare.forEach((rate, i) => (out[i] = -rate * x.at(-1)!));
  }

  solve(residual: Float64Array, held: Uint8Array, gap: Float64Array): boolean {
    const { normal } = this;
    const { fixed, prescribed } = this.final;
    const change = residual.subarray(0, -1);
    let rise = gap.at(-1)!;
    const moved = prescribed.map((value) => rise * value);
    if (!this.inner.solve(change, fixed, moved)) return false;
    if (normal && !held.at(-1)) {
      const tangent = this.perShare.slice();
      if (!this.inner.solveAgain(tangent, fixed, prescribed)) return false;
      rise = -inner(normal, this.inner.strainsOf(change)) / inner(normal, this.inner.strainsOf(tangent));
      for (let i = 0; i < change.length; i++) change[i] += rise * tangent[i];
    }
    residual[change.length] = rise;
    return this.share + rise > 0 && this.share + rise <= this.last.share + this.farthest;
  }

  reach({ time }: Equilibrium): void {
    const { share, last } = this;
    this.attempts = 0;
    this.last = { time, share, rate: (share - last.share) / (time - last.time) };
  }

  /** The state last reached, as one of the part. */
  expand(state: Equilibrium): Equilibrium {
    const { share, forces } = this;
    const load = this.final.load.map((value) => share * value);
    return { ...state, place: share, u: state.u.subarray(0, -1), forces, load };
  }
}
