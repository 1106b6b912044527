import { filled, range, unflatten } from "../base/arrays.ts";
import { type CellType, cellTypeOf, cornerCountOf } from "../geometry/cells.ts";
import { between, type Point } from "../geometry/polygon.ts";
import { basisAt } from "./shape-functions.ts";

/** The children of a simplex, each corner given by the two corners of the parent that it lies between. */
const CHILDREN = [
  "00.01 01.11",
  "00.01.02 01.11.12 02.12.22 01.12.02",
  "00.01.02.03 01.11.12.13 02.12.22.23 03.13.23.33 01.02.03.13 01.12.02.13 02.03.13.23 02.13.12.23",
];

/** The reference coordinates of the nodes of each child. */
function childrenOf({ simplex, corners, dimension }: CellType): Point[][] {
  if (!simplex) {
    return range(2 ** dimension).map((child) =>
      corners.map((corner) => unflatten(child, filled(dimension, 2)).map((start, axis) => (start + corner[axis]) / 2)),
    );
  }
  return CHILDREN[dimension - 1].split(" ").map((child) => {
    const [origin, ...ends] = child.split(".").map(([a, b]) => between(corners[Number(a)], corners[Number(b)], 0.5));
    return corners.map((xi) =>
      origin.map((start, axis) => ends.reduce((x, end, k) => x + xi[k] * (end[axis] - start), start)),
    );
  });
}

/** Cuts cells, and facets of them, into 2^d of their own type. The new nodes gather in `points`. */
export class Subdivision {
  readonly points: number[][] = [];
  private readonly nodes: readonly Point[];
  private readonly numbers = new Map<string, number>();
  /** By child, then node: the weights of the parent's nodes, and of its corners alone. */
  private readonly weights = new Map<CellType, { own: number[]; linear: number[] }[][]>();

  constructor(nodes: readonly Point[]) {
    this.nodes = nodes;
  }

  childrenOf(cell: readonly number[], dimension = this.nodes[cell[0]].length): number[][] {
    const type = cellTypeOf(dimension, cell.length)!;
    const linear = cellTypeOf(dimension, cornerCountOf(type))!;
    if (!this.weights.has(type)) {
      const weightsAt = (xi: Point): { own: number[]; linear: number[] } => ({
        own: basisAt(type, xi).values,
        linear: basisAt(linear, xi).values,
      });
      this.weights.set(
        type,
        childrenOf(type).map((child) => child.map(weightsAt)),
      );
    }
    return this.weights.get(type)!.map((child) => child.map((weights) => this.nodeWith(cell, weights)));
  }

  /** Neighbours agree on a point's weights in the corners that they share. */
  private nodeWith(cell: readonly number[], { own, linear }: { own: number[]; linear: number[] }): number {
    const { nodes, numbers, points } = this;
    const key = linear
      .flatMap((weight, corner) => (weight > 1e-9 ? [`${cell[corner]}:${Math.round(weight * 2 ** 24)}`] : []))
      .toSorted()
      .join();
    if (!numbers.has(key)) {
      const point = nodes[cell[0]].map((_, axis) => own.reduce((x, weight, a) => x + weight * nodes[cell[a]][axis], 0));
      numbers.set(key, points.push(point) - 1);
    }
    return numbers.get(key)!;
  }
}
