import type { Arena } from "../kernels/heap.ts";
import { SparseLu } from "../linalg/sparse/general.ts";
import type { Pattern } from "../linalg/sparse/pattern.ts";
import { analyseOn, decoupled, withCopies } from "./constrained-system.ts";
import type { Space } from "./space.ts";

/** Solves A u = f for an unsymmetric A, with some unknowns held at zero. The ordering is found once. */
export class UnsymmetricSystem {
  /** Those that are held, and those that only copy another. */
  readonly fixed: Uint8Array;
  private readonly space: Space;
  private readonly pattern: Pattern;
  private readonly lu: SparseLu;

  constructor(arena: Arena, space: Space, pattern: Pattern, held: Uint8Array) {
    this.space = space;
    this.pattern = pattern;
    this.fixed = withCopies(space, held);
    this.lu = new SparseLu(arena, analyseOn(space, pattern));
  }

  factor(matrix: Float64Array): void {
    this.lu.factor(decoupled(this.pattern, matrix, this.fixed));
  }

  /** Nothing if the matrix is singular. */
  solve(load: Float64Array): Float64Array | undefined {
    const u = load.map((force, i) => (this.fixed[i] ? 0 : force));
    return this.lu.solve(u).converged ? this.space.completed(u) : undefined;
  }
}
