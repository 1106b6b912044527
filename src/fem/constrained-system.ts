import type { Arena } from "../kernels/heap.ts";
import { SparseCholesky } from "../linalg/sparse/cholesky.ts";
import { multiplySparse, type Pattern } from "../linalg/sparse/pattern.ts";
import { analyse } from "../linalg/sparse/symbolic.ts";
import type { Space } from "./space.ts";

/** Solves A u = f with some unknowns prescribed. The ordering is found once; `factor` and `solve` may be repeated. */
export class ConstrainedSystem {
  private readonly pattern: Pattern;
  private readonly fixed: Uint8Array;
  private readonly cholesky: SparseCholesky;
  private matrix: Float64Array = new Float64Array(0);

  constructor(arena: Arena, space: Space, pattern: Pattern, fixed: Uint8Array) {
    const { dimension, coordinates: ofNodes } = space.mesh;
    const { components } = space.kinematics;
    const coordinates = new Float64Array(space.size * dimension).map((_, at) => {
      const node = Math.floor(at / (dimension * components));
      return ofNodes[node * dimension + (at % dimension)];
    });
    this.pattern = pattern;
    this.fixed = fixed;
    this.cholesky = new SparseCholesky(arena, analyse(pattern, { dimension, coordinates }));
  }

  /** Returns the free unknowns that the matrix leaves undetermined: none if the problem is well posed. */
  factor(matrix: Float64Array): number[] {
    const { fixed } = this;
    const { size, rowStart, columns } = this.pattern;
    const decoupled = matrix.slice();
    for (let row = 0; row < size; row++) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        if (fixed[row] || fixed[columns[at]]) decoupled[at] = Number(columns[at] === row);
      }
    }
    this.matrix = matrix;
    this.cholesky.factor(decoupled);
    return this.cholesky.droppedUnknowns();
  }

  /** `prescribed` gives the fixed unknowns and is zero elsewhere. A second round of the same solve gauges the error. */
  solve(load: Float64Array, prescribed: Float64Array): { solution: Float64Array; relativeError: number } {
    const solution = prescribed.slice();
    const change = new Float64Array(solution.length);
    let greatestChange = 0;
    let greatest = 0;
    for (let round = 0; round < 2; round++) {
      multiplySparse(change, this.pattern, this.matrix, solution);
      for (let i = 0; i < change.length; i++) change[i] = this.fixed[i] ? 0 : load[i] - change[i];
      this.cholesky.solve(change);
      greatestChange = 0;
      for (let i = 0; i < change.length; i++) {
        solution[i] += change[i];
        greatestChange = Math.max(greatestChange, Math.abs(change[i]));
        greatest = Math.max(greatest, Math.abs(solution[i]));
      }
    }
    return { solution, relativeError: greatest === 0 ? 0 : greatestChange / greatest };
  }
}
