// Lower bounds on the least eigenvalue λ(Θ) of Σ Θ_q A_q relative to an inner product, at a cost free of their size.
import { inner } from "../linalg/dense.ts";
import { indexOfGreatest } from "./greedy.ts";
import { BoxProgram, type Constraint, type Interval } from "./linear-program.ts";
import type { Steps } from "./steps.ts";

/** `row` holds the weights Θ at a point, and `least` is at most λ there. */
export interface Anchor extends Constraint {
  /** The Rayleigh quotient of each A_q, for one vector that comes near to that eigenvalue. */
  quotients: Float64Array;
}

/** How many anchors constrain each program. */
const NEAREST = 8;

/** λ(Θ̄) min Θ_q/Θ̄_q (Abdulle and Bai 2012, Eq. 3.36). It holds if no A_q is negative, and all Θ̄_q are positive. */
export function minThetaBound({ row, least }: Constraint, theta: Float64Array): number {
  let ratio = Infinity;
  for (let q = 0; q < row.length; q++) ratio = Math.min(ratio, theta[q] / row[q]);
  return ratio > 0 ? least * ratio : 0;
}

/** The bounds of the successive constraint method (Huynh, Rozza, Sen and Patera 2007). */
export class ConstraintBounds {
  readonly anchors: Anchor[] = [];
  private readonly reaches: Float64Array;
  private readonly program: BoxProgram;
  private readonly nearest: Anchor[] = [];
  private readonly distances = new Float64Array(NEAREST + 1);

  /** `box` holds all Rayleigh quotients of each A_q. */
  constructor(box: readonly Interval[]) {
    this.reaches = Float64Array.from(box, ({ least, greatest }) => greatest - least);
    this.program = new BoxProgram(box, NEAREST);
  }

  /** The search ends once the bound is `enough`. */
  lower(theta: Float64Array, enough = Infinity): number {
    const { nearest, distances, reaches } = this;
    let count = 0;
    for (const anchor of this.anchors) {
      const { row } = anchor;
      let distance = 0;
      for (let q = 0; q < theta.length; q++) distance += reaches[q] * Math.abs(theta[q] - row[q]);
      let place = count;
      for (; place > 0 && distances[place - 1] > distance; place--) {
        distances[place] = distances[place - 1];
        nearest[place] = nearest[place - 1];
      }
      distances[place] = distance;
      nearest[place] = anchor;
      count = Math.min(count + 1, NEAREST);
    }
    nearest.length = count;
    return this.program.minimum(theta, nearest, enough);
  }

  upper(theta: Float64Array): number {
    let least = Infinity;
    for (const { quotients } of this.anchors) least = Math.min(least, inner(theta, quotients));
    return least;
  }
}

/** Makes the training point with the widest relative gap an anchor, until all are within `gap`. Reports the widest. */
export function* successiveConstraints(
  box: readonly Interval[],
  training: readonly Float64Array[],
  anchorAt: (theta: Float64Array) => Anchor,
  { gap, most }: { gap: number; most: number },
): Steps<number, ConstraintBounds> {
  const bounds = new ConstraintBounds(box);
  const gaps = new Float64Array(training.length).fill(Infinity);
  for (let worst = 0; gaps[worst] > gap && bounds.anchors.length < most; worst = indexOfGreatest(gaps)) {
    yield gaps[worst];
    bounds.anchors.push(anchorAt(training[worst]));
    gaps[worst] = 0;
    training.forEach((theta, point) => {
      if (gaps[point] <= gap) return;
      const upper = bounds.upper(theta);
      gaps[point] = upper > 0 ? 1 - bounds.lower(theta) / upper : 0;
    });
  }
  return bounds;
}
