import { product, threeAxes } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { fft } from "../../linalg/fft.ts";
import type { RandomSpec } from "./medium.ts";
import { type FieldSpec, POINTS_PER_SEMI_AXIS, semiAxesOf } from "./random-ellipse.ts";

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

/** Overwrites the noise with its convolution with the profile that has this spectrum, over `divisor`. */
function convolved(noise: Float64Array, spectrum: Float64Array, shape: number[], divisor: number): Float64Array {
  const im = new Float64Array(spectrum.length);
  fft(noise, im, shape);
  for (let at = 0; at < noise.length; at++) {
    const factor = spectrum[at] / (divisor * noise.length);
    noise[at] *= factor;
    im[at] *= -factor;
  }
  fft(noise, im, shape);
  return noise;
}

/** Uniform noise averaged over discs. */
function smoothedNoise(spec: RandomSpec, torus: Torus, next: () => number): Float64Array {
  const spectrum = spectrumOf(spec, torus);
  return convolved(new Float64Array(spectrum.length).map(next), spectrum, torus.shape, spectrum[0]);
}

/** Normal noise summed over the ellipse, which is a ball on its lattice, over the root of the number of its points. */
function ellipseField(spec: RandomSpec, { shape }: Torus, next: () => number): Float64Array {
  const ball = { ...spec, law: "smoothed" as const, length: POINTS_PER_SEMI_AXIS[shape.length - 1] };
  const spectrum = spectrumOf(ball, { shape, spacing: shape.map(() => 1) });
  const noise = new Float64Array(spectrum.length);
  for (let at = 0; at < noise.length; at += 2) {
    const radius = Math.sqrt(-2 * Math.log(next()) * spec.variance);
    const angle = 2 * Math.PI * next();
    noise[at] = radius * Math.cos(angle);
    noise[at + 1] = radius * Math.sin(angle);
  }
  return convolved(noise, spectrum, shape, Math.sqrt(spectrum[0]));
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

/** The last field of an ellipse, since it is large, and the same for every mesh and window. */
let keptField: { key: string; values: Float64Array } | undefined;

/** One realisation of the coefficient, a value per point of the torus. Stored cases depend on every step of this. */
export function randomField(spec: FieldSpec, torus: Torus, sample: number): Float64Array {
  const next = uniformNumbers(spec.seed, sample);
  const { law, low, high } = spec;
  if (semiAxesOf(spec, torus.shape.length)) {
    const key = JSON.stringify([law, low, high, spec.variance, spec.seed, sample, torus.shape]);
    if (keptField?.key !== key)
      keptField = { key, values: ellipseField(spec, torus, next).map((z) => coefficientOf(spec, z)) };
    return keptField.values;
  }
  if (law === "lognormal" || law === "logit")
    return gaussianField(spec, torus, next).map((z) => coefficientOf(spec, z));
  return (law === "smoothed" ? smoothedNoise : checkerboard)(spec, torus, next).map(
    (share) => low + (high - low) * share,
  );
}

/**
 * The homogenized conductivity where it is known: the harmonic mean in 1D, and by duality the geometric mean of an
 * isotropic field in 2D.
 */
export function exactConductivity(spec: FieldSpec, dimension: number): number | undefined {
  const { law, low, high, variance } = spec;
  if (new Set(semiAxesOf(spec, dimension)).size > 1) return undefined;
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
