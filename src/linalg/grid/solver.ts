import type { Arena } from "../../kernels/heap.ts";
import type { Address } from "../../kernels/kernels.ts";
import {
  conjugateGradients,
  type IterationReport,
  type LinearSystem,
  type Preconditioner,
  type StoppingRule,
} from "../conjugate-gradients.ts";
import { DirectGridSolver } from "./direct.ts";
import type { Faces } from "./layout.ts";
import { multigrid } from "./multigrid.ts";
import type { Stencil } from "./stencil.ts";

/** By then multigrid has cost about as much as a factorisation. */
const MULTIGRID_PATIENCE = 60;
const DIRECT_ITERATIONS = 20;
const MAX_ITERATIONS = 5000;

/** The most unknowns that the direct solver takes on, by dimension. */
const DIRECT_UNKNOWNS = [4e6, 6e5, 3e4];

/**
 * Solves with a stencil by conjugate gradients under multigrid. Where that stalls (nearly incompressible phases, thin
 * struts, strong anisotropy) and the grid is small enough, a sparse Cholesky factor takes over as the preconditioner.
 */
export class GridSolver {
  private readonly arena: Arena;
  private readonly stencil: Stencil;
  private readonly faces: Faces;
  private readonly multigrid: Preconditioner;
  private readonly system: LinearSystem;
  private direct: Preconditioner | undefined;

  constructor(arena: Arena, stencil: Stencil, faces: Faces, spacing: readonly number[]) {
    const { layout } = stencil;
    this.arena = arena;
    this.stencil = stencil;
    this.faces = faces;
    this.multigrid = multigrid(arena, stencil, faces, spacing);
    this.system = {
      bytes: layout.vectorBytes,
      apply: (out, x) => stencil.apply(out, x),
      preconditioner: this.multigrid,
      direction: layout.newVector(arena),
      product: layout.newVector(arena),
    };
  }

  /** To be called after the stencil's coefficients have changed. Nothing carries over from earlier solves. */
  update(): void {
    this.system.preconditioner = this.multigrid;
    this.multigrid.update();
  }

  /** On entry `residual` is b − A x for the given `x`; both are updated. */
  solve(x: Address, residual: Address, rule: Omit<StoppingRule, "maxIterations">): IterationReport {
    const { system } = this;
    const { dimension, nodeCount, components } = this.stencil.layout;
    if (nodeCount * components > DIRECT_UNKNOWNS[dimension - 1]) {
      return conjugateGradients(system, x, residual, { ...rule, maxIterations: MAX_ITERATIONS });
    }

    let spent = 0;
    let gainedBefore = 0;
    if (system.preconditioner === this.multigrid) {
      const report = conjugateGradients(system, x, residual, {
        ...rule,
        maxIterations: MULTIGRID_PATIENCE,
        allowedError: (gained) => rule.allowedError((gainedBefore = gained)),
      });
      if (report.status === "converged" || !Number.isFinite(report.error)) return report;
      spent = report.iterations;
      this.direct ??= new DirectGridSolver(this.arena, this.stencil, this.faces);
      this.direct.update();
      system.preconditioner = this.direct;
    }
    const report = conjugateGradients(system, x, residual, {
      ...rule,
      maxIterations: DIRECT_ITERATIONS,
      allowedError: (gained) => rule.allowedError(gainedBefore + gained),
    });
    return { ...report, iterations: spent + report.iterations };
  }
}
