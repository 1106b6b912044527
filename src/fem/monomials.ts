import { filled, range, sum, unflatten } from "../base/arrays.ts";

/** Products of powers of the coordinates, in order of rising degree, evaluated at one point at a time. */
export class Monomials {
  readonly exponents: number[][];
  readonly count: number;
  readonly values: Float64Array;
  /** By monomial, then axis. */
  readonly slopes: Float64Array;
  private readonly dimension: number;
  /** Each monomial but the first is an earlier one times one coordinate. */
  private readonly parents: Int32Array;
  private readonly axes: Int32Array;

  /** Those with no power above `degree` that `keep` accepts. With each monomial it must accept its factors. */
  constructor(dimension: number, degree: number, keep: (powers: number[]) => boolean) {
    const exponents = range((degree + 1) ** dimension)
      .map((flat) => unflatten(flat, filled(dimension, degree + 1)))
      .filter(keep)
      .toSorted((a, b) => sum(a) - sum(b));
    const names = exponents.map(String);
    this.exponents = exponents;
    this.count = exponents.length;
    this.dimension = dimension;
    this.values = new Float64Array(this.count).fill(1);
    this.slopes = new Float64Array(this.count * dimension);
    this.axes = Int32Array.from(exponents, (powers) => powers.findIndex((power) => power > 0));
    this.parents = this.axes.map((axis, k) =>
      k === 0 ? 0 : names.indexOf(String(exponents[k].with(axis, exponents[k][axis] - 1))),
    );
  }

  moveTo(point: ArrayLike<number>): Float64Array {
    const { count, values, parents, axes } = this;
    for (let k = 1; k < count; k++) values[k] = values[parents[k]] * point[axes[k]];
    return values;
  }

  moveWithSlopesTo(point: ArrayLike<number>): void {
    const { count, dimension: d, values, slopes, parents, axes } = this;
    for (let k = 1; k < count; k++) {
      const factor = point[axes[k]];
      values[k] = values[parents[k]] * factor;
      for (let axis = 0; axis < d; axis++) slopes[k * d + axis] = slopes[parents[k] * d + axis] * factor;
      slopes[k * d + axes[k]] += values[parents[k]];
    }
  }
}
