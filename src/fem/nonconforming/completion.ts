// The vertex functions are not a basis of the P1-nonconforming space. Where the vertices take two colours, the
// checkerboard of coefficients is the zero function; and round a hole, or across joined sides, functions are missing.
//
// The midpoint values on a spanning forest of the edges can be set at will by the vertex functions. The missing functions
// are therefore those that vanish on that forest and on the held edges, and meet m₁ + m₃ = m₂ + m₄ in every cell.
import { range } from "../../base/arrays.ts";
import { DisjointSets } from "../../base/disjoint-sets.ts";
import { nextCorner, type Topology } from "./topology.ts";

/** The amounts of some functions, by their numbers. */
export type Amounts = Map<number, number>;

export interface Completion {
  /** One vertex of each piece whose checkerboard nothing holds. */
  redundant: number[];
  /** How many functions are added, and by edge, their midpoint values. */
  count: number;
  midpoints: (Amounts | undefined)[];
}

/** Amounts are small whole numbers, or ratios of them. */
const ZERO = 1e-9;

function addAmounts(total: Amounts, factor: number, amounts: Amounts | undefined): void {
  for (const [number, amount] of amounts ?? []) {
    const sum = (total.get(number) ?? 0) + factor * amount;
    if (Math.abs(sum) < ZERO) total.delete(number);
    else total.set(number, sum);
  }
}

/** Grows from the held vertices, and then through each piece that has none. Marks its edges in `known`. */
function growForest({ sideOf, vertexOf, cornerOf }: Topology, held: Uint8Array, known: Uint8Array): number[] {
  const edgesAt: number[][] = cornerOf.map(() => []);
  sideOf.forEach((side, edge) => [side, nextCorner(side)].forEach((corner) => edgesAt[vertexOf[corner]].push(edge)));
  const colours = Int8Array.from(held);

  /** Returns an edge that joins two vertices of one colour, if it meets any. */
  function spread(queue: number[]): number | undefined {
    let clash: number | undefined;
    for (const vertex of queue) {
      for (const edge of edgesAt[vertex]) {
        const other = vertexOf[sideOf[edge]] + vertexOf[nextCorner(sideOf[edge])] - vertex;
        if (colours[other] === colours[vertex]) clash ??= edge;
        if (colours[other] !== 0) continue;
        colours[other] = -colours[vertex];
        known[edge] = 1;
        queue.push(other);
      }
    }
    return clash;
  }

  spread(range(held.length).filter((vertex) => held[vertex]));
  const redundant: number[] = [];
  for (let root = 0; root < held.length; root++) {
    if (colours[root] !== 0) continue;
    colours[root] = 1;
    const clash = spread([root]);
    // Round an odd cycle the checkerboard is a true function, which sets one more midpoint.
    if (clash === undefined) redundant.push(root);
    else known[clash] = 1;
  }
  return redundant;
}

/** Finds the last midpoint of one cell after another. Where no cell is down to its last, one is left free. */
function peel({ edgeOf, sideOf }: Topology, known: Uint8Array): Omit<Completion, "redundant"> & { ties: Amounts[] } {
  const cellsAt: number[][] = sideOf.map(() => []);
  const open = new Uint8Array(edgeOf.length / 4);
  edgeOf.forEach((edge, side) => {
    cellsAt[edge].push(side >> 2);
    open[side >> 2] += 1 - known[edge];
  });
  const midpoints: Completion["midpoints"] = sideOf.map(() => undefined);
  const ready = range(open.length).filter((cell) => open[cell] === 1);
  const settle = (edge: number, amounts: Amounts): void => {
    known[edge] = 1;
    if (amounts.size > 0) midpoints[edge] = amounts;
    for (const cell of cellsAt[edge]) if (--open[cell] === 1) ready.push(cell);
  };
  const imbalance = (cell: number, sign: number): Amounts => {
    const total: Amounts = new Map();
    for (let k = 0; k < 4; k++) addAmounts(total, k % 2 ? -sign : sign, midpoints[edgeOf[4 * cell + k]]);
    return total;
  };

  let count = 0;
  for (let free = 0; free >= 0;) {
    for (const cell of ready) {
      const last = edgeOf.subarray(4 * cell, 4 * cell + 4).findIndex((edge) => !known[edge]);
      if (last >= 0) settle(edgeOf[4 * cell + last], imbalance(cell, last % 2 ? 1 : -1));
    }
    ready.length = 0;
    free = known.indexOf(0, free);
    if (free >= 0) settle(free, new Map([[count++, 1]]));
  }
  const ties = range(open.length).map((cell) => imbalance(cell, 1));
  return { count, midpoints, ties: ties.filter(({ size }) => size > 0) };
}

/** By Euler's formula, vertices − edges + cells is 1 for a piece without holes or joined sides, and less for others. */
function isSimplyConnected({ edgeOf, sideOf, vertexOf, cornerOf }: Topology): boolean {
  const joined = new DisjointSets(cornerOf.length);
  for (const side of sideOf) joined.join(vertexOf[side], vertexOf[nextCorner(side)]);
  const pieces = cornerOf.filter((_, vertex) => joined.find(vertex) === vertex).length;
  return cornerOf.length - sideOf.length + edgeOf.length / 4 === pieces;
}

/**
 * `held` marks the vertices of the `heldEdges`. On a part without holes or joined sides nothing is added. All that is
 * missing there is a checkerboard along all but one of the separate held stretches, which the usual space leaves out.
 */
export function completionOf(topology: Topology, held: Uint8Array, heldEdges: readonly number[]): Completion {
  const known = new Uint8Array(topology.sideOf.length);
  for (const edge of heldEdges) known[edge] = 1;
  const redundant = growForest(topology, held, known);
  if (isSimplyConnected(topology)) return { redundant, count: 0, midpoints: [] };

  const { count, midpoints, ties } = peel(topology, known);
  const holders = [...midpoints.filter((amounts) => amounts !== undefined), ...ties];
  const kept = new Set(range(count));
  // A cell whose midpoints were all set from outside ties the free values together.
  for (const tie of ties) {
    if (tie.size === 0) continue;
    const rule = new Map(tie);
    const [[dropped, pivot]] = rule;
    kept.delete(dropped);
    for (const amounts of holders) if (amounts.has(dropped)) addAmounts(amounts, -amounts.get(dropped)! / pivot, rule);
  }
  const numbers = new Map(Array.from(kept, (old, number) => [old, number]));
  const renumbered = (amounts: Amounts): Amounts =>
    new Map(Array.from(amounts, ([old, amount]) => [numbers.get(old)!, amount]));
  return { redundant, count: kept.size, midpoints: midpoints.map((amounts) => amounts && renumbered(amounts)) };
}
