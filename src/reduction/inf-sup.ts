// The inf-sup constant β(Θ) of a symmetric indefinite Σ Θ_q A_q, and lower bounds on it by successive constraints in the
// natural norm (Huynh, Knezevic, Chen, Hesthaven and Patera 2010).
import { type Arena, withArena } from "../kernels/heap.ts";
import { inner } from "../linalg/dense.ts";
import { type Anchor, type ConstraintBounds, successiveConstraints } from "./coercivity.ts";
import type { InnerProduct } from "./galerkin-basis.ts";
import { leastMode } from "./least-mode.ts";
import type { Operator } from "./orthonormal-set.ts";
import { finish, type Steps } from "./steps.ts";

type Mapping = (vector: Float64Array) => Float64Array;

export interface IndefiniteFamily {
  termCount: number;
  product: InnerProduct;
  /** Has a part along every mode. */
  start: Float64Array;
  /** Takes out, in place and orthogonally, the modes that all A_q annul, such as a constant pressure. */
  project(vector: Float64Array): void;
  operatorAt(theta: Float64Array): Operator;
  inverseAt(arena: Arena, theta: Float64Array): Mapping;
}

const LANCZOS_STEPS = { constant: 20, constraint: 16 };
const CONSTRAINTS = { gap: 0.5, most: 16 };
const MOST_ANCHORS = 16;
/** A point whose bound is under this share of an anchor's constant is left to another anchor. */
const POSITIVE_ENOUGH = 0.15;

function imageOf(apply: Operator, vector: Float64Array): Float64Array {
  const image = new Float64Array(vector.length);
  apply(image, vector);
  return image;
}

/** The least Ritz pair of an operator that is symmetric in the product, and how far its value may lie above the true one. */
function leastPair(family: IndefiniteFamily, operator: Mapping, steps: number): { mode: Float64Array; least: number } {
  const { product } = family;
  const projected: Mapping = (vector) => {
    const copy = vector.slice();
    family.project(copy);
    return copy;
  };
  const start = projected(family.start);
  const weighted = imageOf(product.apply, start);
  // Rounding brings the annulled modes back, so they are given an eigenvalue that is not the least.
  const typical = inner(operator(start), weighted) / inner(start, weighted);
  const apply: Mapping = (vector) => {
    const kept = projected(vector);
    return projected(operator(kept)).map((entry, at) => entry + typical * (vector[at] - kept[at]));
  };
  const mode = projected(leastMode(apply, product.apply, start, steps));
  const image = apply(mode);
  const value = inner(image, imageOf(product.apply, mode));
  const residual = image.map((entry, at) => entry - value * mode[at]);
  return { mode, least: value - Math.sqrt(inner(residual, imageOf(product.apply, residual))) };
}

function constantOf(family: IndefiniteFamily, inverse: Mapping): number {
  const once: Mapping = (vector) => inverse(imageOf(family.product.apply, vector));
  const { least } = leastPair(family, (vector) => once(once(vector)).map((entry) => -entry), LANCZOS_STEPS.constant);
  return 1 / Math.sqrt(-least);
}

/** The least |λ| of A v = λ X v, from below. */
export function infSupConstant(family: IndefiniteFamily, theta: Float64Array): number {
  return withArena((arena) => constantOf(family, family.inverseAt(arena, theta)));
}

/** Bounds on b(Θ) = min wᵀA(Θ) v / ‖w‖² with X w = A(Θ̄) v, for the anchor Θ̄ whose inverse this is. */
function constraintsAbout(family: IndefiniteFamily, inverse: Mapping, points: Float64Array[]): ConstraintBounds {
  const { product, termCount } = family;
  const trialOf: Mapping = (w) => inverse(imageOf(product.apply, w));
  const minimise = (theta: Float64Array): ReturnType<typeof leastPair> => {
    const operator = family.operatorAt(theta);
    const symmetricPart: Mapping = (w) => {
      const [first, second] = [imageOf(operator, trialOf(w)), inverse(imageOf(operator, w))];
      product.represent(first);
      return first.map((entry, at) => (entry + second[at]) / 2);
    };
    return leastPair(family, symmetricPart, LANCZOS_STEPS.constraint);
  };
  const unit = (q: number, sign: number): Float64Array => new Float64Array(termCount).fill(sign, q, q + 1);
  const terms = Array.from({ length: termCount }, (_, q) => family.operatorAt(unit(q, 1)));
  const box = terms.map((_, q) => ({ least: minimise(unit(q, 1)).least, greatest: -minimise(unit(q, -1)).least }));
  const anchorAt = (row: Float64Array): Anchor => {
    const { mode, least } = minimise(row);
    const trial = trialOf(mode);
    return { row, least, quotients: Float64Array.from(terms, (apply) => inner(mode, imageOf(apply, trial))) };
  };
  return finish(successiveConstraints(box, points, anchorAt, CONSTRAINTS));
}

export interface InfSupBound {
  anchors: number;
  /** β(Θ) ≥ β(Θ̄) b(Θ) for the best anchor. It may be 0 far from the training points. */
  lower(theta: Float64Array): number;
}

/** Opens anchors until each training point has a bound. Reports the share of those that have. */
export function* infSupBound(family: IndefiniteFamily, training: readonly Float64Array[]): Steps<number, InfSupBound> {
  const anchors: { constant: number; bounds: ConstraintBounds }[] = [];
  for (let open = [...training]; open.length > 0 && anchors.length < MOST_ANCHORS;) {
    yield 1 - open.length / training.length;
    const anchor = withArena((arena) => {
      const inverse = family.inverseAt(arena, open[0]);
      return { constant: constantOf(family, inverse), bounds: constraintsAbout(family, inverse, open) };
    });
    anchors.push(anchor);
    open = open.slice(1).filter((theta) => anchor.bounds.lower(theta) < POSITIVE_ENOUGH);
  }
  return {
    anchors: anchors.length,
    lower: (theta) => Math.max(0, ...anchors.map(({ constant, bounds }) => constant * bounds.lower(theta))),
  };
}
