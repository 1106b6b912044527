// Cell problems for a conductivity that is not symmetric. They minimise no energy, so the tensor is the mean flux.
import { filled, product } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { assembleMatrix, patternOfSpace } from "../../fem/assembly.ts";
import { addInternalForce, addStiffness } from "../../fem/kinematics.ts";
import { Space } from "../../fem/space.ts";
import { UnsymmetricSystem } from "../../fem/unsymmetric-system.ts";
import { connectedPieces } from "../../geometry/mesh.ts";
import { withArena } from "../../kernels/heap.ts";
import { identity, matrixOf } from "../../linalg/dense.ts";
import { UNCONVERGED } from "../estimator.ts";
import { facesOfNodes, periodicMasters } from "../mesh/cell-faces.ts";
import { MeshModel } from "../mesh/mesh-model.ts";
import { forEachPoint, type MeshProblem } from "../mesh/mesh-system.ts";
import { RaisedModel } from "../mesh/raised-model.ts";
import { linearField, type MeshOptions, type MeshSolution } from "../mesh/solve-mesh.ts";

/** Adds one node of each piece that nothing holds, whose level is open. */
function withPins({ mesh, masters }: Space, held: Uint8Array): Uint8Array {
  const pieces = new DisjointSets(held.length);
  for (const nodes of connectedPieces(mesh)) for (const node of nodes) pieces.join(nodes[0], masters[node]);
  masters.forEach((master, node) => pieces.join(master, node));
  const anchored = new Set<number>();
  held.forEach((isHeld, node) => isHeld && anchored.add(pieces.find(node)));
  return held.map((isHeld, node) => {
    if (masters[node] !== node || anchored.has(pieces.find(node))) return isHeld;
    anchored.add(pieces.find(node));
    return 1;
  });
}

/** Under periodic or Dirichlet coupling. Column j of the tensor is ⟨a (eⱼ + ∇ψⱼ)⟩ (Abdulle and Vilmart 2011, Eq. 29). */
export function solveUnsymmetric(problem: MeshProblem, { coupling }: Pick<MeshOptions, "coupling">): MeshSolution {
  const { cell, kinematics, rule, laws, lawAt } = problem;
  const { size } = kinematics;
  const faces = facesOfNodes(cell);
  const periodic = coupling === "periodic";
  const space = new Space(cell.mesh, kinematics, periodic ? periodicMasters(cell, faces) : undefined);
  const held = withPins(
    space,
    faces.map((onFaces) => Number(!periodic && onFaces !== 0)),
  );
  const pattern = patternOfSpace(space);
  const matrix = assembleMatrix(space, pattern, rule, (ke, { index, values, firstPoint }) => {
    for (let q = 0; q < values.pointCount; q++)
      addStiffness(ke, kinematics, values, q, laws, lawAt(index, firstPoint + q) * size ** 2);
  });

  const linear = identity(size).map((gradient) => linearField(kinematics, [gradient], cell.mesh.coordinates));
  const loads = linear.map(() => new Float64Array(space.size));
  const buffers: Float64Array[] = [];
  forEachPoint(problem, space, linear, ({ values, unknowns }, q, _, fluxes) => {
    const forces = (buffers[unknowns.length] ??= new Float64Array(unknowns.length));
    for (let j = 0; j < size; j++) {
      addInternalForce(forces.fill(0), kinematics, values, q, fluxes[j]);
      for (let i = 0; i < unknowns.length; i++) loads[j][unknowns[i]] -= forces[i];
    }
  });
  const correctors = withArena((arena) => {
    const system = new UnsymmetricSystem(arena, space, pattern, held);
    system.factor(matrix);
    return loads.map((load) => system.solve(load));
  });

  const fields = linear.map((field, j) => field.map((value, node) => value + (correctors[j]?.[node] ?? 0)));
  const totals = filled(size * size, 0);
  forEachPoint(problem, space, fields, ({ values }, q, _, fluxes) => {
    for (let i = 0; i < size; i++)
      for (let j = 0; j < size; j++) totals[i * size + j] += fluxes[j][i] * values.dOmega[q];
  });
  const tensor = matrixOf(size, size, (i, j) => totals[i * size + j] / product(cell.period));
  const converged = !correctors.includes(undefined);
  return { tensor, fields, converged, iterations: 0, warnings: converged ? [] : [UNCONVERGED] };
}

/** On a grid of any degree. */
export class UnsymmetricWindows extends RaisedModel {
  protected override solve = solveUnsymmetric;
}

/** On a fitted or given mesh. */
export class UnsymmetricCell extends MeshModel {
  protected override solve = solveUnsymmetric;
}
