import type { Arena } from "../../kernels/heap.ts";
import { Panels } from "./panels.ts";
import type { SymbolicFactor } from "./symbolic.ts";

/** A pivot below this share of its diagonal entry is rounding noise. */
const PIVOT_FLOOR = 1e-11;

/**
 * Supernodal sparse Cholesky for positive semidefinite matrices: analyse once, then `factor` and `solve` at will.
 * An unknown whose pivot vanishes is held at zero, which gives one solution of a consistent singular system.
 */
export class SparseCholesky {
  private readonly panels: Panels;

  constructor(arena: Arena, symbolic: SymbolicFactor) {
    this.panels = new Panels(arena, symbolic, "cholesky");
  }

  /** `entries` are the matrix's values in the order of its pattern. Pivots up to `noise` count as zero too. */
  factor(entries: Float64Array, noise = 0): void {
    this.panels.factor(entries, (diagonal) => Math.max(noise, PIVOT_FLOOR * diagonal));
  }

  /** The unknowns that the last `factor` held at zero. None means that the matrix is positive definite. */
  droppedUnknowns(): number[] {
    return this.panels.unknownsWith((reciprocal) => reciprocal === 0);
  }

  /** Overwrites the right-hand side `x` with the solution. */
  solve(x: Float64Array): void {
    this.panels.solve(x);
  }
}
