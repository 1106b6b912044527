// The online side of `petrov-galerkin.ts`. Nothing in it grows with the mesh.
import { type Arena, clearAt, doublesAt, heapDoubles } from "../kernels/heap.ts";
import { type Address, kernels } from "../kernels/kernels.ts";
import { inner } from "../linalg/dense.ts";
import { NormalEquations, packed, writePairs } from "./normal-equations.ts";
import { inBlocks } from "./orthonormal-set.ts";
import type { IndefiniteTerm, SupremizerBasis } from "./petrov-galerkin.ts";

export interface PetrovSystem {
  /** By load. */
  bases: SupremizerBasis[];
  /** By term, then by function of all bases in a row: its products with each G_qⁱ, and with A_q times those up to it. */
  outputs: Float64Array[][];
}

export function petrovSystem(terms: readonly IndefiniteTerm[], bases: SupremizerBasis[]): PetrovSystem {
  const functions = bases.flatMap((basis) => basis.functions);
  const image = new Float64Array(terms[0].loads[0].length);
  const outputs = terms.map(({ apply, loads }) =>
    functions.map((own, n) => {
      apply(image, own);
      const energies = functions.slice(0, n + 1).map((other) => inner(image, other));
      return Float64Array.from([...loads.map((load) => inner(load, own)), ...energies]);
    }),
  );
  return { bases, outputs };
}

export class PetrovSolver {
  /** By load: how many functions serve. */
  readonly sizes: number[];
  /** After `solve`: by load, the amounts of its functions and its residual's dual norm. */
  readonly equations: NormalEquations[];
  readonly residuals: Float64Array;
  /** After `solve`, row-major: Gⁱ(Uʲ), and Gⁱ(Uʲ) + Gʲ(Uⁱ) − A(Uⁱ, Uʲ), whose error is quadratic. */
  readonly plain: Float64Array;
  readonly corrected: Float64Array;
  private readonly pairCount: number;
  private readonly pairs: Address;
  private readonly products: Address[];
  private readonly matrix: Float64Array;
  private readonly outputCount: number;
  private readonly outputs: Address[];
  private readonly sums: Address;

  /** With at most `most` functions for each load. */
  constructor(arena: Arena, { bases, outputs }: PetrovSystem, most: number) {
    const loads = bases.length;
    const sizes = (this.sizes = bases.map(({ functions }) => Math.min(most, functions.length)));
    const pairCount = (this.pairCount = inBlocks(packed(outputs.length, 0)));
    this.equations = sizes.map((size) => new NormalEquations(size));
    this.residuals = new Float64Array(loads);
    this.plain = new Float64Array(loads * loads);
    this.corrected = new Float64Array(loads * loads);
    this.matrix = new Float64Array(packed(Math.max(...sizes) + 1, 0));
    this.pairs = arena.doubles(pairCount);
    this.products = bases.map(({ products }, load) => {
      const used = products.slice(0, packed(sizes[load] + 1, 0));
      const address = arena.doubles(used.length * pairCount);
      used.forEach((entry, at) => heapDoubles().set(entry, address / 8 + at * pairCount));
      return address;
    });
    const serves = bases.flatMap(({ functions }, load) => functions.map((_, n) => n < sizes[load]));
    const kept = outputs.map((rows) =>
      rows.flatMap((row, n) => (serves[n] ? Array.from(row).filter((_, at) => at < loads || serves[at - loads]) : [])),
    );
    this.outputCount = inBlocks(kept[0].length);
    this.sums = arena.doubles(this.outputCount);
    this.outputs = kept.map((entries) => {
      const address = arena.doubles(this.outputCount);
      doublesAt(address, entries.length).set(entries);
      return address;
    });
  }

  solve(theta: Float64Array): void {
    const { sizes, matrix, pairs, sums } = this;
    const bytes = 8 * this.pairCount;
    writePairs(heapDoubles(), theta, pairs / 8);
    for (let load = 0; load < sizes.length; load++) {
      const products = this.products[load];
      const count = packed(sizes[load] + 1, 0);
      for (let at = 0; at < count; at++) matrix[at] = kernels.dot(pairs, products + at * bytes, bytes);
      this.residuals[load] = this.equations[load].solve(matrix, sizes[load]);
    }
    clearAt(sums, 8 * this.outputCount);
    for (let q = 0; q < theta.length; q++) kernels.addScaled(sums, theta[q], this.outputs[q], 8 * this.outputCount);
    this.findOutputs();
  }

  private findOutputs(): void {
    const { sizes, equations, plain, corrected } = this;
    const loads = sizes.length;
    const sums = heapDoubles();
    plain.fill(0);
    corrected.fill(0);
    for (let i = 0, at = this.sums / 8; i < loads; i++) {
      for (let n = 0; n < sizes[i]; n++) {
        const amount = equations[i].amounts[n];
        for (let j = 0; j < loads; j++) plain[j * loads + i] += amount * sums[at++];
        for (let j = 0; j <= i; j++) {
          const { amounts } = equations[j];
          const count = j < i ? sizes[j] : n;
          let energy = 0;
          for (let m = 0; m < count; m++) energy += amounts[m] * sums[at++];
          corrected[i * loads + j] -= amount * (j < i ? energy : 2 * energy + amount * sums[at++]);
        }
      }
    }
    for (let i = 0; i < loads; i++) {
      for (let j = 0; j <= i; j++)
        corrected[j * loads + i] = corrected[i * loads + j] += plain[i * loads + j] + plain[j * loads + i];
    }
  }
}
