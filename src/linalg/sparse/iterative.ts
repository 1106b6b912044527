import { type Arena, clearAt, doublesAt } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import {
  conjugateGradients,
  type IterationReport,
  type LinearSystem,
  type StoppingRule,
} from "../conjugate-gradients.ts";
import { entryIndex, multiplySparse, type Pattern } from "./pattern.ts";

/** Conjugate gradients with a symmetric Gauss-Seidel sweep, for matrices whose factor would be too large. */
export class SparseIteration {
  private readonly pattern: Pattern;
  private readonly values: Float64Array;
  private readonly diagonal: Int32Array;
  private readonly system: LinearSystem;
  private readonly x: Address;
  private readonly residual: Address;

  constructor(arena: Arena, pattern: Pattern, values: Float64Array) {
    const padded = 8 * Math.ceil(pattern.size / 8);
    this.pattern = pattern;
    this.values = values;
    this.diagonal = new Int32Array(pattern.size).map((_, row) => entryIndex(pattern, row, row));
    this.x = arena.doubles(padded);
    this.residual = arena.doubles(padded);
    this.system = {
      bytes: 8 * padded,
      apply: (out, x) => multiplySparse(this.view(out), pattern, values, this.view(x)),
      preconditioner: { update() {}, apply: (out, residual) => this.sweep(this.view(out), this.view(residual)) },
      direction: arena.doubles(padded),
      product: arena.doubles(padded),
    };
  }

  /** Overwrites the right-hand side with the solution. */
  solve(vector: Float64Array, rule: StoppingRule): IterationReport {
    clearAt(this.x, this.system.bytes);
    this.view(this.residual).set(vector);
    const report = conjugateGradients(this.system, this.x, this.residual, rule);
    vector.set(this.view(this.x));
    return report;
  }

  private view(address: Address): Float64Array {
    return doublesAt(address, this.pattern.size);
  }

  private sweep(out: Float64Array, residual: Float64Array): void {
    const { values, diagonal } = this;
    const { size, rowStart, columns } = this.pattern;
    for (let row = 0; row < size; row++) {
      let rest = residual[row];
      for (let at = rowStart[row]; at < diagonal[row]; at++) rest -= values[at] * out[columns[at]];
      out[row] = rest / values[diagonal[row]];
    }
    for (let row = size - 1; row >= 0; row--) {
      let later = 0;
      for (let at = diagonal[row] + 1; at < rowStart[row + 1]; at++) later += values[at] * out[columns[at]];
      out[row] -= later / values[diagonal[row]];
    }
  }
}
