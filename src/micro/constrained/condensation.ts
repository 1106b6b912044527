// The tangent of linear FE², by static condensation (Eidel and Fischer 2018, Eqs. 64-66).
import { product, range } from "../../base/arrays.ts";
import { patternOfSpace } from "../../fem/assembly.ts";
import { ConstrainedSystem } from "../../fem/constrained-system.ts";
import { addInternalForce } from "../../fem/kinematics.ts";
import { Space } from "../../fem/space.ts";
import type { Arena } from "../../kernels/heap.ts";
import { inner, type Matrix, matrixOf } from "../../linalg/dense.ts";
import { facesOfNodes, periodicMasters } from "../mesh/cell-faces.ts";
import type { MeshProblem } from "../mesh/mesh-system.ts";
import { type NodalCoupling, windowStiffness } from "./window-problem.ts";

/** ∫ A dy, row-major, and the columns of L = ∫ Bᵀ A dy over the unknowns of `space`. */
function integrals(
  { kinematics, rule, laws, lawAt }: MeshProblem,
  space: Space,
): { total: Float64Array; L: Float64Array[] } {
  const { size } = kinematics;
  const total = new Float64Array(size * size);
  const L = range(size).map(() => new Float64Array(space.size));
  const stress = new Float64Array(size);
  const buffers: Float64Array[] = [];
  space.forEachCell(rule, ({ index, values, unknowns, firstPoint }) => {
    for (let j = 0; j < size; j++) {
      const forces = (buffers[unknowns.length] ??= new Float64Array(unknowns.length)).fill(0);
      for (let q = 0; q < values.pointCount; q++) {
        const start = (lawAt(index, firstPoint + q) * size + j) * size;
        for (let row = 0; row < size; row++) {
          stress[row] = laws[start + row];
          total[j * size + row] += stress[row] * values.dOmega[q];
        }
        addInternalForce(forces, kinematics, values, q, stress);
      }
      for (let i = 0; i < unknowns.length; i++) L[j][unknowns[i]] += forces[i];
    }
  });
  return { total, L };
}

/**
 * A⁰ = ⟨A⟩ − Lᵀ K⁻¹ L / |K_δ|. The paper leaves out that K and L must be reduced to the free unknowns: under periodic
 * coupling, partners share theirs and one node is fixed.
 */
export function condensedTensor(arena: Arena, problem: MeshProblem, coupling: NodalCoupling): Matrix {
  const { cell, kinematics } = problem;
  const { size, components: m } = kinematics;
  const faces = facesOfNodes(cell);
  const periodic = coupling === "periodic";
  const space = new Space(cell.mesh, kinematics, periodic ? periodicMasters(cell, faces) : undefined);
  const isFixed = (node: number): boolean => (periodic ? node === space.masters[0] : faces[node] > 0);
  const fixed = new Uint8Array(space.size).map((_, unknown) => Number(isFixed(Math.floor(unknown / m))));
  const pattern = patternOfSpace(space);
  const system = new ConstrainedSystem(arena, space, pattern, fixed);
  system.factor(windowStiffness(problem, space, pattern));
  const { total, L } = integrals(problem, space);
  const zero = new Float64Array(space.size);
  const responses = L.map((column) => system.solve(column, zero).solution);
  return matrixOf(size, size, (i, j) => (total[i * size + j] - inner(L[i], responses[j])) / product(cell.period));
}
