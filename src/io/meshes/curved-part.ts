// The nodes on the sides of a file's cells, kept with a part so that a higher macro degree can follow its curves.
import { LIMITS } from "../../base/limits.ts";
import { cellTypeOf, linearOf } from "../../geometry/cells.ts";
import { cornerWeights } from "../../geometry/lattice.ts";
import type { ExplicitMesh } from "../../geometry/meshers/explicit.ts";
import { distance } from "../../geometry/polygon.ts";
import type { Part } from "../starter-part.ts";
import type { FileMesh } from "./builder.ts";

/** A node that is off its straight place by less than this share of a side has only been rounded. */
const STRAIGHT_WITHIN = 1e-4;

function isBent({ dimension, nodes }: FileMesh, cell: readonly number[]): boolean {
  const type = cellTypeOf(dimension, cell.length)!;
  const slack = STRAIGHT_WITHIN * distance(nodes[cell[0]], nodes[cell[1]]);
  return type.corners.some((xi, a) => {
    const weights = cornerWeights(linearOf(type), xi);
    const straight = nodes[cell[a]].map((_, axis) => weights.reduce((x, own, k) => x + own * nodes[cell[k]][axis], 0));
    return distance(straight, nodes[cell[a]]) > slack;
  });
}

/** Whether all cells are of degree 2, some are curved, and they are few enough to be solved at that degree. */
export function hasUsableCurves(mesh: FileMesh): boolean {
  const { dimension, cells } = mesh;
  return (
    cells.length <= LIMITS.macroCells / (dimension === 2 ? 4 : 12) &&
    cells.every(({ length }) => cellTypeOf(dimension, length)!.degree === 2) &&
    cells.some((cell) => isBent(mesh, cell))
  );
}

/**
 * `part` is made of the corners of `file`, which keep their order and their numbers in it. It stays of degree 1, so it
 * solves as the straight one does.
 */
export function withSideNodes(part: Part, file: FileMesh): Part {
  const straight = part.mesh as ExplicitMesh;
  const corners = new Set(file.cells.flatMap((cell, index) => cell.slice(0, straight.cells[index].length)));
  const sides = new Set(file.cells.flat().filter((node) => !corners.has(node)));
  const order = [...[...corners].toSorted((a, b) => a - b), ...sides];
  const numbers = new Map(order.map((node, index) => [node, index]));
  const nodes = order.map((node) => file.nodes[node]);
  const cells = file.cells.map((cell) => cell.map((node) => numbers.get(node)!));
  const element = cellTypeOf(file.dimension, cells[0].length)!.simplex ? "P1" : "Q1";
  return { ...part, mesh: { ...straight, kind: "explicit", nodes, cells }, element };
}
