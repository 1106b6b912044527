// The solution of u_tt = (a(x/ε) u_x)_x on a ring of whole periods, at any time and without stepping.
import { range } from "../../base/arrays.ts";
import type { Eigenbasis } from "../../linalg/eigenbasis.ts";
import { fft } from "../../linalg/fft.ts";
import { blochModes, HARMONICS, type PeriodicCell, PLANE_WAVES } from "./cell.ts";

const SAMPLES = 4096;
/** Fourier modes of the data are kept up to this number, and down to this share of the greatest. */
const MOST_MODES = 400;
const NEGLIGIBLE = 1e-9;

export interface Ring {
  origin: number;
  length: number;
  /** How many periods fill it, a whole number. One of them would start at x = 0. */
  periods: number;
  /** The data at the given points. */
  initial(x: Float64Array): Float64Array;
  velocity?(x: Float64Array): Float64Array;
}

/** The Fourier modes first + j · periods, which couple only to each other. */
interface Family {
  first: number;
  basis: Eigenbasis;
  /** By Bloch mode, its frequency and how much of it the two data hold. */
  omega: Float64Array;
  position: Float64Array;
  velocity: Float64Array;
}

/** Gives the coefficient of exp(2πi m x/length) as its real and imaginary part. */
function spectrumOf({ origin, length }: Ring, data: Ring["velocity"]): (m: number) => [number, number] {
  const x = new Float64Array(SAMPLES).map((_, at) => origin + (length * at) / SAMPLES);
  const [re, im] = [data?.(x).slice() ?? new Float64Array(SAMPLES), new Float64Array(SAMPLES)];
  fft(re, im, [SAMPLES]);
  return (m) => {
    if (Math.abs(m) >= SAMPLES / 2) return [0, 0];
    const at = (m + SAMPLES) % SAMPLES;
    const angle = (-2 * Math.PI * m * origin) / length;
    const [cosine, sine] = [Math.cos(angle) / SAMPLES, Math.sin(angle) / SAMPLES];
    return [re[at] * cosine - im[at] * sine, re[at] * sine + im[at] * cosine];
  };
}

export class BlochWave {
  /** The share of the data, in L², that is too fine for the modes kept. It is rounding for smooth data. */
  readonly lost: number;
  private readonly ring: Ring;
  private readonly families: Family[] = [];
  private readonly level: [position: number, velocity: number];

  constructor(cell: PeriodicCell, ring: Ring) {
    const { length, periods } = ring;
    const spectra = [ring.initial, ring.velocity].map((data) => spectrumOf(ring, data));
    const sizes = spectra.map((spectrum) => range(SAMPLES / 2).map((m) => Math.hypot(...spectrum(m))));
    const floors = sizes.map((own) => NEGLIGIBLE * Math.max(...own));
    const most = Math.min(MOST_MODES, HARMONICS * periods);
    const needed = range(most + 1).filter((m) => sizes.some((own, datum) => own[m] > floors[datum]));
    this.ring = ring;
    this.level = [spectra[0](0)[0], spectra[1](0)[0]];
    this.lost = Math.max(...sizes.map((own) => Math.hypot(...own.slice(most + 1)) / (Math.hypot(...own) || 1)));

    // Real data make the family of −first the conjugate of that of first.
    for (const first of new Set(needed.map((m) => Math.min(m % periods, periods - (m % periods))))) {
      const twins = first === 0 || 2 * first === periods ? 1 : 2;
      const [position, velocity] = spectra.map((spectrum) => {
        const parts = range(PLANE_WAVES)
          .map((j) => first + (j - HARMONICS) * periods)
          .map((m) => (m === 0 ? [0, 0] : spectrum(m)));
        return Float64Array.from([0, 1].flatMap((part) => parts.map((own) => twins * own[part])));
      });
      const basis = blochModes(cell, (2 * Math.PI * first) / periods);
      const omega = basis.values.map((inverse) => periods / (length * Math.sqrt(inverse)));
      this.families.push({ first, basis, omega, position: basis.toModes(position), velocity: basis.toModes(velocity) });
    }
  }

  /** The solution at these points, as a function of time. */
  along(x: ArrayLike<number>): (t: number) => Float64Array {
    const { length, periods } = this.ring;
    const waveOf = (m: number): Float64Array[] =>
      [Math.cos, Math.sin].map((part) => Float64Array.from(x, (at) => part((2 * Math.PI * m * at) / length)));
    const [stepRe, stepIm] = waveOf(periods);
    const lowest = this.families.map(({ first }) => waveOf(first - HARMONICS * periods));
    const [re, im] = [0, 1].map(() => new Float64Array(x.length));
    const amounts = new Float64Array(2 * PLANE_WAVES);
    return (t) => {
      const u = new Float64Array(x.length).fill(this.level[0] + t * this.level[1]);
      this.families.forEach(({ basis, omega, position, velocity }, family) => {
        omega.forEach((own, mode) => {
          const amount = position[mode] * Math.cos(own * t) + (velocity[mode] * Math.sin(own * t)) / own;
          amounts[mode] = Number.isFinite(own) ? amount : 0;
        });
        basis.fromModes(amounts);
        re.fill(0);
        im.fill(0);
        // Horner's rule in exp(2πi x/ε).
        for (let j = PLANE_WAVES - 1; j >= 0; j--) {
          const addedRe = amounts[j];
          const addedIm = amounts[j + PLANE_WAVES];
          for (let i = 0; i < u.length; i++) {
            const real = re[i] * stepRe[i] - im[i] * stepIm[i] + addedRe;
            im[i] = re[i] * stepIm[i] + im[i] * stepRe[i] + addedIm;
            re[i] = real;
          }
        }
        const [cosines, sines] = lowest[family];
        for (let i = 0; i < u.length; i++) u[i] += re[i] * cosines[i] - im[i] * sines[i];
      });
      return u;
    };
  }
}
