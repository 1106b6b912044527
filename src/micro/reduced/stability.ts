// The lower bound λ_LB(Θ) on the coercivity of the cell problem, which turns a residual into an error bound.
import { InputError } from "../../base/errors.ts";
import { type ConstraintBounds, minThetaBound, successiveConstraints } from "../../reduction/coercivity.ts";
import type { Constraint } from "../../reduction/linear-program.ts";
import type { Steps } from "../../reduction/steps.ts";
import type { PointwiseSpectrum } from "./pointwise-spectrum.ts";
import type { Truth } from "./truth.ts";

export type CoercivityMethod = "min-theta" | "scm";

const SCM = { gap: 0.5, most: 40 };
/** A bound below this share of the upper one is too poor to use, and one above that is not worth improving. */
const POOR = { "min-theta": 0.01, scm: 0.05 };
const ENOUGH = 0.7;

/** The counterpart of min-Θ. Where one weight nearly vanishes the two are far apart, though the material may be sound. */
function maxTheta({ row, least }: Constraint, theta: Float64Array): number {
  let ratio = 0;
  for (let q = 0; q < row.length; q++) ratio = Math.max(ratio, theta[q] / row[q]);
  return least * ratio;
}

export class Stability {
  readonly method: CoercivityMethod;
  /** Whether the last bound had to be taken from the sites of the cell, at a cost that depends on them. */
  fromSites = false;
  readonly spectrum: PointwiseSpectrum;
  private readonly source: ConstraintBounds | Constraint;

  constructor(spectrum: PointwiseSpectrum, source: Stability["source"]) {
    this.method = "row" in source ? "min-theta" : "scm";
    this.spectrum = spectrum;
    this.source = source;
  }

  get anchors(): number {
    return "row" in this.source ? 1 : this.source.anchors.length;
  }

  /** Not positive if the material is not. */
  lower(theta: Float64Array): number {
    const { source } = this;
    const upper = "row" in source ? maxTheta(source, theta) : source.upper(theta);
    const bound = "row" in source ? minThetaBound(source, theta) : source.lower(theta, ENOUGH * upper);
    this.fromSites = !(bound > Math.max(0, POOR[this.method] * upper));
    return this.fromSites ? Math.max(bound, this.spectrum.least(theta)) : bound;
  }
}

/** By min-Θ where that is valid, unless the other is asked for. Reports the relative gap of the constraint method. */
export function* stabilityOf(
  truth: Truth,
  spectrum: PointwiseSpectrum,
  thetas: readonly Float64Array[],
  asked: CoercivityMethod | undefined,
): Steps<number, Stability> {
  const signed = spectrum.ranges.some(({ least, greatest }) => least < -1e-14 * greatest);
  const valid = !signed && thetas.every((theta) => theta.every((weight) => weight > 0));
  if (valid && asked !== "scm") return new Stability(spectrum, { row: thetas[0], least: spectrum.least(thetas[0]) });
  if (asked === "min-theta") {
    const cause = signed
      ? "a term is negative somewhere in the cell"
      : "a weight is zero or negative somewhere in the part";
    throw new InputError(
      `The min-Θ bound needs a sum of positive terms, but ${cause}. Choose successive constraints.`,
      {
        path: ["sampling", "reducedBasis", "coercivity"],
      },
    );
  }
  const anchorAt = (theta: Float64Array): ReturnType<Truth["anchorAt"]> => truth.anchorAt(theta, spectrum.least(theta));
  return new Stability(spectrum, yield* successiveConstraints(spectrum.ranges, thetas, anchorAt, SCM));
}
