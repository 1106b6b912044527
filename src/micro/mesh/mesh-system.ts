import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { grouped } from "../../base/text.ts";
import { assembleMatrix, patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem, decoupled, withCopies } from "../../fem/constrained-system.ts";
import { addInternalForce, addStiffness, type Kinematics, strainAt } from "../../fem/kinematics.ts";
import { type RuleChoice, Space, type Visit } from "../../fem/space.ts";
import { MOST_DEGREE } from "../../geometry/cells.ts";
import { nodesOf } from "../../geometry/mesh.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner, type Matrix, matrixOf, symmetrise } from "../../linalg/dense.ts";
import { SparseIteration } from "../../linalg/sparse/iterative.ts";
import { multiplySparse } from "../../linalg/sparse/pattern.ts";
import type { Monitor } from "../estimator.ts";
import type { CellMesh } from "./cell-mesh.ts";

/** In 3D, iterating is faster than factoring beyond this many unknowns. */
const DIRECT_UNKNOWNS_3D = 8000;
export const MAX_UNKNOWNS = 1_500_000;
const MAX_ITERATIONS = 20_000;
const MOST_NODES = (MOST_DEGREE + 1) ** 3;

/** A mesh with a material: `lawAt` gives the number of the row-major tensor in `laws` at a quadrature point of the walk. */
export interface MeshProblem {
  cell: CellMesh;
  kinematics: Kinematics;
  rule: RuleChoice;
  laws: Float64Array;
  lawAt(cell: number, point: number): number;
  /** Per tensor, by what factor at most the true material's energy exceeds that of this one. */
  slack?: Float64Array;
}

/** The rough time to solve a cell with this many nodes. Refuses one that is too large. */
export function meshSeconds({ dimension, components, size }: Kinematics, nodes: number): number {
  const unknowns = nodes * components;
  if (unknowns > MAX_UNKNOWNS) {
    const problem = `The cell's mesh has ${grouped(unknowns)} unknowns, past the limit of ${grouped(MAX_UNKNOWNS)}.`;
    throw new InputError(`${problem} Coarsen it, or solve it on pixels.`, { path: ["resolution"] });
  }
  return (
    unknowns * (2e-5 + (dimension === 3 ? 1.5e-7 * size * components * Math.cbrt(nodes) : 2e-8 * Math.sqrt(unknowns)))
  );
}

/** Visits each quadrature point with the strains and stresses of nodal fields. The arrays are reused. */
export function forEachPoint(
  { kinematics, rule, laws, lawAt }: MeshProblem,
  space: Space,
  fields: readonly Float64Array[],
  visit: (cell: Visit, q: number, strains: Float64Array[], stresses: Float64Array[]) => void,
): void {
  const { size, components: m } = kinematics;
  const locals = fields.map(() => new Float64Array(MOST_NODES * m));
  const [strains, stresses] = [0, 1].map(() => fields.map(() => new Float64Array(size)));
  space.forEachCell(rule, (cell) => {
    const nodes = nodesOf(space.mesh.cells, cell.index);
    for (let j = 0; j < fields.length; j++) {
      for (let a = 0; a < nodes.length; a++)
        for (let c = 0; c < m; c++) locals[j][a * m + c] = fields[j][nodes[a] * m + c];
    }
    for (let q = 0; q < cell.values.pointCount; q++) {
      const law = lawAt(cell.index, cell.firstPoint + q) * size * size;
      for (let j = 0; j < fields.length; j++) {
        strainAt(strains[j], kinematics, cell.values, q, locals[j]);
        for (let row = 0; row < size; row++) {
          let stress = 0;
          for (let k = 0; k < size; k++) stress += laws[law + row * size + k] * strains[j][k];
          stresses[j][row] = stress;
        }
      }
      visit(cell, q, strains, stresses);
    }
  });
}

/** The stiffness of a cell's mesh under its constraints. Floating pieces are allowed. */
export class MeshSystem {
  readonly space: Space;
  converged = true;
  iterations = 0;
  private readonly problem: MeshProblem;
  private readonly monitor: Monitor | undefined;
  private readonly solveFor: (
    load: Float64Array,
    allowedError: (gained: number) => number,
    tick: () => void,
  ) => Float64Array;

