// The incremental Lippmann-Schwinger equations of clusters (Liu, Fleming and Liu 2018, Eqs. 36-39 and Appendix C):
// r_I = Δε_I + Σ D_IJ (Δσ_J − C⁰ Δε_J) − Δε̄ = 0, with the Jacobian M_IJ = δ_IJ + D_IJ (C_J − C⁰).
import { type Arena, heapDoubles } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import type { Interaction } from "./green.ts";
import { dimensionOfRows, isGradient, type Moduli, writeIsotropic } from "./reference-medium.ts";

/** They know no law: the caller gives the clusters' increments and tangents. Any number of points may share them. */
export class ClusterEquations {
  readonly count: number;
  readonly size: number;
  readonly fractions: Float64Array;
  /** By cluster, then row: r, and after `solve` the correction −M⁻¹r. */
  readonly residual: Float64Array;
  readonly correction: Float64Array;
  /** After `solve`: A_I = ∂ε_I/∂ε̄ by cluster, and C̄ = Σ c_I C_I A_I, both row-major. */
  readonly concentration: Float64Array;
  readonly tangent: Float64Array;
  solves = 0;
  private readonly interaction: Interaction;
  private readonly D: Float64Array;
  private readonly C0: Float64Array;
  private readonly polarisation: Float64Array;
  private readonly excess: Float64Array;
  private readonly matrix: Address;
  /** In doubles: where a row's right-hand sides start, and its length. */
  private readonly sidesAt: number;
  private readonly stride: number;
  private kappa = NaN;
  private mu = NaN;

  constructor(arena: Arena, interaction: Interaction, size: number) {
    const { fractions } = interaction;
    const n = fractions.length * size;
    const doubles = (length: number): Float64Array => new Float64Array(length);
    this.count = fractions.length;
    this.size = size;
    this.fractions = fractions;
    this.interaction = interaction;
    [this.residual, this.correction, this.polarisation] = [n, n, n].map(doubles);
    [this.concentration, this.excess, this.D] = [n * size, n * size, n * n].map(doubles);
    [this.tangent, this.C0] = [size * size, size * size].map(doubles);
    this.sidesAt = 4 * Math.ceil(n / 4);
    this.stride = this.sidesAt + 4 * Math.ceil((size + 1) / 4);
    this.matrix = arena.doubles(n * this.stride);
  }

  setMedium(medium: Moduli): void {
    const { kappa, mu } = medium;
    if (kappa === this.kappa && mu === this.mu) return;
    const { D, size } = this;
    const { first, second } = this.interaction;
    const lambda = kappa - (2 * mu) / dimensionOfRows(size);
    // The medium for gradients has the operator of Yu, Kafka and Liu (2021, Eq. 29).
    const c1 = 1 / ((isGradient(size) ? 8 : 4) * mu);
    const c2 = (isGradient(size) ? lambda / 2 : lambda + mu) / (mu * (lambda + 2 * mu));
    for (let at = 0; at < D.length; at++) D[at] = c1 * first[at] + c2 * second[at];
    writeIsotropic(this.C0, size, medium);
    this.kappa = kappa;
    this.mu = mu;
  }

  /** From the increments of the clusters and of the mean strain. Gives the root mean square of r. */
  findResidual(strain: Float64Array, stress: Float64Array, mean: Float64Array): number {
    const { size, D, C0, polarisation, residual, count, fractions } = this;
    const n = residual.length;
    for (let at = 0; at < n; at += size) {
      for (let i = 0; i < size; i++) {
        let total = stress[at + i];
        for (let j = 0; j < size; j++) total -= C0[i * size + j] * strain[at + j];
        polarisation[at + i] = total;
      }
    }
    let squares = 0;
    for (let I = 0, row = 0; I < count; I++) {
      for (let i = 0; i < size; i++, row++) {
        let total = strain[row] - mean[i];
        for (let column = 0, at = row * n; column < n; column++) total += D[at + column] * polarisation[column];
        residual[row] = total;
        squares += fractions[I] * total * total;
      }
    }
    return Math.sqrt(squares);
  }

  /** For the row-major `tangents` of the clusters. False if M is singular. */
  solve(tangents: Float64Array): boolean {
    const { size, count, fractions, correction, concentration, tangent, stride, sidesAt } = this;
    const n = count * size;
    const heap = heapDoubles();
    this.assemble(tangents, heap);
    this.solves++;
    if (!kernels.solveDense(this.matrix, n, 8 * sidesAt, 8 * stride)) return false;
    for (let row = 0, at = this.matrix / 8 + sidesAt; row < n; row++, at += stride) {
      for (let j = 0; j < size; j++) concentration[row * size + j] = heap[at + j];
      correction[row] = heap[at + size];
    }
    tangent.fill(0);
    for (let I = 0, at = 0; I < count; I++, at += size * size) {
      for (let i = 0; i < size; i++) {
        for (let k = 0; k < size; k++) {
          const entry = fractions[I] * tangents[at + i * size + k];
          for (let j = 0; j < size; j++) tangent[i * size + j] += entry * concentration[at + k * size + j];
        }
      }
    }
    return Number.isFinite(tangent[0]);
  }

  /** Each row of M, followed by that of [1; …; 1] and by −r. */
  private assemble(tangents: Float64Array, heap: Float64Array): void {
    const { size, D, C0, excess, residual, stride, sidesAt } = this;
    const n = residual.length;
    const block = size * size;
    for (let at = 0; at < excess.length; at += block)
      for (let k = 0; k < block; k++) excess[at + k] = tangents[at + k] - C0[k];
    for (let row = 0, to = this.matrix / 8; row < n; row++, to += stride) {
      for (let next = 0; next < n;) {
        // Of four rows, the second three overlap the first.
        const column = size === 4 && next % 4 > 0 ? next - 2 : next;
        next = column + 3;
        // Rows come in threes in the plane and in space, so three columns are summed at once.
        const first = size === 3 ? column : column - (column % size);
        let a = 0;
        let b = 0;
        let c = 0;
        for (let k = 0, at = first * size + column - first; k < size; k++, at += size) {
          const entry = D[row * n + first + k];
          a += entry * excess[at];
          b += entry * excess[at + 1];
          c += entry * excess[at + 2];
        }
        heap[to + column] = a;
        heap[to + column + 1] = b;
        heap[to + column + 2] = c;
      }
      heap[to + row] += 1;
      for (let column = n; column < stride; column++) heap[to + column] = 0;
      heap[to + sidesAt + (row % size)] = 1;
      heap[to + sidesAt + size] = -residual[row];
    }
  }
}
