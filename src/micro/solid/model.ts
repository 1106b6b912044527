// The nonlinear micro model: what a solid's macro solver, or the test machine, asks at its points.
import type { Mesh } from "../../geometry/mesh.ts";

export interface Trial {
  /** By point, then row: the small strain in Voigt order, or at finite strain the displacement gradient by rows. */
  strain: Float64Array;
  /** The imbalance that will count as equilibrium. */
  tolerance: number;
  /** Only in a step's first trial: the step's length over that of the one before, if the guess may be extrapolated. */
  extrapolation?: number;
  /** In a line search: the last trial went too far, and only this share of its move is kept. */
  shortened?: number;
  /**
   * The caller steps explicitly: it reads only stress and imbalance, and commits the first answer that is in balance.
   * A model may then leave its inside in motion, and need not keep the state from before.
   */
  explicit?: boolean;
  /** The load's pseudo-time at the end of the step, and the step's length. */
  time: number;
  step: number;
}

/** What a trial has cost, summed over its points. */
export interface Cost {
  assemblies: number;
  factorisations: number;
  /** Answers that needed neither. */
  shortcuts: number;
}

/** The caller owns it. A model fills the arrays, and adds to the rest. */
export interface Response {
  /** By point, then row: the mean stress, or at finite strain the mean first Piola-Kirchhoff stress. */
  stress: Float64Array;
  /** By point, row-major: ∂stress/∂strain from the committed state. */
  tangent: Float64Array;
  /**
   * By point, how far its inside is from equilibrium, relative to its forces. While this is above the tolerance the
   * caller tries again, so a model may take one iteration for each trial. NaN says that the point has no answer.
   */
  imbalance: Float64Array;
  /** By point, then in the order of the model's `variables`. */
  variables: Float64Array;
  /** For a model that iterates within a trial: the worst imbalance of any point before each iteration, and after the last. */
  descent: number[];
  /** Points whose equilibrium is not stable. */
  unstable: number;
  cost: Cost;
}

/** A number that a model reports for each point, such as its mean plastic strain. */
export interface Variable {
  id: string;
  label: string;
  /** Its field comes after the stresses. */
  minor?: boolean;
}

export const PLASTIC_STRAIN: Variable = { id: "plastic", label: "Mean plastic strain" };

/** The inside of one point, on a mesh within (0, period). */
export interface PointView {
  mesh: Mesh;
  period: readonly number[];
  /** The periodic part of the displacement, by node and then axis. */
  fluctuation?: Float64Array;
  /** One value for each cell of the mesh. The first is shown first. */
  fields: { id: string; label: string; values: Float32Array; signed?: boolean }[];
}

/** What the driver of a load path needs. The points may live on other threads, so each call may answer later. */
export interface SolidPoints<Done = void | Promise<void>> {
  readonly count: number;
  /** The length of a strain. */
  readonly size: number;
  readonly variables: readonly Variable[];
  /** Whether every tangent is symmetric, and positive semidefinite while the material is stable. */
  readonly definite: boolean;
  /** Answers from the committed state, which it leaves as it is. */
  trial(trial: Trial, response: Response): Done;
  /** The last trial becomes the committed state. */
  commit(): Done;
  /** Forgets all trials since the last commit, to the last bit. */
  rollBack(): Done;
}

/** A batch of points of one material, each with a history of its own. No answer depends on the other points. */
export interface NonlinearMicroModel extends SolidPoints<void> {
  /** What it keeps for each point. */
  readonly bytesPerPoint: number;
  /** The committed state of a point, if it has an inside to show. */
  view?(point: number): PointView;
}

export function noCost(): Cost {
  return { assemblies: 0, factorisations: 0, shortcuts: 0 };
}

export function addCost(total: Cost, part: Cost): void {
  total.assemblies += part.assemblies;
  total.factorisations += part.factorisations;
  total.shortcuts += part.shortcuts;
}

export function blankResponse({ count, size, variables }: Pick<SolidPoints, "count" | "size" | "variables">): Response {
  return {
    stress: new Float64Array(count * size),
    tangent: new Float64Array(count * size * size),
    imbalance: new Float64Array(count),
    variables: new Float64Array(count * variables.length),
    descent: [],
    unstable: 0,
    cost: noCost(),
  };
}

/** Empties what a model adds to. */
export function resetResponse(response: Response): Response {
  return Object.assign(response, { descent: [], unstable: 0, cost: noCost() });
}

/** NaN if any point has no answer. */
export function worstImbalance({ imbalance }: Response): number {
  return imbalance.reduce((worst, own) => Math.max(worst, own), 0);
}
