// Eight-node quadrilaterals on a mesh of nine-node ones: the centre follows the other nodes.
import type { Visit } from "../../fem/space.ts";
import { countOf, type Mesh, nodesOf } from "../../geometry/mesh.ts";

const CENTRE = 8;

/** The value of a corner's or side's serendipity function at the centre. */
function shareOf(node: number): number {
  return node < 4 ? -0.25 : 0.5;
}

/** Hands the centre's part of each gradient to the other nodes. */
export function foldGradients({ values: { nodeCount, pointCount, dNdx } }: Visit): void {
  for (let q = 0; nodeCount === 9 && q < pointCount; q++) {
    for (let axis = 0; axis < 2; axis++) {
      const centre = (9 * q + CENTRE) * 2 + axis;
      for (let a = 0; a < CENTRE; a++) dNdx[(9 * q + a) * 2 + axis] += shareOf(a) * dNdx[centre];
      dNdx[centre] = 0;
    }
  }
}

/** Visits each unknown of a centre with each unknown that it follows. */
export function forEachTie(mesh: Mesh, visit: (centre: number, other: number, share: number) => void): void {
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    for (let a = 0; nodes.length === 9 && a < CENTRE; a++)
      for (let axis = 0; axis < 2; axis++) visit(2 * nodes[CENTRE] + axis, 2 * nodes[a] + axis, shareOf(a));
  }
}
