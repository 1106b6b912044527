// One period of a 1D medium, of unit length: its long-wave coefficients and its Bloch modes.
import { sum } from "../../base/arrays.ts";
import { denseEigenbasis, type Eigenbasis } from "../../linalg/eigenbasis.ts";

/** A Bloch mode is a sum of the plane waves exp i(k + 2πj)y with |j| up to this. */
export const HARMONICS = 24;
export const PLANE_WAVES = 2 * HARMONICS + 1;
/** Terms of the series for γ. For a medium with jumps the rest falls as the inverse cube of their number. */
const SERIES_TERMS = 256;

export interface PeriodicCell {
  /** Ā, the harmonic mean. */
  mean: number;
  /** γ = ∫χ², where χ′ = Ā/a − 1 and ∫χ = 0. It is the m of FE-HMM-L. */
  gamma: number;
  /** β = Āγ, so that the lowest band is ω² = Āk² − βk⁴ + O(k⁶). */
  beta: number;
  /** The Fourier coefficients 0, 1, … of 1/a. */
  re: Float64Array;
  im: Float64Array;
}

/** `a` holds the medium at the midpoints of equal pieces of the period: a thousand or more, with jumps between them. */
export function periodicCell(a: Float64Array): PeriodicCell {
  const n = a.length;
  const compliance = a.map((value) => 1 / value);
  const cosines = new Float64Array(2 * n).map((_, at) => Math.cos((Math.PI * at) / n));
  const sines = new Float64Array(2 * n).map((_, at) => Math.sin((Math.PI * at) / n));
  const [re, im] = [0, 1].map(() => new Float64Array(SERIES_TERMS + 1));
  const mean = n / sum(compliance);
  re[0] = 1 / mean;
  let gamma = 0;
  for (let j = 1; j <= Math.min(SERIES_TERMS, (n - 1) / 2); j++) {
    for (let i = 0; i < n; i++) {
      const turn = (j * (2 * i + 1)) % (2 * n);
      re[j] += (compliance[i] * cosines[turn]) / n;
      im[j] -= (compliance[i] * sines[turn]) / n;
    }
    gamma += 2 * ((mean * Math.hypot(re[j], im[j])) / (2 * Math.PI * j)) ** 2;
  }
  return { mean, gamma, beta: mean * gamma, re, im };
}

/**
 * The eigenpairs of the inverse of −(∂ + ik) a (∂ + ik), so the values are 1/ω². The inverse needs only 1/a, which acts
 * on the flux: that is continuous, so layers converge fast, and the lowest band keeps its digits as k → 0.
 * The Hermitian matrix is taken as a real one on (real parts, imaginary parts), so each value comes twice.
 * At k = 0 the constant is left out, and has the value 0.
 */
export function blochModes({ re, im }: PeriodicCell, k: number): Eigenbasis {
  const n = PLANE_WAVES;
  const real = (j: number): number => re[Math.abs(j)];
  const imaginary = (j: number): number => Math.sign(j) * im[Math.abs(j)];
  const matrix = new Float64Array(4 * n * n);
  for (let row = 0; row < n; row++) {
    for (let column = 0; column < n; column++) {
      const [j, l] = [row - HARMONICS, column - HARMONICS];
      const scale = (k + 2 * Math.PI * j) * (k + 2 * Math.PI * l);
      if (scale === 0) continue;
      let [x, y] = [real(j - l), imaginary(j - l)];
      if (k === 0) {
        x -= (real(j) * real(l) + imaginary(j) * imaginary(l)) / re[0];
        y -= (imaginary(j) * real(l) - real(j) * imaginary(l)) / re[0];
      }
      matrix[row * 2 * n + column] = matrix[(row + n) * 2 * n + column + n] = x / scale;
      matrix[(row + n) * 2 * n + column] = y / scale;
      matrix[row * 2 * n + column + n] = -y / scale;
    }
  }
  return denseEigenbasis(matrix, 2 * n);
}

/** ω₀²(k) for |k| ≤ π. For a period of length ε, the frequency at the wave number κ is ω₀(εκ)/ε. */
export function lowestBand(cell: PeriodicCell, k: number): number {
  return k === 0 ? 0 : 1 / Math.max(...blochModes(cell, k).values);
}

/** Ā and β as the lowest band has them: ω₀²/k² is a series in k², whose first terms three small k give. */
export function readBand(cell: PeriodicCell): { mean: number; beta: number } {
  const k = 0.05;
  const [first, second, third] = [k, 2 * k, 3 * k].map((own) => lowestBand(cell, own) / own ** 2);
  return {
    mean: (15 * first - 6 * second + third) / 10,
    beta: (13 * first - 16 * second + 3 * third) / (24 * k * k),
  };
}
