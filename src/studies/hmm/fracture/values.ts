export { CELLED, LINEAR, RESOLVED } from "../../../macro/fracture/kinds.ts";

export type FractureMethod = "adaptive" | "direct" | "fe2";

/** Each list has an entry for the unloaded part, and one for each step after its adaptations. */
export interface FracturePath {
  /** γ, which multiplies all loads and all given displacements. */
  factor: number[];
  force: number[];
  displacement: number[];
  /** W_ext, W_int and D = W_ext − W_int. */
  work: number[];
  stored: number[];
  dissipated: number[];
  /** Σ ∫ ½ k κ² dd over all grain boundaries, those in cells included. It checks D. */
  damageWork: number[];
  /** Of the softened boundaries that hang together with one that has dissipated half of G_c. */
  crackLength: number[];
  /** Of all resolved boundaries that are past their peak traction. A stored result may lack it. */
  softenedLength?: number[];
  /** Of the coarse and the fine mesh, with the insides of grains but without the cells. */
  unknowns: number[];
  /** The share of the zone's area that is resolved. */
  resolved: number[];
  /** The ZZ estimate η, and the greatest e_h. */
  meshError: number[];
  indicator: number[];
}

export interface Adaptation {
  step: number;
  kind: "refine" | "zoom";
  /** What asked for it: η, e_h, an unstable cell, or a crack in a cell or near the edge of the resolved region. */
  cause: "estimate" | "indicator" | "unstable" | "crack";
  /** How many coarse triangles were marked. */
  triangles: number;
  /** What it changed in D, and in the force. */
  dissipationJump: number;
  forceJump: number;
}

export interface FractureRunValues {
  method: FractureMethod;
  /** "failed": the load fell to `until`; "limit": it reached `limit`; "stopped": see `reason`. */
  outcome: "running" | "failed" | "limit" | "stopped";
  reason?: string;
  path: FracturePath;
  peak: { step: number; factor: number; force: number; displacement: number; resolved: number; unknowns: number };
  /** At the end. */
  dissipated: number;
  crackLength: number;
  unknowns: number;
  adaptations: Adaptation[];
  /** The steps after its first in which the resolved region grew. */
  growths: number;
  steps: number;
  cutBacks: number;
  iterations: number;
  /** Steps that Newton's method could not take, and secant iterations did. */
  secantSteps: number;
}

/** `values.fracture`. The seconds of each run are in `measured.fracture.seconds`. */
export interface FractureValues {
  driven: "force" | "displacement";
  grains: number;
  /** As used, whether given or not. */
  settings: {
    grainSize: number;
    strength: number;
    energy: number;
    threshold: number;
    smallest: number;
    cellSize: number;
  };
  /** κ_f, k, and the damage at the peak traction, from which a boundary counts as softened. */
  law: { finalOpening: number; stiffness: number; crackDamage: number };
  /** The case's own run, then the direct one if it is compared. */
  runs: FractureRunValues[];
  /** Own over direct, less 1. The dissipations are taken at `crackLength`, which both runs reach. */
  gap?: { peak: number; dissipated: number; crackLength: number };
}

/** The meshes between two adaptations. Coordinates run by node, then axis; triangles have three nodes each. */
export interface FractureStage {
  /** It covers the whole part. Its resolved triangles are not to be drawn, and their inner nodes do not move. */
  coarse: { coordinates: Float32Array; triangles: Int32Array; kinds: Uint8Array };
  fine: {
    coordinates: Float32Array;
    triangles: Int32Array;
    /** By triangle. A grain has the same number in every stage and run. */
    grains: Int32Array;
    /** Four nodes for each cohesive element: its two ends on one side, then the same ends on the other. */
    interfaces: Int32Array;
  };
}

export interface FractureFrame {
  /** Its place in the lists of the path. */
  step: number;
  stage: number;
  coarse: {
    displacement: Float32Array;
    /** By triangle: e_h; e_K over the share that marks it; the cell's greatest damage. NaN without a cell. */
    indicator: Float32Array;
    error: Float32Array;
    damage: Float32Array;
    /** By triangle, then ε₁₁, ε₂₂, γ₁₂. */
    strain: Float32Array;
    /** By triangle: the greatest principal stress. */
    stress: Float32Array;
  };
  fine: {
    displacement: Float32Array;
    /** By cohesive element, the mean of its two points. */
    damage: Float32Array;
    /** By triangle: the greatest principal stress. */
    stress: Float32Array;
  };
}

export interface FractureFilm {
  stages: FractureStage[];
  /** Of some of the steps, in order. */
  frames: FractureFrame[];
}

/** `result.fracture`: a film for each of `values.fracture.runs`, or one for an opened cell. */
export interface FracturePictures {
  films: FractureFilm[];
  /** By grain, in degrees. */
  orientations: Float32Array;
}

/** The values of an opened cell; the lists have an entry for each frame of its film. */
export interface OpenCellValues {
  at: number[];
  strain: number[][];
  stress: number[][];
  damage: number[];
  stable: boolean;
}
