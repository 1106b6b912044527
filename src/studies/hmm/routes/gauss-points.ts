import { range } from "../../../base/arrays.ts";
import { kinematicsOf } from "../../../fem/kinematics.ts";
import { stiffnessRule } from "../../../fem/quadrature.ts";
import { Space } from "../../../fem/space.ts";
import { connectivityOf, type Mesh, nodeAt, nodesOf } from "../../../geometry/mesh.ts";
import { type Matrix, matrixOf } from "../../../linalg/dense.ts";
import type { MacroElement } from "../../study.ts";

/** What a window needs to know of the macro element round it. */
export interface GaussPoint {
  cell: number;
  /** Its number among all points of the mesh. */
  index: number;
  at: number[];
  /** ω_l, per unit of thickness. */
  weight: number;
  /** N_I and ∇N_I, by node. */
  shapes: number[];
  slopes: Matrix;
  /** The nodes' places from this point, by node and then axis. */
  offsets: Float64Array;
}

/** The points at which these cells sample their stiffness; those of all cells if none are named. */
export function gaussPointsOf(mesh: Mesh, cells?: ReadonlySet<number>): GaussPoint[] {
  const points: GaussPoint[] = [];
  new Space(mesh, kinematicsOf("conduction", mesh.dimension)).forEachCell(
    stiffnessRule,
    ({ index, values, firstPoint }) => {
      if (cells && !cells.has(index)) return;
      const { nodeCount: n, dimension: d, N, dNdx, dOmega, x } = values;
      const places = Array.from(nodesOf(mesh.cells, index), (node) => nodeAt(mesh, node)).flat();
      for (let q = 0; q < values.pointCount; q++) {
        const at = [...x.subarray(q * d, (q + 1) * d)];
        points.push({
          cell: index,
          index: firstPoint + q,
          at,
          weight: dOmega[q],
          shapes: [...N.subarray(q * n, (q + 1) * n)],
          slopes: matrixOf(n, d, (node, axis) => dNdx[(q * n + node) * d + axis]),
          offsets: Float64Array.from(places, (place, entry) => place - at[entry % d]),
        });
      }
    },
  );
  return points;
}

/** The mesh of one element alone. */
export function meshOfElement({ nodes, degree }: MacroElement): Mesh {
  return {
    dimension: nodes[0].length,
    degree,
    coordinates: Float64Array.from(nodes.flat()),
    cells: connectivityOf([range(nodes.length)]),
    facets: connectivityOf([]),
    boundaries: new Map(),
  };
}
