import { filled, product, range, stridesOf, unflatten } from "../../base/arrays.ts";
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import type { Preconditioner } from "../conjugate-gradients.ts";
import { SparseCholesky } from "../sparse/cholesky.ts";
import { entryIndex, patternOf } from "../sparse/pattern.ts";
import { analyse } from "../sparse/symbolic.ts";
import type { Faces, GridLayout } from "./layout.ts";
import type { Stencil } from "./stencil.ts";

/** The independent node that each stored node stands for, −1 if it is fixed, and the shape of the independent ones. */
export function numberNodes(layout: GridLayout, faces: Faces): { numbers: Int32Array; shape: number[] } {
  const shape = layout.cells.map((count) => count + { periodic: 0, fixed: -1, free: 1 }[faces]);
  const strides = stridesOf(shape);
  const numbers = new Int32Array(layout.nodeCount);
  for (let node = 0; node < layout.nodeCount; node++) {
    for (let axis = 0; axis < layout.dimension && numbers[node] >= 0; axis++) {
      const stored = Math.floor(node / layout.strides[axis]) % layout.nodes[axis];
      const index = faces === "fixed" ? stored - 1 : stored % shape[axis];
      numbers[node] = index < 0 || index >= shape[axis] ? -1 : numbers[node] + index * strides[axis];
    }
  }
  return { numbers, shape };
}

/** Inverts a stencil by sparse Cholesky: the bottom of a multigrid cycle, and the way out when multigrid stalls. */
export class DirectGridSolver implements Preconditioner {
  private readonly layout: GridLayout;
  private readonly numbers: Int32Array;
  private readonly cholesky: SparseCholesky;
  private readonly values: Float64Array;
  private readonly work: Float64Array;
  /** Pairs: a stencil coefficient's index in the heap, and the matrix entry that it adds to. */
  private readonly gather: Int32Array;
  private readonly diagonal: Int32Array;
  private readonly floats: boolean;

  constructor(arena: Arena, stencil: Stencil, faces: Faces) {
    const { layout } = stencil;
    const { dimension, components, cells, nodes, nodeCount } = layout;
    const { numbers, shape } = numberNodes(layout, faces);
    const size = product(shape) * components;
    this.layout = layout;
    this.numbers = numbers;

    // Two bits per axis, for the faces that a node lies on and for those that a step would leave by.
    const bitsOf = (ends: readonly number[]): number =>
      ends.reduce((bits, end, axis) => bits | ((end < 0 ? 1 : end > 0 ? 2 : 0) << (2 * axis)), 0);
    const onFaces = new Uint8Array(nodeCount);
    for (let axis = 0; axis < dimension; axis++) {
      for (let node = 0; node < nodeCount; node++) {
        const index = Math.floor(node / layout.strides[axis]) % nodes[axis];
        onFaces[node] |= (index === 0 ? 1 : index === cells[axis] ? 2 : 0) << (2 * axis);
      }
    }

    const farFaces = bitsOf(filled(dimension, 1));
    const corners = range(2 ** dimension).map((corner) => layout.shift(unflatten(corner, filled(dimension, 2))));
    const clique = new Int32Array(corners.length * components);
    const pattern = patternOf(size, (connect) => {
      for (let node = 0; node < nodeCount; node++) {
        if (onFaces[node] & farFaces) continue;
        for (let i = 0; i < clique.length; i++) {
          clique[i] = numbers[node + corners[Math.floor(i / components)]] * components + (i % components);
        }
        connect(clique);
      }
    });

    const gather = new Int32Array(2 * stencil.entries.length * nodeCount);
    let count = 0;
    for (const { offset, row, column, plane } of stencil.entries) {
      const [shift, leaving] = [layout.shift(offset), bitsOf(offset)];
      for (let node = 0; node < nodeCount; node++) {
        if (numbers[node] < 0 || onFaces[node] & leaving || numbers[node + shift] < 0) continue;
        gather[count++] = plane / 8 + node;
        gather[count++] = entryIndex(
          pattern,
          numbers[node] * components + row,
          numbers[node + shift] * components + column,
        );
      }
    }
    this.gather = gather.subarray(0, count);
    this.diagonal = new Int32Array(size).map((_, unknown) => entryIndex(pattern, unknown, unknown));
    this.floats = faces !== "fixed";

    const coordinates = new Float64Array(size * dimension);
    for (let unknown = 0; unknown < size; unknown++) {
      coordinates.set(unflatten(Math.floor(unknown / components), shape), unknown * dimension);
    }
    this.cholesky = new SparseCholesky(arena, analyse(pattern, { dimension, coordinates }));
    this.values = new Float64Array(pattern.columns.length);
    this.work = new Float64Array(size);
  }

  update(): void {
    const { gather, values, diagonal } = this;
    const { components } = this.layout;
    const heap = heapDoubles();
    values.fill(0);
    for (let at = 0; at < gather.length; at += 2) values[gather[at + 1]] += heap[gather[at]];
    let stiffest = 0;
    for (let unknown = 0; unknown < diagonal.length; unknown += components) {
      if (values[diagonal[unknown]] > values[diagonal[stiffest]]) stiffest = unknown;
    }
    // A spring on one node removes the free constant without changing the solution otherwise. Left to rounding, that
    // pivot would blow the constant up at high contrast.
    for (let component = 0; this.floats && component < components; component++)
      values[diagonal[stiffest + component]] *= 2;
    this.cholesky.factor(values, 1e-14 * (values[diagonal[stiffest]] ?? 0));
  }

  apply(out: Address, residual: Address): void {
    const { numbers, work } = this;
    const { components, pitch, nodeCount } = this.layout;
    const heap = heapDoubles();
    work.fill(0);
    for (let component = 0; component < components; component++) {
      const plane = (residual + component * pitch) / 8;
      for (let node = 0; node < nodeCount; node++) {
        if (numbers[node] >= 0) work[numbers[node] * components + component] += heap[plane + node];
      }
    }
    this.cholesky.solve(work);
    for (let component = 0; component < components; component++) {
      const plane = (out + component * pitch) / 8;
      for (let node = 0; node < nodeCount; node++) {
        heap[plane + node] = numbers[node] < 0 ? 0 : work[numbers[node] * components + component];
      }
    }
  }
}
