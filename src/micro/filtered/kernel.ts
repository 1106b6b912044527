import { range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { cubeOf } from "../../geometry/cells.ts";
import type { Plan } from "../methods.ts";

/** An even weight on (−1, 1) with unit mass, and zero outside. */
export type Kernel = (x: number) => number;

/** ∫ (1 − x²)^power dx over (−1, 1). */
function massOf(power: number): number {
  return range(power).reduce((mass, n) => (mass * (2 * n + 2)) / (2 * n + 3), 2);
}

/**
 * The coefficients c of K^{p,q}(x) = (1 − x²)^(q+1) Σ cⱼ x^(2j), which has unit mass and vanishing moments 1 … p.
 * The sum is the reproducing kernel at 0 of the polynomials of degree p under that weight, so it is built from the
 * Gegenbauer recurrence, and the ill-conditioned system of moments is never solved.
 */
export function kernelCoefficients(p: number, q: number): number[] {
  const power = q + 1;
  const coefficients = range(p + 1).map(() => 0);
  let [older, polynomial, normSquared] = [[] as number[], [1], massOf(power)];
  for (let n = 0, ratio = 0; n <= p; n++) {
    for (let j = 0; j <= n; j++) coefficients[j] += (polynomial[0] * polynomial[j]) / normSquared;
    [older, polynomial] = [polynomial, [0, ...polynomial].map((value, j) => value - ratio * (older[j] ?? 0))];
    ratio = ((n + 1) * (n + 1 + 2 * power)) / ((2 * n + 2 * power + 3) * (2 * n + 2 * power + 1));
    normSquared *= ratio;
  }
  return coefficients.filter((_, j) => j % 2 === 0);
}

export function kernelOf(p: number, q: number): Kernel {
  const coefficients = kernelCoefficients(p, q);
  return (x) =>
    Math.abs(x) < 1 ? (1 - x * x) ** (q + 1) * coefficients.reduceRight((total, c) => total * x * x + c) : 0;
}

/** The filter of order q, (1 − x²)^q, is the kernel K^{1,q−1}. */
export function kernelOfPlan({ kind, p, q }: Pick<Plan, "kind" | "p" | "q">): Kernel {
  return kind === "wave-kernel" ? kernelOf(p, q) : kernelOf(1, q - 1);
}

/** Rescales weights to add up to 1. Without that, the quadrature error of the kernel would be a false floor. */
export function normalised(weights: Float64Array): Float64Array {
  const total = sum(weights);
  if (total > 1e-3 * sum(weights.map(Math.abs))) return weights.map((weight) => weight / total);
  throw new InputError(
    "The averaging window is too small for the mesh to resolve its kernel. Raise L, T or the resolution.",
  );
}

/** A filter is a product over the axes. Along each it has a weight at both Gauss points of every element. */
export type Filter = Float64Array[];

export const GAUSS_OFFSETS = gaussRule(cubeOf(1), 2).points.flat();

/** The kernel over the central `share` of a box. */
export function filterOf(kernel: Kernel, share: number, cells: readonly number[]): Filter {
  return cells.map((count) =>
    normalised(
      new Float64Array(2 * count).map((_, at) =>
        kernel((2 * ((at >> 1) + GAUSS_OFFSETS[at & 1]) - count) / (share * count)),
      ),
    ),
  );
}

/** The filter that gives, on one period of `cells` elements, the same averages of periodic fields. */
export function folded(filter: Filter, firstElement: readonly number[], cells: readonly number[]): Filter {
  return filter.map((weights, axis) => {
    const count = 2 * cells[axis];
    const onCell = new Float64Array(count);
    weights.forEach((weight, at) => (onCell[(((at + 2 * firstElement[axis]) % count) + count) % count] += weight));
    return onCell;
  });
}
