import { range, sum } from "../../base/arrays.ts";
import { type Arena, clearAt, copyAt, doublesAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { type Matrix, symmetricSpectrum, symmetrise, weightedSum } from "../../linalg/dense.ts";
import type { Faces } from "../../linalg/grid/layout.ts";
import { GridSolver } from "../../linalg/grid/solver.ts";
import { readVector, removeMean } from "../box/correctors.ts";
import type { BoxOperator } from "../box/operator.ts";
import { type BoxSolution, type Estimate, type Monitor, ROUNDING, UNCONVERGED } from "../estimator.ts";
import { BLOCKED, invertCompliance, zeroBlocked } from "./blocked.ts";
import { lessLinearField, UniformTraction } from "./uniform-traction.ts";

export type Coupling = "periodic" | "dirichlet" | "neumann";

const FACES: Record<Coupling, Faces> = { periodic: "periodic", dirichlet: "fixed", neumann: "free" };

/** Iterating to an error below this share of the energy gains nothing, and can unsettle a singular system. */
const ATTAINABLE = 1e-17;
const MAX_PASSES = 4;

/** How one load's iteration ended; the error is squared, in energy per volume. */
export interface Pass {
  error: number;
  iterations: number;
}

/** What is fixed for all loads of one estimate. */
interface Posed {
  tolerance: number;
  voigt: Matrix;
  uniform: boolean;
  bearable: ReturnType<UniformTraction["bearable"]> | undefined;
  count: number;
  softest: number;
  stiffest: number;
  caution: number;
}

/** What the solves give: a symmetric matrix (the tensor, or under Neumann coupling its inverse) and its quality. */
interface Outcome {
  matrix: Matrix;
  /** Eigenvalues up to this are zero. */
  floor: number;
  converged: boolean;
  /** Rounding error relative to the least eigenvalue above the floor. */
  rounding: number;
  iterations: number;
}

/**
 * The classical cell problem Kχʲ = bʲ under periodic, Dirichlet or Neumann coupling. The tensor is taken from the
 * energy, so its error is the square of the correctors'.
 */
export class ClassicalEstimator {
  private readonly operator: BoxOperator;
  private readonly coupling: Coupling;
  private readonly solver: GridSolver;
  private readonly solutions: Address[];
  private readonly residual: Address;
  private readonly traction: UniformTraction | undefined;
  /** Under Neumann coupling: for each unit strain, the amount of each solution in the field with that mean strain. */
  private amounts: Matrix | undefined;

  private posed: Posed | undefined;
  /** By load: the report of its first pass, once that is done. */
  private firstPasses: (Pass | undefined)[] = [];

  /** `weights` are for the Neumann loads of the filtered problem; `direct` asks for a sparse factor. */
  constructor(
    arena: Arena,
    operator: BoxOperator,
    coupling: Coupling,
    { weights, direct }: { weights?: readonly Address[]; direct?: boolean } = {},
  ) {
    const { layout, spacing, medium } = operator;
    this.operator = operator;
    this.coupling = coupling;
    this.solver = new GridSolver(arena, operator, FACES[coupling], spacing, direct);
    this.solutions = range(medium.physics.size).map(() => layout.newVector(arena));
    this.residual = layout.newVector(arena);
    this.traction = coupling === "neumann" ? new UniformTraction(arena, operator, weights) : undefined;
  }

  /** For the operator as last assembled; `tolerance` is the relative accuracy asked of the tensor. */
  estimate(tolerance: number, monitor?: Monitor): BoxSolution {
    this.begin(tolerance);
    return this.finish(monitor);
  }

  /** The first step of `estimate`. Returns the number of loads, each of which may then be solved for or adopted. */
  begin(tolerance: number): number {
    const { layout, medium, summary } = this.operator;
    const voigt = weightedSum(medium.law.basis, summary.means);
    for (const solution of this.solutions) clearAt(solution, layout.vectorBytes);
    const uniform =
      summary.greatest[0] === 0 ||
      (!summary.hasVoid && summary.least.every((value, k) => value === summary.greatest[k]));
    const bearable = uniform ? undefined : this.traction?.bearable();
    const signed = medium.law.isotropic ? summary.least.length : 1;
    const softest = Math.min(...summary.least.slice(0, signed));
    // A mode that multigrid misses weighs as little as 1/contrast in the error estimate until it shows itself.
    const contrast = Math.max(Math.max(...summary.greatest.slice(0, signed)) / softest, summary.hasVoid ? 1e3 : 1);
    const count = uniform ? 0 : (bearable?.loads.length ?? medium.physics.size);
    this.posed = {
      tolerance,
      voigt,
      uniform,
      bearable,
      count,
      softest,
      stiffest: Math.max(...voigt.flat()),
      caution: Math.min(0.4, 40 / contrast),
    };
    this.amounts = undefined;
    this.firstPasses = [];
    if (count > 0) this.solver.update();
    return count;
  }

  /** Solves for one load to a share of its own energy. The answer does not depend on the other loads. */
  solveFirst(j: number, monitor?: Monitor): Pass {
    const { voigt } = this.posed!;
    this.solver.restart();
    this.writeLoad(j);
    const energyOf = (gained: number): number => (this.traction ? gained : voigt[j][j] * this.operator.volume - gained);
    return (this.firstPasses[j] = this.iterate(j, energyOf, 0, monitor));
  }

  /** A copy of a solution, for another thread's estimator to adopt. */
  solutionOf(j: number): Float64Array {
    return doublesAt(this.solutions[j], this.operator.layout.vectorBytes / 8).slice();
  }

  adopt(j: number, pass: Pass, solution: Float64Array): void {
    doublesAt(this.solutions[j], solution.length).set(solution);
    this.firstPasses[j] = pass;
  }

  /** The last step of `estimate`, which does whatever is left. */
  finish(monitor?: Monitor): BoxSolution {
    return { ...this.tensor(monitor), correctors: () => this.correctors() };
  }

  private tensor(monitor?: Monitor): Estimate {
    const { medium, summary } = this.operator;
    const { voigt, uniform, bearable, tolerance } = this.posed!;
    if (uniform) {
      return {
        tensor: voigt,
        converged: true,
        iterations: 0,
        warnings: summary.greatest[0] === 0 ? ["The box holds nothing but void."] : [],
      };
    }
    const outcome = this.solve(monitor);
    const warnings = outcome.converged ? [] : [UNCONVERGED];
    if (outcome.rounding > Math.max(tolerance, 1e-5)) warnings.push(ROUNDING);
    const inverted = bearable && invertCompliance(medium.physics, outcome.matrix, bearable.stresses, warnings);
    const tensor = inverted?.tensor ?? zeroBlocked(medium.physics, outcome.matrix, outcome.floor, warnings);
    this.amounts = inverted?.amounts;
    const converged = outcome.converged && outcome.rounding < 1e-3;
    return { tensor, converged, iterations: outcome.iterations, warnings };
  }

  private correctors(): Float64Array[] {
    const { operator, amounts } = this;
    const solved = this.solutions.map((solution) => readVector(operator.layout, solution));
    const fields = amounts ? amounts.map((weights, j) => lessLinearField(operator, solved, weights, j)) : solved;
    if (this.coupling !== "dirichlet") for (const field of fields) removeMean(operator, field);
    return fields;
  }

  /** Puts a load into the residual. */
  private writeLoad(j: number): void {
    const { bearable } = this.posed!;
    if (bearable) copyAt(this.residual, bearable.loads[j], this.operator.layout.vectorBytes);
    else this.operator.writeLoad(j, this.residual);
  }

  /** Improves a solution from its residual. `greatest` is the result's largest eigenvalue, if that is known. */
  private iterate(j: number, energyOf: (gained: number) => number, greatest: number, monitor?: Monitor): Pass {
    const { volume } = this.operator;
    const { tolerance, caution, stiffest } = this.posed!;
    let done = 0;
    const { error, iterations } = this.solver.solve(this.solutions[j], this.residual, {
      allowedError: (gained) => {
        const scale = this.traction ? Math.max(gained, greatest * volume) : stiffest * volume;
        return Math.max(tolerance * caution * energyOf(gained), ATTAINABLE * scale);
      },
      onIteration: () => monitor?.(1 - 0.85 ** ++done),
    });
    return { error: error / volume, iterations };
  }

  /** After the first passes, solves again from there if the least eigenvalue of the result is not yet known well enough. */
  private solve(monitor?: Monitor): Outcome {
    const { operator, traction } = this;
    const { count, voigt, softest, stiffest, tolerance } = this.posed!;
    const outcome: Outcome = { matrix: [], floor: 0, converged: true, rounding: 0, iterations: 0 };
    let passes = range(count).map(
      (j) => this.firstPasses[j] ?? this.solveFirst(j, (share) => monitor?.((j + share) / count)),
    );
    for (let round = 1; count > 0; round++) {
      const errors = passes.map(({ error }) => error);
      outcome.iterations += sum(passes.map(({ iterations }) => iterations));
      const gain = this.energyGain();
      outcome.matrix = traction ? gain : weightedSum([voigt, gain], [1, -1]);
      const rounding = this.roundingError(stiffest);
      outcome.floor = operator.summary.hasVoid && !traction ? Math.max(BLOCKED * softest, 10 * rounding) : 0;
      const { values } = symmetricSpectrum(outcome.matrix);
      const least = values.find((value) => Math.abs(value) >= outcome.floor) ?? softest;
      const greatest = values[values.length - 1];
      const attainable = 2 * ATTAINABLE * (traction ? greatest : stiffest);
      outcome.rounding = rounding / Math.abs(least);
      outcome.converged = least > 0 && Math.max(...errors) <= Math.max(2 * tolerance * least, attainable);
      if (outcome.converged || !Number.isFinite(sum(errors)) || round === MAX_PASSES) break;
      passes = range(count).map((j) => {
        this.solver.restart();
        this.writeLoad(j);
        this.solver.subtractProduct(this.residual, this.solutions[j]);
        return this.iterate(
          j,
          () => least * operator.volume,
          greatest,
          () => monitor?.(1),
        );
      });
    }
    return outcome;
  }

  /** (bⁱ·xʲ + xⁱ·bʲ − xⁱ·K xʲ)/|Y|, which is stationary at the solutions. */
  private energyGain(): Matrix {
    const { layout, volume } = this.operator;
    const loads = range(this.posed!.count);
    // Its symmetric part is all that counts, so one vector 2bʲ − K xʲ serves each row.
    const rows = loads.map((j) => {
      this.writeLoad(j);
      kernels.scale(this.residual, 2, this.residual, layout.vectorBytes);
      this.solver.subtractProduct(this.residual, this.solutions[j]);
      return loads.map((i) => kernels.dot(this.solutions[i], this.residual, layout.vectorBytes) / volume);
    });
    return symmetrise(rows);
  }

  /** The rows of K add up to zero only to rounding, which gives a constant field a false energy. */
  private roundingError(stiffest: number): number {
    const { layout, volume } = this.operator;
    this.operator.writeDiagonal(this.residual);
    const onDiagonal = this.solutions.map((x) => kernels.weightedDot(x, x, this.residual, layout.vectorBytes));
    return Number.EPSILON * (Math.max(...onDiagonal) / volume + (this.traction ? 0 : stiffest));
  }
}
