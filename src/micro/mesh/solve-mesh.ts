// The classical cell problem on a mesh of the cell's own. The tensor is taken from the energy.
import { extent, filled, product, range, sum } from "../../base/arrays.ts";
import { type Kinematics, linearFieldOf, rigidModesAt } from "../../fem/kinematics.ts";
import { Space } from "../../fem/space.ts";
import { connectedPieces, nodeAt } from "../../geometry/mesh.ts";
import { withArena } from "../../kernels/heap.ts";
import { identity, inner, type Matrix, matrixOf, symmetricSpectrum } from "../../linalg/dense.ts";
import { balancedStresses, BLOCKED, invertCompliance, zeroBlocked } from "../classical/blocked.ts";
import type { Coupling } from "../classical/estimator.ts";
import { type Estimate, type Monitor, ROUNDING, UNCONVERGED } from "../estimator.ts";
import { facesOfNodes, faceWeights, periodicMasters } from "./cell-faces.ts";
import { type MeshProblem, MeshSystem } from "./mesh-system.ts";

/** Past this ratio of the stiffest phase to the result, the factor cannot tell a stiff inclusion from a loose one. */
const MAX_CONTRAST = 1e9;

export interface MeshSolution extends Estimate {
  /** Per unit strain, the linear field plus its corrector; by node, then component. */
  fields: Float64Array[];
}

/** Nodes that share their unknowns, and for each node the place at which the linear field is taken. */
export interface Ties {
  masters: Int32Array;
  anchors: Float64Array;
}

export interface MeshOptions {
  coupling: Coupling;
  tolerance: number;
  monitor?: Monitor;
  /** In place of those that the coupling brings. */
  ties?: Ties;
}

export function linearField(
  { components: m, dimension: d }: Kinematics,
  gradient: Matrix,
  places: Float64Array,
): Float64Array {
  const field = new Float64Array((places.length / d) * m);
  for (let at = 0; at < field.length; at++) {
    for (let axis = 0; axis < d; axis++) field[at] += gradient[at % m][axis] * places[Math.floor(at / m) * d + axis];
  }
  return field;
}

function combined(fields: readonly Float64Array[], weights: readonly number[], size: number): Float64Array {
  const total = new Float64Array(size);
  weights.forEach((weight, j) => fields[j].forEach((value, at) => (total[at] += weight * value)));
  return total;
}

/** The least and greatest diagonal entry of the solid's tensors. */
function moduliRange({ laws, kinematics: { size } }: MeshProblem): [number, number] {
  return extent(laws.filter((entry, at) => entry > 0 && (at % size ** 2) % (size + 1) === 0));
}

type Loading = (
  problem: MeshProblem,
  system: MeshSystem,
  options: MeshOptions,
  warnings: string[],
) => Pick<MeshSolution, "tensor" | "fields">;

const underStrain: Loading = (problem, system, { tolerance, ties }, warnings) => {
  const { kinematics, cell } = problem;
  const places = ties?.anchors ?? cell.mesh.coordinates;
  const linear = identity(kinematics.size).map((strain) =>
    linearField(kinematics, linearFieldOf(kinematics, strain), places),
  );
  let voigt: Matrix | undefined;
  const correctors = system.solve(system.loadsOf(linear), (j, gained) => {
    const energy = (voigt ??= system.energies(linear))[j][j] * product(cell.period);
    return Math.max(0.01 * tolerance * (energy - gained), 1e-15 * energy);
  });
  const fields = correctors.map((corrector, j) => corrector.map((value, at) => value + linear[j][at]));
  const [softest, stiffest] = moduliRange(problem);
  const floor = Math.max(BLOCKED * softest, voigt ? 1e-13 * stiffest : 0);
  return { tensor: zeroBlocked(kinematics, system.energies(fields), floor, warnings), fields };
};