  /** `held` marks the nodes whose unknowns are zero. */
  constructor(
    arena: Arena,
    problem: MeshProblem,
    masters: Int32Array | undefined,
    held: Uint8Array | undefined,
    monitor?: Monitor,
  ) {
    const { cell, kinematics, rule, laws, lawAt } = problem;
    const space = (this.space = new Space(cell.mesh, kinematics, masters));
    this.problem = problem;
    this.monitor = monitor;
    const fixed = withCopies(
      space,
      new Uint8Array(space.size).map((_, i) => Number(Boolean(held?.[Math.floor(i / kinematics.components)]))),
    );
    const pattern = patternOfSpace(space);
    const matrix = assembleMatrix(space, pattern, rule, (ke, { index, values, firstPoint }) => {
      for (let q = 0; q < values.pointCount; q++)
        addStiffness(ke, kinematics, values, q, laws, lawAt(index, firstPoint + q) * kinematics.size ** 2);
    });
    monitor?.(0.2);
    const zero = new Float64Array(space.size);
    if (kinematics.dimension === 3 && space.size > DIRECT_UNKNOWNS_3D) {
      const iteration = new SparseIteration(arena, pattern, decoupled(pattern, matrix, fixed));
      this.solveFor = (load, allowedError, onIteration) => {
        const solution = load.map((force, i) => (fixed[i] ? 0 : force));
        const { status, iterations } = iteration.solve(solution, {
          maxIterations: MAX_ITERATIONS,
          allowedError,
          onIteration,
        });
        this.converged &&= status === "converged";
        this.iterations += iterations;
        return solution;
      };
      return;
    }
    const system = new ConstrainedSystem(arena, space, pattern, fixed);
    const dropped = system.factor(matrix);
    this.solveFor = (load) => {
      const { solution } = system.solve(load, zero);
      // An unknown that the factor holds at zero must carry no force, or it was a support that the cell does not have.
      const forces = new Float64Array(space.size);
      multiplySparse(forces, pattern, matrix, solution);
      const scale = load.reduce((total, force) => total + Math.abs(force), 0);
      const noise = 1e-10 * matrix.reduce((most, entry) => Math.max(most, entry), 0) * Math.max(...cell.period);
      this.converged &&= dropped.every((i) => Math.abs(forces[i] - load[i]) <= 1e-7 * scale + noise);
      return solution;
    };
  }

  /** −K u for nodal fields that need not meet the constraints. */
  loadsOf(fields: readonly Float64Array[]): Float64Array[] {
    const { kinematics } = this.problem;
    const loads = fields.map(() => new Float64Array(this.space.size));
    const forces = new Float64Array(MOST_NODES * kinematics.components);
    forEachPoint(this.problem, this.space, fields, ({ values, unknowns }, q, _, stresses) => {
      for (let j = 0; j < loads.length; j++) {
        addInternalForce(forces.fill(0, 0, unknowns.length), kinematics, values, q, stresses[j]);
        for (let i = 0; i < unknowns.length; i++) loads[j][unknowns[i]] -= forces[i];
      }
    });
    return loads;
  }

  /** `allowedError` is the squared error in energy at which the iteration for load j may stop. */
  solve(loads: readonly Float64Array[], allowedError: (j: number, gained: number) => number): Float64Array[] {
    return loads.map((load, j) => {
      let ticks = 0;
      const tick = (): void => this.monitor?.(0.2 + (0.8 * (j + 1 - 0.99 ** ticks++)) / loads.length);
      tick();
      return this.space.completed(this.solveFor(load, (gained) => allowedError(j, gained), tick));
    });
  }

  /** The mean over the box of ε(uⁱ) · σ(uʲ). */
  energies(fields: readonly Float64Array[]): Matrix {
    const energies = matrixOf(fields.length, fields.length, () => 0);
    const volume = product(this.problem.cell.period);
    forEachPoint(this.problem, this.space, fields, ({ values }, q, strains, stresses) => {
      for (let i = 0; i < fields.length; i++) {
        for (let j = 0; j < fields.length; j++)
          energies[i][j] += (inner(strains[i], stresses[j]) * values.dOmega[q]) / volume;
      }
    });
    return symmetrise(energies);
  }
}
