// The rows G of a window's coupling (Abdulle and Nonnenmacher 2009, section 3.2.2). None is redundant.
import { range } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { massRule } from "../../fem/quadrature.ts";
import { Space } from "../../fem/space.ts";
import { countOf, type Mesh, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { facesOfNodes, periodicMasters } from "../mesh/cell-faces.ts";
import type { CellMesh } from "../mesh/cell-mesh.ts";
import type { NodalCoupling } from "./window-problem.ts";

/** The partner of a node that is held on its own. */
export const NO_PARTNER = -1;

/** b_m = ∫ N_m dy. The corners of a quadratic triangle have none, so the nodes may not be weighted alike. */
export function nodeWeights(mesh: Mesh): Float64Array {
  const weights = new Float64Array(nodeCountOf(mesh));
  new Space(mesh, kinematicsOf("conduction", mesh.dimension)).forEachCell(massRule, ({ values, unknowns }) => {
    const { N, dOmega, nodeCount, pointCount } = values;
    for (let q = 0; q < pointCount; q++)
      for (let a = 0; a < nodeCount; a++) weights[unknowns[a]] += N[q * nodeCount + a] * dOmega[q];
  });
  return weights;
}

/** The nodes of each piece that the ties leave free to shift. */
function loosePieces(mesh: Mesh, ties: Constraints["ties"]): number[][] {
  const count = nodeCountOf(mesh);
  const ground = count;
  const joined = new DisjointSets(count + 1);
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    for (const node of nodes) joined.join(nodes[0], node);
  }
  for (const { node, partner } of ties) joined.join(node, partner === NO_PARTNER ? ground : partner);
  const pieces = new Map<number, number[]>();
  for (let node = 0; node < count; node++) {
    const root = joined.find(node);
    if (root === joined.find(ground)) continue;
    if (!pieces.has(root)) pieces.set(root, []);
    pieces.get(root)!.push(node);
  }
  return [...pieces.values()];
}

/**
 * Each tie and each piece has one row per component; the ties come first. A tie is (+1, −1) on a node and its periodic
 * partner, or a unit row on a held node. A piece's row is b, which fixes its mean. A connected periodic cell is one
 * piece, and an island in a void is another.
 */
export class Constraints {
  /** No node is in two ties as `node`, and no such node is a partner. */
  readonly ties: { node: number; partner: number }[];
  readonly pieces: number[][];
  readonly weights: Float64Array;
  readonly tieRows: number;
  readonly rowCount: number;
  private readonly components: number;

  constructor(cell: CellMesh, components: number, coupling: NodalCoupling) {
    const faces = facesOfNodes(cell);
    const masters = coupling === "periodic" ? periodicMasters(cell, faces) : undefined;
    this.ties = range(faces.length)
      .filter((node) => (masters ? masters[node] !== node : faces[node] > 0))
      .map((node) => ({ node, partner: masters?.[node] ?? NO_PARTNER }));
    this.pieces = loosePieces(cell.mesh, this.ties);
    this.weights = this.pieces.length > 0 ? nodeWeights(cell.mesh) : new Float64Array(0);
    this.components = components;
    this.tieRows = this.ties.length * components;
    this.rowCount = this.tieRows + this.pieces.length * components;
  }

  /** Visits the entries of G that are not zero by its form. */
  forEachEntry(visit: (row: number, unknown: number, entry: number) => void): void {
    const { ties, pieces, weights, tieRows, components: m } = this;
    for (let c = 0; c < m; c++) {
      ties.forEach(({ node, partner }, tie) => {
        visit(tie * m + c, node * m + c, 1);
        if (partner !== NO_PARTNER) visit(tie * m + c, partner * m + c, -1);
      });
      pieces.forEach((nodes, piece) => {
        for (const node of nodes) visit(tieRows + piece * m + c, node * m + c, weights[node]);
      });
    }
  }
}
