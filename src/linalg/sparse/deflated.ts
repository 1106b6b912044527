// Conjugate gradients with the diagonal as preconditioner, deflated by a few coarse modes W. With Z = WᵀKW and
// Q = W Z⁻¹ Wᵀ, it starts from Q f and preconditions by Πᵀ D⁻¹ + Q. The iterates are those of CG on Π K y = Π f, and
// rounding cannot make the system singular (Tang, Nabben, Vuik and Erlangga 2009, A-DEF2).
import { range } from "../../base/arrays.ts";
import { type Arena, doublesAt } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import { conjugateGradients, type IterationReport, type LinearSystem } from "../conjugate-gradients.ts";
import { inner } from "../dense.ts";
import { SparseCholesky } from "./cholesky.ts";
import { entryIndex, multiplySparse, type Pattern, patternOf } from "./pattern.ts";
import { analyse } from "./symbolic.ts";

/** Each unknown lies in one block, and has a value in each of that block's modes. */
export interface CoarseModes {
  blockOf: Int32Array;
  perBlock: number;
  /** By unknown, then mode. */
  values: Float64Array;
  /** By block, then axis. */
  centres: Float64Array;
  dimension: number;
}

class CoarseProblem {
  private readonly modes: CoarseModes;
  private readonly pattern: Pattern;
  private readonly Z: Float64Array;
  private readonly cholesky: SparseCholesky;
  private readonly vector: Float64Array;

  constructor(arena: Arena, { size, rowStart, columns }: Pattern, modes: CoarseModes) {
    const { blockOf, perBlock, centres, dimension: d } = modes;
    const blocks = centres.length / d;
    const pairs = new Set<number>();
    for (let row = 0; row < size; row++)
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
        pairs.add(blockOf[row] * blocks + blockOf[columns[at]]);
    const modesOf = (block: number): number[] => range(perBlock).map((mode) => block * perBlock + mode);
    this.modes = modes;
    this.pattern = patternOf(blocks * perBlock, (connect) =>
      pairs.forEach((pair) => connect([...modesOf(Math.floor(pair / blocks)), ...modesOf(pair % blocks)])),
    );
    this.Z = new Float64Array(this.pattern.columns.length);
    this.vector = new Float64Array(blocks * perBlock);
    const coordinates = new Float64Array(blocks * perBlock * d).map(
      (_, at) => centres[Math.floor(at / (perBlock * d)) * d + (at % d)],
    );
    this.cholesky = new SparseCholesky(arena, analyse(this.pattern, { dimension: d, coordinates }));
  }

  /** Adds Wᵀ ΔK W for one entry of ΔK. */
  add(row: number, column: number, change: number): void {
    const { blockOf, perBlock, values } = this.modes;
    for (let a = 0; a < perBlock; a++) {
      const left = change * values[row * perBlock + a];
      if (left === 0) continue;
      const first = entryIndex(this.pattern, blockOf[row] * perBlock + a, blockOf[column] * perBlock);
      for (let b = 0; b < perBlock; b++) this.Z[first + b] += left * values[column * perBlock + b];
    }
  }

  factor(): void {
    this.cholesky.factor(this.Z);
  }

  /** x += Q r */
  correct(x: Float64Array, r: Float64Array): void {
    const { vector } = this;
    const { blockOf, perBlock, values } = this.modes;
    vector.fill(0);
    for (let i = 0; i < r.length; i++)
      for (let a = 0; a < perBlock; a++) vector[blockOf[i] * perBlock + a] += values[i * perBlock + a] * r[i];
    this.cholesky.solve(vector);
    for (let i = 0; i < r.length; i++)
      for (let a = 0; a < perBlock; a++) x[i] += values[i * perBlock + a] * vector[blockOf[i] * perBlock + a];
  }
}

export class DeflatedIteration {
  private readonly pattern: Pattern;
  private readonly matrix: Float64Array;
  private readonly diagonal: Float64Array;
  private readonly left: Float64Array;
  private readonly coarse: CoarseProblem | undefined;
  private readonly system: LinearSystem;
  private readonly x: Address;
  private readonly residual: Address;

  /** Without modes it is Jacobi's preconditioner alone. */
  constructor(arena: Arena, pattern: Pattern, modes?: CoarseModes) {
    const padded = 8 * Math.ceil(pattern.size / 8);
    this.pattern = pattern;
    this.matrix = new Float64Array(pattern.columns.length);
    this.diagonal = new Float64Array(pattern.size);
    this.left = new Float64Array(pattern.size);
    this.coarse = modes && new CoarseProblem(arena, pattern, modes);
    this.x = arena.doubles(padded);
    this.residual = arena.doubles(padded);
    this.system = {
      bytes: 8 * padded,
      apply: (out, x) => multiplySparse(this.view(out), pattern, this.matrix, this.view(x)),
      preconditioner: { update() {}, apply: (out, residual) => this.precondition(this.view(out), this.view(residual)) },
      direction: arena.doubles(padded),
      product: arena.doubles(padded),
    };
  }

  /** Only the entries that have changed enter Z. */
  update(matrix: Float64Array): void {
    const { size, rowStart, columns } = this.pattern;
    for (let row = 0; row < size; row++) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        if (matrix[at] !== this.matrix[at]) this.coarse?.add(row, columns[at], matrix[at] - this.matrix[at]);
        if (columns[at] === row) this.diagonal[row] = matrix[at];
      }
    }
    this.matrix.set(matrix);
    this.coarse?.factor();
  }

  /** Overwrites the right-hand side with the solution, whose relative error in energy is within the tolerance. */
  solve(vector: Float64Array, tolerance: number): IterationReport {
    const [x, residual] = [this.view(this.x), this.view(this.residual)];
    x.fill(0);
    this.coarse?.correct(x, vector);
    this.unbalanced(residual, vector, x);
    const coarseEnergy = inner(x, vector);
    const report = conjugateGradients(this.system, this.x, this.residual, {
      maxIterations: 10 * vector.length + 100,
      allowedError: (gained) => tolerance ** 2 * (coarseEnergy + gained),
    });
    vector.set(this.view(this.x));
    return report;
  }

  private view(address: Address): Float64Array {
    return doublesAt(address, this.pattern.size);
  }

  /** out = f − K x */
  private unbalanced(out: Float64Array, f: Float64Array, x: Float64Array): void {
    multiplySparse(out, this.pattern, this.matrix, x);
    for (let i = 0; i < out.length; i++) out[i] = f[i] - out[i];
  }

  private precondition(out: Float64Array, residual: Float64Array): void {
    for (let i = 0; i < out.length; i++) out[i] = residual[i] / this.diagonal[i];
    if (!this.coarse) return;
    this.unbalanced(this.left, residual, out);
    this.coarse.correct(out, this.left);
  }
}
