// Where zero-size nodes go on the edges and faces of a specimen or cell.
import { range } from "../../base/arrays.ts";
import type { Bounds, Point } from "../polygon.ts";
import type { SurfacePattern } from "./grading.ts";
import { SphereGrid } from "./packing.ts";

/** In steps, how far a node is moved either way from its regular place. */
const JITTER = 0.25;
/** A random face has one node on this many squared spacings, and none nearer to another than `LEAST_APART` of them. */
const AREA_PER_NODE = 10 / 9;
export const LEAST_APART = 0.6;
/** In spacings, how far the nodes of a face stay from its edges. */
const MARGIN = 0.3;
const TRIES_PER_NODE = 50;

/** A plane face within its bounds. */
export interface Face extends Bounds {
  area: number;
  /** The nodes that it has already, as those on its edges. */
  taken: readonly Point[];
  /** For a face that does not fill its bounds: whether a disc lies within it. */
  holds?(x: number, y: number, radius: number): boolean;
}

function stepsAlong(length: number, spacing: number): number {
  return Math.max(1, Math.round(length / spacing));
}

function jittered(step: number, steps: number, next: () => number): number {
  return (step + 1 + JITTER * (2 * next() - 1)) / steps;
}

/** The nodes between the ends of an edge, as distances from its start. */
export function edgeNodes(length: number, { spacing }: SurfacePattern, next: () => number): number[] {
  const steps = stepsAlong(length, spacing);
  return range(steps - 1).map((step) => length * jittered(step, steps, next));
}

/** The further nodes inside a face. */
export function faceNodes(face: Face, { kind, spacing }: SurfacePattern, next: () => number): number[][] {
  const { min, max, area, taken, holds } = face;
  const sides = [max[0] - min[0], max[1] - min[1]];
  const margin = MARGIN * spacing;
  const radius = ((kind === "random" ? LEAST_APART : MARGIN) * spacing) / 2;
  const box = { min: [...min, 0], max: [...max, 0] };
  const grid = new SphereGrid(box, spacing, area / spacing ** 2 + taken.length);
  for (const [x, y] of taken) grid.add([x, y, 0], radius);
  const nodes: number[][] = [];
  const offer = (shares: readonly number[]): void => {
    const [x, y] = shares.map((share, axis) => min[axis] + share * sides[axis]);
    if (Math.min(x - min[0], max[0] - x, y - min[1], max[1] - y) < margin) return;
    if (grid.overlaps(x, y, 0, radius) || (holds && !holds(x, y, margin))) return;
    grid.add([x, y, 0], radius);
    nodes.push([x, y]);
  };
  if (kind === "grid") {
    const [columns, rows] = sides.map((side) => stepsAlong(side, spacing));
    for (const row of range(rows - 1))
      for (const column of range(columns - 1)) offer([jittered(column, columns, next), jittered(row, rows, next)]);
    return nodes;
  }
  const inner = taken.filter((node) => node.every((place, axis) => place > min[axis] && place < max[axis]));
  const wanted = Math.floor(area / (AREA_PER_NODE * spacing ** 2)) - (holds ? 0 : inner.length);
  const tries = (TRIES_PER_NODE * wanted * sides[0] * sides[1]) / area;
  for (let tried = 0; tried < tries && nodes.length < wanted; tried++) offer([next(), next()]);
  return nodes;
}
