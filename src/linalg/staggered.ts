// u_tt = F_x + f on a uniform line, to fourth order in space: u lives on the nodes and F on the midpoints
// (Engquist, Holst and Runborg 2011, Eq. 8 and 27).
import { range } from "../base/arrays.ts";
import { type Arena, doublesAt, heapDoubles } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import type { Oscillator } from "./leapfrog.ts";

/** Row i − 1 gives hⁱ times the coefficient cᵢ of the cubic through four values, about their middle. */
const CUBIC = [
  [1 / 24, -27 / 24, 27 / 24, -1 / 24],
  [1 / 4, -1 / 4, -1 / 4, 1 / 4],
  [-1 / 6, 3 / 6, -3 / 6, 1 / 6],
];
/** The kernels take this many doubles at a time. */
const BLOCK = 8;

/** Leapfrog is stable for Δt √(max a) / h up to this. */
export const COURANT_LIMIT = 6 / 7;
export const LEAST_CELLS = 4;

/** Beyond a fixed end u continues oddly, and beyond a free one evenly. Both ends are periodic, or neither. */
export type End = "periodic" | "fixed" | "free";

export interface LineSpec {
  h: number;
  /** F = f₁c₁ + f₂c₂ + f₃c₃, with one list by midpoint for each fᵢ. The wave equation itself has f₁ = a alone. */
  flux: readonly Float64Array[];
  ends: readonly [End, End];
}

/** ω² of the wave that turns by θ from node to node, where F = f₁c₁ + f₃c₃. It grows if this is negative. */
export function squaredFrequency(theta: number, h: number, f1: number, f3: number): number {
  const slope = (27 * Math.sin(theta / 2) - Math.sin((3 * theta) / 2)) / (12 * h);
  return slope * (f1 * slope - (4 / 3) * f3 * (Math.sin(theta / 2) / h) ** 3);
}

/** Vectors have a value for each node; on a ring the last repeats the first. */
export class StaggeredLine implements Oscillator {
  readonly cells: number;
  readonly bytes: number;
  readonly position: Address;
  readonly velocity: Address;
  readonly acceleration: Address;
  /** The source f. */
  readonly load: Address;
  private readonly flux: Address;
  private readonly ends: LineSpec["ends"];
  private readonly fluxTerms: Address;
  private readonly divergenceTerms: Address;

  constructor(arena: Arena, { h, flux, ends }: LineSpec) {
    const cells = flux[0].length;
    const size = BLOCK * Math.ceil((cells + 2) / BLOCK);
    const padded = (): Address => arena.doubles(size + 2 * BLOCK) + 8 * BLOCK;
    this.cells = cells;
    this.ends = ends;
    this.bytes = 8 * size;
    [this.position, this.velocity, this.acceleration, this.load, this.flux] = range(5).map(padded);

    const weights = range(4).map(padded);
    weights.forEach((address, neighbour) => {
      const own = doublesAt(address, cells);
      flux.forEach((f, i) => {
        const factor = CUBIC[i][neighbour] / h ** (i + 1);
        for (let cell = 0; cell < cells; cell++) own[cell] += factor * f[cell];
      });
    });
    this.fluxTerms = arena.integers(weights.flatMap((address, neighbour) => [address, 8 * (neighbour - 1)]));
    const sources = [...range(4).map((neighbour) => this.flux + 8 * (neighbour - 2)), this.load];
    this.divergenceTerms = arena.integers(sources.flatMap((source) => [0, 0, source, 0]));
    [...CUBIC[0].map((weight) => weight / h), 1].forEach(
      (weight, term) => (heapDoubles()[this.divergenceTerms / 8 + 2 * term] = weight),
    );
  }

  /** Like every view, it is valid only until the next allocation. */
  nodes(vector: Address): Float64Array {
    return doublesAt(vector, this.cells + 1);
  }

  /** F of the present position, by midpoint. */
  fluxes(): Float64Array {
    this.findFlux();
    return doublesAt(this.flux, this.cells);
  }

  accelerate(): void {
    const { cells, ends } = this;
    const heap = heapDoubles();
    const F = this.flux / 8;
    const out = this.acceleration / 8;
    this.findFlux();
    for (let k = 0; k < 2; k++) {
      const first = heap[F + k];
      const last = heap[F + cells - 1 - k];
      heap[F - 1 - k] = ends[0] === "periodic" ? last : ends[0] === "fixed" ? first : -first;
      heap[F + cells + k] = ends[1] === "periodic" ? first : ends[1] === "fixed" ? last : -last;
    }
    kernels.combine(this.acceleration, this.divergenceTerms, 5, 0, this.bytes);
    if (ends[0] === "fixed") heap[out] = 0;
    if (ends[1] !== "free") heap[out + cells] = ends[1] === "fixed" ? 0 : heap[out];
    for (let spare = cells + 1; spare < this.bytes / 8; spare++) heap[out + spare] = 0;
  }

  private findFlux(): void {
    const { ends } = this;
    const heap = heapDoubles();
    const first = this.position / 8;
    const last = first + this.cells;
    const second = heap[first + 1];
    const lastButOne = heap[last - 1];
    heap[first - 1] = ends[0] === "periodic" ? lastButOne : ends[0] === "free" ? second : 2 * heap[first] - second;
    heap[last + 1] = ends[1] === "periodic" ? second : ends[1] === "free" ? lastButOne : 2 * heap[last] - lastButOne;
    kernels.stencilProduct(this.flux, this.position, this.fluxTerms, 4, this.bytes);
  }
}
