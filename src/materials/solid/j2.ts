import type { Hardening } from "./hardening.ts";
import { type LawPoint, normalsOf, type SolidLaw, type StrainRows } from "./law.ts";

/**
 * Von Mises plasticity with isotropic hardening, by radial return (Simo and Hughes 1998, Box 3.2). Without hardening
 * it never yields. The history is a, then the plastic strain as a tensor, with its 33 entry also in 2D.
 */
export class J2Law implements SolidLaw {
  readonly size: StrainRows;
  readonly historySize: number;
  readonly bulk: number;
  readonly shear: number;
  intensity = 0.5;
  private readonly hardening: Hardening | undefined;
  private readonly normals: Float64Array;
  private readonly deviator: Float64Array;

  constructor(size: StrainRows, E: number, nu: number, hardening?: Hardening) {
    this.size = size;
    this.bulk = E / (3 * (1 - 2 * nu));
    this.shear = E / (2 * (1 + nu));
    this.hardening = hardening;
    this.normals = normalsOf(size);
    this.deviator = new Float64Array(this.normals.length);
    this.historySize = hardening ? 1 + this.normals.length : 0;
  }

  respond({ strain, stress, tangent, index, committed, trial, historyAt }: LawPoint): boolean {
    const { size, bulk, shear: G, hardening, normals, deviator: s } = this;
    const at = index * size;
    let trace = 0;
    for (let i = 0; i < size; i++) trace += normals[i] * strain[at + i];
    let squared = 0;
    for (let i = 0; i < s.length; i++) {
      const total = i < size ? strain[at + i] : 0;
      const plastic = hardening ? committed[historyAt + 1 + i] : 0;
      s[i] = 2 * G * ((normals[i] ? total - trace / 3 : total / 2) - plastic);
      squared += (2 - normals[i]) * s[i] * s[i];
    }
    const q = Math.sqrt(1.5 * squared);

    let theta = 1;
    /** 2G θ̄ / ‖s‖², the factor of s ⊗ s in the tangent. */
    let alongFlow = 0;
    let flow = 0;
    if (hardening) {
      flow = hardening.flow(q, committed[historyAt], 3 * G);
      const rate = flow > 0 ? (1.5 * flow) / q : 0;
      trial[historyAt] = committed[historyAt] + flow;
      for (let i = 0; i < s.length; i++) trial[historyAt + 1 + i] = committed[historyAt + 1 + i] + rate * s[i];
      if (flow > 0) {
        theta = 1 - 2 * G * rate;
        alongFlow = (2 * G * ((3 * G) / (3 * G + hardening.slope) - (1 - theta))) / squared;
      }
    }

    const lame = bulk - (2 * G * theta) / 3;
    for (let i = 0; i < size; i++) {
      const row = (at + i) * size;
      stress[at + i] = bulk * trace * normals[i] + theta * s[i];
      for (let j = 0; j < size; j++) tangent[row + j] = lame * normals[i] * normals[j] - alongFlow * s[i] * s[j];
      tangent[row + i] += G * theta * (1 + normals[i]);
    }
    this.intensity = theta * q;
    return flow > 0;
  }
}
