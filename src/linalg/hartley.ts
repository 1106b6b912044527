import { product } from "../base/arrays.ts";
import { LineTransforms } from "./line-transforms.ts";

/**
 * Σ f(x) (cos + sin)(2π ξ·x) on a periodic grid of any shape, the first axis fastest. It is real, makes any even
 * convolution diagonal, and twice over multiplies by the number of points.
 */
export class Hartley {
  private readonly shape: readonly number[];
  private readonly lines: LineTransforms[];
  /** By axis: for each place among the axes before it, that of the opposite frequency. */
  private readonly opposites: Int32Array[] = [Int32Array.of(0)];

  constructor(shape: readonly number[]) {
    this.shape = shape;
    this.lines = shape.map((count) => new LineTransforms(count));
    for (const count of shape.slice(0, -1)) {
      const before = this.opposites.at(-1)!;
      const { length } = before;
      const opposite = (at: number): number =>
        before[at % length] + length * ((count - Math.floor(at / length)) % count);
      this.opposites.push(new Int32Array(length * count).map((_, at) => opposite(at)));
    }
  }

  transform(data: Float64Array): void {
    const { shape, lines } = this;
    lines[0].hartley(data, { count: data.length / shape[0], step: 1, lineStep: shape[0] });
    for (let axis = 1; axis < shape.length; axis++) {
      const inner = product(shape.slice(0, axis));
      for (let start = 0; start < data.length; start += inner * shape[axis]) {
        const block = data.subarray(start, start + inner * shape[axis]);
        lines[axis].hartley(block, { count: inner, step: inner, lineStep: 1 });
        this.join(block, axis);
      }
    }
  }

  /** From cas a · cas b to cas(a + b). */
  private join(block: Float64Array, axis: number): void {
    const opposites = this.opposites[axis];
    const { length } = opposites;
    for (let own = length, mirror = block.length - length; own < mirror; own += length, mirror -= length) {
      for (let a = 0; a < length; a++) {
        const b = opposites[a];
        if (b <= a) continue;
        const excess = (block[own + a] + block[mirror + b] - block[own + b] - block[mirror + a]) / 2;
        block[own + a] -= excess;
        block[mirror + b] -= excess;
        block[own + b] += excess;
        block[mirror + a] += excess;
      }
    }
  }
}
