// A trained surrogate as plain data. It is what threads are sent and what a file holds.

export const ACTIVATIONS = ["swish", "tanh", "sigmoid"] as const;

export interface Shape {
  /** Of the input, of each hidden layer, and of the output. */
  widths: number[];
  activation: (typeof ACTIVATIONS)[number];
}

/** A network sees (value − mean) / deviation. */
export interface Scale {
  mean: number[];
  deviation: number[];
}

export interface Network extends Shape {
  /** Layer by layer, W by rows and then b. */
  weights: number[];
  output: Scale;
}

/** Mean square errors of the scaled stress and tangent: L_T and L_C of Eivazi et al. (2023). */
export interface Losses {
  stress: number;
  tangent: number;
}

export interface Surrogate {
  /** It was trained on strains whose every component lies within ± this. */
  range: number;
  /** The networks work on the mean and the deviatoric parts of the normal components. */
  split: boolean;
  input: Scale;
  stress: Network;
  /** Without it, the tangent is the Jacobian of the stress. */
  tangent?: Network;
  /** On the validation samples. */
  losses: Losses;
}

export function weightCount(widths: readonly number[]): number {
  return widths.slice(1).reduce((total, outputs, layer) => total + outputs * (widths[layer] + 1), 0);
}
