// What the reduced basis adds to a result.
import type { Search } from "../../../micro/reduced/offline.ts";
import type { CoercivityMethod } from "../../../micro/reduced/stability.ts";
import type { GreedyStop } from "../../../reduction/greedy.ts";

/** A basis as far as its search has come. */
export interface SearchValues extends Search {
  /** 0 for the case's own material; the listed ones follow. */
  material: number;
  /** The axes along which the material varies. */
  axes: number[];
}

export interface BasisValues extends SearchValues {
  /** The functions that are used, which may be fewer than the picks. */
  size: number;
  stop: GreedyStop;
  /** The Q of a = Σ Θ_q(x) a_q(y). */
  terms: number;
  /** Present unless that form is exact: the terms of each interpolated modulus, and its relative error at unseen points. */
  interpolation?: { terms: number[]; error: number };
  coercivity: CoercivityMethod;
  anchors: number;
  training: number;
  /** Of the reference cell. */
  unknowns: number;
  /** The different cells of the structure; those whose coercivity came from the cell's sites; those solved in full. */
  points: { all: number; fromSites: number; inFull: number };
  /** The greatest Δ² over those, and the greatest relative to its diagonal entry. */
  bound: { absolute: number; relative: number };
  /** At a few unseen points, relative: the greatest error of a diagonal entry against a full solve, and its bound there. */
  check: { error: number; bound: number };
}

export interface OrderCurve {
  degree: number;
  H: number[];
  /** Relative. */
  L2: number[];
  H1: number[];
}

export interface ReducedValues {
  /** One for each material that varies with x. */
  bases: BasisValues[];
  /** The greatest relative bound of all. */
  bound: number;
  /** Against plain FE-HMM: the greatest relative error of a diagonal entry, and the distance of the solutions. */
  comparison?: { tensor: number; overBound: number; L2: number; H1: number };
  orders?: OrderCurve[];
  /** Of the reconstruction with an online solve at each x, against an oscillating exact solution. */
  pointwise?: { L2?: number; H1?: number };
}

/** A function of the basis on a plane through the cell, the first axis fastest, from −127 to 127; −128 in a void. */
export interface BasisPicture {
  width: number;
  height: number;
  values: Int8Array;
}

export interface BasisTimes {
  offline: number;
  /** Whether the offline stage was that of an earlier run. */
  reused: boolean;
  /** Seconds for one point: online with its bound, and by a full solve. */
  online: number;
  full: number;
}

export interface ReducedMeasured {
  bases: BasisTimes[];
  /** The seconds of all the full solves of the comparison, on the threads at hand. */
  comparison?: number;
  /** By basis. They are made only for a run that is being watched. */
  pictures?: BasisPicture[][];
}
