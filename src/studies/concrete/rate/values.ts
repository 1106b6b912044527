// What the experiments on the confinement-shear lattice report, in N, mm, MPa and s.

export interface StrutValues {
  /** E0 */
  modulus: number;
  /** σ0(ω) */
  strength: number;
  /** F at the first rate. */
  rateFactor: number;
  peak: number;
  peakStrain: number;
  /** At the end. */
  stress: number;
  /** Per unit area, up to the end. */
  work: number;
}
