// All-quad meshes from triangles: pair them, cut every cell at its centre and the middles of its sides, and smooth.
import { range } from "../../base/arrays.ts";
import { between, distance, type Point } from "../polygon.ts";

export interface Tiling {
  points: Point[];
  /** Anticlockwise. */
  cells: number[][];
  regions: number[];
  /** The sides that lie on a border, by `sideKey`, with the border's number. */
  borders: Map<number, number>;
}

/** Pairs of triangles are joined if the sine of each angle is above this. */
const PAIRED_SINE = Math.sin((30 * Math.PI) / 180);
/** A node with a corner worse than this round it is moved by search, not just towards its neighbours. */
const GOOD_SINE = Math.sin((45 * Math.PI) / 180);
const SWEEPS = 8;
const COMPASS = range(8).map((k) => [Math.cos((k * Math.PI) / 4), Math.sin((k * Math.PI) / 4)]);

export function sideKey(a: number, b: number): number {
  return Math.min(a, b) * 2 ** 26 + Math.max(a, b);
}

/** The least sine of a cell's angles: 1 for a rectangle, and negative if it is not convex. Acute ones count for less. */
function shapeOf(points: readonly Point[], cell: readonly number[]): number {
  let least = 1;
  for (let corner = 0; corner < 4; corner++) {
    const at = points[cell[corner]];
    const next = points[cell[(corner + 1) & 3]];
    const previous = points[cell[(corner + 3) & 3]];
    const ux = next[0] - at[0];
    const uy = next[1] - at[1];
    const vx = previous[0] - at[0];
    const vy = previous[1] - at[1];
    const sine = (ux * vy - uy * vx) / Math.sqrt((ux * ux + uy * uy) * (vx * vx + vy * vy));
    least = Math.min(least, sine > 0 && ux * vx + uy * vy < 0 ? Math.min(1, sine * (2 - sine)) : sine || 0);
  }
  return least;
}

/** The best pairs first; then a pair is parted where that gives each of its halves a lone neighbour. */
function paired({ points, cells, regions, borders }: Tiling): Pick<Tiling, "cells" | "regions"> {
  const open = new Map<number, { triangle: number; apex: number }>();
  const pairs: { halves: number[]; quad: number[]; shape: number }[] = [];
  cells.forEach((corners, triangle) => {
    for (let side = 0; side < 3; side++) {
      const [a, b, apex] = [corners[side], corners[(side + 1) % 3], corners[(side + 2) % 3]];
      const other = open.get(sideKey(a, b));
      if (!borders.has(sideKey(a, b))) open.set(sideKey(a, b), { triangle, apex });
      const quad = other && [a, other.apex, b, apex];
      if (quad) pairs.push({ halves: [other.triangle, triangle], quad, shape: shapeOf(points, quad) });
    }
  });
  type Pair = (typeof pairs)[number];
  const fitting = pairs.filter(({ shape }) => shape > PAIRED_SINE).toSorted((a, b) => b.shape - a.shape);
  const offers = cells.map((): Pair[] => []);
  const taken = cells.map((): Pair | undefined => undefined);
  const take = (pair: Pair): void => pair.halves.forEach((half) => (taken[half] = pair));
  for (const pair of fitting) {
    for (const half of pair.halves) offers[half].push(pair);
    if (pair.halves.every((half) => !taken[half])) take(pair);
  }
  const loneOf = ({ halves }: Pair): number | undefined => halves.find((half) => !taken[half]);
  for (const pair of fitting.toReversed()) {
    if (taken[pair.halves[0]] !== pair) continue;
    const [first, second] = pair.halves.map((half) => offers[half].find((offer) => loneOf(offer) !== undefined));
    if (first && second && loneOf(first) !== loneOf(second)) [first, second].forEach(take);
  }
  const kept = range(cells.length).filter((triangle) => taken[triangle]?.halves[1] !== triangle);
  return {
    cells: kept.map((triangle) => taken[triangle]?.quad ?? cells[triangle]),
    regions: kept.map((triangle) => regions[triangle]),
  };
}

