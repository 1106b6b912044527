import type { Matrix } from "../../../linalg/dense.ts";
import type { CellSolver } from "../../../micro/nonconforming/solve.ts";

export const SIZES_PLOT = "nonconforming-sizes";
export const MESHES_PLOT = "nonconforming-meshes";

export const CELL_SOLVERS: Record<CellSolver, string> = {
  cg: "Nonconforming, CG",
  multipliers: "Nonconforming, direct",
  "q1-multipliers": "Q1, direct",
};

/** All are absolute. */
export interface Errors {
  /** From `exact`, in L² and in the broken H¹ seminorm. */
  L2?: number;
  H1?: number;
  /** The greatest Frobenius distance of a window's tensor from the homogenized one. */
  tensor?: number;
}

/** `values.nonconforming` */
export interface NonconformingValues {
  errors: Errors;
  /** Under the nonconforming macro solver: how many coefficients are solved for, and how many of them are no vertex's. */
  macro?: { unknowns: number; added: number };
  /** Under the nonconforming model: the first window's tensor, and the dimension of its space. */
  window?: { tensor: Matrix; dimension: number };
  /** One periodic window by each solver. */
  solvers?: { solver: CellSolver; tensor: Matrix; iterations: number }[];
  /** By window, then mesh. */
  meshes?: { size: number; levels: (Errors & { H: number })[] }[];
}

/** `measured.nonconforming`: the seconds of each entry of `solvers`. */
export interface NonconformingMeasured {
  seconds: number[];
}