const underStress: Loading = (problem, system, { tolerance, ties }, warnings) => {
  const { kinematics, cell } = problem;
  const { mesh, period } = cell;
  const { size, components: m, dimension: d, terms } = kinematics;
  const sides = faceWeights(cell, facesOfNodes(cell));
  const unitLoads = range(size).map(() => new Float64Array(system.space.size));
  for (const { row, component, axis } of terms) {
    sides[axis].weights.forEach(
      (weight, node) => (unitLoads[row][system.space.masters[node] * m + component] += weight),
    );
  }

  // A stress is borne if it asks nothing of a face with a void on it, and leaves each piece in equilibrium.
  const area = Math.max(...period.map((length) => product(period) / length));
  const onVoids = terms.filter(({ axis }) => !sides[axis].covered).map(({ row }) => filled(size, 0).with(row, area));
  const onPieces = (ties ? [] : connectedPieces(mesh)).flatMap((nodes) => {
    const modes = nodes.map((node) =>
      rigidModesAt(
        kinematics,
        nodeAt(mesh, node).map((x) => x / Math.max(...period)),
      ),
    );
    return modes[0].map((_, k) =>
      unitLoads.map((load) => sum(nodes.map((node, at) => inner(modes[at][k], load.subarray(node * m))))),
    );
  });
  // Files round their coordinates, which leaves a little of every load unbalanced.
  const borne = balancedStresses(size, [...onVoids, ...onPieces], 1e3 * area ** 2);
  const stresses = borne.length === size ? identity(size) : borne;
  const loads = stresses.map((stress) => combined(unitLoads, stress, system.space.size));
  const solutions = system.solve(loads, (_, gained) => 0.01 * tolerance * gained);
  // Twice the work less the energy is stationary at the solutions, so their error enters squared.
  const compliance = system
    .energies(solutions)
    .map((row, i) =>
      row.map(
        (energy, j) => (inner(loads[i], solutions[j]) + inner(loads[j], solutions[i])) / product(period) - energy,
      ),
    );
  const { tensor, amounts } = invertCompliance(kinematics, compliance, stresses, warnings);

  const fields = identity(size).map((strain, j) => {
    if (!amounts) return linearField(kinematics, linearFieldOf(kinematics, strain), mesh.coordinates);
    const field = combined(solutions, amounts[j], system.space.size);
    if (m === 1 || onVoids.length > 0) return field;
    const slope = (c: number, axis: number): number =>
      sum(sides[axis].weights.map((weight, node) => weight * field[node * m + c])) / product(period);
    const turning = linearField(
      kinematics,
      matrixOf(m, d, (c, axis) => (slope(c, axis) - slope(axis, c)) / 2),
      mesh.coordinates,
    );
    return field.map((value, at) => value - turning[at]);
  });
  return { tensor, fields };
};

export function solveMesh(problem: MeshProblem, options: MeshOptions): MeshSolution {
  const { coupling, ties, monitor } = options;
  const { cell } = problem;
  const faces = facesOfNodes(cell);
  const masters = ties?.masters ?? (coupling === "periodic" ? periodicMasters(cell, faces) : undefined);
  return withArena((arena) => {
    const system = new MeshSystem(arena, problem, masters, coupling === "dirichlet" ? faces : undefined, monitor);
    const warnings: string[] = [];
    const { tensor, fields } = (coupling === "neumann" ? underStress : underStrain)(problem, system, options, warnings);
    const least =
      symmetricSpectrum(tensor).values.find((value) => value > 1e-14 * Math.max(...tensor.flat())) ?? Infinity;
    const rounded = moduliRange(problem)[1] > MAX_CONTRAST * least;
    const converged = system.converged && !rounded && tensor.flat().every(Number.isFinite);
    if (!converged) warnings.unshift(rounded ? ROUNDING : UNCONVERGED);
    return { tensor, fields, converged, iterations: system.iterations, warnings };
  });
}

/** What the microstructure adds to the linear field of this strain. Unless the faces hold it, its mean is zero. */
export function fluctuationOf(
  { kinematics, rule, cell: { mesh } }: MeshProblem,
  { fields }: MeshSolution,
  coupling: Coupling,
  strain: readonly number[],
): Float64Array {
  const { components: m } = kinematics;
  const linear = linearField(kinematics, linearFieldOf(kinematics, strain), mesh.coordinates);
  const fluctuation = combined(fields, strain, linear.length).map((value, at) => value - linear[at]);
  if (coupling === "dirichlet") return fluctuation;
  const integrals = filled(m, 0);
  let volume = 0;
  new Space(mesh, kinematics).forEachCell(rule, ({ unknowns, values: { N, dOmega, nodeCount } }) => {
    for (let q = 0; q < dOmega.length; q++) {
      volume += dOmega[q];
      for (let i = 0; i < unknowns.length; i++)
        integrals[i % m] += N[q * nodeCount + Math.floor(i / m)] * fluctuation[unknowns[i]] * dOmega[q];
    }
  });
  return fluctuation.map((value, at) => value - integrals[at % m] / volume);
}
