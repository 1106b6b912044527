// The cohesive law of a grain boundary (Akbari Rahimabadi, Kerfriden and Bordas, eqs. 12-20), with κ_ini = 0.

/** A closed interface is this many times as stiff as a new one. */
export const CONTACT = 100;
/** The share of its stiffness that a broken interface keeps, so that a loose grain leaves the matrix regular. */
const REMNANT = 1e-9;

export interface CohesiveConstants {
  /** σ_max */
  strength: number;
  /** G_c */
  energy: number;
  /** n */
  exponent: number;
}

/**
 * - `full`: the law and its consistent tangent.
 * - `held`: no damage grows past that of the peak, which makes a convex problem.
 * - `frozen`: no damage grows.
 */
export type DamageRule = "full" | "held" | "frozen";

/** What `respond` writes, in the axes (normal, tangent). */
export class CohesiveResponse {
  kappa = 0;
  Tn = 0;
  Tt = 0;
  Knn = 0;
  Knt = 0;
  Ktt = 0;
}

/** ‖p‖: the part of a jump that does damage. */
export function openingOf(normal: number, tangential: number): number {
  return normal > 0 ? Math.sqrt(normal * normal + tangential * tangential) : Math.abs(tangential);
}

export class CohesiveLaw {
  /** κ_f */
  readonly finalOpening: number;
  /** k */
  readonly stiffness: number;
  /** Where the traction is greatest. A point that has been past it counts as softened. */
  readonly peakOpening: number;
  /** The damage there. */
  readonly crackDamage: number;
  private readonly n: number;

  constructor({ strength, energy, exponent: n }: CohesiveConstants) {
    this.n = n;
    this.finalOpening = ((n + 2) * (n / (n + 1)) ** n * energy) / strength;
    this.stiffness = (((n + 1) / (n + 2)) * ((n + 1) / n) ** (2 * n) * strength ** 2) / energy;
    this.peakOpening = this.finalOpening / (n + 1);
    this.crackDamage = this.damage(this.peakOpening);
  }

  /** 1 − d */
  private integrity(kappa: number): number {
    const left = 1 - kappa / this.finalOpening;
    return left <= 0 ? 0 : this.n === 0.5 ? Math.sqrt(left) : left ** this.n;
  }

  damage(kappa: number): number {
    return 1 - this.integrity(kappa);
  }

  /** ∫ ½ k κ² dd per area: the work done on the interface, less what it gives back. */
  dissipated(kappa: number): number {
    const { n, finalOpening, stiffness } = this;
    const left = Math.max(0, 1 - kappa / finalOpening);
    const integrity = this.integrity(kappa);
    const work = (1 - integrity * left) / (n + 1) - (1 - integrity * left * left) / (n + 2);
    return Math.max(0, stiffness * (finalOpening ** 2 * work - (integrity * kappa * kappa) / 2));
  }

  /** An opening that equals `before`, the greatest so far, takes the loading tangent. */
  respond(out: CohesiveResponse, normal: number, tangential: number, before: number, rule: DamageRule): void {
    const { stiffness: k, finalOpening, peakOpening } = this;
    const opening = openingOf(normal, tangential);
    const ceiling = rule === "frozen" ? 0 : rule === "held" ? peakOpening : Infinity;
    const kappa = Math.max(before, Math.min(opening, ceiling));
    const integrity = this.integrity(kappa);
    const secant = k * Math.max(integrity, REMNANT);
    out.kappa = kappa;
    out.Knn = normal < 0 ? CONTACT * k : secant;
    out.Knt = 0;
    out.Ktt = secant;
    out.Tn = out.Knn * normal;
    out.Tt = secant * tangential;

    const consistentBelow = rule === "full" ? finalOpening : rule === "frozen" ? 0 : peakOpening;
    if (opening < before || opening === 0 || opening >= consistentBelow) return;
    // k d′/κ, with d′ = n (1 − d)/(κ_f − κ).
    const softening = (k * this.n * integrity) / ((finalOpening - kappa) * kappa);
    const apart = Math.max(normal, 0);
    out.Knn -= softening * apart * apart;
    out.Knt -= softening * apart * tangential;
    out.Ktt -= softening * tangential * tangential;
  }
}
