// What is read off a Darcy velocity: a polynomial in each cell, and the flow through each boundary.
import { sum } from "../../base/arrays.ts";
import { withinCells } from "../../fem/projection.ts";
import { massRule } from "../../fem/quadrature.ts";
import { Space } from "../../fem/space.ts";
import { countOf, nodeCountOf } from "../../geometry/mesh.ts";
import { facetsOf, loadingOf } from "../conditions.ts";
import { type DarcyProblem, type DarcySolution, weakDivergence } from "./problem.ts";

/** The mean over each cell of one entry of data that has `stride` numbers per material point. */
export function meansInCells(
  { points, weights }: DarcyProblem,
  data: Float64Array,
  stride: number,
  entry: number,
): Float32Array {
  const { cellStart } = points;
  return new Float32Array(cellStart.length - 1).map((_, cell) => {
    const own = weights.subarray(cellStart[cell], cellStart[cell + 1]);
    return (
      own.reduce((total, weight, q) => total + weight * data[(cellStart[cell] + q) * stride + entry], 0) / sum(own)
    );
  });
}

/** By axis, each cell's own values at its nodes, in the order of `mesh.cells.nodes`. */
export function velocityInCells({ problem, velocity }: DarcySolution): Float32Array[] {
  const { mesh } = problem.space;
  return [0, 1].map((axis) => {
    if (mesh.degree) return withinCells(mesh, velocity, 2, axis);
    const means = meansInCells(problem, velocity, 2, axis);
    const values = new Float32Array(mesh.cells.nodes.length);
    for (let cell = 0; cell < countOf(mesh.cells); cell++)
      values.fill(means[cell], mesh.cells.start[cell], mesh.cells.start[cell + 1]);
    return values;
  });
}

/** By axis, the mean at each node of the cells round it. */
export function velocityAtNodes(solution: DarcySolution): Float64Array[] {
  const { mesh } = solution.problem.space;
  const counts = new Float64Array(nodeCountOf(mesh));
  for (const node of mesh.cells.nodes) counts[node]++;
  return velocityInCells(solution).map((values) => {
    const means = new Float64Array(counts.length);
    mesh.cells.nodes.forEach((node, at) => (means[node] += values[at] / counts[node]));
    return means;
  });
}

/**
 * For each condition, what flows out through the boundary that it is `on`. It is read from the residual of the weak form,
 * so the flows balance exactly. Where two open sides meet in a node, v·n on each decides their shares.
 */
export function outflowsOf(solution: DarcySolution): number[] {
  const { conditions, space: joined } = solution.problem;
  const { mesh } = joined;
  const space = new Space(mesh, joined.kinematics);
  const { load } = loadingOf(space, conditions);
  const leaving = weakDivergence(space, solution.velocity).map((value, node) => value + load[node]);
  const facetsOn = (on: string | string[], where?: string | number): number[] => facetsOf(mesh, { on, where }, []);
  const open = new Set(
    conditions.boundary.flatMap(({ on, where, value, periodic }) => {
      if (periodic !== undefined) return [...facetsOn(on), ...facetsOn(periodic)];
      return value === undefined ? [] : facetsOn(on, where);
    }),
  );
  const [vx, vy] = velocityAtNodes(solution);
  const visit = (facets: number[], use: (node: number, flow: number) => void): void =>
    space.forEachFacet(facets, massRule, ({ values: { N, dOmega, normal }, unknowns }) =>
      unknowns.forEach((node, a) => {
        const along = (q: number): number => vx[node] * normal[2 * q] + vy[node] * normal[2 * q + 1];
        use(node, sum(dOmega.map((length, q) => length * N[q * unknowns.length + a] * along(q))));
      }),
    );
  const shares = new Float64Array(leaving.length);
  visit([...open], (node, flow) => {
    leaving[node] -= flow;
    shares[node]++;
  });
  return conditions.boundary.map((condition) => {
    const facets = facetsOn(condition.on, condition.where).filter((facet) => open.has(facet));
    if (facets.length === 0) return 0 - loadingOf(space, { source: 0, boundary: [condition] }).power.flux;
    let total = 0;
    visit(facets, (node, flow) => (total += flow + leaving[node] / shares[node]));
    return total;
  });
}