/** Also gives the new nodes on each border. */
function subdivided(coarse: Tiling): Tiling & { middles: Map<number, number> } {
  const points = [...coarse.points];
  const borders = new Map<number, number>();
  const middles = new Map<number, number>();
  const nodeOfSide = new Map<number, number>();
  const middleOf = (a: number, b: number): number => {
    const key = sideKey(a, b);
    if (nodeOfSide.has(key)) return nodeOfSide.get(key)!;
    const node = points.push(between(points[a], points[b], 0.5)) - 1;
    const border = coarse.borders.get(key);
    nodeOfSide.set(key, node);
    if (border !== undefined) {
      borders.set(sideKey(a, node), border).set(sideKey(node, b), border);
      middles.set(node, border);
    }
    return node;
  };
  const cells = coarse.cells.flatMap((corners) => {
    const mean = [0, 1].map((axis) => corners.reduce((total, node) => total + points[node][axis], 0) / corners.length);
    const centre = points.push(mean) - 1;
    const sides = corners.map((corner, k) => middleOf(corner, corners[(k + 1) % corners.length]));
    return corners.map((corner, k) => [corner, sides[k], centre, sides.at(k - 1)!]);
  });
  const regions = coarse.cells.flatMap((corners, cell) => corners.map(() => coarse.regions[cell]));
  return { points, cells, regions, borders, middles };
}

/** Each triangle becomes two or three quads of half its size. `onBorder` gives the nearest point of a border. */
export function quadsOf(triangles: Tiling, onBorder: (border: number, point: Point) => Point): Tiling {
  const { middles, ...tiling } = subdivided({ ...triangles, ...paired(triangles) });
  const { points, cells, borders } = tiling;
  const fans = points.map((): number[][] => []);
  for (const cell of cells) for (const node of cell) fans[node].push(cell);
  const shapeRound = (node: number): number =>
    fans[node].reduce((least, cell) => Math.min(least, shapeOf(points, cell)), 1);
  /** Moves a node if the worst corner round it is then better than `required`. */
  const tryAt = (node: number, place: Point, required: number): boolean => {
    const before = points[node];
    points[node] = place;
    if (shapeRound(node) > required) return true;
    points[node] = before;
    return false;
  };
  const pinned = new Set([...borders.keys()].flatMap((key) => [Math.floor(key / 2 ** 26), key % 2 ** 26]));
  const free = range(points.length).filter((node) => !pinned.has(node) && fans[node].length > 0);

  function relax(node: number): void {
    const shape = shapeRound(node);
    if (shape > 1 - 1e-9) return;
    const neighbours = fans[node].map((cell) => points[cell[(cell.indexOf(node) + 1) & 3]]);
    const mean = [0, 1].map((axis) => neighbours.reduce((total, point) => total + point[axis], 0) / neighbours.length);
    tryAt(node, mean, Math.min(shape, 0.85));
    const reach = Math.min(...neighbours.map((point) => distance(point, points[node])));
    for (let step = reach / 5, tries = 0; tries < 6; tries++) {
      const [now, [x, y]] = [shapeRound(node), points[node]];
      // Short sides would buy good angles with slivers.
      const roomy = (place: Point): boolean => neighbours.every((point) => distance(point, place) > 0.9 * reach);
      if (now > GOOD_SINE) return;
      const places = COMPASS.map(([dx, dy]) => [x + step * dx, y + step * dy]).filter(roomy);
      if (!places.some((place) => tryAt(node, place, now))) step /= 2;
    }
  }

  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const [node, border] of middles) {
      if (tryAt(node, onBorder(border, points[node]), shapeRound(node) / 10)) middles.delete(node);
    }
    free.forEach(relax);
  }
  return tiling;
}
