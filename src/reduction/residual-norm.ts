// The dual norm of a combination of fixed functionals, at a cost that does not depend on their length.
import { sum } from "../base/arrays.ts";
import { type Arena, heapDoubles } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import { inner } from "../linalg/dense.ts";
import { BLOCK } from "./orthonormal-set.ts";

/**
 * The Riesz representer of a functional in an orthonormal basis of those up to it, and the norm of what that leaves out.
 * Together they are a triangular factor of the Gram matrix, which itself would lose half the digits of a small norm
 * (Buhr, Engwer, Ohlberger and Rave 2014).
 */
export interface Representer {
  coordinates: Float64Array;
  left: number;
}

/** The factor is multiplied in bands of so many rows, each by the columns that reach it. */
const BAND = 4 * BLOCK;

export class ResidualNorm {
  private readonly left: Float64Array;
  /** By column: its norm, its address, and the bands that it reaches, of which a later column has no fewer. */
  private readonly norms: Float64Array;
  private readonly columns: Uint32Array;
  private readonly bands: Int32Array;
  /** The weights and addresses of the columns in use, as `kernels.combine` takes them, and their bands. */
  private readonly table: Address;
  private readonly usedBands: Int32Array;
  private readonly total: Address;
  private addresses: Uint32Array = new Uint32Array();

  constructor(arena: Arena, representers: readonly Representer[]) {
    this.left = Float64Array.from(representers, ({ left }) => left);
    this.norms = Float64Array.from(representers, ({ coordinates }) => Math.sqrt(inner(coordinates, coordinates)));
    this.bands = Int32Array.from(representers, ({ coordinates }) => Math.ceil(coordinates.length / BAND));
    this.table = arena.doubles(2 * representers.length);
    this.usedBands = new Int32Array(representers.length);
    this.total = arena.doubles(BAND * (this.bands.at(-1) ?? 0));
    let next = arena.doubles(BAND * sum(this.bands));
    this.columns = Uint32Array.from(representers, ({ coordinates }, m) => {
      const column = next;
      heapDoubles().set(coordinates, column / 8);
      next += 8 * BAND * this.bands[m];
      return column;
    });
  }

  /** ‖Σ weights[m] · functional m‖, and never less. It may be greater by twice `slack`, which saves the least terms. */
  of(weights: Float64Array, slack = 0): number {
    const { left, norms, columns, bands, table, usedBands, total } = this;
    const heap = heapDoubles();
    if (this.addresses.buffer !== heap.buffer) this.addresses = new Uint32Array(heap.buffer, table, 4 * left.length);
    const negligible = slack / left.length;
    let omitted = 0;
    let used = 0;
    for (let m = 0; m < left.length; m++) {
      const size = Math.abs(weights[m]);
      omitted += size * left[m];
      if (size * norms[m] <= negligible) {
        omitted += size * norms[m];
        continue;
      }
      heap[table / 8 + 2 * used] = weights[m];
      this.addresses[4 * used + 2] = columns[m];
      usedBands[used++] = bands[m];
    }
    const reached = used > 0 ? usedBands[used - 1] : 0;
    for (let band = 0, first = 0; band < reached; band++) {
      while (usedBands[first] <= band) first++;
      kernels.combine(total, table + 16 * first, used - first, 8 * BAND * band, 8 * BAND * (band + 1));
    }
    return Math.sqrt(kernels.dot(total, total, 8 * BAND * reached)) + omitted;
  }
}
