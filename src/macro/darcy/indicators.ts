// Residual error indicators of a Darcy solution on triangles: η_K² = H_K² ‖div v − source‖²_K + ½ Σ H_e ‖[v·n]‖²_e.
import { range, sum } from "../../base/arrays.ts";
import { CellValues } from "../../fem/cell-values.ts";
import { gaussRule, massRule } from "../../fem/quadrature.ts";
import { cellTypeOf } from "../../geometry/cells.ts";
import { BASE_REGION, countOf, nodesOf, typeOfCell } from "../../geometry/mesh.ts";
import { facetsOf } from "../conditions.ts";
import { componentFormulas, MacroFormula } from "../macro-formula.ts";
import type { Sides } from "./bisection.ts";
import type { DarcySolution } from "./problem.ts";
import { velocityInCells } from "./velocity.ts";

/** By triangle, η_K². On a boundary without a pressure, the jump is what v·n misses the given flux by. */
export function squaredIndicators(solution: DarcySolution, { halved, nameOf }: Sides): Float64Array {
  const { space, conditions } = solution.problem;
  const { mesh } = space;
  const [vx, vy] = velocityInCells(solution);
  const squares = new Float64Array(countOf(mesh.cells));
  const sources = (mesh.regionNames ?? [BASE_REGION]).map((name) => {
    const own = Object.entries(conditions.sources ?? {}).find(([region]) => region === name);
    return componentFormulas(own?.[1] ?? conditions.source, 1, 2, ["macro", "source"])[0];
  });
  const type = typeOfCell(mesh, 0);
  const sideType = cellTypeOf(1, type.facets[0].length, mesh.degree)!;
  const side = new CellValues(sideType, gaussRule(sideType, (mesh.degree ?? 1) + 1), 2);
  const jumps = new Map<number, { cells: number[]; length: number; lengths: number[]; x: number[]; jump: number[] }>();

  space.forEachCell(massRule, ({ index, values: { nodeCount: n, dNdx, dOmega, x } }) => {
    const [first, nodes] = [mesh.cells.start[index], nodesOf(mesh.cells, index)];
    let diameter = 0;
    type.facets.forEach((own, number) => {
      side.moveTo(
        mesh.coordinates,
        own.map((a) => nodes[a]),
      );
      const outflow = range(side.pointCount).map((q) => {
        const normal = own.map((a) => vx[first + a] * side.normal[2 * q] + vy[first + a] * side.normal[2 * q + 1]);
        return sum(normal.map((value, k) => value * side.N[q * own.length + k]));
      });
      const [name, length] = [nameOf(nodesOf(halved.cells, index)[3 + number]), sum(side.dOmega)];
      const known = jumps.get(name);
      diameter = Math.max(diameter, length);
      // The neighbour runs along the side the other way.
      outflow.toReversed().forEach((value, q) => known && (known.jump[q] += value));
      if (known) known.cells.push(index);
      else jumps.set(name, { cells: [index], length, lengths: [...side.dOmega], x: [...side.x], jump: outflow });
    });
    const source = sources[mesh.regions?.[index] ?? 0]?.at(x);
    dOmega.forEach((weight, q) => {
      let residual = -(source?.[q] ?? 0);
      for (let a = 0; a < n; a++)
        residual += dNdx[2 * (q * n + a)] * vx[first + a] + dNdx[2 * (q * n + a) + 1] * vy[first + a];
      squares[index] += diameter ** 2 * weight * residual ** 2;
    });
  });

  conditions.boundary.forEach((condition, index) => {
    const path = ["macro", "boundary", index];
    const flux = condition.flux === undefined ? undefined : new MacroFormula(condition.flux, 2, [...path, "flux"]);
    for (const facet of facetsOf(mesh, condition, path)) {
      const name = nameOf(nodesOf(halved.facets, facet)[2]);
      const own = jumps.get(name);
      if (own) flux?.at(own.x).forEach((inflow, q) => (own.jump[q] += inflow));
      if (condition.value !== undefined) jumps.delete(name);
    }
  });
  for (const { cells, length, lengths, jump } of jumps.values()) {
    for (const cell of cells) squares[cell] += (length * sum(jump.map((value, q) => lengths[q] * value ** 2))) / 2;
  }
  return squares;
}

/** The fewest triangles that hold half of Σ η² (Dörfler 1996). */
export function markedOf(squares: Float64Array): number[] {
  let left = sum(squares) / 2;
  return range(squares.length)
    .toSorted((a, b) => squares[b] - squares[a])
    .filter((cell) => (left -= squares[cell]) + squares[cell] > 0);
}
