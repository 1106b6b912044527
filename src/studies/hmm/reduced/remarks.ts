// What is said about a basis: how it was made, what its bound leaves out, and reasons to doubt it.
import { brief, counted, grouped } from "../../../base/text.ts";
import type { HmmCase } from "../schema.ts";
import { REDUCED_DEFAULTS } from "./defaults.ts";
import type { BasisValues } from "./values.ts";

/** Away from the training points the bound may pass the tolerance by this factor without a remark. */
const LEEWAY = 100;
/** Relative errors from which a warning is due, and from which the run has not converged. */
const SEVERE = { warned: 1e-3, failed: 1e-2 };
/** The full solves of the checks are accurate to this. */
const CHECKED_TO = 1e-9;

const percent = (share: number): string => `${brief(100 * share)} %`;

/** The regions that a material fills. */
export function materialName({ materials }: HmmCase, material: number): string {
  return material === 0 ? "the main material" : [materials?.[material - 1]?.in].flat().join(", ");
}

export function formSentence({ terms, interpolation }: BasisValues): string {
  return interpolation
    ? `No affine form was found, so the material is interpolated (EIM) by ${counted(terms, "term")}. ` +
        "The bound covers the basis, but not that interpolation, the two meshes or the modelling error."
    : `The material is affine: exactly ${counted(terms, "term")} Θ(x) a(y). ` +
        "The bound covers the basis, but not the two meshes or the modelling error.";
}

export function noteOn({ size, points }: BasisValues): string {
  const online = `${counted(points.all - points.inFull, "window")} came from a basis of ${counted(size, "function")}.`;
  if (points.inFull === 0) return online;
  return `${online} At ${grouped(points.inFull)} more the basis has no bound, so they were solved in full.`;
}

export interface Doubt {
  warning: string;
  converged: boolean;
}

function aboutSize({ sampling, tolerance: needed }: HmmCase, { size, picks, stop, bound }: BasisValues): Doubt[] {
  const { tolerance = REDUCED_DEFAULTS.tolerance, absolute } = sampling.reducedBasis ?? {};
  const reached = absolute ? bound.absolute : bound.relative;
  if (size < picks.length || reached <= (stop === "tolerance" ? LEEWAY : 1) * tolerance) {
    const warning = `With ${counted(size, "function")}, the bound lets a tensor be too stiff by ${percent(bound.relative)}.`;
    return bound.relative > SEVERE.failed ? [{ warning, converged: true }] : [];
  }
  const cause = {
    tolerance: "The training points miss some of the structure's cells. Take more of them, or a wider domain.",
    size: `The basis is at its limit of ${counted(size, "function")}. Raise the tolerance, or solve each window.`,
    rounding: "Rounding keeps the basis from growing. Raise the tolerance.",
  }[stop];
  const warning = `The error bound reaches ${brief(reached)}, above the tolerance of ${brief(tolerance)}. ${cause}`;
  return [{ warning, converged: bound.relative <= needed }];
}

function aboutForm({ interpolation, check }: BasisValues): Doubt[] {
  if (interpolation) {
    const { error } = interpolation;
    const warning =
      `At unseen points the interpolation misses the material by up to ${percent(error)}, which the bound does not cover. ` +
      "Lower its tolerance, take more training points, or compare with plain FE-HMM.";
    return error > SEVERE.warned ? [{ warning, converged: error <= SEVERE.failed }] : [];
  }
  const warning = `A full solve differs by ${brief(check.error)}, more than the bound of ${brief(check.bound)}. Rounding spoils one of them.`;
  return check.error > check.bound + CHECKED_TO ? [{ warning, converged: check.error <= SEVERE.warned }] : [];
}

export function doubtsAbout(document: HmmCase, basis: BasisValues): Doubt[] {
  return [...aboutSize(document, basis), ...aboutForm(basis)];
}
