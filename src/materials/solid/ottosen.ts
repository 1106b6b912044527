// The Ottosen surface, as Rezakhani, Zhou and Cusatis (2017, Eqs. 26 to 30) use it to bound the elastic range.
import { clamp } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { cross, dot } from "../../geometry/space-vectors.ts";

/** Positive stresses. */
export interface Strengths {
  tension: number;
  compression: number;
  /** In equibiaxial compression; 1.1 times the uniaxial one if left out. */
  biaxial?: number;
}

export interface OttosenSurface {
  c1: number;
  c2: number;
  c3: number;
  K: number;
}

export const BIAXIAL_RATIO = 1.1;

/** ξ, ρ r(θ) and ρ², which c1, c2 and c3 multiply, for a stress in Voigt order. */
function termsOf(K: number, stress: ArrayLike<number>): number[] {
  const mean = (stress[0] + stress[1] + stress[2]) / 3;
  const xx = stress[0] - mean;
  const yy = stress[1] - mean;
  const zz = stress[2] - mean;
  const yz = stress[3];
  const xz = stress[4];
  const xy = stress[5];
  const J2 = (xx * xx + yy * yy + zz * zz) / 2 + yz * yz + xz * xz + xy * xy;
  const J3 = xx * yy * zz + 2 * yz * xz * xy - xx * yz * yz - yy * xz * xz - zz * xy * xy;
  const cos3Theta = clamp((1.5 * Math.sqrt(3) * J3) / (J2 * Math.sqrt(J2)) || 0, -1, 1);
  return [Math.sqrt(3) * mean, Math.sqrt(2 * J2) * Math.cos(Math.acos(K * cos3Theta) / 3), 2 * J2];
}

/** f of Eq. 26: −1 without stress, and 0 on the surface. */
export function ottosen({ c1, c2, c3, K }: OttosenSurface, stress: ArrayLike<number>): number {
  const terms = termsOf(K, stress);
  return c1 * terms[0] + c2 * terms[1] + c3 * terms[2] - 1;
}

/** The least multiple of a stress that reaches the surface; infinite if none does. */
export function reachOf({ c1, c2, c3, K }: OttosenSurface, stress: ArrayLike<number>): number {
  const [xi, rhoR, rho2] = termsOf(K, stress);
  const linear = c1 * xi + c2 * rhoR;
  const inverse = (linear + Math.sqrt(linear ** 2 + 4 * c3 * rho2)) / 2;
  return inverse > 0 ? 1 / inverse : Infinity;
}

/** The surface through the three strengths. It is convex if c3 ≥ 0. */
export function fitOttosen({ tension, compression, biaxial = BIAXIAL_RATIO * compression }: Strengths): OttosenSurface {
  const K = 1 - 6.8 * (tension / compression - 0.07) ** 2;
  if (!(K >= 0)) {
    const limits = `${brief(tension)} MPa in tension and ${brief(compression)} MPa in compression`;
    const reason = `No Ottosen surface passes through elastic limits of ${limits}: their ratio must be below 0.45.`;
    throw new InputError(`${reason} Lower the facets' tensile strength, or raise their other strengths.`, {
      path: ["facet"],
    });
  }
  const a = termsOf(K, [tension, 0, 0, 0, 0, 0]);
  const b = termsOf(K, [-compression, 0, 0, 0, 0, 0]);
  const c = termsOf(K, [-biaxial, -biaxial, 0, 0, 0, 0]);
  const cofactors = [cross(b, c), cross(c, a), cross(a, b)];
  const [c1, c2, c3] = [0, 1, 2].map(
    (term) => (cofactors[0][term] + cofactors[1][term] + cofactors[2][term]) / dot(a, cofactors[0]),
  );
  return { c1, c2, c3, K };
}
