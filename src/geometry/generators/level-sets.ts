// Cells cut from a smooth periodic field. The level comes from a fixed sample, so that no resolution moves it.
import { product, unflatten } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import { checkRange, type Layout, paintByPlace, type PatternOf } from "./pattern.ts";

/** In 2D and 3D. Prime counts keep the surface's symmetries from giving many points one value. */
const GYROID_SAMPLES = [
  [331, 337, 1],
  [53, 59, 61],
];
/** A 2D gyroid is the section at this share of the height. */
const GYROID_SECTION = 0.125;
/** By dimension: the points per axis on which a Gaussian field's level is found, and its most waves per period. */
const LEVEL_POINTS = [4096, 256, 48];
const MOST_WAVES = [256, 64, 26];

const sortedSamples = new Map<string, Float64Array>();

/** The value below which this share of a field lies. The sample is kept, since only the share changes in a sweep. */
function levelOf(key: string, sample: () => Float64Array, share: number): number {
  checkRange("fraction", share, 0, 1);
  if (!sortedSamples.has(key)) {
    if (sortedSamples.size >= 8) sortedSamples.clear();
    sortedSamples.set(key, sample().toSorted());
  }
  const values = sortedSamples.get(key)!;
  const below = Math.round(share * values.length);
  return ((values[below - 1] ?? -Infinity) + (values[below] ?? Infinity)) / 2;
}

/** The usual approximation of Schoen's gyroid: one of its two networks, or a sheet round the surface. */
export function gyroid({ fraction, form }: PatternOf<"gyroid">, { length: d }: readonly number[]): Layout {
  const field = (u: number, v: number, w: number): number => {
    const x = 2 * Math.PI * u;
    const y = 2 * Math.PI * v;
    const z = 2 * Math.PI * (d === 3 ? w : GYROID_SECTION);
    const value = Math.sin(x) * Math.cos(y) + Math.sin(y) * Math.cos(z) + Math.sin(z) * Math.cos(x);
    return form === "sheet" ? Math.abs(value) : value;
  };
  const sample = (): Float64Array => {
    const [nx, ny, nz] = GYROID_SAMPLES[d - 2];
    return new Float64Array(nx * ny * nz).map((_, at) =>
      field(((at % nx) + 0.5) / nx, ((Math.floor(at / nx) % ny) + 0.5) / ny, (Math.floor(at / (nx * ny)) + 0.5) / nz),
    );
  };
  const level = levelOf(`gyroid ${form} ${d}`, sample, fraction);
  return { paint: (size) => paintByPlace(size, (u, v, w) => Number(field(u, v, w) < level)) };
}

/** Complex amplitudes, real and imaginary parts in turn, of the waves −most…most along each axis. */
function amplitudesOf(
  { length, seed }: PatternOf<"gaussian">,
  period: readonly number[],
  most: number[],
): Float64Array {
  const shape = most.map((waves) => 2 * waves + 1);
  const amplitudes = new Float64Array(2 * product(shape));
  for (let mode = 0; 2 * mode < amplitudes.length; mode++) {
    const waves = unflatten(mode, shape).map((index, axis) => index - most[axis]);
    const squared = waves.reduce((total, count, axis) => total + (count / period[axis]) ** 2, 0);
    if (squared === 0) continue;
    // Each wave has a stream of its own, so the picture changes smoothly with the length.
    const stream = waves.reduce((code, count) => 1024 * code + count + 512, 0);
    const next = uniformNumbers(seed, stream);
    const size = Math.sqrt(-Math.log(next())) * Math.exp((-squared * (Math.PI * length) ** 2) / 2);
    const angle = 2 * Math.PI * next();
    amplitudes[2 * mode] = size * Math.cos(angle);
    amplitudes[2 * mode + 1] = size * Math.sin(angle);
  }
  return amplitudes;
}

/** The real part of a Fourier series at the centres of any grid. Each pass sums one axis and makes it the slowest. */
function summed(amplitudes: Float64Array, most: readonly number[], size: readonly number[]): Float64Array {
  let values = amplitudes;
  most.forEach((waves, axis) => {
    const terms = 2 * waves + 1;
    const lines = values.length / (2 * terms);
    const sums = new Float64Array(2 * lines * size[axis]);
    for (let point = 0; point < size[axis]; point++) {
      const step = (2 * Math.PI * (point + 0.5)) / size[axis];
      const [cosines, sines] = [Math.cos, Math.sin].map((wave) =>
        new Float64Array(terms).map((_, term) => wave(step * (term - waves))),
      );
      for (let line = 0, from = 0, to = 2 * point * lines; line < lines; line++, to += 2) {
        for (let term = 0; term < terms; term++, from += 2) {
          sums[to] += values[from] * cosines[term] - values[from + 1] * sines[term];
          sums[to + 1] += values[from] * sines[term] + values[from + 1] * cosines[term];
        }
      }
    }
    values = sums;
  });
  return new Float64Array(values.length / 2).map((_, at) => values[2 * at]);
}

/** The lowest parts of a periodic Gaussian field whose covariance is exp(−r²/length²). */
export function gaussianCut(spec: PatternOf<"gaussian">, period: readonly number[]): Layout {
  const { length, seed, fraction } = spec;
  const d = period.length;
  const longest = Math.max(...period);
  checkRange("length", length, (1.28 * longest) / MOST_WAVES[d - 1], longest);
  // Shorter waves would have under e⁻⁸ of the greatest amplitude.
  const most = period.map((side) => Math.ceil((4 * side) / (Math.PI * length)));
  const amplitudes = amplitudesOf(spec, period, most);
  const fixedGrid = period.map(() => LEVEL_POINTS[d - 1]);
  const level = levelOf(`gaussian ${length} ${seed} ${period}`, () => summed(amplitudes, most, fixedGrid), fraction);
  return {
    paint(size) {
      const field = summed(amplitudes, most, size);
      return { size, data: new Uint8Array(field.length).map((_, pixel) => Number(field[pixel] < level)) };
    },
  };
}
