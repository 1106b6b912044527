// The eigenvalues of the a_q, and of their sum, at the sites of the cell. They bound those of the cell's matrices.
import { range } from "../../base/arrays.ts";
import { uniformNumbers } from "../../base/random.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { applyMatrix, inner, type Matrix, matrixOf, symmetricSpectrum, weightedSum } from "../../linalg/dense.ts";
import type { Interval } from "../../reduction/linear-program.ts";
import type { Medium } from "../medium/medium.ts";
import type { TermField } from "./affine-form.ts";

/** The inner product is the mean of ∇v · ∇w, or of ε(v) : ε(w), in which an engineering shear counts half. */
export function productWeights({ labels }: Kinematics): number[] {
  return labels.map((label) => (label.length === 2 && label[0] !== label[1] ? 0.5 : 1));
}

/** If the matrices share their eigenvectors: for each of those, their eigenvalues as 1 × 1 matrices. */
function alongCommonAxes(matrices: readonly Matrix[]): Matrix[][] | undefined {
  const mixture = weightedSum(
    matrices,
    matrices.map((_, k) => Math.sqrt(2 + k)),
  );
  const { vectors } = symmetricSpectrum(mixture);
  const turned = matrices.map((matrix) => vectors.map((u) => applyMatrix(vectors, applyMatrix(matrix, u))));
  const diagonal = turned.every((matrix) =>
    matrix.every((row, i) => row.every((entry, j) => i === j || Math.abs(entry) < 1e-14)),
  );
  return diagonal ? vectors.map((_, i) => turned.map((matrix) => [[matrix[i][i]]])) : undefined;
}

/** The least eigenvalue of `sign` times the row-major n × n matrix that begins at `start`. */
function leastEigenvalue(entries: Float64Array, start: number, n: number, sign: number): number {
  if (n === 1) return sign * entries[start];
  if (n > 2) return symmetricSpectrum(matrixOf(n, n, (i, j) => sign * entries[start + i * n + j])).values[0];
  const [first, last] = [entries[start], entries[start + 3]];
  return (sign * (first + last)) / 2 - Math.hypot((first - last) / 2, entries[start + 1]);
}

export class PointwiseSpectrum {
  /** Per term, the range of its eigenvalues over the cell. */
  readonly ranges: Interval[];
  /** The side of the matrices, which is 1 where all have the same axes. */
  private readonly side: number;
  /** By distinct site, then term, then entry. */
  private readonly table: Float64Array;
  private readonly total: Float64Array;

  constructor({ law, physics }: Medium, fields: readonly TermField[], siteCount: number) {
    const weights = productWeights(physics);
    const used = range(law.basis.length).filter((k) => fields.some((field) => field[k]));
    const matrices = used.map((k) =>
      law.basis[k].map((row, i) => row.map((entry, j) => entry / Math.sqrt(weights[i] * weights[j]))),
    );
    const views = alongCommonAxes(matrices) ?? [matrices];
    this.side = views[0][0].length;
    const entries = this.side ** 2;
    const row = new Float64Array(fields.length * entries);
    // Sites with equal tensors, as in a phase or a layer, are told by a random combination of their entries.
    const probe = row.map(uniformNumbers(1));
    const distinct = new Map<number, Float64Array>();
    for (const view of views) {
      const sources = fields.flatMap((field, q) =>
        used.flatMap((k, at) =>
          view[at].flat().flatMap((weight, entry) => {
            const values = field[k];
            return values && weight !== 0 ? [{ values, weight, to: q * entries + entry }] : [];
          }),
        ),
      );
      for (let site = 0; site < siteCount; site++) {
        row.fill(0);
        for (const { values, weight, to } of sources) row[to] += weight * values[site];
        const key = inner(row, probe);
        if (!distinct.has(key)) distinct.set(key, row.slice());
      }
    }
    this.table = new Float64Array(distinct.size * row.length);
    [...distinct.values()].forEach((own, at) => this.table.set(own, at * row.length));
    this.total = new Float64Array(entries);
    this.ranges = fields.map((_, q) => {
      const [least, negated] = [1, -1].map((sign) => {
        let found = Infinity;
        for (let start = q * entries; start < this.table.length; start += row.length)
          found = Math.min(found, leastEigenvalue(this.table, start, this.side, sign));
        return found;
      });
      return { least, greatest: -negated };
    });
  }

  get bytes(): number {
    return this.table.byteLength;
  }

  /** The least eigenvalue of Σ Θ_q a_q(y) over the cell. Its cost grows with the number of distinct sites. */
  least(theta: Float64Array): number {
    const { table, total, side } = this;
    let found = Infinity;
    for (let start = 0; start < table.length; start += theta.length * total.length) {
      for (let entry = 0; entry < total.length; entry++) {
        let value = 0;
        for (let q = 0; q < theta.length; q++) value += theta[q] * table[start + q * total.length + entry];
        total[entry] = value;
      }
      found = Math.min(found, leastEigenvalue(total, 0, side, 1));
    }
    return found;
  }
}
