import { range } from "../../base/arrays.ts";
import { Combination } from "../../kernels/combination.ts";
import type { Arena } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { type Faces, GridLayout } from "./layout.ts";
import { Stencil } from "./stencil.ts";

/**
 * The nodes that survive when the intervals between `positions` are merged in pairs; both ends always do. Of an odd
 * number of intervals the longest possible stays single, so that no sliver is handed down from level to level.
 */
export function survivingNodes(positions: readonly number[]): number[] {
  const intervals = positions.length - 1;
  const length = (interval: number): number => positions[interval + 1] - positions[interval];
  let single = intervals % 2 === 1 ? 0 : -1;
  for (let interval = 2; single >= 0 && interval < intervals; interval += 2) {
    if (length(interval) > length(single)) single = interval;
  }
  const survivors: number[] = [];
  for (let node = 0; node <= intervals; node += node === single ? 1 : 2) survivors.push(node);
  return survivors;
}

/**
 * Halves a grid along one axis. Interpolation follows the operator, collapsed onto that axis (Dendy 1982; Ashby and
 * Falgout 1996), so that it bends where the coefficient jumps; the coarse operator is the Galerkin product.
 */
export class AxisCoarsening {
  readonly fine: Stencil;
  readonly coarse: Stencil;
  private readonly faces: Faces;
  private readonly plan: Address;
  private readonly toNext: Address;
  private readonly toPrevious: Address;
  /** Per component, the total pull of a node's neighbours behind it and ahead of it. */
  private readonly pulls: { back: Combination; ahead: Combination }[];
  private readonly galerkinTasks: Address[] = [];

  constructor(arena: Arena, fine: Stencil, faces: Faces, axis: number, survivors: readonly number[]) {
    const { cells, nodes, strides, nodeCount, components } = fine.layout;
    const layout = new GridLayout(cells.with(axis, survivors.length - 1), components);
    this.fine = fine;
    this.faces = faces;
    this.coarse = new Stencil(arena, layout);
    this.toNext = layout.newVector(arena);
    this.toPrevious = layout.newVector(arena);
    const outer = nodeCount / (nodes[axis] * strides[axis]);
    this.plan = arena.integers([outer, 8 * strides[axis], nodes[axis], survivors.length, arena.integers(survivors)]);

    const pull = (component: number, step: number): Combination =>
      new Combination(
        arena,
        fine.entries
          .filter(({ offset, row, column }) => offset[axis] === step && row === component && column === component)
          .map(({ plane }) => ({ weight: -1, source: plane })),
      );
    this.pulls = range(components).map((component) => ({ back: pull(component, -1), ahead: pull(component, 1) }));

    for (const { offset, row, column } of fine.entries.filter((entry) => entry.offset[axis] === 0)) {
      const line = [-1, 0, 1].map((step) => offset.with(axis, step));
      const targets = line.map((step) => this.coarse.entry(step, row, column));
      if (!targets.some(({ stored }) => stored)) continue;
      const rowAt = row * layout.pitch;
      const columnAt = column * layout.pitch + 8 * layout.shift(offset);
      this.galerkinTasks.push(
        arena.integers([
          ...line.map((step) => fine.entry(step, row, column).plane),
          ...targets.map(({ stored, plane }) => (stored ? plane : 0)),
          ...[rowAt, columnAt].flatMap((at) => [this.toNext + at, this.toPrevious + at]),
        ]),
      );
    }
  }

  /** Recomputes the weights and the coarse operator from the fine one, using two fine planes as scratch. */
  update(back: Address, ahead: Address): void {
    const { layout } = this.fine;
    this.pulls.forEach((pull, component) => {
      pull.back.writeTo(back, layout.planeBytes);
      pull.ahead.writeTo(ahead, layout.planeBytes);
      if (this.faces === "periodic") {
        layout.joinFaces(back);
        layout.joinFaces(ahead);
      }
      const at = component * this.coarse.layout.pitch;
      kernels.interpolationWeights(this.toNext + at, this.toPrevious + at, back, ahead, this.plan);
    });
    for (const task of this.galerkinTasks) kernels.coarsenStencil(task, this.plan);
  }

  restrict(coarse: Address, fine: Address): void {
    const { components, pitch } = this.coarse.layout;
    for (let component = 0, at = 0; component < components; component++, at += pitch) {
      const from = fine + component * this.fine.layout.pitch;
      kernels.restrict(coarse + at, from, this.toNext + at, this.toPrevious + at, this.plan);
    }
  }

  prolong(fine: Address, coarse: Address): void {
    const { components, pitch } = this.coarse.layout;
    for (let component = 0, at = 0; component < components; component++, at += pitch) {
      const to = fine + component * this.fine.layout.pitch;
      kernels.prolong(to, coarse + at, this.toNext + at, this.toPrevious + at, this.plan);
    }
  }
}
