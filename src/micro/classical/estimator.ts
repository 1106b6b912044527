import { filled, product, range, sum } from "../../base/arrays.ts";
import { linearFieldOf } from "../../fem/kinematics.ts";
import { type Arena, clearAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
import { inner, type Matrix, matrixOf, symmetricSpectrum, symmetrise, weightedSum } from "../../linalg/dense.ts";
import type { Faces } from "../../linalg/grid/layout.ts";
import { GridSolver } from "../../linalg/grid/solver.ts";
import { readVector, removeMean } from "../box/correctors.ts";
import type { BoxOperator } from "../box/operator.ts";
import { type BoxSolution, type Estimate, type Monitor, ROUNDING, UNCONVERGED } from "../estimator.ts";
import { BLOCKED, invertCompliance, zeroBlocked } from "./blocked.ts";
import { UniformTraction } from "./uniform-traction.ts";

export type Coupling = "periodic" | "dirichlet" | "neumann";

const FACES: Record<Coupling, Faces> = { periodic: "periodic", dirichlet: "fixed", neumann: "free" };

/** Iterating to an error below this share of the energy gains nothing, and can unsettle a singular system. */
const ATTAINABLE = 1e-17;
const MAX_PASSES = 4;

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

  /** `weights` are for the Neumann loads of the filtered problem. */
  constructor(arena: Arena, operator: BoxOperator, coupling: Coupling, weights?: readonly Address[]) {
    const { layout, stencil, spacing, loads } = operator;
    this.operator = operator;
    this.coupling = coupling;
    this.solver = new GridSolver(arena, stencil, FACES[coupling], spacing);
    this.solutions = loads.map(() => layout.newVector(arena));
    this.residual = layout.newVector(arena);
    this.traction = coupling === "neumann" ? new UniformTraction(arena, operator, weights) : undefined;
  }

  /** For the operator as last assembled; `tolerance` is the relative accuracy asked of the tensor. */
  estimate(tolerance: number, monitor?: Monitor): BoxSolution {
    return { ...this.tensor(tolerance, monitor), correctors: () => this.correctors() };
  }

  private tensor(tolerance: number, monitor?: Monitor): Estimate {
    const { layout, medium, summary, loads } = this.operator;
    const voigt = weightedSum(medium.law.basis, summary.means);
    for (const solution of this.solutions) clearAt(solution, layout.vectorBytes);
    this.amounts = undefined;
    if (summary.greatest[0] === 0) {
      return { tensor: voigt, converged: true, iterations: 0, warnings: ["The box holds nothing but void."] };
    }
    if (!summary.hasVoid && summary.least.every((value, k) => value === summary.greatest[k])) {
      return { tensor: voigt, converged: true, iterations: 0, warnings: [] };
    }

    const bearable = this.traction?.bearable();
    const outcome = this.solve(bearable?.loads ?? loads, voigt, tolerance, monitor);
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
    const fields = amounts ? amounts.map((weights, j) => this.lessLinearField(solved, weights, j)) : solved;
    if (this.coupling !== "dirichlet") for (const field of fields) removeMean(operator, field);
    return fields;
  }

  /**
   * Solves for each load to a share of its own energy, then again from there if the least eigenvalue of the result,
   * which may be far smaller, is not yet known to the tolerance.
   */
  private solve(loads: Address[], voigt: Matrix, tolerance: number, monitor?: Monitor): Outcome {
    const { stencil, summary, volume, medium } = this.operator;
    const outcome: Outcome = { matrix: [], floor: 0, converged: true, rounding: 0, iterations: 0 };
    if (loads.length === 0) return outcome;
    const signed = medium.law.isotropic ? summary.least.length : 1;
    const softest = Math.min(...summary.least.slice(0, signed));
    // A mode that multigrid misses weighs as little as 1/contrast in the error estimate until it shows itself.
    const contrast = Math.max(Math.max(...summary.greatest.slice(0, signed)) / softest, summary.hasVoid ? 1e3 : 1);
    const caution = Math.min(0.1, 10 / contrast);
    const stiffest = Math.max(...voigt.flat());
    const errors = filled(loads.length, 0);
    this.solver.update();

    for (let pass = 0, least = 0, greatest = 0; pass < MAX_PASSES; pass++) {
      loads.forEach((load, j) => {
        const start = outcome.iterations;
        stencil.residual(this.residual, this.solutions[j], load);
        const report = this.solver.solve(this.solutions[j], this.residual, {
          allowedError: (gained) => {
            const energy = pass > 0 ? least * volume : this.traction ? gained : voigt[j][j] * volume - gained;
            const scale = this.traction ? Math.max(gained, greatest * volume) : stiffest * volume;
            return Math.max(tolerance * caution * energy, ATTAINABLE * scale);
          },
          onIteration: () => {
            outcome.iterations++;
            monitor?.(pass > 0 ? 1 : (j + 1 - 0.85 ** (outcome.iterations - start)) / loads.length);
          },
        });
        errors[j] = report.error / volume;
      });

      const gain = this.energyGain(loads);
      outcome.matrix = this.traction ? gain : weightedSum([voigt, gain], [1, -1]);
      const rounding = this.roundingError(stiffest);
      outcome.floor = summary.hasVoid && !this.traction ? Math.max(BLOCKED * softest, 10 * rounding) : 0;
      const { values } = symmetricSpectrum(outcome.matrix);
      least = values.find((value) => Math.abs(value) >= outcome.floor) ?? softest;
      greatest = values[values.length - 1];
      const attainable = 2 * ATTAINABLE * (this.traction ? greatest : stiffest);
      outcome.rounding = rounding / Math.abs(least);
      outcome.converged = least > 0 && Math.max(...errors) <= Math.max(2 * tolerance * least, attainable);
      if (outcome.converged || !Number.isFinite(sum(errors))) break;
    }
    return outcome;
  }

  /** (bⁱ·xʲ + xⁱ·bʲ − xⁱ·K xʲ)/|Y|, which is stationary at the solutions. */
  private energyGain(loads: Address[]): Matrix {
    const { stencil, layout, volume } = this.operator;
    const dot = (a: Address, b: Address): number => kernels.dot(a, b, layout.vectorBytes);
    const rows = loads.map((load, j) => {
      stencil.residual(this.residual, this.solutions[j], load);
      return loads.map((other, i) => (dot(other, this.solutions[j]) + dot(this.solutions[i], this.residual)) / volume);
    });
    return symmetrise(rows);
  }

  /** The rows of K add up to zero only to rounding, which gives a constant field a false energy. */
  private roundingError(stiffest: number): number {
    const { layout, stencil, volume } = this.operator;
    const { components, dimension, pitch, planeBytes, vectorBytes } = layout;
    const onDiagonal = this.solutions.map((solution) => {
      for (let c = 0; c < components; c++) {
        const diagonal = stencil.entry(filled(dimension, 0), c, c).plane;
        kernels.scaledProduct(this.residual + c * pitch, 1, diagonal, solution + c * pitch, planeBytes);
      }
      return kernels.dot(this.residual, solution, vectorBytes);
    });
    return Number.EPSILON * (Math.max(...onDiagonal) / volume + (this.traction ? 0 : stiffest));
  }

  /** Σ weights · solutions, less the linear field of unit strain `j` and the mean rotation. */
  private lessLinearField(solved: Float64Array[], weights: number[], j: number): Float64Array {
    const { layout, spacing, medium, element, cornerShifts } = this.operator;
    const { components: m, dimension: d, nodes, strides } = layout;
    const field = solved[0].map((_, i) => weights.reduce((total, weight, k) => total + weight * solved[k][i], 0));
    const gradient = linearFieldOf(medium.physics, filled(medium.physics.size, 0).with(j, 1));
    if (m > 1) {
      const mean = matrixOf(m, d, () => 0);
      const slopes = element.type.corners.map((corner) => corner.map((end, axis) => (2 * end - 1) / spacing[axis]));
      const share = 2 / (cornerShifts.length * product(layout.cells));
      this.operator.forEachElement((node) => {
        cornerShifts.forEach((shift, a) => {
          for (let c = 0; c < m; c++) {
            for (let axis = 0; axis < d; axis++)
              mean[c][axis] += share * slopes[a][axis] * field[(node + shift) * m + c];
          }
        });
      });
      for (const c of range(m)) for (const axis of range(d)) gradient[c][axis] += (mean[c][axis] - mean[axis][c]) / 2;
    }
    const position = new Float64Array(d);
    for (let node = 0; node < layout.nodeCount; node++) {
      for (let axis = 0; axis < d; axis++)
        position[axis] = (Math.floor(node / strides[axis]) % nodes[axis]) * spacing[axis];
      for (let c = 0; c < m; c++) field[node * m + c] -= inner(gradient[c], position);
    }
    return field;
  }
}
