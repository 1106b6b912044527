import type { Matrix } from "../../../linalg/dense.ts";

export const WAVE_NAMES = {
  resolved: "Resolved",
  arithmetic: "Arithmetic mean",
  harmonic: "Harmonic mean",
  homogenized: "Homogenized",
  effective: "Effective, with β",
  wellPosed: "Well-posed form",
  multiscale: "HMM",
};

export type WaveName = keyof typeof WAVE_NAMES;

/** As groups of series. */
export const WAVE_COLOURS: Record<WaveName, number> = {
  resolved: 3,
  arithmetic: 6,
  harmonic: 5,
  homogenized: 2,
  effective: 1,
  wellPosed: 4,
  multiscale: 0,
};

/** `values.differences`. Here ε is the length of one period. */
export interface DifferencesValues {
  /** The flux point that is reported on, and its box in periods. */
  at: number;
  box: { eta: number; tau: number; halfWidth: number; points: number };
  /** The flux of 1, x, x² and x³ as it was averaged, and as the macro scheme takes it. */
  raw: number[];
  flux: number[];
  /** The correction matrix, with lengths in periods. */
  matrix?: Matrix;
  /** Read from the micro problems: f₁, f₃/(6ε²) and M₀₂/(2ε²). */
  mean: number;
  beta?: number;
  gamma?: number;
  /** The same three of the periodic cell at that point, from its corrector, and two of them from its Bloch band. */
  cell?: { mean: number; beta: number; gamma: number };
  band?: { mean: number; beta: number };
  /** The macro grid is stable for a spacing from `leastSpacing` up, and a step up to `greatestStep`. */
  stability: { spacing: number; leastSpacing: number; mostCells?: number; greatestStep: number };
  /** The time at which the run was stopped. */
  blewUpAt?: number;
  /** Relative, in L² over the macro nodes at the end: of each wave from the resolved, and of HMM from each. */
  fromResolved?: Partial<Record<WaveName, number>>;
  multiscaleFrom?: Partial<Record<WaveName, number>>;
  /** Nodes times steps. */
  updates: { micro: number; macro: number; resolved?: number };
}
