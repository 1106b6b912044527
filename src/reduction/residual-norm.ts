// The dual norm of a combination of fixed functionals, at a cost that does not depend on their length.
import { type Arena, heapDoubles } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import { BLOCK, inBlocks } from "./orthonormal-set.ts";

/**
 * The Riesz representer of a functional in an orthonormal basis of those up to it, and the norm of what that leaves out.
 * Together they are a triangular factor of the Gram matrix, which itself would lose half the digits of a small norm
 * (Buhr, Engwer, Ohlberger and Rave 2014).
 */
export interface Representer {
  coordinates: Float64Array;
  left: number;
}

export class ResidualNorm {
  private readonly left: Float64Array;
  private readonly stride: number;
  private readonly weights: Address;
  private readonly rows: Address;
  /** Per row, the block in which its entries begin. */
  private readonly starts: number[] = [];

  constructor(arena: Arena, representers: readonly Representer[]) {
    const stride = (this.stride = inBlocks(representers.length));
    this.left = Float64Array.from(representers, ({ left }) => left);
    this.weights = arena.doubles(stride);
    this.rows = arena.doubles(stride * (representers.at(-1)?.coordinates.length ?? 0));
    const heap = heapDoubles();
    representers.forEach(({ coordinates }, column) => {
      while (this.starts.length < coordinates.length) this.starts.push(column - (column % BLOCK));
      for (let row = 0; row < coordinates.length; row++) heap[this.rows / 8 + row * stride + column] = coordinates[row];
    });
  }

  /** ‖Σ weights[m] · functional m‖, and never less. */
  of(weights: Float64Array): number {
    const { stride, starts, left, rows } = this;
    heapDoubles().set(weights, this.weights / 8);
    let squared = 0;
    for (let row = 0; row < starts.length; row++) {
      const start = starts[row];
      const entry = kernels.dot(rows + 8 * (row * stride + start), this.weights + 8 * start, 8 * (stride - start));
      squared += entry * entry;
    }
    let omitted = 0;
    for (let m = 0; m < left.length; m++) omitted += Math.abs(weights[m]) * left[m];
    return Math.sqrt(squared) + omitted;
  }
}
