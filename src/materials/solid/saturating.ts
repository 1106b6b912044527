import { type LawPoint, normalsOf, type SolidLaw, type StrainRows } from "./law.ts";

/**
 * An elastic solid whose shear stress levels off (Eivazi et al. 2023, Eq. 75): T = K tr E I + α₁ E_D / (α₂ + ‖E_D‖),
 * with the deviator of the 3D tensor. E and ν are its moduli at rest, so α₁ = 2G α₂.
 */
export class SaturatingLaw implements SolidLaw {
  readonly size: StrainRows;
  readonly historySize = 0;
  readonly nonlinearElastic = true;
  intensity = 0.5;
  private readonly bulk: number;
  private readonly alpha1: number;
  private readonly alpha2: number;
  private readonly normals: Float64Array;
  private readonly deviator: Float64Array;

  constructor(size: StrainRows, E: number, nu: number, alpha2: number) {
    this.size = size;
    this.bulk = E / (3 * (1 - 2 * nu));
    this.alpha1 = (E / (1 + nu)) * alpha2;
    this.alpha2 = alpha2;
    this.normals = normalsOf(size);
    this.deviator = new Float64Array(this.normals.length);
  }

  respond({ strain, stress, tangent, index }: LawPoint): boolean {
    const { size, bulk, alpha1, alpha2, normals, deviator: e } = this;
    const at = index * size;
    let trace = 0;
    for (let i = 0; i < size; i++) trace += normals[i] * strain[at + i];
    let squared = 0;
    for (let i = 0; i < e.length; i++) {
      const total = i < size ? strain[at + i] : 0;
      e[i] = normals[i] ? total - trace / 3 : total / 2;
      squared += (2 - normals[i]) * e[i] * e[i];
    }
    const rho = Math.sqrt(squared);
    const g = alpha1 / (alpha2 + rho);
    const softening = rho > 0 ? g / ((alpha2 + rho) * rho) : 0;
    const lame = bulk - g / 3;
    for (let i = 0; i < size; i++) {
      const row = (at + i) * size;
      stress[at + i] = bulk * trace * normals[i] + g * e[i];
      for (let j = 0; j < size; j++) tangent[row + j] = lame * normals[i] * normals[j] - softening * e[i] * e[j];
      tangent[row + i] += (g / 2) * (1 + normals[i]);
    }
    this.intensity = Math.sqrt(1.5) * g * rho;
    return rho > 0;
  }
}
