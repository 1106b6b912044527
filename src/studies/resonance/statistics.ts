import { sum } from "../../base/arrays.ts";
import { frobenius, frobeniusDistance, type Matrix, weightedSum } from "../../linalg/dense.ts";
import type { Trial } from "./workbench.ts";

export interface SweepEstimate {
  method: number;
  R: number;
  /** The averaging window and the time, for methods that have them. */
  L?: number;
  T?: number;
  /** With several samples, their mean. */
  tensor: Matrix;
  /** The Frobenius distance of that tensor to the reference. */
  error: number;
  /** With several samples: the root mean square of their errors, and the standard errors of that and of `error`. */
  rms?: number;
  rmsError?: number;
  standardError?: number;
  /** With `split`: each part of the error as a tensor, and the size of each. */
  parts?: Record<string, Matrix>;
  partErrors?: Record<string, number>;
}

export function meanOf(tensors: readonly Matrix[]): Matrix {
  return weightedSum(
    tensors,
    tensors.map(() => 1 / tensors.length),
  );
}

const rootMeanSquare = (values: readonly number[]): number =>
  Math.sqrt(sum(values.map((value) => value * value)) / values.length);

/** The standard deviation, in the Frobenius norm. */
function spread(tensors: readonly Matrix[]): number {
  const mean = meanOf(tensors);
  return (
    rootMeanSquare(tensors.map((tensor) => frobeniusDistance(tensor, mean))) *
    Math.sqrt(tensors.length / (tensors.length - 1))
  );
}

function partsOf(trials: readonly Trial[]): Pick<SweepEstimate, "parts" | "partErrors"> {
  if (!trials[0].parts) return {};
  const parts: Record<string, Matrix> = {};
  const partErrors: Record<string, number> = {};
  for (const name of Object.keys(trials[0].parts)) {
    const own = trials.map((trial) => trial.parts![name]);
    parts[name] = meanOf(own);
    partErrors[name] = name === "boundary" ? rootMeanSquare(own.map(frobenius)) : frobenius(parts[name]);
  }
  if (trials.length > 1) partErrors.statistical = spread(trials.map(({ tensor }) => tensor));
  return { parts, partErrors };
}

/**
 * Sums up the trials of one method and size, each with the reference of its own sample. Given the exact 1D conductivity
 * a⁰, the mean takes the control variate (a⁰)²(⟨1/a⟩ − 1/a⁰), which has mean zero and cancels most of the noise.
 */
export function summarise(
  trials: readonly Trial[],
  references: readonly Matrix[],
  exact?: number,
): Omit<SweepEstimate, "method" | "R"> {
  const reference = meanOf(references);
  if (trials.length === 1)
    return { tensor: trials[0].tensor, error: frobeniusDistance(trials[0].tensor, reference), ...partsOf(trials) };
  const controlled = trials.map(({ tensor, meanCompliance }) =>
    exact === undefined || meanCompliance === undefined
      ? tensor
      : [[tensor[0][0] + exact * (exact * meanCompliance - 1)]],
  );
  const tensor = meanOf(controlled);
  const squares = trials.map((trial) => frobeniusDistance(trial.tensor, reference) ** 2);
  const rms = Math.sqrt(sum(squares) / trials.length);
  const root = Math.sqrt(trials.length);
  return {
    tensor,
    error: frobeniusDistance(tensor, reference),
    standardError: spread(controlled.map((own, sample) => weightedSum([own, references[sample]], [1, -1]))) / root,
    rms,
    rmsError: rms > 0 ? spread(squares.map((square) => [[square]])) / (2 * rms * root) : 0,
    ...partsOf(trials),
  };
}
