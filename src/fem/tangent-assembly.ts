import { range } from "../base/arrays.ts";
import { type Arena, clearAt, doublesAt, heapDoubles } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import type { StrainTable, TableElement } from "./strain-table.ts";

/** How the unknowns of a table enter the vectors and the matrix. */
export interface Numbering {
  vectorSize: number;
  matrixSize: number;
  /** The entry of the vectors for an unknown of the space. */
  slotOf(unknown: number): number;
  /** Further entries, the k-th of which adds to row k of the strain at every point. */
  uniform?: readonly number[];
  /** Where the matrix keeps what couples two entries; negative if it is not wanted. */
  placeOf(row: number, column: number): number;
  /** Every tangent will be symmetric. */
  symmetric: boolean;
}

/** Views of the kernels' memory, which last until its next allocation. */
export interface AssemblyArrays {
  u: Float64Array;
  /** By point, then row. */
  strain: Float64Array;
  stress: Float64Array;
  /** By point, row-major. */
  tangent: Float64Array;
  forces: Float64Array;
  matrix: Float64Array;
}

function paddedOf(width: number): number {
  return 4 * Math.ceil(width / 4);
}

function storedB(arena: Arena, { B, unknowns, pointCount }: TableElement, rows: number, uniform: number): Address {
  const nodal = unknowns.length;
  const padded = paddedOf(nodal + uniform);
  const address = arena.doubles(pointCount * rows * padded);
  const stored = doublesAt(address, pointCount * rows * padded);
  for (let row = 0; row < pointCount * rows; row++) {
    stored.set(B.subarray(row * nodal, (row + 1) * nodal), row * padded);
    if (row % rows < uniform) stored[row * padded + nodal + (row % rows)] = 1;
  }
  return address;
}

/** The list that the kernel's `assembleTangent` describes. */
function placesOf(slots: readonly number[], { placeOf, symmetric }: Numbering): number[] {
  const padded = paddedOf(slots.length);
  const places = [0];
  for (let i = 0; i < slots.length; i++) {
    for (let j = 0; j < slots.length; j++) {
      const place = placeOf(slots[i], slots[j]);
      if (place >= 0) places.push(symmetric && j < i ? j * padded + i : i * padded + j, place);
    }
  }
  places[0] = (places.length - 1) / 2;
  return places;
}

/** The two halves of a nonlinear solid's assembly: strains from unknowns, and forces and a matrix from the material's answers. */
export class TangentAssembly {
  readonly table: StrainTable;
  private readonly symmetric: boolean;
  private readonly records: Address;
  private readonly weights: Address;
  private readonly scratch: Address;
  private readonly lengths: Record<keyof AssemblyArrays, number>;
  private readonly at: Record<keyof AssemblyArrays, Address>;
  private views: AssemblyArrays | undefined;

  constructor(arena: Arena, table: StrainTable, numbering: Numbering) {
    const { rows, elements, weights } = table;
    const { vectorSize, matrixSize, uniform = [] } = numbering;
    const stored = new Map<Float64Array, Address>();
    let room = 0;
    const records = elements.flatMap((element) => {
      const { B, unknowns, pointCount } = element;
      if (!stored.has(B)) stored.set(B, storedB(arena, element, rows, uniform.length));
      const slots = [...range(unknowns.length).map((i) => numbering.slotOf(unknowns[i])), ...uniform];
      const padded = paddedOf(slots.length);
      room = Math.max(room, padded * (1 + padded + pointCount * rows));
      const lists = arena.integers(slots.concat(placesOf(slots, numbering)));
      return [stored.get(B)!, unknowns.length, slots.length, pointCount, lists, lists + 4 * slots.length];
    });
    const perRow = weights.length * rows;
    this.table = table;
    this.symmetric = numbering.symmetric;
    this.records = arena.integers(records);
    this.scratch = arena.doubles(room);
    this.weights = arena.doubles(weights.length);
    doublesAt(this.weights, weights.length).set(weights);
    this.lengths = {
      u: vectorSize,
      strain: perRow,
      stress: perRow,
      tangent: perRow * rows,
      forces: vectorSize,
      matrix: matrixSize,
    };
    this.at = this.forEachArray((name) => arena.doubles(this.lengths[name]));
  }

  get arrays(): AssemblyArrays {
    if (this.views?.u.buffer !== heapDoubles().buffer)
      this.views = this.forEachArray((name) => doublesAt(this.at[name], this.lengths[name]));
    return this.views;
  }

  /** Fills `strain` from `u`. */
  findStrains(): void {
    const { table, at } = this;
    kernels.pointStrains(this.records, table.elements.length, table.rows, at.u, at.strain, this.scratch);
  }

  /** Fills `forces` and `matrix` from `stress` and `tangent`. Returns the norm of the elements' forces before they cancel. */
  assemble(): number {
    const { table, at, lengths } = this;
    clearAt(at.forces, 8 * lengths.forces);
    clearAt(at.matrix, 8 * lengths.matrix);
    const squares = kernels.assembleTangent(
      this.records,
      table.elements.length,
      table.rows,
      Number(this.symmetric),
      this.weights,
      at.stress,
      at.tangent,
      at.forces,
      at.matrix,
      this.scratch,
    );
    return Math.sqrt(squares);
  }

  private forEachArray<T>(make: (name: keyof AssemblyArrays) => T): Record<keyof AssemblyArrays, T> {
    const names = Object.keys(this.lengths) as (keyof AssemblyArrays)[];
    return Object.fromEntries(names.map((name) => [name, make(name)])) as Record<keyof AssemblyArrays, T>;
  }
}
