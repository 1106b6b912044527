import { withArena } from "../kernels/heap.ts";
import { tridiagonalEigenbasis } from "../linalg/eigenbasis.ts";
import { indexOfGreatest } from "./greedy.ts";
import { type Operator, OrthonormalSet } from "./orthonormal-set.ts";

/**
 * The Ritz vector for the least eigenvalue of an operator that is symmetric in the inner product, by the Lanczos method.
 * It has unit norm.
 */
export function leastMode(
  apply: (vector: Float64Array) => Float64Array,
  product: Operator,
  start: Float64Array,
  steps: number,
): Float64Array {
  return withArena((arena) => {
    const krylov = new OrthonormalSet(arena, start.length, product);
    const [diagonal, offDiagonal]: number[][] = [[], []];
    krylov.add(start, 0);
    for (let k = 0; k < Math.min(steps, krylov.size); k++) {
      const { coordinates } = krylov.add(apply(krylov.member(k)), 1e-10 * Math.abs(diagonal[0] ?? 0));
      diagonal.push(coordinates[k]);
      offDiagonal.push(coordinates[k + 1] ?? 0);
    }
    const { values, fromModes } = tridiagonalEigenbasis(diagonal, offDiagonal);
    const least = indexOfGreatest(values.map((value) => -value));
    const mode = new Float64Array(start.length);
    fromModes(values.map((_, k) => Number(k === least))).forEach((amount, k) =>
      krylov.member(k).forEach((value, at) => (mode[at] += amount * value)),
    );
    return mode;
  });
}
