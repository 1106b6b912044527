// Polynomial interpolation on a grid whose nodes are taken from given samples, each as near as can be to a Chebyshev point.
import { product, range, unflatten } from "../../base/arrays.ts";

/** The distinct values of one variable, rising. Those that differ only by rounding count as one. */
export function distinctValues(values: Float64Array): number[] {
  const sorted = values.toSorted();
  const close = 1e-12 * Math.max(-sorted[0], sorted.at(-1)!);
  const distinct = [sorted[0]];
  for (const value of sorted) if (value - distinct.at(-1)! > close) distinct.push(value);
  return distinct;
}

export function nearestIndex(values: ArrayLike<number>, target: number): number {
  let best = 0;
  for (let at = 1; at < values.length; at++)
    if (Math.abs(values[at] - target) < Math.abs(values[best] - target)) best = at;
  return best;
}

/** At most `degree` + 1 of the distinct values. Those of a degree are among those of twice that degree. */
export function nodesAmong(distinct: readonly number[], degree: number): number[] {
  if (distinct.length <= degree + 1) return [...distinct];
  const [least, span] = [distinct[0], distinct.at(-1)! - distinct[0]];
  const targets = range(degree + 1).map((k) => least + span * Math.sin((Math.PI * k) / (2 * degree)) ** 2);
  return [...new Set(targets.map((target) => distinct[nearestIndex(distinct, target)]))];
}

/** The Lagrange polynomials of the nodes at s, in barycentric form. */
function lagrangeBasis(nodes: readonly number[]): (s: number) => number[] {
  const span = nodes.at(-1)! - nodes[0] || 1;
  const weights = nodes.map((node, j) => 1 / product(nodes.map((other, k) => (j === k ? 1 : (node - other) / span))));
  return (s) => {
    const hit = nodes.findIndex((node) => Math.abs(s - node) <= 1e-11 * span);
    if (hit >= 0 || nodes.length === 1) return nodes.map((_, j) => Number(j === Math.max(hit, 0)));
    const terms = weights.map((weight, j) => weight / (s - nodes[j]));
    const total = terms.reduce((sofar, term) => sofar + term);
    return terms.map((term) => term / total);
  };
}

export class Grid {
  /** The variables' values at each node. */
  readonly nodes: number[][];
  private readonly bases: ((s: number) => number[])[];

  constructor(lines: readonly (readonly number[])[]) {
    const shape = lines.map(({ length }) => length);
    this.nodes = range(product(shape)).map((node) => unflatten(node, shape).map((at, axis) => lines[axis][at]));
    this.bases = lines.map(lagrangeBasis);
  }

  /** The interpolant at s, given a list of numbers for each node. */
  valueAt(data: readonly (readonly number[])[], s: readonly number[]): number[] {
    const weights = this.bases.reduce(
      (inner, basis, axis) => basis(s[axis]).flatMap((outer) => inner.map((weight) => weight * outer)),
      [1],
    );
    return data[0].map((_, entry) => {
      let total = 0;
      for (let node = 0; node < weights.length; node++) total += weights[node] * data[node][entry];
      return total;
    });
  }
}
