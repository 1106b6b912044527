// The strut of the confinement-shear lattice (Cusatis 2011), in its effective stress and strain. N, mm, MPa and s.

export interface StrutMaterial {
  /** Shear over normal stiffness. */
  alpha: number;
  /** The aggregate's modulus. */
  Ea: number;
  sigmaT: number;
  sigmaS: number;
  sigmaC: number;
  /** The slope of the hyperbola's asymptote. */
  mu: number;
  /** The shape of the cap. */
  beta: number;
  Gt: number;
  Gs: number;
  /** The hardening modulus K_c over the mortar's modulus. */
  hardening: number;
  /** The opening rate at which the strength begins to rise, in mm/s. */
  c0: number;
  c1: number;
}

export interface Strut {
  length: number;
  /** E0 */
  modulus: number;
  /** The boundary's initial slope K(ω) in pure tension, shear and compression. */
  slopes: { tension: number; shear: number; compression: number };
}

/** Aggregate and mortar in series (Eq. 2). `mortarShare` is l_c / l. */
export function seriesModulus(mortarShare: number, aggregate: number, mortar: number): number {
  return 1 / ((1 - mortarShare) / aggregate + mortarShare / mortar);
}

/** l_t and l_s: a longer strut stores more energy at its peak than its crack can absorb. */
export function characteristicLengths(modulus: number, material: StrutMaterial): { tension: number; shear: number } {
  const { alpha, sigmaT, sigmaS, Gt, Gs } = material;
  return { tension: (2 * modulus * Gt) / sigmaT ** 2, shear: (2 * alpha * modulus * Gs) / sigmaS ** 2 };
}

/** A strut whose softening is scaled so that it absorbs G_t and G_s. It must be shorter than l_t and l_s. */
export function strutOf(length: number, modulus: number, Kc: number, material: StrutMaterial): Strut {
  const { tension, shear } = characteristicLengths(modulus, material);
  const slope = (characteristic: number): number => (-2 * modulus) / (characteristic / length - 1);
  return { length, modulus, slopes: { tension: slope(tension), shear: slope(shear), compression: Kc } };
}

/** 1/σ0 = max(tilt s + √(normal s² + shear c²), √(capNormal s² + capShear c²)), with s = sin ω and c = cos ω. */
export interface Domain {
  tilt: number;
  normal: number;
  shear: number;
  capNormal: number;
  capShear: number;
}

/** Eqs. 5 and 6, rearranged so that no direction is singular. */
export function domainOf({ alpha, sigmaT, sigmaS, sigmaC, mu, beta }: StrutMaterial): Domain {
  const P = (sigmaS / mu) ** 2;
  const sigmaA = (P / sigmaT - sigmaT) / 2;
  return {
    tilt: (sigmaT + sigmaA) / P,
    normal: (sigmaA / P) ** 2,
    shear: alpha / sigmaS ** 2,
    capNormal: 1 / sigmaC ** 2,
    capShear: alpha / (beta * sigmaC ** 2),
  };
}

/** σ0(ω). Pure tension is ω = π/2, pure shear 0 and pure compression −π/2. */
export function strength(sinOmega: number, { tilt, normal, shear, capNormal, capShear }: Domain): number {
  const sin2 = sinOmega * sinOmega;
  const hyperbola = tilt * sinOmega + Math.sqrt(normal * sin2 + shear * (1 - sin2));
  return 1 / Math.max(hyperbola, Math.sqrt(capNormal * sin2 + capShear * (1 - sin2)));
}

/** A stress that is inside the domain in every direction. */
export function safeStress({ tilt, normal, shear, capNormal, capShear }: Domain): number {
  return 1 / Math.max(tilt + Math.sqrt(Math.max(normal, shear)), Math.sqrt(Math.max(capNormal, capShear)));
}

/** K(ω), piecewise linear in ω. */
export function boundarySlope(omega: number, { slopes }: Strut): number {
  const share = Math.abs(omega) / (Math.PI / 2);
  return slopes.shear + share * ((omega > 0 ? slopes.tension : slopes.compression) - slopes.shear);
}

/** F of Eqs. 7 and 10, for an opening rate in mm/s. */
export function rateFactor(openingRate: number, { c0, c1 }: Pick<StrutMaterial, "c0" | "c1">): number {
  return 1 + c1 * Math.asinh(Math.max(openingRate, 0) / c0);
}

/** What a strut remembers, in effective measures. */
export interface StrutState {
  strain: number;
  stress: number;
  maxStrain: number;
}

export const VIRGIN: StrutState = { strain: 0, stress: 0, maxStrain: 0 };

/** σ_b of Eq. 9, which is Eq. 4 for F = 1. Softening follows the greatest strain so far, or cracks would heal. */
export function boundary(
  strut: Strut,
  domain: Domain,
  omega: number,
  { strain, maxStrain }: Omit<StrutState, "stress">,
  F = 1,
): number {
  const sigma0 = strength(Math.sin(omega), domain);
  const slope = boundarySlope(omega, strut);
  const beyond = Math.max(0, (slope < 0 ? maxStrain : strain) - (F * sigma0) / strut.modulus);
  return F * sigma0 * Math.exp((slope * beyond) / sigma0);
}

/** σ̇ + σ/τ = E ε̇ (Eq. 21) over one step of constant rate is σ ← decay σ + gain E Δε. */
export function maxwellStep(stepOverTau: number): { decay: number; gain: number } {
  return { decay: Math.exp(-stepOverTau), gain: stepOverTau > 0 ? -Math.expm1(-stepOverTau) / stepOverTau : 1 };
}

export interface StrutStep {
  omega: number;
  strain: number;
  /** F, for the rate that is prescribed. */
  rateFactor: number;
  /** Δt/τ of a Maxwell strut. */
  stepOverTau?: number;
}

/** Eqs. 3, 9 and 21. In a specimen the rate is not prescribed, and `kernels/assembly/struts.ts` solves for it. */
export function advanceStrut(strut: Strut, domain: Domain, before: StrutState, step: StrutStep): StrutState {
  const { omega, strain } = step;
  const { decay, gain } = maxwellStep(step.stepOverTau ?? 0);
  const trial = decay * before.stress + gain * strut.modulus * (strain - before.strain);
  const maxStrain = Math.max(before.maxStrain, strain);
  const limit = boundary(strut, domain, omega, { strain, maxStrain }, step.rateFactor);
  return { strain, maxStrain, stress: Math.max(0, Math.min(trial, limit)) };
}
