import { Combination } from "../kernels/combination.ts";
import { withArena } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import { tridiagonalEigenbasis } from "./eigenbasis.ts";

/** A positive semidefinite operator B that is symmetric in the inner product Σ mass · x · y. */
export interface SelfAdjoint {
  bytes: number;
  mass: Address;
  /** out = B x / `factor`; the factor is left to the caller, who can fold it into its next pass. */
  applyUnscaled(out: Address, x: Address): void;
  factor: number;
}

/** The start vector g as Σ amplitudes[r] · (Ritz vector r), from which any f(B) g follows. */
export interface RitzExpansion {
  values: Float64Array;
  amplitudes: Float64Array;
  /** outs[k] = Σ factors[k][r] · amplitudes[r] · (Ritz vector r) */
  synthesise(outs: readonly Address[], factors: readonly ArrayLike<number>[]): void;
}

/** Once the Krylov space solves B x = g to this residual, it holds f(B) g for every smooth f. */
const EXHAUSTED = 1e-13;

/** The Lanczos recurrence, without reorthogonalisation, which matrix functions do not need. It grows on demand. */
export class LanczosBasis {
  private readonly operator: SelfAdjoint;
  private readonly newVector: () => Address;
  private readonly vectors: Address[];
  private readonly alphas: number[] = [];
  private readonly betas: number[] = [];
  private readonly norm: number;
  private pivot = 0;
  private residual: number;

  /** Takes over the vector `start`. */
  constructor(operator: SelfAdjoint, start: Address, newVector: () => Address) {
    this.operator = operator;
    this.newVector = newVector;
    this.vectors = [start];
    this.norm = Math.sqrt(kernels.weightedDot(start, start, operator.mass, operator.bytes));
    this.residual = this.norm > 0 ? 1 : 0;
    if (this.norm > 0) kernels.scale(start, 1 / this.norm, start, operator.bytes);
  }

  get steps(): number {
    return this.alphas.length;
  }

  get exhausted(): boolean {
    return !(this.residual > EXHAUSTED);
  }

  growTo(steps: number, onStep?: () => void): void {
    const { operator, vectors, alphas, betas } = this;
    const { bytes, mass, factor } = operator;
    for (let k = this.steps; k < steps && !this.exhausted; k++) {
      const next = this.newVector();
      const before = k > 0 ? betas[k - 1] : 0;
      operator.applyUnscaled(next, vectors[k]);
      const alpha = factor * kernels.weightedDot(next, vectors[k], mass, bytes);
      kernels.recur(next, factor, -alpha, vectors[k], -before, vectors[Math.max(0, k - 1)], bytes);
      const beta = Math.sqrt(kernels.weightedDot(next, next, mass, bytes));
      if (beta > 0) kernels.scale(next, 1 / beta, next, bytes);
      this.pivot = alpha - (k > 0 ? (before * before) / this.pivot : 0);
      this.residual *= Math.abs(beta / this.pivot);
      alphas.push(alpha);
      betas.push(beta);
      vectors.push(next);
      onStep?.();
    }
  }

  /** From the first `steps` steps only, so that the answer does not depend on how far the basis has been grown. */
  expansion(steps: number): RitzExpansion {
    const eigenbasis = tridiagonalEigenbasis(this.alphas.slice(0, steps), this.betas);
    const amplitudes = eigenbasis.toModes(eigenbasis.values.map((_, r) => (r === 0 ? this.norm : 0)));
    return {
      values: eigenbasis.values,
      amplitudes,
      synthesise: (outs, factors) =>
        withArena((arena) => {
          const combinations = factors.map((own) => {
            const weights = eigenbasis.fromModes(amplitudes.map((amplitude, r) => amplitude * own[r]));
            return new Combination(
              arena,
              Array.from(weights, (weight, k) => ({ weight, source: this.vectors[k] })),
            );
          });
          Combination.writeAll(combinations, outs, this.operator.bytes);
        }),
    };
  }
}
