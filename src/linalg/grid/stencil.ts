import { filled, range, unflatten } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { GridLayout } from "./layout.ts";

/** The coupling of component `row` at a node to component `column` at the node `offset` away. */
export interface StencilEntry {
  offset: readonly number[];
  row: number;
  column: number;
  /** Its plane of coefficients, one per node. */
  plane: Address;
  /** False if the plane is a shifted view of the mirror entry's, and so must not be written. */
  stored: boolean;
}

/** The 3^d steps to a node's neighbours and itself. The list reversed holds their opposites. */
export function neighbourOffsets(dimension: number): number[][] {
  return range(3 ** dimension).map((flat) => unflatten(flat, filled(dimension, 3)).map((index) => index - 1));
}

/**
 * A symmetric operator that couples each node of a grid to its 3^d neighbours. No matrix is formed: only one of each
 * pair of mirror coefficients is kept, in planes, and those that point out of the grid are zero.
 */
export class Stencil {
  readonly layout: GridLayout;
  /** By offset, then row, then column. */
  readonly entries: StencilEntry[] = [];
  private readonly termTables: Address[];
  private readonly termCount: number;

  constructor(arena: Arena, layout: GridLayout) {
    const { dimension, components, pitch } = layout;
    const offsets = neighbourOffsets(dimension);
    const centre = (offsets.length - 1) / 2;
    this.layout = layout;

    let nextPlane = layout.newPlanes(arena, centre * components ** 2 + (components * (components + 1)) / 2);
    offsets.forEach((offset, index) => {
      for (let row = 0; row < components; row++) {
        for (let column = 0; column < components; column++) {
          const stored = index > centre || (index === centre && row <= column);
          this.entries.push({ offset, row, column, stored, plane: nextPlane });
          if (stored) nextPlane += pitch;
        }
      }
    });
    for (const entry of this.entries.filter(({ stored }) => !stored)) {
      const opposite = entry.offset.map((step) => -step);
      entry.plane = this.entry(opposite, entry.column, entry.row).plane + 8 * layout.shift(entry.offset);
    }

    this.termCount = offsets.length * components;
    this.termTables = range(components).map((component) =>
      arena.integers(
        this.entries
          .filter(({ row }) => row === component)
          .flatMap(({ offset, row, column, plane }) => [plane, (column - row) * pitch + 8 * layout.shift(offset)]),
      ),
    );
  }

  /** As a `GridOperator`. */
  get stencil(): Stencil {
    return this;
  }

  entry(offset: readonly number[], row: number, column: number): StencilEntry {
    const { components } = this.layout;
    const index = offset.reduceRight((total, step) => 3 * total + step + 1, 0);
    return this.entries[(index * components + row) * components + column];
  }

  /** out = A x */
  apply(out: Address, x: Address): void {
    const { components, pitch, planeBytes } = this.layout;
    for (let row = 0, at = 0; row < components; row++, at += pitch) {
      kernels.stencilProduct(out + at, x + at, this.termTables[row], this.termCount, planeBytes);
    }
  }

  /** out = b − A x */
  residual(out: Address, x: Address, b: Address): void {
    const { components, pitch, planeBytes } = this.layout;
    for (let row = 0, at = 0; row < components; row++, at += pitch) {
      kernels.stencilResidual(out + at, x + at, b + at, this.termTables[row], this.termCount, planeBytes);
    }
  }

  /** out = x + omega · scale · (b − A x) */
  relax(out: Address, x: Address, b: Address, scale: Address, omega: number): void {
    const { components, pitch, planeBytes } = this.layout;
    for (let row = 0, at = 0; row < components; row++, at += pitch) {
      const terms = this.termTables[row];
      kernels.stencilRelax(out + at, x + at, b + at, scale + at, omega, terms, this.termCount, planeBytes);
    }
  }
}
