// How far one solution of a macro problem is from another.
import { interpolate } from "../../fem/locate.ts";
import { massRule } from "../../fem/quadrature.ts";
import { Sampler } from "../../fem/sampler.ts";
import { isBroken } from "../../geometry/broken.ts";
import { nodeAt, nodeCountOf } from "../../geometry/mesh.ts";
import { normsOf } from "../../macro/continuous/errors.ts";
import type { MacroSolution } from "./macro-run.ts";

/** Relative to the other solution, or to its rise above the ambient, in L² and the H¹ seminorm; and the L² distance itself. */
export interface Distance {
  L2: number;
  H1: number;
  absoluteL2: number;
}

type Norms = ReturnType<typeof normsOf>;

function gapAtNodes(solution: MacroSolution, other: MacroSolution): Norms {
  const { space } = other.run;
  const { components } = space.kinematics;
  const own = solution.run === other.run ? solution.u : other.u.slice();
  for (let node = 0; solution.run !== other.run && node < nodeCountOf(space.mesh); node++) {
    // A finer mesh of a curved part has nodes just outside the coarser one; those count as agreeing.
    const location = solution.run.locator.locate(nodeAt(space.mesh, node));
    if (location) own.set(interpolate(location, solution.u, components), node * components);
  }
  return normsOf(
    space,
    own.map((value, i) => value - other.u[i]),
  );
}

/** For a solution that jumps. Carried to the nodes of another mesh, its jumps would turn into steep slopes. */
function gapWithinCells(solution: MacroSolution, { run: { space }, u }: MacroSolution): Norms {
  const { components: m, dimension: d } = space.kinematics;
  const sampler = new Sampler(solution.run.space.mesh, solution.u, m);
  const [value, gradient] = [new Float64Array(m), new Float64Array(m * d)];
  const squares = { value: 0, slope: 0 };
  space.forEachCell(massRule, ({ values: { nodeCount: n, pointCount, N, dNdx, dOmega, x }, unknowns }) => {
    for (let q = 0; q < pointCount; q++) {
      if (!sampler.find(x, q * d)) continue;
      sampler.read(value, gradient, 0);
      for (let i = 0; i < n * m; i++) {
        const at = q * n + Math.floor(i / m);
        value[i % m] -= N[at] * u[unknowns[i]];
        for (let axis = 0; axis < d; axis++) gradient[(i % m) * d + axis] -= dNdx[at * d + axis] * u[unknowns[i]];
      }
      for (let c = 0; c < m; c++) squares.value += value[c] ** 2 * dOmega[q];
      for (let k = 0; k < m * d; k++) squares.slope += gradient[k] ** 2 * dOmega[q];
    }
  });
  return { L2: Math.sqrt(squares.value), H1: Math.sqrt(squares.slope) };
}

/** Measured on the mesh of `other`, which is the finer if they differ. */
export function distanceTo(solution: MacroSolution, other: MacroSolution): Distance {
  const jumps = solution.run !== other.run && isBroken(solution.run.space.mesh);
  const gap = (jumps ? gapWithinCells : gapAtNodes)(solution, other);
  const size = normsOf(
    other.run.space,
    other.u.map((value) => value - other.run.level),
  );
  return { L2: gap.L2 / (size.L2 || 1), H1: gap.H1 / (size.H1 || 1), absoluteL2: gap.L2 };
}
