import type { Matrix } from "../../../linalg/dense.ts";

/** The lab's own cell solver, the multipliers with the transfer matrix, and FE²'s static condensation. */
export const ROUTES = ["bulk", "transfer", "condensation"] as const;
export type Route = (typeof ROUTES)[number];

export interface RouteResult {
  /** Of the window at `at`. */
  tensor: Matrix;
  /** The greatest distance of an element matrix from the transfer route's, relative and in the Frobenius norm. */
  deviation: number;
  /** Of the structure solved by this route alone; only if it is steady, and all elements were compared. */
  energy?: number;
  max?: number;
}

export interface RouteValues extends Record<Route, RouteResult> {
  elements: { compared: number; total: number };
  /** How many windows each route factored or solved, and how many columns of T were solved for. */
  windows: number;
  columns: number;
  /** The first window: its place, its unknowns and its rows of constraints. */
  at: number[];
  unknowns: number;
  constraints: number;
  /** The greatest of the saddle point systems'. */
  residual: number;
}

export type RouteSeconds = Record<Route, number>;
