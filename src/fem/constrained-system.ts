import type { Arena } from "../kernels/heap.ts";
import { SparseCholesky } from "../linalg/sparse/cholesky.ts";
import { multiplySparse, type Pattern } from "../linalg/sparse/pattern.ts";
import { analyse, type SymbolicFactor } from "../linalg/sparse/symbolic.ts";
import type { Space } from "./space.ts";

/** The fixed unknowns, and those of the nodes that only copy another. */
export function withCopies({ masters, kinematics: { components } }: Space, fixed: Uint8Array): Uint8Array {
  return fixed.map((held, i) => held | Number(masters[Math.floor(i / components)] !== Math.floor(i / components)));
}

/** A copy of the matrix with the rows and columns of the fixed unknowns taken from the identity. */
export function decoupled({ size, rowStart, columns }: Pattern, matrix: Float64Array, fixed: Uint8Array): Float64Array {
  const copy = matrix.slice();
  for (let row = 0; row < size; row++) {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      if (fixed[row] || fixed[columns[at]]) copy[at] = Number(columns[at] === row);
    }
  }
  return copy;
}

/** The order of elimination, by dissection of the mesh. */
export function analyseOn({ mesh, kinematics: { components }, size }: Space, pattern: Pattern): SymbolicFactor {
  const { dimension, coordinates: ofNodes } = mesh;
  const coordinates = new Float64Array(size * dimension).map((_, at) => {
    const node = Math.floor(at / (dimension * components));
    return ofNodes[node * dimension + (at % dimension)];
  });
  return analyse(pattern, { dimension, coordinates });
}

/** Solves A u = f with some unknowns prescribed. The ordering is found once; `factor` and `solve` may be repeated. */
export class ConstrainedSystem {
  private readonly pattern: Pattern;
  private readonly fixed: Uint8Array;
  private readonly cholesky: SparseCholesky;
  private readonly change: Float64Array;
  private matrix: Float64Array = new Float64Array(0);

  constructor(arena: Arena, space: Space, pattern: Pattern, fixed: Uint8Array) {
    this.pattern = pattern;
    this.fixed = withCopies(space, fixed);
    this.change = new Float64Array(space.size);
    this.cholesky = new SparseCholesky(arena, analyseOn(space, pattern));
  }

  /** Returns the free unknowns that the matrix leaves undetermined: none if the problem is well posed. */
  factor(matrix: Float64Array): number[] {
    this.matrix = matrix;
    this.cholesky.factor(decoupled(this.pattern, matrix, this.fixed));
    return this.cholesky.droppedUnknowns();
  }

  /** Overwrites `u` with the solution. `prescribed` gives the fixed unknowns and is zero elsewhere. */
  solveOnce(u: Float64Array, load: Float64Array, prescribed: Float64Array): void {
    u.set(prescribed);
    this.correct(u, load);
  }

  /** The same, with the load given in `u`. If nothing is prescribed but zeros, that saves a product. */
  solveInPlace(u: Float64Array, prescribed?: Float64Array): void {
    const { change, fixed } = this;
    if (prescribed) multiplySparse(change, this.pattern, this.matrix, prescribed);
    for (let i = 0; i < u.length; i++) u[i] = fixed[i] ? (prescribed?.[i] ?? 0) : prescribed ? u[i] - change[i] : u[i];
    this.cholesky.solve(u);
  }

  /** The same with a second round, which gauges the rounding error. */
  solve(load: Float64Array, prescribed: Float64Array): { solution: Float64Array; relativeError: number } {
    const solution = new Float64Array(load.length);
    this.solveOnce(solution, load, prescribed);
    this.correct(solution, load);
    const [change, size] = [this.change, solution].map((vector) =>
      vector.reduce((most, x) => Math.max(most, Math.abs(x)), 0),
    );
    return { solution, relativeError: size === 0 ? 0 : change / size };
  }

  private correct(u: Float64Array, load: Float64Array): void {
    const { change, fixed } = this;
    multiplySparse(change, this.pattern, this.matrix, u);
    for (let i = 0; i < change.length; i++) change[i] = fixed[i] ? 0 : load[i] - change[i];
    this.cholesky.solve(change);
    for (let i = 0; i < change.length; i++) u[i] += change[i];
  }
}
