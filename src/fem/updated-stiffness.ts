// A stiffness matrix that is never assembled anew: only points whose tangent has changed add to it (Deng, Apelian and
// Bostanabad 2023, Eq. 24). Unknowns with a negative number are held at zero.
import { entryIndex, type Pattern } from "../linalg/sparse/pattern.ts";
import type { StrainTable, TableElement } from "./strain-table.ts";

/** strain = B u + uniform */
export function tableStrains(
  strain: Float64Array,
  { rows, elements }: StrainTable,
  u: Float64Array,
  uniform?: Float64Array,
): void {
  for (const { unknowns, B, firstPoint, pointCount } of elements) {
    const width = unknowns.length;
    for (let line = 0; line < pointCount * rows; line++) {
      const row = line % rows;
      let total = uniform && row < uniform.length ? uniform[row] : 0;
      for (let i = 0; i < width; i++) if (unknowns[i] >= 0) total += B[line * width + i] * u[unknowns[i]];
      strain[firstPoint * rows + line] = total;
    }
  }
}

/** forces = Σ W Bᵀ stress. Returns the norm of the elements' forces before they cancel. */
export function tableForces(
  forces: Float64Array,
  { rows, elements, weights }: StrainTable,
  stress: Float64Array,
): number {
  let squares = 0;
  forces.fill(0);
  for (const { unknowns, B, firstPoint, pointCount } of elements) {
    const width = unknowns.length;
    for (let i = 0; i < width; i++) {
      let force = 0;
      for (let q = 0; q < pointCount; q++) {
        let own = 0;
        for (let row = 0; row < rows; row++)
          own += B[(q * rows + row) * width + i] * stress[(firstPoint + q) * rows + row];
        force += weights[firstPoint + q] * own;
      }
      if (unknowns[i] >= 0) forces[unknowns[i]] += force;
      squares += force * force;
    }
  }
  return Math.sqrt(squares);
}

export class UpdatedStiffness {
  /** Σ W Bᵀ C B for the symmetric tangents of the last update, in the order of the pattern. */
  readonly matrix: Float64Array;
  private readonly table: StrainTable;
  private readonly pattern: Pattern;
  private readonly tangents: Float64Array;
  /** One element's change, and W ΔC B of one of its points. */
  private readonly change: Float64Array;
  private readonly stresses: Float64Array;

  constructor(table: StrainTable, pattern: Pattern) {
    const widest = table.elements.reduce((most, { unknowns }) => Math.max(most, unknowns.length), 0);
    this.table = table;
    this.pattern = pattern;
    this.matrix = new Float64Array(pattern.columns.length);
    this.tangents = new Float64Array(table.weights.length * table.rows ** 2);
    this.change = new Float64Array(widest ** 2);
    this.stresses = new Float64Array(widest * table.rows);
  }

  /** Goes back to the state of another of the same table. */
  copy(other: UpdatedStiffness): void {
    this.matrix.set(other.matrix);
    this.tangents.set(other.tangents);
  }

  /** `tangents` are by point, row-major. Returns the number of elements that have changed. */
  update(tangents: Float64Array): number {
    const { table, change } = this;
    const block = table.rows ** 2;
    let changed = 0;
    for (const element of table.elements) {
      const { firstPoint, pointCount, unknowns } = element;
      const end = (firstPoint + pointCount) * block;
      let at = firstPoint * block;
      while (at < end && tangents[at] === this.tangents[at]) at++;
      if (at === end) continue;
      change.fill(0, 0, unknowns.length ** 2);
      for (let q = 0; q < pointCount; q++) this.addPoint(element, q, tangents);
      for (; at < end; at++) this.tangents[at] = tangents[at];
      this.scatter(unknowns);
      changed++;
    }
    return changed;
  }

  /** Adds to the lower triangle of the element's change. */
  private addPoint({ unknowns, B, firstPoint }: TableElement, q: number, tangents: Float64Array): void {
    const { change, stresses, tangents: before } = this;
    const { rows, weights } = this.table;
    const width = unknowns.length;
    const first = q * rows * width;
    stresses.fill(0, 0, rows * width);
    for (let row = 0; row < rows; row++) {
      for (let k = 0; k < rows; k++) {
        const at = ((firstPoint + q) * rows + row) * rows + k;
        const modulus = weights[firstPoint + q] * (tangents[at] - before[at]);
        if (modulus !== 0)
          for (let j = 0; j < width; j++) stresses[row * width + j] += modulus * B[first + k * width + j];
      }
      for (let i = 0; i < width; i++) {
        const entry = B[first + row * width + i];
        if (entry !== 0) for (let j = 0; j <= i; j++) change[i * width + j] += entry * stresses[row * width + j];
      }
    }
  }

  private scatter(unknowns: Int32Array): void {
    const { matrix, pattern, change } = this;
    const width = unknowns.length;
    for (let i = 0; i < width; i++) {
      if (unknowns[i] < 0) continue;
      for (let j = 0; j < width; j++) {
        if (unknowns[j] < 0) continue;
        matrix[entryIndex(pattern, unknowns[i], unknowns[j])] += change[j <= i ? i * width + j : j * width + i];
      }
    }
  }
}
