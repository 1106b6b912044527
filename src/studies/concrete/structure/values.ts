// The `values` of the experiment "structure", in N, mm and MPa.
import type { Energy } from "../../../linalg/explicit.ts";

export type Baseline = "everywhere" | "particles";
export type ModelName = "adaptive" | Baseline;

export const MODEL_LABELS: Record<ModelName, string> = {
  adaptive: "Adaptive",
  everywhere: "RVEs everywhere",
  particles: "Full particle model",
};

/** The displacement is the greatest `move` of any grip, and the load is the force that does work on it. */
export interface ModelValues {
  /** Load over displacement, halfway to the first cracks. */
  slope: number;
  peak: number;
  /** The displacement at the peak. */
  peakAt: number;
  lastLoad: number;
  /** By grip, its part of the last load; negative if it holds the specimen back. */
  gripLoads: number[];
  /** The middle of the widest crack in the plane, and its opening; null while nothing has cracked. */
  crack: { at: number[]; opening: number } | null;
  /** Hexahedra that have an RVE; 0 in the full particle model. */
  enriched: number;
  facets: number;
  steps: number;
  /** Facet updates. */
  updates: number;
  energy: Energy;
  /** The greatest ratio of kinetic to internal energy up to the peak. */
  kineticShare: number;
}

/** The adaptive model's value over a baseline's, less 1. */
export interface Difference {
  slope: number;
  peak: number;
  /** Between the two cracks, in mm. */
  crackDistance: number | null;
  /** The adaptive model's facet updates over the baseline's. */
  cost: number;
}

export interface Insertion {
  element: number;
  centre: number[];
  step: number;
  displacement: number;
  load: number;
}

export interface StructureValues {
  elements: number;
  /** Of each hexahedron and its RVE. */
  edges: number[];
  /** Means over the realizations: the moduli of the elastic elements, and the elastic limits of the criterion. */
  cell: { E: number; nu: number; tension: number; compression: number };
  adaptive: ModelValues;
  everywhere?: ModelValues;
  particles?: ModelValues;
  against: { [Name in Baseline]?: Difference };
  /** In the order in which the adaptive model made them. */
  insertions: Insertion[];
}

/** `result.measured.structure` */
export interface StructureMeasured {
  /** The time that each took, summed over the threads, without their waiting. */
  seconds: { calibration: number } & { [Name in ModelName]?: number };
}
