import { type Arena, heapDoubles } from "./heap.ts";
import { type Address, kernels } from "./kernels.ts";

const CACHE_BYTES = 200_000;

export interface Term {
  weight: number;
  source: Address;
}

/** A fixed linear combination of vectors, Σ weight · source, prepared once and evaluated often. */
export class Combination {
  private readonly table: Address;
  private readonly count: number;

  constructor(arena: Arena, terms: readonly Term[]) {
    const used = terms.filter((term) => term.weight !== 0);
    this.count = used.length;
    this.table = arena.doubles(2 * used.length);
    const doubles = heapDoubles();
    const addresses = new Uint32Array(doubles.buffer, this.table, 4 * used.length);
    used.forEach(({ weight, source }, index) => {
      doubles[this.table / 8 + 2 * index] = weight;
      addresses[4 * index + 2] = source;
    });
  }

  writeTo(out: Address, bytes: number): void {
    kernels.combine(out, this.table, this.count, 0, bytes);
  }

  /** Writes several combinations of the same sources, piece by piece, so that each source is fetched only once. */
  static writeAll(combinations: readonly Combination[], outs: readonly Address[], bytes: number): void {
    const sources = Math.max(1, ...combinations.map(({ count }) => count));
    const piece = 64 * Math.max(4, Math.floor(CACHE_BYTES / (64 * sources)));
    for (let from = 0; from < bytes; from += piece) {
      for (let k = 0; k < outs.length; k++) {
        kernels.combine(outs[k], combinations[k].table, combinations[k].count, from, Math.min(bytes, from + piece));
      }
    }
  }
}
