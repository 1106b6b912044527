// ε = 100 |V_ref − V| / mean |V_ref| for each component V of strain and stress (Eivazi et al. 2023, Eq. 74).
import { range, sum } from "../../base/arrays.ts";

/** A component below this share of the greatest of its kind is all but zero, and is measured against that share. */
const IDLE = 0.01;

/** By point, then row. */
export interface State {
  strain: Float64Array;
  stress: Float64Array;
}

/** In per cent, over all points and components. */
export interface ErrorFigures {
  mean: number;
  deviation: number;
  greatest: number;
}

/** In per cent, by point and then row. */
export function componentErrors(own: Float64Array, reference: Float64Array, size: number): Float64Array {
  const count = reference.length / size;
  const means = range(size).map((row) => sum(range(count).map((k) => Math.abs(reference[k * size + row]))) / count);
  const least = IDLE * Math.max(...means);
  return own.map((value, at) => least && (100 * Math.abs(reference[at] - value)) / Math.max(least, means[at % size]));
}

/** By point, the errors of its strain and then of its stress. */
export function pointErrors(own: State, reference: State, size: number): number[][] {
  const kinds = (["strain", "stress"] as const).map((kind) => componentErrors(own[kind], reference[kind], size));
  return range(own.strain.length / size).map((k) =>
    kinds.flatMap((all) => [...all.subarray(k * size, (k + 1) * size)]),
  );
}

export function figuresOf(errors: readonly number[]): ErrorFigures {
  const mean = sum(errors) / errors.length;
  const deviation = Math.sqrt(sum(errors.map((error) => (error - mean) ** 2)) / errors.length);
  return { mean, deviation, greatest: errors.reduce((most, error) => Math.max(most, error), 0) };
}
