import type { Arena } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import {
  conjugateGradients,
  type IterationReport,
  type LinearSystem,
  type Preconditioner,
  type StoppingRule,
} from "../conjugate-gradients.ts";
import { DirectGridSolver } from "./direct.ts";
import { GeometricMultigrid, type IsotropicModuli } from "./geometric.ts";
import type { Faces, GridLayout } from "./layout.ts";
import { multigrid, multigridFits, SMALL_UNKNOWNS } from "./multigrid.ts";
import { RigidPieces } from "./rigid-pieces.ts";
import type { Stencil } from "./stencil.ts";

const MAX_ITERATIONS = 5000;

/** The most unknowns that the direct solver takes on, by dimension. */
const DIRECT_UNKNOWNS = [4e6, 6e5, 3e4];
/** From this contrast on, stiff pieces are moved rigidly round the geometric cycle. */
const RIGID_CONTRAST = 2000;
/** Past this one, single precision fails. In 2D conduction the other cycle is the faster long before. */
const SINGLE_CONTRAST = 3e7;

export interface GridOperator {
  layout: GridLayout;
  /** out = A x */
  apply(out: Address, x: Address): void;
  /** out = b − A x */
  residual(out: Address, x: Address, b: Address): void;
  /** Its coefficients, which may be formed only when asked for. */
  readonly stencil: Stencil;
  /** Those of isotropic elements with about the same stiffness, if there are such. */
  isotropicModuli?(): IsotropicModuli;
}

/** A preconditioner, made when first needed, and the iterations after which the next would have been cheaper. */
interface Rung {
  make(): Preconditioner;
  patience: number;
  made?: Preconditioner;
  /** Whether it has been told of the operator's last change. */
  current?: boolean;
}

/**
 * Solves on a grid by conjugate gradients, with the cheapest preconditioner that works: a geometric multigrid cycle,
 * then one that follows the operator, then a sparse Cholesky factor. Nearly incompressible phases, thin struts and
 * strong anisotropy take it up that ladder, as far as the grid's size allows.
 */
export class GridSolver {
  private readonly operator: GridOperator;
  private readonly geometric: { plain: Rung; rigid: Rung } | undefined;
  private readonly others: Rung[];
  private readonly work: Omit<LinearSystem, "preconditioner">;
  private ladder: Rung[] = [];
  private height = 0;

  /** `direct` goes straight to the factor, whatever the size. */
  constructor(arena: Arena, operator: GridOperator, faces: Faces, spacing: readonly number[], direct = false) {
    const { layout } = operator;
    const unknowns = layout.nodeCount * layout.components;
    this.operator = operator;
    this.work = {
      bytes: layout.vectorBytes,
      apply: (out, x) => operator.apply(out, x),
      direction: layout.newVector(arena),
      product: layout.newVector(arena),
    };
    if (!direct && operator.isotropicModuli && layout.dimension > 1 && unknowns > SMALL_UNKNOWNS) {
      const patience = layout.components > 1 ? (layout.dimension > 2 ? 400 : 100) : 50;
      let cycle: Preconditioner | undefined;
      const make = (): Preconditioner =>
        (cycle ??= new GeometricMultigrid(arena, layout, faces, spacing, () => operator.isotropicModuli!()));
      this.geometric = {
        plain: { make, patience },
        rigid: { make: () => new RigidPieces(arena, operator, faces, spacing, make()), patience },
      };
    }
    // For elasticity the second cycle does no better than the first.
    const cycles = !direct && (!this.geometric || (layout.components === 1 && multigridFits(layout)));
    this.others = [
      ...(cycles ? [{ make: () => multigrid(arena, operator.stencil, faces, spacing), patience: 60 }] : []),
      ...(direct || unknowns <= DIRECT_UNKNOWNS[layout.dimension - 1]
        ? [{ make: () => new DirectGridSolver(arena, operator.stencil, faces), patience: 20 }]
        : []),
    ];
  }

  /** To be called after the operator's coefficients have changed. Nothing carries over from earlier solves. */
  update(): void {
    const { geometric, others, operator } = this;
    const contrast = geometric && operator.isotropicModuli!().contrast;
    const { dimension, components } = operator.layout;
    const highest = dimension === 2 && components === 1 ? RIGID_CONTRAST / 2 : SINGLE_CONTRAST;
    const suits = contrast !== undefined && (others.length === 0 || contrast < highest);
    this.ladder = suits ? [contrast < RIGID_CONTRAST ? geometric!.plain : geometric!.rigid, ...others] : others;
    for (const rung of this.ladder) rung.current = false;
    this.restart();
  }

  /** Lets the next solve begin at the foot of the ladder, so that it does not depend on those before it. */
  restart(): void {
    this.height = 0;
  }

  /** vector −= A x */
  subtractProduct(vector: Address, x: Address): void {
    const { apply, product, bytes } = this.work;
    apply(product, x);
    kernels.addScaled(vector, -1, product, bytes);
  }

  /** On entry `residual` is b − A x for the given `x`; both are updated. */
  solve(x: Address, residual: Address, rule: Omit<StoppingRule, "maxIterations">): IterationReport {
    let [spent, gainedBefore, gainedNow] = [0, 0, 0];
    for (;;) {
      const [rung, ...rest] = this.ladder.slice(this.height);
      const made = (rung.made ??= rung.make());
      if (!rung.current) made.update();
      rung.current = true;
      made.expect?.(residual);
      const report = conjugateGradients({ ...this.work, preconditioner: made }, x, residual, {
        onIteration: rule.onIteration,
        maxIterations: rest.length > 0 || made instanceof DirectGridSolver ? rung.patience : MAX_ITERATIONS,
        allowedError: (gained) => rule.allowedError(gainedBefore + (gainedNow = gained)),
      });
      spent += report.iterations;
      gainedBefore += gainedNow;
      const overflowed = !Number.isFinite(report.error) && this.others.includes(rung);
      if (report.status === "converged" || overflowed || rest.length === 0) return { ...report, iterations: spent };
      this.height++;
    }
  }
}
