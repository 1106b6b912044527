// Sparse LDLᵀ for symmetric indefinite matrices, and LU for unsymmetric ones with a symmetric pattern.
//
// The order of elimination is fixed beforehand, so that the Cholesky factor's analysis and kernels serve. In place of
// swapping rows, the matrix is equilibrated, a tiny pivot is moved away from zero, and the solution is refined against
// the true matrix (Li and Demmel 1998) by conjugate residuals. Each solve reports whether that worked.
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../dense.ts";
import { Panels } from "./panels.ts";
import { entryIndex, multiplySparse, type Pattern } from "./pattern.ts";
import type { SymbolicFactor } from "./symbolic.ts";

/** Among entries of size 1. A low floor changes the matrix least; if rounding then grows too much, the next is tried. */
const PIVOT_FLOORS = [1e-9, 1e-6, 1e-3];
const BALANCING_SWEEPS = 5;
const MAX_REFINEMENTS = 20;
const RESTART = 10;
const ACCURATE = 1e-13;
/** A solution so large that rounding leaves more of the load than this unbalanced is that of a singular matrix. */
const BALANCED = 1e-7;

export interface SolveReport {
  /** False if the matrix is singular, or needs its rows swapped. */
  converged: boolean;
  /** The relative change of the equilibrated system for which the solution is exact. */
  backwardError: number;
  refinements: number;
}

function addScaled(y: Float64Array, factor: number, x: Float64Array): void {
  for (let i = 0; i < y.length; i++) y[i] += factor * x[i];
}

function greatestMagnitude(values: Float64Array): number {
  let greatest = 0;
  for (let i = 0; i < values.length; i++) greatest = Math.max(greatest, Math.abs(values[i]));
  return greatest;
}

/**
 * A first scale for each unknown. Constraints, which have no diagonal, are scaled after the others and to fit them, since
 * they would otherwise outweigh a block whose units merely make it small.
 */
function firstScales(pattern: Pattern, entries: Float64Array): Float64Array {
  const { size, rowStart, columns } = pattern;
  const constraint = new Uint8Array(size).map((_, row) => Number(entries[entryIndex(pattern, row, row)] === 0));
  const scales = new Float64Array(size).fill(1);
  for (const kind of [0, 1]) {
    for (let row = 0; row < size; row++) {
      let greatest = 0;
      for (let at = rowStart[row]; constraint[row] === kind && at < rowStart[row + 1]; at++) {
        if (!constraint[columns[at]])
          greatest = Math.max(greatest, Math.abs(entries[at]) * (kind ? scales[columns[at]] : 1));
      }
      if (greatest > 0) scales[row] = 1 / (kind ? greatest : Math.sqrt(greatest));
    }
  }
  return scales;
}

/** Scales the rows and columns in place until each has a greatest entry near 1 (Ruiz 2001). Symmetry is kept. */
function equilibrate(pattern: Pattern, entries: Float64Array): { rows: Float64Array; columns: Float64Array } {
  const { size, rowStart, columns } = pattern;
  const first = firstScales(pattern, entries);
  const scales = { rows: first, columns: first.slice() };
  const rescale = (byRow: Float64Array, byColumn: Float64Array): void => {
    for (let row = 0; row < size; row++) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) entries[at] *= byRow[row] * byColumn[columns[at]];
    }
  };
  rescale(first, first);
  const [inRow, inColumn] = [new Float64Array(size), new Float64Array(size)];
  for (let sweep = 0; sweep < BALANCING_SWEEPS; sweep++) {
    inRow.fill(0);
    inColumn.fill(0);
    for (let row = 0; row < size; row++) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        inRow[row] = Math.max(inRow[row], Math.abs(entries[at]));
        inColumn[columns[at]] = Math.max(inColumn[columns[at]], Math.abs(entries[at]));
      }
    }
    for (let i = 0; i < size; i++) {
      scales.rows[i] *= inRow[i] = 1 / Math.sqrt(inRow[i] || 1);
      scales.columns[i] *= inColumn[i] = 1 / Math.sqrt(inColumn[i] || 1);
    }
    rescale(inRow, inColumn);
  }
  return scales;
}

