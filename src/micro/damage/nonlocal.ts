// The nonlocal mean of Liu, Fleming and Liu (2018, Eqs. 23-27), with the bell w(r) = (1 − 4r²/l₀²)² of radius l₀/2.
import { filled, range, unflatten } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";

const MAX_PAIRS = 3e7;

export class NonlocalAverage {
  /** By point: those within reach, itself among them, and their weights, which sum to 1. */
  readonly neighbours: Int32Array[] = [];
  readonly weights: Float64Array[] = [];

  /** `coordinates` runs by point, then axis. */
  constructor(coordinates: Float64Array, volumes: Float64Array, length: number) {
    const count = volumes.length;
    const d = coordinates.length / count;
    const radius = length / 2;
    const binOf = (point: number): number[] =>
      range(d).map((axis) => Math.floor(coordinates[point * d + axis] / radius));
    const bins = new Map<string, number[]>();
    for (let point = 0; point < count; point++) {
      const key = binOf(point).join();
      if (!bins.has(key)) bins.set(key, []);
      bins.get(key)!.push(point);
    }
    const shifts = range(3 ** d).map((k) => unflatten(k, filled(d, 3)));
    const bell = (a: number, b: number): number => {
      let squared = 0;
      for (let axis = 0; axis < d; axis++) squared += (coordinates[a * d + axis] - coordinates[b * d + axis]) ** 2;
      return Math.max(0, 1 - squared / radius ** 2) ** 2;
    };
    let pairs = 0;
    for (const points of bins.values()) {
      const own = binOf(points[0]);
      const near = shifts.flatMap((shift) => bins.get(own.map((k, axis) => k + shift[axis] - 1).join()) ?? []);
      for (const point of points) {
        const within = Int32Array.from(near.filter((other) => bell(point, other) > 0));
        const weights = Float64Array.from(within, (other) => bell(point, other) * volumes[other]);
        const total = weights.reduce((all, weight) => all + weight);
        this.neighbours[point] = within;
        this.weights[point] = weights.map((weight) => weight / total);
        if ((pairs += within.length) > MAX_PAIRS)
          throw new InputError("The nonlocal length joins too many points. Shorten it, or coarsen the mesh.");
      }
    }
  }

  /** Writes the mean about one point of each of the `out.length` numbers that `values` has for every point. */
  at(point: number, values: Float64Array, out: Float64Array): void {
    const neighbours = this.neighbours[point];
    const weights = this.weights[point];
    const width = out.length;
    for (let k = 0; k < width; k++) {
      let total = 0;
      for (let j = 0; j < neighbours.length; j++) total += weights[j] * values[neighbours[j] * width + k];
      out[k] = total;
    }
  }
}
