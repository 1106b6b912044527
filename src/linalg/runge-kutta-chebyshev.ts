import { copyAt } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import type { SelfAdjoint } from "./lanczos.ts";

/**
 * One step of RKC2 (van der Houwen and Sommeijer 1980) for u′ = −B u, in place. It is explicit and of second order,
 * and stays stable with only √(ρΔt) products, ρ being a bound on the spectrum of B. `work` holds four vectors.
 */
export function chebyshevStep(
  operator: SelfAdjoint,
  rho: number,
  dt: number,
  u: Address,
  work: readonly Address[],
): void {
  const { bytes } = operator;
  const stages = Math.max(2, 1 + Math.floor(Math.sqrt(1 + 1.54 * rho * dt)));
  const omega0 = 1 + 2 / (13 * stages * stages);
  const [C, slope, curvature] = [
    [1, omega0],
    [0, 1],
    [0, 0],
  ];
  for (let j = 2; j <= stages; j++) {
    C[j] = 2 * omega0 * C[j - 1] - C[j - 2];
    slope[j] = 2 * C[j - 1] + 2 * omega0 * slope[j - 1] - slope[j - 2];
    curvature[j] = 4 * slope[j - 1] + 2 * omega0 * curvature[j - 1] - curvature[j - 2];
  }
  const b = (j: number): number => curvature[Math.max(2, j)] / slope[Math.max(2, j)] ** 2;
  const omega1 = slope[stages] / curvature[stages];
  const rate = -dt * operator.factor;

  const atStart = work[3];
  let [older, newer, next] = work;
  operator.applyUnscaled(atStart, u);
  copyAt(older, u, bytes);
  kernels.recur(newer, 0, 1, u, b(1) * omega1 * rate, atStart, bytes);
  for (let j = 2; j <= stages; j++) {
    const mu = (2 * b(j) * omega0) / b(j - 1);
    const nu = -b(j) / b(j - 2);
    const kappa = ((2 * b(j) * omega1) / b(j - 1)) * rate;
    operator.applyUnscaled(next, newer);
    kernels.recur(next, kappa, mu, newer, nu, older, bytes);
    kernels.recur(next, 1, 1 - mu - nu, u, -kappa * (1 - b(j - 1) * C[j - 1]), atStart, bytes);
    [older, newer, next] = [newer, next, older];
  }
  copyAt(u, newer, bytes);
}
