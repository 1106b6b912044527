import { product, range } from "../../base/arrays.ts";
import { type Arena, clearAt, copyAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { weightedSum } from "../../linalg/dense.ts";
import { GridSolver } from "../../linalg/grid/solver.ts";
import { Stencil } from "../../linalg/grid/stencil.ts";
import type { SelfAdjoint } from "../../linalg/lanczos.ts";
import type { BoxOperator } from "./operator.ts";

/** B = M⁻¹K on a box with fixed or periodic faces. The lumped mass M is then the same at every unknown. */
export class LumpedSystem implements SelfAdjoint {
  readonly operator: BoxOperator;
  readonly faces: "fixed" | "periodic";
  readonly bytes: number;
  /** In shares, like a load. */
  readonly mass: Address;
  /** 1/M */
  readonly factor: number;

  constructor(arena: Arena, operator: BoxOperator, faces: LumpedSystem["faces"]) {
    const { layout, spacing } = operator;
    this.operator = operator;
    this.faces = faces;
    this.bytes = layout.vectorBytes;
    this.factor = 1 / product(spacing);
    this.mass = layout.newVector(arena);
    const halvedEnds = layout.nodes.map((count) => new Float64Array(count).fill(0.5).fill(1, 1, -1));
    for (const c of range(layout.components))
      layout.fillProduct(this.mass + c * layout.pitch, halvedEnds, 1 / this.factor);
  }

  /** Turns a load into M times a field that meets the conditions on the faces. */
  constrain(vector: Address): void {
    const { layout } = this.operator;
    for (let c = 0; c < layout.components; c++) {
      if (this.faces === "fixed") layout.clearFaces(vector + c * layout.pitch);
      else layout.joinFaces(vector + c * layout.pitch);
    }
  }

  applyUnscaled(out: Address, x: Address): void {
    this.operator.apply(out, x);
    this.constrain(out);
  }

  /** out = M⁻¹ load; for the load bʲ that is gʲ = ∇·(D eʲ). */
  fieldOf(out: Address, load: Address): Address {
    kernels.scale(out, this.factor, load, this.bytes);
    this.constrain(out);
    return out;
  }

  /** Gershgorin's bound on the spectrum of B. */
  spectralBound(work: Address): number {
    const { stencil, layout } = this.operator;
    clearAt(work, this.bytes);
    for (const { row, plane } of stencil.entries)
      kernels.addMagnitudes(work + row * layout.pitch, plane, layout.planeBytes);
    this.constrain(work);
    return this.factor * kernels.greatest(work, this.bytes);
  }
}

/** Below this share of the energy, more iterations only chase rounding. */
const ATTAINABLE = 1e-24;

/** Solves (K + shift · M) x = load. */
export class ShiftedSolver {
  private readonly system: LumpedSystem;
  private readonly stencil: Stencil;
  private readonly solver: GridSolver;
  private readonly residual: Address;

  constructor(arena: Arena, system: LumpedSystem) {
    const { layout, spacing } = system.operator;
    this.system = system;
    this.stencil = new Stencil(arena, layout);
    this.solver = new GridSolver(arena, this.stencil, system.faces, spacing);
    this.residual = layout.newVector(arena);
  }

  /** Takes up the box as it is now assembled. */
  update(shift: number): this {
    const { operator, mass } = this.system;
    const { planeBytes } = operator.layout;
    this.stencil.entries.forEach(({ stored, plane, offset, row, column }, index) => {
      if (!stored) return;
      copyAt(plane, operator.stencil.entries[index].plane, planeBytes);
      if (row === column && offset.every((step) => step === 0)) kernels.addScaled(plane, shift, mass, planeBytes);
    });
    this.solver.update();
    return this;
  }

  /** Filtered averages are linear in the error of x, so it is x that is found to the relative `tolerance`. */
  solve(
    x: Address,
    load: Address,
    tolerance: number,
    onIteration?: () => void,
  ): { converged: boolean; iterations: number } {
    const { operator, bytes } = this.system;
    const { medium, summary, volume } = operator;
    const stiffest = Math.max(...weightedSum(medium.law.basis, summary.means).flat());
    const energy = Math.min(stiffest, 100 * summary.least[0]) * volume;
    const allowed = Math.max(tolerance ** 2 * energy, ATTAINABLE * stiffest * volume);
    clearAt(x, bytes);
    copyAt(this.residual, load, bytes);
    const { error, iterations } = this.solver.solve(x, this.residual, { allowedError: () => allowed, onIteration });
    // A singular system can stall on rounding just short of a tight aim.
    return { converged: error <= Math.max(allowed, 1e-17 * stiffest * volume), iterations };
  }
}
