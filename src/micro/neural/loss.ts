// The Sobolev loss L = L_T + β L_C (Eivazi et al. 2023, Eq. 72), and its derivatives by a network's outputs.
import type { Pass } from "./perceptron.ts";

/** Scaled samples. A Jacobian is row-major. */
export interface Examples {
  count: number;
  inputs: Float64Array;
  values: Float64Array;
  jacobians?: Float64Array;
}

/** Mean square errors. */
export interface Misfit {
  values: number;
  jacobians: number;
}

/** The samples `order[first]` and those that follow it. */
export interface Batch {
  order: Int32Array;
  first: number;
  count: number;
}

/** Runs a batch forward, adds its errors times its size to `misfit`, and seeds the pass back with the loss's gradient. */
export function tryBatch(pass: Pass, examples: Examples, batch: Batch, beta: number, misfit: Misfit): void {
  const { inputs, values, jacobians } = examples;
  const { order, first, count } = batch;
  const { numbers, input, output, seeds, pitch, lanes, channels } = pass;
  const n = inputs.length / examples.count;
  const m = values.length / examples.count;
  for (let lane = 0; lane < count; lane++)
    for (let j = 0; j < n; j++) numbers[input + j * pitch + lane] = inputs[order[first + lane] * n + j];
  pass.forward();

  const valueWeight = 2 / (m * count);
  const jacobianWeight = (beta * valueWeight) / n;
  let valueSquares = 0;
  let jacobianSquares = 0;
  if (count < lanes) numbers.fill(0, seeds, seeds + m * pitch);
  for (let lane = 0; lane < count; lane++) {
    for (let i = 0; i < m; i++) {
      const row = order[first + lane] * m + i;
      const at = i * pitch + lane;
      const gap = numbers[output + at] - values[row];
      numbers[seeds + at] = valueWeight * gap;
      valueSquares += gap * gap;
      for (let j = 1; j < channels; j++) {
        const slopeGap = numbers[output + at + j * lanes] - jacobians![row * n + j - 1];
        numbers[seeds + at + j * lanes] = jacobianWeight * slopeGap;
        jacobianSquares += slopeGap * slopeGap;
      }
    }
  }
  misfit.values += valueSquares / m;
  misfit.jacobians += jacobianSquares / (m * n);
}
