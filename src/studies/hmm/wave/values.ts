/** The waves that can run beside a multiscale one, in the order in which they are drawn, and the colour of each. */
export const COMPANIONS = {
  arithmetic: { name: "Arithmetic mean", group: 4 },
  harmonic: { name: "Harmonic mean", group: 5 },
  underResolved: { name: "Under-resolved", group: 6 },
  resolved: { name: "Resolved", group: 3 },
  homogenized: { name: "Homogenized", group: 2 },
  boussinesq: { name: "Improved Boussinesq", group: 7 },
  plain: { name: "FE-HMM", group: 1 },
};

export type CompanionName = keyof typeof COMPANIONS;

export const WAVE_PLOTS = {
  receivers: "wave-receivers",
  distance: "wave-distance",
  energy: "wave-energy",
  tensorError: "wave-tensor-error",
  momentError: "wave-moment-error",
  correction: "wave-correction",
  cost: "wave-cost",
};

/** The work of a wave is its unknowns times its steps. */
export interface WaveWork {
  unknowns: number;
  steps: number;
}

export interface WaveFigures extends WaveWork {
  /** The scheme's discrete energy at the end. */
  energy: number;
  /** At the end: the relative distance in L² from the resolved wave, and the wave at each probe. */
  fromResolved?: number;
  probes: number[];
}

export interface EpsilonRow {
  epsilon: number;
  /** The greatest entry of M_L − M. */
  correction: number;
  windows: number;
  multiscale: WaveWork;
  /** Counted from its mesh, and not solved. */
  resolved: WaveWork;
}

/** `values.wave` */
export interface WaveValues extends WaveFigures {
  /** The longest stable step. */
  stepLimit: number;
  /** The first window: where it is, a_K, and for FE-HMM-L m = C_K/ε². */
  window?: { at: number[]; tensor: number[][]; m?: number[][] };
  /** By what share a_K of that window changes if its elements are halved. */
  microError?: number;
  /** For FE-HMM-L: the greatest entry of M_L − M, and the dispersion of the mesh and the step over that of the medium. */
  correction?: number;
  dispersion?: { mesh: number; step: number };
  /** For cubic coupling: the least symmetric element matrix, with its nodes from left to right, and its ‖A − Aᵀ‖/‖A‖. */
  asymmetry?: { share: number; element: number[][] };
  /** The time at which a run that blew up was stopped. */
  stoppedAt?: number;
  beside: Partial<Record<CompanionName, WaveFigures>>;
  againstEpsilon?: EpsilonRow[];
}

/** `measured.wave`: the seconds of the windows, and of the steps of each wave; for a companion, with its set-up. */
export interface WaveMeasured {
  windows: number;
  steps: Partial<Record<CompanionName | "own", number>>;
}
