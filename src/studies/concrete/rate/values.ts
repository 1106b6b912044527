// What the experiments on the confinement-shear lattice report, in N, mm, MPa and s.

export interface StrutValues {
  /** E0 */
  modulus: number;
  /** σ0(ω) */
  strength: number;
  /** F at the first rate. */
  rateFactor: number;
  peak: number;
  peakStrain: number;
  /** At the end. */
  stress: number;
  /** Per unit area, up to the end. */
  work: number;
}

/** In N·mm. external = kinetic + stored + dissipated + damped; only a run without inertia is damped. */
export interface EnergyAccount {
  external: number;
  kinetic: number;
  stored: number;
  dissipated: number;
  damped: number;
  /** What is missing from that, over the external work. */
  imbalance: number;
}

/** The middle of a strut, and how far it has opened. */
export interface Crack {
  at: number[];
  opening: number;
}

interface Size {
  nodes: number;
  struts: number;
}

/** Stresses and strains are nominal, and positive in the sense of the loading. */
export interface PrismValues extends Size {
  /** Between the grips, and the least cross-section. */
  length: number;
  area: number;
  modulus: number;
  /** The peak of σ*, and the strain there. */
  inertiaFree: { peak: number; strain: number; energy: EnergyAccount };
  dynamic?: {
    /** The peaks of σ_A, of σ_R, of the platen's inertia, and of σ_A with the platen. */
    moving: number;
    fixed: number;
    platen: number;
    measured: number;
    /** At the measured peak: the strain, and σ_R. */
    strain: number;
    fixedAtPeak: number;
    step: number;
    steps: number;
    energy: EnergyAccount;
  };
  /** From the moving grip to the widest crack at the end; null if nothing has cracked. */
  crackDepth: number | null;
}

export interface DifCurve {
  /** At the reference rate, without inertia. */
  strength: number;
  /** DIF*, the DIF with inertia, and the stress f_in between them. Each is left out if its run is. */
  points: { rate: number; intrinsic?: number; dynamic?: number; inertial?: number }[];
}

export interface DifValues {
  tension?: DifCurve;
  compression?: DifCurve;
}

export interface NotchedRun {
  speed: number;
  peak: number;
  /** At the end. */
  load: number;
  /** The work of fracture over the ligament, in N/m. */
  work: number;
  energy: EnergyAccount;
}

export interface NotchedValues extends Size {
  /** The least cross-section. */
  ligament: number;
  /** At steady speeds, slowest first. */
  runs: NotchedRun[];
  /** Of the fastest over the slowest of the case's `speeds`. */
  ratios?: { peak: number; work: number };
  withJumps?: NotchedRun;
  /** The widest crack at the peak load, and the widest opening at the end; null and 0 if nothing has cracked. */
  crack: Crack | null;
  opening: number;
}

/** Strains are negative in compression. */
export interface CreepValues extends Size {
  /** Stress over the strain just after loading. */
  modulus: number;
  initial: number;
  final: number;
  /** The creep strain over the initial one, on the last day under load. */
  coefficient: number;
  /** The last day that was reached. */
  days: number;
  broken: boolean;
}

export interface RateValues {
  strut?: StrutValues;
  prism?: PrismValues;
  dif?: DifValues;
  notched?: NotchedValues;
  creep?: CreepValues;
}
