import { clamp, product, range, threeAxes } from "../base/arrays.ts";
import { countOf, type Mesh } from "../geometry/mesh.ts";

/** A cell's box is widened by this share, for curved sides and for points just outside the mesh. */
const MARGIN = 0.15;

/** The cells near each point, in flat arrays: those of bucket b are `cells[start[b] … start[b + 1]]`. */
export class CellBuckets {
  readonly start: Int32Array;
  readonly cells: Int32Array;
  private readonly origin: number[];
  private readonly perLength: number[];
  private readonly shape: number[];

  constructor({ dimension: d, coordinates, cells }: Mesh) {
    const count = countOf(cells);
    const [low, high] = [Infinity, -Infinity].map((far) => new Float64Array(count * d).fill(far));
    const [least, greatest] = [Infinity, -Infinity].map((far) => range(d).map(() => far));
    for (let at = 0; at < count * d; at++) {
      const [cell, axis] = [Math.floor(at / d), at % d];
      for (let k = cells.start[cell]; k < cells.start[cell + 1]; k++) {
        low[at] = Math.min(low[at], coordinates[cells.nodes[k] * d + axis]);
        high[at] = Math.max(high[at], coordinates[cells.nodes[k] * d + axis]);
      }
      least[axis] = Math.min(least[axis], low[at]);
      greatest[axis] = Math.max(greatest[axis], high[at]);
    }
    const sides = greatest.map((end, axis) => end - least[axis]);
    const step = (product(sides) / count) ** (1 / d);
    this.origin = least;
    this.shape = sides.map((side) => clamp(Math.round(side / step), 1, count));
    this.perLength = sides.map((side, axis) => this.shape[axis] / side);

    const [nx, ny] = threeAxes(this.shape);
    const [first, last] = [new Int32Array(3), new Int32Array(3)];
    const forEachEntry = (visit: (bucket: number, cell: number) => void): void => {
      for (let cell = 0; cell < count; cell++) {
        for (let axis = 0, at = cell * d; axis < d; axis++, at++) {
          first[axis] = this.along(axis, low[at] - MARGIN * (high[at] - low[at]));
          last[axis] = this.along(axis, high[at] + MARGIN * (high[at] - low[at]));
        }
        for (let k = first[2]; k <= last[2]; k++) {
          for (let j = first[1]; j <= last[1]; j++)
            for (let i = first[0]; i <= last[0]; i++) visit(i + nx * (j + ny * k), cell);
        }
      }
    };
    const start = new Int32Array(product(this.shape) + 1);
    forEachEntry((bucket) => start[bucket]++);
    for (let bucket = 1; bucket < start.length; bucket++) start[bucket] += start[bucket - 1];
    this.cells = new Int32Array(start[start.length - 1]);
    forEachEntry((bucket, cell) => (this.cells[--start[bucket]] = cell));
    this.start = start;
  }

  /** The bucket of the point whose coordinates start at `x[at]`. */
  bucketOf(x: ArrayLike<number>, at: number): number {
    let bucket = 0;
    for (let axis = this.shape.length - 1; axis >= 0; axis--)
      bucket = bucket * this.shape[axis] + this.along(axis, x[at + axis]);
    return bucket;
  }

  private along(axis: number, value: number): number {
    return clamp(Math.floor((value - this.origin[axis]) * this.perLength[axis]), 0, this.shape[axis] - 1);
  }
}
