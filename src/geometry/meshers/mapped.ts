// A structured grid over one outline, by transfinite interpolation between its four sides (Gordon and Hall 1973).
import { range, sum } from "../../base/arrays.ts";
import type { Layout } from "../drawing/layout.ts";
import { DEGREE, lengthOf, pointOn, type Span } from "../drawing/spans.ts";
import { distance, type Point, turn } from "../polygon.ts";
import { boxLattice } from "./box.ts";
import { sideKey, type Tiling } from "./quads.ts";
import { OUTSIDE } from "./triangulation.ts";

/** Cells per side of the grid by which a choice is judged. */
const TRIAL_CELLS = 12;
const WIDEST_SWEEP = 120 * DEGREE;

interface Edge {
  span: Span;
  border: number;
}

/** The points along a side, less the last, each with the edge that leaves it. Every corner of the side is one of them. */
function stepsAlong(side: readonly Edge[], count: number): { point: Point; edge: Edge; sweep: number }[] {
  const lengths = side.map(({ span }) => lengthOf(span));
  let taken = 0;
  return side.flatMap((edge, at) => {
    const fair = Math.round((count * sum(lengths.slice(0, at + 1))) / sum(lengths));
    const own = Math.max(1, Math.min(fair, count - (side.length - 1 - at)) - taken);
    taken += own;
    const sweep = Math.abs(edge.span.arc?.sweep ?? 0) / own;
    return range(own).map((step) => ({ point: pointOn(edge.span, step / own), edge, sweep }));
  });
}

/** With the least sine of a cell's angle, which is negative if a cell is folded. */
function gridOver(sides: Edge[][], [n, m]: readonly number[], sense: number): (Tiling & { shape: number }) | undefined {
  if (sides.some(({ length }, side) => length > [n, m][side % 2])) return undefined;
  const steps = sides.flatMap((side, at) => stepsAlong(side, [n, m][at % 2]));
  if (steps.some(({ sweep }) => sweep > WIDEST_SWEEP)) return undefined;
  const nodeOf = (i: number, j: number): number => j * (n + 1) + i;
  const ring = [
    ...range(n).map((i) => nodeOf(i, 0)),
    ...range(m).map((j) => nodeOf(n, j)),
    ...range(n).map((i) => nodeOf(n - i, m)),
    ...range(m).map((j) => nodeOf(0, m - j)),
  ];
  const rim = new Map(ring.map((node, at) => [node, steps[at].point]));
  const { points: shares, cubes } = boxLattice([0, 0], [1, 1], [n, m]);
  const points = shares.map(([s, t], node): Point => {
    const [i, j] = [node % (n + 1), Math.floor(node / (n + 1))];
    const blend = (axis: number): number => {
      const at = (column: number, row: number): number => rim.get(nodeOf(column, row))![axis];
      const across = (row: number): number => (1 - s) * at(0, row) + s * at(n, row);
      return across(j) + (1 - t) * (at(i, 0) - across(0)) + t * (at(i, m) - across(m));
    };
    return rim.get(node) ?? [blend(0), blend(1)];
  });
  const cells = sense > 0 ? cubes : cubes.map((cell) => cell.toReversed());
  let shape = 1;
  for (const cell of cells) {
    for (let corner = 0; corner < 4; corner++) {
      const [a, b, c] = [0, 1, 2].map((step) => points[cell[(corner + step) % 4]]);
      shape = Math.min(shape, turn(a, b, c) / (distance(a, b) * distance(b, c)) || 0);
    }
  }
  const borders = new Map(ring.map((node, at) => [sideKey(node, ring[(at + 1) % ring.length]), steps[at].edge.border]));
  return { points, cells, regions: cells.map(() => 0), borders, shape };
}

function choicesOf(count: number, from: number, end: number): number[][] {
  if (count === 0) return [[]];
  return range(end - from).flatMap((step) =>
    choicesOf(count - 1, from + step + 1, end).map((rest) => [from + step, ...rest]),
  );
}

/**
 * `counts` are the cells along the first side and along the second. Of more than four corners, those become the grid's
 * that give its best angles. There is no grid if it would fold, or has too few cells to meet every corner.
 */
export function mappedTiling({ borders }: Layout, counts: readonly number[], quads: boolean): Tiling | undefined {
  const edges = borders.map(({ span }, border): Edge => ({ span, border }));
  const sense = borders[0].left === OUTSIDE ? -1 : 1;
  const splits = choicesOf(4, 0, edges.length).map((corners) =>
    corners.map((corner, side) => [...edges, ...edges].slice(corner, corners[side + 1] ?? edges.length + corners[0])),
  );
  const shapes = splits.map((sides) => gridOver(sides, [TRIAL_CELLS, TRIAL_CELLS], sense)?.shape ?? -1);
  const best = splits[shapes.findIndex((shape) => shape > Math.max(...shapes) - 1e-9)];
  const grid = best && gridOver(best, counts, sense);
  if (!grid || grid.shape < 1e-6) return undefined;
  if (quads) return grid;
  const { points } = grid;
  const cells = grid.cells.flatMap(([a, b, c, d]) =>
    distance(points[a], points[c]) <= (1 + 1e-9) * distance(points[b], points[d])
      ? [
          [a, b, c],
          [a, c, d],
        ]
      : [
          [a, b, d],
          [b, c, d],
        ],
  );
  return { ...grid, cells, regions: cells.map(() => 0) };
}
