// The derivative of a window's tensor by u, from the correctors that it already has:
// a⁰′ᵢⱼ = ⟨(eᵢ + ∇ψ̄ᵢ) · ∂ᵤa (eⱼ + ∇ψⱼ)⟩, where ψ̄ belongs to aᵀ. The form is stationary in ψ, so their change drops out.
import { product } from "../../base/arrays.ts";
import { Space } from "../../fem/space.ts";
import { doublesAt, withArena } from "../../kernels/heap.ts";
import { kernels } from "../../kernels/kernels.ts";
import { inner, type Matrix, matrixOf, symmetrise, weightedSum } from "../../linalg/dense.ts";
import type { BoxOperator } from "../box/operator.ts";
import type { Medium } from "../medium/medium.ts";
import type { OpenMesh } from "../mesh/mesh-response.ts";
import { forEachPoint } from "../mesh/mesh-system.ts";
import { lawsOfGrid } from "../mesh/raised-grid.ts";
import type { OpenBox } from "../model.ts";
import { solveUnsymmetric } from "./unsymmetric.ts";

/** Does some work with the medium taken at u + η. */
export function shifted<T>(medium: Medium, eta: number, work: () => T): T {
  const u = medium.u!;
  medium.u = u + eta;
  try {
    return work();
  } finally {
    medium.u = u;
  }
}

/** ⟨(eᵢ + ∇ψᵢ) · a (eⱼ + ∇ψⱼ)⟩ for given ψ, with the operator as last assembled. */
function energiesOf(operator: BoxOperator, correctors: readonly Float64Array[]): Matrix {
  const { layout, medium, summary, volume } = operator;
  const gain = withArena((arena) => {
    const [load, rest, ...fields] = [0, 1, ...correctors].map(() => layout.newVector(arena));
    correctors.forEach((corrector, j) => doublesAt(fields[j], corrector.length).set(corrector));
    return fields.map((field, j) => {
      operator.writeLoad(j, load);
      kernels.scale(load, 2, load, layout.vectorBytes);
      operator.residual(rest, field, load);
      return fields.map((other) => kernels.dot(other, rest, layout.vectorBytes) / volume);
    });
  });
  return weightedSum([weightedSum(medium.law.basis, summary.means), symmetrise(gain)], [1, -1]);
}

function slopeOnBox({ operator, solution }: OpenBox, eta: number): Matrix {
  const correctors = solution.correctors();
  const before = energiesOf(operator, correctors);
  shifted(operator.medium, eta, () => operator.assemble(operator.box.origin, operator.slow));
  return weightedSum([energiesOf(operator, correctors), before], [1 / eta, -1 / eta]);
}

function transposed(laws: Float64Array, size: number): Float64Array {
  return laws.map((_, at) => {
    const entry = at % size ** 2;
    return laws[at - entry + (entry % size) * size + Math.floor(entry / size)];
  });
}

function slopeOnMesh(
  { problem, coupling, solution }: OpenMesh,
  medium: Medium,
  x: readonly number[],
  eta: number,
): Matrix {
  const { cell, kinematics, laws, grid } = problem;
  const { size } = kinematics;
  const later = shifted(medium, eta, () =>
    grid ? lawsOfGrid(grid) : medium.meshable!(x).moduli.flatMap((own) => weightedSum(medium.law.basis, own).flat()),
  );
  const adjoint = medium.law.unsymmetric
    ? solveUnsymmetric({ ...problem, laws: transposed(laws, size) }, { coupling }).fields
    : [];
  const changing = { ...problem, laws: laws.map((entry, at) => (later[at] - entry) / eta) };
  const slope = matrixOf(size, size, () => 0);
  const volume = product(cell.period);
  const fields = [...solution.fields, ...adjoint];
  forEachPoint(changing, new Space(cell.mesh, kinematics), fields, ({ values }, q, gradients, fluxes) => {
    for (let i = 0; i < size; i++) {
      for (let j = 0; j < size; j++)
        slope[i][j] += (inner(gradients[adjoint.length + i], fluxes[j]) * values.dOmega[q]) / volume;
    }
  });
  return slope;
}

/** For a conforming window with periodic or Dirichlet coupling, just opened at x. ∂ᵤa is a difference over η. */
export function slopeOf(open: OpenBox | OpenMesh, medium: Medium, x: readonly number[], eta: number): Matrix {
  const { tensor } = open.solution;
  const slope = "problem" in open ? slopeOnMesh(open, medium, x, eta) : slopeOnBox(open, eta);
  // Along an axis on which nothing connects, the difference is all rounding.
  const noise = 1e-12 * Math.max(...tensor.flat());
  return slope.map((row, i) => row.map((entry, j) => (Math.min(tensor[i][i], tensor[j][j]) > noise ? entry : 0)));
}
