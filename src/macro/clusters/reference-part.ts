// The part made of its linear reference medium C₀, factored once (Yu, Kafka and Liu 2021, Eq. 7).
import { InputError } from "../../base/errors.ts";
import type { ConstrainedSystem } from "../../fem/constrained-system.ts";
import type { Arena } from "../../kernels/heap.ts";
import { type Part, PartBody } from "../solid/part.ts";

export class ReferencePart extends PartBody {
  /** The length of a strain. */
  readonly size: number;
  /** C₀ by point, row-major. */
  readonly tensors: Float64Array;
  private readonly elementOf: Int32Array;

  constructor(arena: Arena, part: Part, tensors: Float64Array) {
    super(arena, part, true);
    const { rows, elements, weights } = part.table;
    this.size = rows;
    this.tensors = tensors;
    this.elementOf = new Int32Array(weights.length);
    elements.forEach(({ firstPoint, pointCount }, k) => this.elementOf.fill(k, firstPoint, firstPoint + pointCount));
    this.assembly.arrays.tangent.set(tensors);
    this.assembly.assemble();
    if (this.system.factor(this.assembly.arrays.matrix.slice()).length > 0)
      throw new InputError(
        "The elastic part can move freely, so it has no clusters. A material has no stiffness in some direction, " +
          "or a piece has no support.",
        { path: ["macro", "boundary"] },
      );
  }

  private get system(): ConstrainedSystem {
    return this.solver as ConstrainedSystem;
  }

  /** The displacement under these nodal forces, which it overwrites. Supports are at rest unless `prescribed`. */
  displaced(load: Float64Array, prescribed?: Float64Array): Float64Array {
    this.system.solveInPlace(load, prescribed);
    return load;
  }

  /** Adds `factor` ∫ Bᵀ τ dV over one point's volume to `forces`. τ starts at `at`. */
  addForces(forces: Float64Array, point: number, tau: Float64Array, at: number, factor: number): void {
    const { elements, weights, rows } = this.part.table;
    const { B, unknowns, firstPoint } = elements[this.elementOf[point]];
    for (let row = 0; row < rows; row++) {
      const weight = factor * weights[point] * tau[at + row];
      const start = ((point - firstPoint) * rows + row) * unknowns.length;
      if (weight !== 0) for (let i = 0; i < unknowns.length; i++) forces[unknowns[i]] += weight * B[start + i];
    }
  }
}
