// The linear problem of a layout, for given tangents at its points.
import { range } from "../../base/arrays.ts";
import { tableForces, UpdatedStiffness } from "../../fem/updated-stiffness.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { SparseCholesky } from "../../linalg/sparse/cholesky.ts";
import type { SymbolicFactor } from "../../linalg/sparse/symbolic.ts";
import type { Layout } from "./layout.ts";

export interface Box {
  /** The length of a macro strain. */
  size: number;
  volume: number;
}

export class LinearCell {
  /** Z = K⁻¹L: column j is minus the fluctuation under the unit strain j. */
  readonly columns: Float64Array[];
  /** The row-major mean tangent, after `condense`. */
  readonly tangent: Float64Array;
  private readonly layout: Layout;
  private readonly box: Box;
  private readonly stiffness: UpdatedStiffness;
  private readonly cholesky: SparseCholesky | undefined;
  private readonly matrix: Float64Array;
  private readonly load: Float64Array;
  private readonly stress: Float64Array;

  constructor(arena: Arena, layout: Layout, box: Box, symbolic: SymbolicFactor | undefined) {
    const { table, pattern } = layout;
    this.layout = layout;
    this.box = box;
    this.stiffness = new UpdatedStiffness(table, pattern);
    this.cholesky = symbolic && new SparseCholesky(arena, symbolic);
    this.matrix = new Float64Array(pattern.columns.length);
    this.columns = range(box.size).map(() => new Float64Array(pattern.size));
    this.load = new Float64Array(pattern.size);
    this.stress = new Float64Array(table.weights.length * table.rows);
    this.tangent = new Float64Array(box.size ** 2);
  }

  /** Assembles only the elements that differ from those of `base`. `share` scales the stabiliser. */
  factor(tangents: Float64Array, base?: LinearCell, share = 1): void {
    const { stiffness, matrix } = this;
    const { stabiliser } = this.layout;
    if (base) stiffness.copy(base.stiffness);
    stiffness.update(tangents);
    matrix.set(stiffness.matrix);
    if (stabiliser) for (let at = 0; at < matrix.length; at++) matrix[at] += share * stabiliser[at];
    this.cholesky?.factor(matrix);
  }

  /** Overwrites forces with the fluctuation that they cause. */
  solve(forces: Float64Array): void {
    this.cholesky?.solve(forces);
  }

  /** With the tangents that were factored, finds Z and C̄ = (Σ W C − Lᵀ Z)/V. */
  condense(tangents: Float64Array): void {
    const { columns, load, stress, tangent } = this;
    const { table } = this.layout;
    const { rows, weights } = table;
    const { size, volume } = this.box;
    for (let j = 0; j < size; j++) {
      for (let at = 0; at < stress.length; at++) stress[at] = tangents[at * rows + j];
      tableForces(load, table, stress);
      columns[j].set(load);
      this.solve(columns[j]);
      for (let i = 0; i <= j; i++) {
        let total = -inner(load, columns[i]);
        for (let point = 0; point < weights.length; point++) total += weights[point] * stress[point * rows + i];
        tangent[i * size + j] = tangent[j * size + i] = total / volume;
      }
    }
  }
}
