// Guaranteed bounds on a 2D conductivity. Any admissible temperature gives too much energy, and so an upper bound. Any
// admissible flux is a turned gradient R∇ψ, and the same problem for ψ with a/det a gives a lower one (Keller 1964).
import { range } from "../../base/arrays.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { nodeAt, nodeCountOf } from "../../geometry/mesh.ts";
import { type Matrix, matrixOf, symmetricSpectrum } from "../../linalg/dense.ts";
import type { Coupling } from "../classical/estimator.ts";
import type { Monitor } from "../estimator.ts";
import { facesOfNodes, faceWeights, periodicMasters, voidFacets } from "./cell-faces.ts";
import type { CellMesh } from "./cell-mesh.ts";
import type { MeshProblem } from "./mesh-system.ts";
import { solveMesh, type Ties } from "./solve-mesh.ts";

const DUAL: Record<Coupling, Coupling> = { periodic: "periodic", dirichlet: "neumann", neumann: "dirichlet" };

export interface GuaranteedBounds {
  lower: Matrix;
  upper: Matrix;
}

/**
 * No flux enters a void, so ψ is constant round it: its nodes share one unknown and one anchor, up to whole periods.
 * Nothing, if a void runs right through the medium, or meets a face that is not periodic.
 */
function tiesRoundVoids(cell: CellMesh, coupling: Coupling): Ties | undefined {
  const { mesh } = cell;
  const faces = facesOfNodes(cell);
  const periodic = coupling === "periodic" ? periodicMasters(cell, faces) : undefined;
  const borders = voidFacets(cell, faces, periodic);
  if (
    !periodic &&
    (borders.some((nodes) => nodes.some((node) => faces[node])) ||
      faceWeights(cell, faces).some(({ covered }) => !covered))
  )
    return undefined;

  const links: { to: number; shift: number[] }[][] = range(nodeCountOf(mesh)).map(() => []);
  const link = (a: number, b: number, shift: number[]): void => {
    links[a].push({ to: b, shift });
    links[b].push({ to: a, shift: shift.map((step) => -step) });
  };
  periodic?.forEach(
    (master, node) =>
      master !== node &&
      link(
        master,
        node,
        nodeAt(mesh, node).map((x, axis) => x - nodeAt(mesh, master)[axis]),
      ),
  );
  for (const nodes of borders) for (const node of nodes.subarray(1)) link(nodes[0], node, [0, 0]);

  const masters = new Int32Array(links.length).fill(-1);
  const anchors = mesh.coordinates.slice();
  for (let first = 0; first < links.length; first++) {
    if (masters[first] >= 0) continue;
    masters[first] = first;
    const reached = [first];
    for (const node of reached) {
      for (const { to, shift } of links[node]) {
        const anchor = shift.map((step, axis) => anchors[2 * node + axis] + step);
        if (masters[to] >= 0) {
          if (anchor.some((x, axis) => Math.abs(x - anchors[2 * to + axis]) > cell.period[axis] / 2)) return undefined;
          continue;
        }
        masters[to] = first;
        anchors.set(anchor, 2 * to);
        reached.push(to);
      }
    }
  }
  return { masters, anchors };
}

/** The problem with each tensor mapped, and raised by as much as its cell misses the drawing or formula. */
function mapped(problem: MeshProblem, divisorOf: (determinant: number) => number): MeshProblem {
  const {
    laws,
    lawAt,
    slack,
    cell: { distortion },
  } = problem;
  const own = laws.map((entry, at) => {
    const law = at - (at % 4);
    return (
      entry && (entry * (slack?.[law / 4] ?? 1)) / divisorOf(laws[law] * laws[law + 3] - laws[law + 1] * laws[law + 2])
    );
  });
  if (!distortion) return { ...problem, laws: own };
  const byCell = new Float64Array(4 * distortion.length).map(
    (_, at) => own[4 * lawAt(at >> 2, 0) + (at % 4)] * distortion[at >> 2],
  );
  return { ...problem, laws: byCell, lawAt: (index) => index };
}

/** For a material that is constant in each cell: a rule that also integrates skewed and curved cells to many digits. */
export function withFineRule(problem: MeshProblem): MeshProblem {
  return { ...problem, rule: (type) => gaussRule(type, type.simplex && !type.degree ? 1 : 4) };
}

/** The lower bound is zero if `tiesRoundVoids` finds none. Nothing, if either solve fails. */
export function guaranteedBounds(
  problem: MeshProblem,
  coupling: Coupling,
  monitor?: Monitor,
): GuaranteedBounds | undefined {
  const ties = tiesRoundVoids(problem.cell, coupling);
  const primal = solveMesh(
    mapped(problem, () => 1),
    { coupling, tolerance: 0, monitor: (share) => monitor?.(share / 2) },
  );
  if (!primal.converged) return undefined;
  const zero = matrixOf(2, 2, () => 0);
  if (!ties) return { lower: zero, upper: primal.tensor };
  const dual = solveMesh(
    mapped(problem, (determinant) => determinant),
    { coupling: DUAL[coupling], tolerance: 0, ties, monitor: (share) => monitor?.((1 + share) / 2) },
  );
  const [least, greatest] = symmetricSpectrum(dual.tensor).values;
  if (!dual.converged || !(least > 0)) return undefined;
  return { lower: dual.tensor.map((row) => row.map((entry) => entry / (least * greatest))), upper: primal.tensor };
}
