import { product, stridesOf, threeAxes } from "../../base/arrays.ts";
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";

/** What holds on the faces of a grid: opposite ones are one, all are held at zero, or nothing. */
export type Faces = "periodic" | "fixed" | "free";

/**
 * How fields on the nodes of a box grid lie in memory. A *plane* holds one number per node, the first axis fastest,
 * between two margins of zeros wide enough for a stencil to read past either end. A *vector* is one plane per component.
 *
 * Both of two periodic faces are stored. Solutions carry the same value on both; loads and residuals carry two shares
 * that add up. Products of one with the other need no weights, and one stencil serves every kind of face.
 */
export class GridLayout {
  /** Elements along each axis. */
  readonly cells: readonly number[];
  readonly nodes: readonly number[];
  readonly strides: readonly number[];
  readonly dimension: number;
  readonly components: number;
  readonly nodeCount: number;
  readonly entryBytes: number;
  /** The part of a plane that kernels sweep: its nodes, rounded up to a whole SIMD block. */
  readonly planeBytes: number;
  /** From one plane to the next. */
  readonly pitch: number;
  readonly vectorBytes: number;
  private readonly marginBytes: number;

  /** `entryBytes` is 4 for single precision. */
  constructor(cells: readonly number[], components: number, entryBytes: 4 | 8 = 8) {
    const toBytes = (count: number): number => 16 * entryBytes * Math.ceil(count / 16);
    this.entryBytes = entryBytes;
    this.cells = cells;
    this.components = components;
    this.dimension = cells.length;
    this.nodes = cells.map((count) => count + 1);
    this.strides = stridesOf(this.nodes);
    this.nodeCount = product(this.nodes);
    this.planeBytes = toBytes(this.nodeCount);
    this.marginBytes = toBytes(2 * this.shift(cells.map(() => 1)));
    this.pitch = this.planeBytes + this.marginBytes;
    this.vectorBytes = components * this.pitch - this.marginBytes;
  }

  /** The change of node number for a step of `offset` along the axes. */
  shift(offset: readonly number[]): number {
    return offset.reduce((total, step, axis) => total + step * this.strides[axis], 0);
  }

  newPlanes(arena: Arena, count: number): Address {
    return arena.doubles((count * this.pitch + this.marginBytes) / 8) + this.marginBytes;
  }

  newVector(arena: Arena): Address {
    return this.newPlanes(arena, this.components);
  }

  /** Fills a plane with `factor` times the product of one number per axis. */
  fillProduct(plane: Address, byAxis: readonly ArrayLike<number>[], factor = 1): void {
    const heap = heapDoubles();
    const [xs, ys = [1], zs = [1]] = byAxis;
    const [, rowStride, layerStride] = threeAxes(this.strides, 0);
    for (let k = 0; k < zs.length; k++) {
      for (let j = 0; j < ys.length; j++) {
        const row = plane / 8 + j * rowStride + k * layerStride;
        const across = factor * ys[j] * zs[k];
        for (let i = 0; i < xs.length; i++) heap[row + i] = across * xs[i];
      }
    }
  }

  /** Adds up the shares on periodic faces. If both already contain the joined plane `base`, it is counted once. */
  joinFaces(plane: Address, base: Address = 0): void {
    const { nodes, strides, nodeCount, entryBytes } = this;
    for (let axis = 0; axis < nodes.length; axis++) {
      const outer = nodeCount / (nodes[axis] * strides[axis]);
      kernels.joinFaces(plane, base, outer, nodes[axis], entryBytes * strides[axis], Number(entryBytes === 4));
    }
  }

  /** The same for each component of a vector. */
  joinVector(vector: Address, base: Address = 0): void {
    for (let at = 0; at < this.vectorBytes; at += this.pitch) this.joinFaces(vector + at, base && base + at);
  }

  clearFaces(plane: Address): void {
    const { nodes, strides, nodeCount, entryBytes } = this;
    for (let axis = 0; axis < nodes.length; axis++) {
      const outer = nodeCount / (nodes[axis] * strides[axis]);
      kernels.clearFaces(plane, outer, nodes[axis], entryBytes * strides[axis], Number(entryBytes === 4));
    }
  }
}
