import { type Arena, clearAt, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { SymbolicFactor } from "./symbolic.ts";

/** A pivot below this share of its diagonal entry is rounding noise. */
const PIVOT_FLOOR = 1e-11;

/**
 * Supernodal sparse Cholesky for positive semidefinite matrices: analyse once, then `factor` and `solve` at will.
 * An unknown whose pivot vanishes is held at zero, which gives one solution of a consistent singular system.
 */
export class SparseCholesky {
  private readonly symbolic: SymbolicFactor;
  private readonly values: Address;
  private readonly records: Address;
  private readonly owner: Address;
  private readonly pivotFloors: Address;
  private readonly work: Address;

  constructor(arena: Arena, symbolic: SymbolicFactor) {
    const { supernodes, pattern } = symbolic;
    this.symbolic = symbolic;
    this.values = arena.doubles(symbolic.valueCount);
    this.owner = arena.integers(symbolic.owner);
    this.pivotFloors = arena.doubles(pattern.size);
    this.work = arena.doubles(pattern.size);

    const rowLists = new Int32Array(supernodes.reduce((total, { rows }) => total + rows.length, 0));
    let rowCount = 0;
    const listStarts = supernodes.map(({ rows }) => {
      rowLists.set(rows, rowCount);
      rowCount += rows.length;
      return rowCount - rows.length;
    });
    const lists = arena.integers(rowLists);
    this.records = arena.integers(
      supernodes.flatMap(({ firstColumn, width, rows, offset }, index) => {
        return [firstColumn, width, rows.length, lists + 4 * listStarts[index], offset];
      }),
    );
  }

  /** `entries` are the matrix's values in the order of its pattern. Pivots up to `noise` count as zero too. */
  factor(entries: Float64Array, noise = 0): void {
    const { places, diagonal, supernodes, valueCount } = this.symbolic;
    clearAt(this.values, 8 * valueCount);
    const heap = heapDoubles();
    const values = this.values / 8;
    const floors = this.pivotFloors / 8;
    for (let entry = 0; entry < places.length; entry++) {
      if (places[entry] >= 0) heap[values + places[entry]] = entries[entry];
    }
    for (let column = 0; column < diagonal.length; column++) {
      heap[floors + column] = Math.max(noise, PIVOT_FLOOR * heap[values + diagonal[column]]);
    }
    kernels.factorSupernodes(this.values, this.records, supernodes.length, this.owner, this.pivotFloors, this.work);
  }

  /** The unknowns that the last `factor` held at zero. None means that the matrix is positive definite. */
  droppedUnknowns(): number[] {
    const { order, diagonal } = this.symbolic;
    const heap = heapDoubles();
    const dropped: number[] = [];
    for (let column = 0; column < order.length; column++) {
      if (heap[this.values / 8 + diagonal[column]] === 0) dropped.push(order[column]);
    }
    return dropped;
  }

  /** Overwrites the right-hand side `x` with the solution. */
  solve(x: Float64Array): void {
    const { order, supernodes } = this.symbolic;
    const heap = heapDoubles();
    const work = this.work / 8;
    for (let column = 0; column < order.length; column++) heap[work + column] = x[order[column]];
    kernels.solveSupernodes(this.values, this.records, supernodes.length, this.work);
    for (let column = 0; column < order.length; column++) x[order[column]] = heap[work + column];
  }
}
