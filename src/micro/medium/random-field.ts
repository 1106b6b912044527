import { product, threeAxes } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { fft } from "../../linalg/fft.ts";
import type { RandomSpec } from "./medium.ts";

/** Correlations as functions of the distance over the correlation length. */
const CORRELATIONS: Record<RandomSpec["covariance"], (r: number) => number> = {
  gaussian: (r) => Math.exp(-r * r),
  exponential: (r) => Math.exp(-r),
  matern: (r) => (1 + Math.sqrt(3) * r) * Math.exp(-Math.sqrt(3) * r),
  "long-range": (r) => 1 / Math.sqrt(1 + r),
};

/** A periodic lattice whose sides are powers of two. */
export interface Torus {
  shape: number[];
  spacing: number[];
}

/** The Fourier transform, which is real, of a function of the wrapped distance from the first point. */
function radialSpectrum({ shape, spacing }: Torus, profile: (distance: number) => number): Float64Array {
  const [xs, ys, zs] = threeAxes(shape).map((count, axis) =>
    new Float64Array(count).map((_, index) => (Math.min(index, count - index) * (spacing[axis] ?? 0)) ** 2),
  );
  const values = new Float64Array(product(shape));
  let at = 0;
  for (const z of zs) for (const y of ys) for (const x of xs) values[at++] = profile(Math.sqrt(x + y + z));
  fft(values, new Float64Array(values.length), shape);
  return values;
}

/** The last spectrum, since all samples of a Monte Carlo run share it. */
let kept: { key: string; spectrum: Float64Array } | undefined;

function spectrumOf({ law, covariance, length }: RandomSpec, torus: Torus): Float64Array {
  const key = JSON.stringify([law === "smoothed" || covariance, length, torus]);
  const profile = law === "smoothed" ? (r: number): number => Number(r <= 1 + 1e-9) : CORRELATIONS[covariance];
  if (kept?.key !== key) kept = { key, spectrum: radialSpectrum(torus, (distance) => profile(distance / length)) };
  return kept.spectrum;
}

/** Circulant embedding: complex white noise coloured by the root of the covariance's spectrum, negative parts dropped. */
function gaussianField(spec: RandomSpec, torus: Torus, next: () => number): Float64Array {
  const spectrum = spectrumOf(spec, torus);
  const re = new Float64Array(spectrum.length);
  const im = new Float64Array(spectrum.length);
  for (let at = 0; at < re.length; at++) {
    const radius = Math.sqrt((-2 * Math.log(next()) * spec.variance * Math.max(0, spectrum[at])) / re.length);
    const angle = 2 * Math.PI * next();
    re[at] = radius * Math.cos(angle);
    im[at] = radius * Math.sin(angle);
  }
  fft(re, im, torus.shape);
  return re;
}

/** Uniform noise averaged over discs. */
function smoothedNoise(spec: RandomSpec, torus: Torus, next: () => number): Float64Array {
  const spectrum = spectrumOf(spec, torus);
  const re = new Float64Array(spectrum.length).map(next);
  const im = new Float64Array(spectrum.length);
  fft(re, im, torus.shape);
  for (let at = 0; at < re.length; at++) {
    const factor = spectrum[at] / (spectrum[0] * re.length);
    re[at] *= factor;
    im[at] *= -factor;
  }
  fft(re, im, torus.shape);
  return re;
}

/** Tiles of 0 or 1, with a corner at y = 0. The seam of the torus lies halfway round, far from the boxes. */
function checkerboard({ length }: RandomSpec, { shape, spacing }: Torus, next: () => number): Float64Array {
  const [xs, ys, zs] = threeAxes(shape).map((count, axis) => {
    const tileOf = (index: number): number =>
      Math.floor(((index + 0.5) * (spacing[axis] ?? 0)) / Math.max(length, spacing[axis] ?? 0));
    return new Int32Array(count).map(
      (_, index) => tileOf(index < count / 2 ? index : index - count) - tileOf(-Math.floor(count / 2)),
    );
  });
  const [across, up, deep] = [xs, ys, zs].map((tiles) => tiles.reduce((last, tile) => Math.max(last, tile)) + 1);
  const tiles = new Uint8Array(across * up * deep).map(() => Number(next() < 0.5));
  const values = new Float64Array(product(shape));
  let at = 0;
  for (const z of zs) for (const y of ys) for (const x of xs) values[at++] = tiles[(z * up + y) * across + x];
  return values;
}

/** The coefficient that a Gaussian value stands for. */
function coefficientOf({ law, low, high }: RandomSpec, z: number): number {
  return law === "lognormal" ? Math.exp(z) : low + (high - low) / (1 + Math.exp(-z));
}

/** One realisation of the coefficient, a value per element. Stored cases depend on every step of this. */
export function randomField(spec: RandomSpec, torus: Torus, sample: number): Float64Array {
  const next = uniformNumbers(spec.seed, sample);
  const { law, low, high } = spec;
  if (law === "lognormal" || law === "logit")
    return gaussianField(spec, torus, next).map((z) => coefficientOf(spec, z));
  return (law === "smoothed" ? smoothedNoise : checkerboard)(spec, torus, next).map(
    (share) => low + (high - low) * share,
  );
}

/** The homogenized conductivity where it is known: the harmonic mean in 1D, and by duality the geometric mean in 2D. */
export function exactConductivity(spec: RandomSpec, dimension: number): number | undefined {
  const { law, low, high, variance } = spec;
  if (dimension === 2) return law === "lognormal" ? 1 : law === "checkerboard" ? Math.sqrt(low * high) : undefined;
  if (dimension > 2 || law === "smoothed") return undefined;
  if (law === "checkerboard") return 2 / (1 / low + 1 / high);
  // The trapezoidal rule converges geometrically under a Gaussian weight.
  const step = 0.05;
  let compliance = 0;
  for (let z = -16; z < 16; z += step)
    compliance += Math.exp((-z * z) / 2) / coefficientOf(spec, Math.sqrt(variance) * z);
  return Math.sqrt(2 * Math.PI) / (step * compliance);
}
