import { filled, product, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { gaussRule, stiffnessRule } from "../../fem/quadrature.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { type RuleChoice, Space } from "../../fem/space.ts";
import { cellTypeOf, cornerCountOf } from "../../geometry/cells.ts";
import { connectivityOf, countOf, type Mesh, meshOf, nodesOf } from "../../geometry/mesh.ts";
import type { Point } from "../../geometry/polygon.ts";

/** The solid of one period. The mesh's `regions` are its phases. */
export interface CellMesh {
  mesh: Mesh & { regions: Int32Array };
  period: readonly number[];
  /** Nodes this near to a face lie on it. */
  gap: number;
  /** For a fitted mesh, per cell: by what factor at most its energy changes if it is bent to fit the drawing exactly. */
  distortion?: Float64Array;
  /** Whether cells touch without sharing their nodes. */
  cracked?: boolean;
  warnings: string[];
}

/** Full integration: exact on cells with straight, and for cubes parallel, sides. */
export const fullRule: RuleChoice = (type) => (type.degree ? gaussRule(type, type.degree + 1) : stiffnessRule(type));

/** The mesh of these cells alone, without the nodes that none of them uses. */
export function solidMesh(
  points: readonly Point[],
  cells: readonly (readonly number[])[],
  phases: ArrayLike<number>,
): CellMesh["mesh"] {
  if (cells.length === 0)
    throw new InputError("The whole cell is void. Give some of it a material.", { path: ["phases"] });
  const numbers = new Int32Array(points.length).fill(-1);
  const used: Point[] = [];
  const renumbered = cells.map((cell) =>
    cell.map((node) => (numbers[node] < 0 ? (numbers[node] = used.push(points[node]) - 1) : numbers[node])),
  );
  return { ...meshOf(used, renumbered), regions: Int32Array.from(phases) };
}

/** The share of the cell that each phase of the mesh takes. */
export function meshFractions({ mesh, period }: Pick<CellMesh, "mesh" | "period">, phaseCount: number): number[] {
  const volumes = filled(phaseCount, 0);
  new Space(mesh, kinematicsOf("conduction", mesh.dimension)).forEachCell(fullRule, ({ index, values }) => {
    for (const part of values.dOmega) volumes[mesh.regions[index]] += part;
  });
  return range(phaseCount).map((phase) => volumes[phase] / product(period));
}

/** The same nodes, with each cell given by its corners alone. */
export function cornerMesh(mesh: Mesh): Mesh {
  const corners = range(countOf(mesh.cells)).map((cell) => {
    const nodes = nodesOf(mesh.cells, cell);
    return [...nodes.subarray(0, cornerCountOf(cellTypeOf(mesh.dimension, nodes.length)!))];
  });
  return { ...mesh, cells: connectivityOf(corners) };
}
