import { copyAt } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";

export interface Preconditioner {
  /** To be called after the operator's coefficients have changed. */
  update(): void;
  /** Told the first residual of a solve. */
  expect?(residual: Address): void;
  /** out ≈ A⁻¹ residual */
  apply(out: Address, residual: Address): void;
}

export interface LinearSystem {
  /** The length of a vector. */
  bytes: number;
  /** out = A x, for a symmetric positive semidefinite A. */
  apply(out: Address, x: Address): void;
  preconditioner: Preconditioner;
  /** Two work vectors. */
  direction: Address;
  product: Address;
}

export interface StoppingRule {
  maxIterations: number;
  /** The squared energy-norm error that is acceptable, given by how much xᵀAx − 2bᵀx has fallen so far. */
  allowedError(energyGained: number): number;
  /** Called after each iteration; it may throw to cancel the solve. */
  onIteration?: () => void;
}

export interface IterationReport {
  status: "converged" | "limit" | "breakdown";
  iterations: number;
  /** The estimated squared error in the energy norm. */
  error: number;
}

/**
 * The least eigenvalue, to a few per cent and at most 1, of the Lanczos matrix L D Lᵀ that CG builds in passing:
 * D holds the reciprocal steps, and the squares of L's subdiagonal are the `ratios` of successive rᵀM⁻¹r.
 */
function leastRitzValue(steps: readonly number[], ratios: readonly number[], previous: number): number {
  const liesAbove = (shift: number): boolean => {
    for (let k = 0, carry = -shift; k < steps.length; k++) {
      const pivot = 1 / steps[k] + carry;
      if (pivot <= 0) return false;
      carry = (ratios[k] / steps[k]) * (carry / pivot) - shift;
    }
    return true;
  };
  let value = previous;
  while (value > 1e-300 && !liesAbove(value)) value *= 0.9;
  return value;
}

/**
 * Preconditioned conjugate gradients. On entry `residual` is b − A x for the given `x`; both are updated. The squared
 * error is at most rᵀM⁻¹r over the least eigenvalue of M⁻¹A, for which the least Ritz value stands in, times the ratio
 * `lag` of rᵀM⁻¹r to pᵀMp (Meurant and Tichý 2019).
 */
export function conjugateGradients(
  system: LinearSystem,
  x: Address,
  residual: Address,
  rule: StoppingRule,
): IterationReport {
  const { bytes, preconditioner, direction, product } = system;
  const steps: number[] = [];
  const ratios: number[] = [];
  let energyGained = 0;
  let ritzValue = 1;
  let previousRho = 0;
  let lag = 1;
  for (let iterations = 0; ; iterations++) {
    preconditioner.apply(product, residual);
    const rho = kernels.dot(residual, product, bytes);
    if (!Number.isFinite(rho)) return { status: "breakdown", iterations, error: NaN };
    if (iterations > 0) ratios.push(rho / previousRho);
    ritzValue = leastRitzValue(steps, ratios, ritzValue);
    if (iterations > 0) lag /= lag + rho / previousRho;
    const error = (Math.abs(rho) * Math.abs(lag)) / ritzValue;
    if (error <= rule.allowedError(energyGained)) return { status: "converged", iterations, error };
    if (iterations >= rule.maxIterations) return { status: "limit", iterations, error };

    if (iterations === 0) copyAt(direction, product, bytes);
    else kernels.scaleAndAdd(direction, rho / previousRho, product, bytes);
    system.apply(product, direction);
    const step = rho / kernels.dot(direction, product, bytes);
    if (!(step > 0 && step < Infinity)) return { status: "breakdown", iterations, error };

    kernels.conjugateStep(x, residual, step, direction, product, bytes);
    energyGained += step * rho;
    steps.push(step);
    previousRho = rho;
    rule.onIteration?.();
  }
}
