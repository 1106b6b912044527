import { type Arena, doublesAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { Pattern } from "./pattern.ts";

/** In doubles: the head of a slice, and one of its columns. kernels/assembly/sliced.ts has the layout. */
const [HEAD, COLUMN, ROWS] = [2, 6, 4];

/** A copy of a sparse matrix in the kernels' memory, for one that is applied very many times. */
export class SlicedMatrix {
  private readonly slices: Address;
  private readonly bytes: number;

  constructor(arena: Arena, { size, rowStart, columns }: Pattern, entries: Float64Array) {
    const widths = new Int32Array(Math.ceil(size / ROWS));
    for (let row = 0; row < size; row++) {
      const slice = Math.floor(row / ROWS);
      widths[slice] = Math.max(widths[slice], rowStart[row + 1] - rowStart[row]);
    }
    const length = widths.reduce((total, width) => total + HEAD + COLUMN * width, 0);
    this.slices = arena.doubles(length);
    this.bytes = 8 * ROWS * widths.length;
    const doubles = doublesAt(this.slices, length);
    const words = new Uint32Array(doubles.buffer, this.slices, 2 * length);
    for (let slice = 0, head = 0; slice < widths.length; head += HEAD + COLUMN * widths[slice++]) {
      words[2 * head] = widths[slice];
      for (let lane = 0, row = ROWS * slice; lane < ROWS && row < size; lane++, row++) {
        for (let at = rowStart[row], column = head + HEAD; at < rowStart[row + 1]; at++, column += COLUMN) {
          doubles[column + lane] = entries[at];
          words[2 * (column + ROWS) + lane] = 8 * columns[at];
        }
      }
    }
  }

  /** out = scale · (b − A x), entry by entry. `out` is not `x`. */
  residual(out: Address, x: Address, b: Address, scale: Address): void {
    kernels.slicedResidual(out, x, b, scale, this.slices, this.bytes);
  }
}
