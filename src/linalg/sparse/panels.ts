import { type Arena, clearAt, doublesAt, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { entryIndex } from "./pattern.ts";
import type { SymbolicFactor } from "./symbolic.ts";

const KINDS = ["cholesky", "ldl", "lu"] as const;
export type FactorKind = (typeof KINDS)[number];

/** The numbers of a supernodal factor in the kernels' memory. Columns are in the order of elimination. */
export class Panels {
  readonly symbolic: SymbolicFactor;
  private readonly kind: FactorKind;
  private readonly values: Address;
  private readonly upper: Address;
  private readonly records: Address;
  private readonly owner: Address;
  private readonly pivotFloors: Address;
  private readonly work: Address;
  private used = false;

  constructor(arena: Arena, symbolic: SymbolicFactor, kind: FactorKind) {
    const { supernodes, pattern, valueCount } = symbolic;
    const largest = supernodes.reduce((most, { rows, width }) => Math.max(most, rows.length * (width + 1)), 0);
    this.symbolic = symbolic;
    this.kind = kind;
    this.values = arena.doubles(valueCount);
    this.upper = kind === "cholesky" ? 0 : arena.doubles(kind === "lu" ? valueCount : largest);
    this.owner = arena.integers(symbolic.owner);
    this.pivotFloors = arena.doubles(pattern.size);
    this.work = arena.doubles(pattern.size);

    const rowLists = new Int32Array(supernodes.reduce((total, { rows }) => total + rows.length, 0));
    const lists = arena.doubles(Math.ceil(rowLists.length / 2));
    const records = new Int32Array(5 * supernodes.length);
    let rowCount = 0;
    supernodes.forEach(({ firstColumn, width, rows, offset }, index) => {
      records.set([firstColumn, width, rows.length, lists + 4 * rowCount, offset], 5 * index);
      rowLists.set(rows, rowCount);
      rowCount += rows.length;
    });
    new Int32Array(heapDoubles().buffer, lists, rowLists.length).set(rowLists);
    this.records = arena.integers(records);
  }

  /** `entries` follow the pattern, and `floorOf` gives a pivot's floor from its diagonal entry. Returns how many were moved. */
  factor(entries: Float64Array, floorOf: (diagonal: number) => number): number {
    const { kind, values, upper } = this;
    const { places, diagonal, supernodes, valueCount, pattern } = this.symbolic;
    if (this.used) for (const panels of kind === "lu" ? [values, upper] : [values]) clearAt(panels, 8 * valueCount);
    this.used = true;
    // A row's entries fall into the panel column of the same unknown, so they belong to the transpose.
    const byRows = doublesAt(kind === "lu" ? upper : values, valueCount);
    for (let entry = 0; entry < places.length; entry++) if (places[entry] >= 0) byRows[places[entry]] = entries[entry];
    const lower = doublesAt(values, valueCount);
    for (let row = 0; kind === "lu" && row < pattern.size; row++) {
      for (let entry = pattern.rowStart[row]; entry < pattern.rowStart[row + 1]; entry++) {
        if (places[entry] >= 0) lower[places[entry]] = entries[entryIndex(pattern, pattern.columns[entry], row)];
      }
    }
    const floors = doublesAt(this.pivotFloors, diagonal.length);
    for (let column = 0; column < diagonal.length; column++) floors[column] = floorOf(lower[diagonal[column]]);
    return kernels.factorSupernodes(
      KINDS.indexOf(kind),
      values,
      upper,
      this.records,
      supernodes.length,
      this.owner,
      this.pivotFloors,
      this.work,
    );
  }

  /** The unknowns whose stored diagonal entry, the reciprocal of a pivot or of its root, passes the test. */
  unknownsWith(test: (reciprocal: number) => boolean): number[] {
    const { order, diagonal, valueCount } = this.symbolic;
    const lower = doublesAt(this.values, valueCount);
    return Array.from(order.filter((_, column) => test(lower[diagonal[column]])));
  }

  /** Overwrites the right-hand side `x` with the solution. */
  solve(x: Float64Array): void {
    const { order, supernodes } = this.symbolic;
    const heap = heapDoubles();
    const work = this.work / 8;
    for (let column = 0; column < order.length; column++) heap[work + column] = x[order[column]];
    kernels.solveSupernodes(
      KINDS.indexOf(this.kind),
      this.values,
      this.upper,
      this.records,
      supernodes.length,
      this.work,
    );
    for (let column = 0; column < order.length; column++) x[order[column]] = heap[work + column];
  }
}
