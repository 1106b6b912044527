// The online side of `galerkin-basis.ts`: one small dense solve for each Θ.
import { type Arena, heapDoubles } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import type { ReducedSystem } from "./galerkin-basis.ts";
import { inBlocks } from "./orthonormal-set.ts";
import { ResidualNorm } from "./residual-norm.ts";

export class ReducedSolver {
  readonly size: number;
  readonly loads: number;
  /** After `solve`: G, the outputs (both row-major), and the αⁱ by function and then load. */
  readonly constant: Float64Array;
  readonly outputs: Float64Array;
  readonly amounts: Float64Array;
  /** As `kernels.combine` takes them: by term, its weight and the address of A_q, F_q and G_q in a row. */
  private readonly terms: Address;
  /** Their weighted sum, and a copy of it that comes to hold the Cholesky factor. */
  private readonly total: Address;
  private readonly sums: Float64Array;
  private readonly theta: Float64Array;
  private readonly weights: Float64Array;
  private readonly norm: ResidualNorm;

  /** With the first `size` functions. */
  constructor(arena: Arena, { terms, loads, representers }: ReducedSystem, size: number) {
    const triangle = (size * (size + 1)) / 2;
    this.size = size;
    this.loads = loads;
    this.sums = new Float64Array(triangle + (size + loads) * loads);
    const length = inBlocks(this.sums.length);
    this.total = arena.doubles(length);
    this.terms = arena.integers(
      terms.flatMap(({ matrix, forces, constant }) => {
        const row = arena.doubles(length);
        heapDoubles().set([...matrix.slice(0, triangle), ...forces.slice(0, size * loads), ...constant], row / 8);
        return [0, 0, row, 0];
      }),
    );
    this.amounts = this.sums.subarray(triangle, triangle + size * loads);
    this.constant = this.sums.subarray(triangle + size * loads);
    this.outputs = new Float64Array(loads * loads);
    this.theta = new Float64Array(terms.length);
    this.weights = new Float64Array((loads + size) * terms.length);
    this.norm = new ResidualNorm(arena, representers.slice(0, this.weights.length));
  }

  /** False if the reduced matrix is not positive definite. */
  solve(theta: Float64Array): boolean {
    const { sums, terms, total } = this;
    const heap = heapDoubles();
    this.theta.set(theta);
    for (let q = 0; q < theta.length; q++) heap[terms / 8 + 2 * q] = theta[q];
    kernels.combine(total, terms, theta.length, 0, 8 * inBlocks(sums.length));
    for (let at = 0, from = total / 8; at < sums.length; at++) sums[at] = heap[from + at];
    if (!this.factor()) return false;
    this.substitute();
    return true;
  }

  /** The dual norm of the last solution's residual Fⁱ + Σ α_nⁱ A ξ_n, or at most twice `slack` more. */
  residual(load: number, slack = 0): number {
    const { weights, theta, amounts, size, loads } = this;
    const count = theta.length;
    weights.fill(0, 0, loads * count).set(theta, load * count);
    for (let n = 0; n < size; n++) {
      const amount = amounts[n * loads + load];
      for (let q = 0; q < count; q++) weights[(loads + n) * count + q] = amount * theta[q];
    }
    return this.norm.of(weights, slack);
  }

  private factor(): boolean {
    const { sums: L, size } = this;
    for (let i = 0, row = 0; i < size; row += ++i) {
      for (let j = 0, other = 0; j <= i; other += ++j) {
        let entry = L[row + j];
        for (let k = 0; k < j; k++) entry -= L[row + k] * L[other + k];
        if (j === i && !(entry > 0)) return false;
        L[row + j] = j < i ? entry / L[other + j] : Math.sqrt(entry);
      }
    }
    return true;
  }

  /** With z = L⁻¹F the outputs are G − zⁱ · zᵏ, which is symmetric to the last digit, and α = −L⁻ᵀz. */
  private substitute(): void {
    const { sums: L, amounts: z, outputs, size, loads } = this;
    outputs.set(this.constant);
    for (let n = 0, row = 0; n < size; row += ++n) {
      for (let i = 0; i < loads; i++) {
        let entry = z[n * loads + i];
        for (let m = 0; m < n; m++) entry -= L[row + m] * z[m * loads + i];
        z[n * loads + i] = entry / L[row + n];
      }
      for (let i = 0; i < loads; i++) {
        for (let k = 0; k < loads; k++) outputs[i * loads + k] -= z[n * loads + i] * z[n * loads + k];
      }
    }
    for (let n = size - 1; n >= 0; n--) {
      const row = (n * (n + 1)) / 2;
      for (let i = 0; i < loads; i++) {
        const amount = (z[n * loads + i] /= -L[row + n]);
        for (let m = 0; m < n; m++) z[m * loads + i] += L[row + m] * amount;
      }
    }
  }
}