class RefinedFactor {
  /** How many pivots the last `factor` moved away from zero. */
  movedPivots = 0;
  protected readonly panels: Panels;
  private readonly balanced: Float64Array;
  private readonly load: Float64Array;
  private readonly residual: Float64Array;
  private readonly directions: { change: Float64Array; image: Float64Array }[] = [];
  private floor = 0;
  private scales!: ReturnType<typeof equilibrate>;

  constructor(arena: Arena, symbolic: SymbolicFactor, kind: "ldl" | "lu") {
    this.panels = new Panels(arena, symbolic, kind);
    this.balanced = new Float64Array(symbolic.pattern.columns.length);
    this.load = new Float64Array(symbolic.pattern.size);
    this.residual = new Float64Array(symbolic.pattern.size);
  }

  /** `entries` are the matrix's values in the order of its pattern. */
  factor(entries: Float64Array): void {
    this.balanced.set(entries);
    this.scales = equilibrate(this.panels.symbolic.pattern, this.balanced);
    this.factorAbove(0);
  }

  private factorAbove(floor: number): void {
    this.floor = floor;
    this.movedPivots = this.panels.factor(this.balanced, () => PIVOT_FLOORS[floor]);
  }

  /** Overwrites the right-hand side `x` with the solution. */
  solve(x: Float64Array): SolveReport {
    const { load, scales } = this;
    for (let i = 0; i < x.length; i++) load[i] = x[i] * scales.rows[i];
    let report = this.refine(x);
    while (!report.converged && this.floor + 1 < PIVOT_FLOORS.length) {
      this.factorAbove(this.floor + 1);
      report = this.refine(x);
    }
    for (let i = 0; i < x.length; i++) x[i] *= scales.columns[i];
    return report;
  }

  /** Solves the equilibrated system for `load`. */
  private refine(x: Float64Array): SolveReport {
    const { panels, load, residual, balanced } = this;
    const { pattern } = panels.symbolic;
    residual.set(load);
    const loadSize = greatestMagnitude(load);
    x.fill(0);
    let [backwardError, steps] = [Number(loadSize !== 0), 0];
    for (; backwardError > ACCURATE / 100 && steps <= MAX_REFINEMENTS; steps++) {
      const { change, image } = (this.directions[steps] ??= {
        change: new Float64Array(x.length),
        image: new Float64Array(x.length),
      });
      change.set(residual);
      panels.solve(change);
      multiplySparse(image, pattern, balanced, change);
      // Earlier directions are kept, since moved pivots spoil only a few.
      for (const earlier of this.directions.slice(steps - (steps % RESTART), steps)) {
        const overlap = inner(earlier.image, image) / inner(earlier.image, earlier.image);
        addScaled(image, -overlap, earlier.image);
        addScaled(change, -overlap, earlier.change);
      }
      const step = inner(image, residual) / inner(image, image);
      if (!Number.isFinite(step)) break;
      addScaled(x, step, change);
      multiplySparse(residual, pattern, balanced, x);
      for (let i = 0; i < x.length; i++) residual[i] = load[i] - residual[i];
      backwardError = greatestMagnitude(residual) / (loadSize + greatestMagnitude(x));
    }
    const balances = greatestMagnitude(residual) <= BALANCED * loadSize;
    return { converged: balances && backwardError <= ACCURATE, backwardError, refinements: Math.max(0, steps - 1) };
  }
}

export class SparseLdl extends RefinedFactor {
  constructor(arena: Arena, symbolic: SymbolicFactor) {
    super(arena, symbolic, "ldl");
  }

  /** The number of negative eigenvalues, by Sylvester's law of inertia. */
  negativeCount(): number {
    return this.panels.unknownsWith((reciprocal) => reciprocal < 0).length;
  }
}

export class SparseLu extends RefinedFactor {
  constructor(arena: Arena, symbolic: SymbolicFactor) {
    super(arena, symbolic, "lu");
  }
}
