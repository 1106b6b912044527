// A grid of rectangles in the interior of a drawing. Triangles that follow its lines pair up into those rectangles.
import { range } from "../../base/arrays.ts";
import { type Curve, lineCurve } from "../curves.ts";
import type { Layout } from "../drawing/layout.ts";
import { lengthOf, pointOn, spanBounds } from "../drawing/spans.ts";
import { boundsOf, type Point } from "../polygon.ts";
import { OUTSIDE } from "./triangulation.ts";

/** In element sizes: how far the grid stays from every border. */
const CLEARANCE = 0.55;
/** A part that fills little of its bounding box would need too large a table. */
const MAX_TILES = 2e6;

export interface GridCore {
  curves: Curve[];
  /** 0 off the grid, and 1 or 2 on it, as on a chessboard. */
  colourAt(x: number, y: number): number;
}

/** Lines that take in the long borders across this axis, and divide the stretches between them evenly. */
function linesAlong(axis: number, { borders, snap }: Layout, ends: number[], size: number): number[] {
  const across = borders
    .map(({ span }) => span)
    .filter((span) => !span.arc && Math.abs(span.from[axis] - span.to[axis]) <= snap && lengthOf(span) > size)
    .toSorted((a, b) => lengthOf(b) - lengthOf(a));
  const fixed = [...ends];
  for (const { from } of across)
    if (fixed.every((level) => Math.abs(level - from[axis]) > 1.5 * size)) fixed.push(from[axis]);
  const stops = fixed.toSorted((a, b) => a - b);
  return stops.flatMap((start, index) => {
    const length = (stops[index + 1] ?? start) - start;
    const count = Math.max(1, Math.ceil(length / size - 0.25));
    return range(count).map((step) => start + (length * step) / count);
  });
}

/** The number of the stretch between two lines in which a value lies; the first or last if it is beyond them. */
function stretchOf(lines: readonly number[], value: number): number {
  let [low, high] = [0, lines.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (lines[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

export function gridCore(layout: Layout, size: number, sizeAt?: (point: Point) => number): GridCore | undefined {
  const { min, max } = boundsOf(
    layout.borders.map(({ span }) => spanBounds(span)).flatMap((box) => [box.min, box.max]),
  );
  if ((1 + (max[0] - min[0]) / size) * (1 + (max[1] - min[1]) / size) > MAX_TILES) return undefined;
  const [xs, ys] = [0, 1].map((axis) => linesAlong(axis, layout, [min[axis], max[axis]], size));
  const [columns, rows] = [xs.length - 1, ys.length - 1];
  const kept = new Uint8Array(columns * rows).fill(1);
  const margin = CLEARANCE * size;
  for (const { span } of layout.borders) {
    const count = Math.ceil((4 * lengthOf(span)) / size);
    for (let step = 0; step <= count; step++) {
      const [x, y] = pointOn(span, step / count);
      const [left, right] = [stretchOf(xs, x - margin), stretchOf(xs, x + margin)];
      for (let j = stretchOf(ys, y - margin); j <= stretchOf(ys, y + margin); j++)
        kept.fill(0, j * columns + left, j * columns + right + 1);
    }
  }
  for (let j = 0; j < rows; j++) {
    // No border parts a run of clear tiles, so its first stands for all.
    let inside: boolean | undefined;
    for (let i = 0; i < columns; i++) {
      const centre = [(xs[i] + xs[i + 1]) / 2, (ys[j] + ys[j + 1]) / 2];
      inside = kept[j * columns + i] ? (inside ?? layout.columnAt(centre[0], centre[1]) !== OUTSIDE) : undefined;
      if (!inside || (sizeAt && sizeAt(centre) < size)) kept[j * columns + i] = 0;
    }
  }

  const has = (i: number, j: number): boolean => i >= 0 && i < columns && kept[j * columns + i] === 1;
  const curves: Curve[] = [];
  for (let j = 0; j <= rows; j++) {
    for (let i = 0; i <= columns; i++) {
      if (has(i, j) || has(i, j - 1)) curves.push(lineCurve([xs[i], ys[j]], [xs[i + 1], ys[j]]));
      if (has(i, j) || has(i - 1, j)) curves.push(lineCurve([xs[i], ys[j]], [xs[i], ys[j + 1]]));
    }
  }
  const colourAt = (x: number, y: number): number => {
    const [i, j] = [stretchOf(xs, x), stretchOf(ys, y)];
    return has(i, j) ? 1 + ((i + j) % 2) : 0;
  };
  return { curves, colourAt };
}
