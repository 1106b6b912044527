// Transfers between two uniform grids on the same box, of any numbers of elements, in single precision.
import type { Arena } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { GridLayout } from "./layout.ts";

const TAPS = 4;

/** The weight of input i in output o, and the first input that can have one. */
interface AxisMap {
  first(o: number): number;
  weight(o: number, i: number): number;
}

const hat = (distance: number): number => Math.max(0, 1 - Math.abs(distance));

/** The kernel's plan for a map along one axis of a grid, onto `cells` elements there. */
function planOf(
  arena: Arena,
  { nodes, strides, nodeCount }: GridLayout,
  axis: number,
  cells: number,
  { first, weight }: AxisMap,
): Address {
  const [inputs, outputs, slice] = [nodes[axis], cells + 1, 4 * strides[axis]];
  const offsets = new Int32Array(TAPS * Math.ceil(outputs / TAPS));
  const weights = new Float32Array(TAPS * offsets.length);
  let taps = 2;
  for (let o = 0; o < outputs; o++) {
    const start = Math.max(0, first(o));
    for (let tap = taps; tap < TAPS; tap++) if (start + tap < inputs && weight(o, start + tap) > 0) taps = tap + 1;
  }
  for (let o = 0; o < outputs; o++) {
    const start = Math.min(Math.max(0, first(o)), inputs - taps);
    offsets[o] = start * slice;
    for (let tap = 0; tap < taps; tap++) weights[TAPS * o + tap] = weight(o, start + tap);
  }
  const tables = [offsets, new Int32Array(weights.buffer)].map((table) => arena.integers(table));
  return arena.integers([nodeCount / (inputs * strides[axis]), slice, inputs, outputs, taps, ...tables]);
}

/** One axis after another, each about halved. Between them, single planes pass through buffers. */
export class GridTransfer {
  readonly coarse: GridLayout;
  /** `restrict` is the transpose of the linear interpolation `prolong`. */
  readonly stages: { restrict: Address; prolong: Address; average: Address; buffer: Address }[];

  constructor(arena: Arena, fine: GridLayout, axes: readonly number[]) {
    let layout = fine;
    this.stages = axes.map((axis, index) => {
      const from = layout;
      const [n, m] = [from.cells[axis], Math.ceil(from.cells[axis] / 2)];
      layout = new GridLayout(from.cells.with(axis, m), from.components, 4);
      const overlap = (o: number, i: number): number =>
        o < m && i < n ? Math.max(0, Math.min(o * n + n, i * m + m) - Math.max(o * n, i * m)) / n : 0;
      return {
        restrict: planOf(arena, from, axis, m, {
          first: (o) => Math.floor(((o - 1) * n) / m) + 1,
          weight: (o, i) => hat((i * m) / n - o),
        }),
        prolong: planOf(arena, layout, axis, n, {
          first: (o) => Math.floor((o * m) / n),
          weight: (o, i) => hat((o * m) / n - i),
        }),
        average: planOf(arena, from, axis, m, { first: (o) => Math.floor((o * n) / m), weight: overlap }),
        buffer: index < axes.length - 1 ? layout.newPlanes(arena, 1) : 0,
      };
    });
    this.coarse = layout;
  }

  /** Gives each coarse element the mean of those it covers. */
  average(coarse: Address, fine: Address): void {
    this.stages.reduce((from, { average, buffer }) => {
      kernels.resample(buffer || coarse, from, average, 0);
      return buffer;
    }, fine);
  }
}
