// Triangles on a grid of lines: the pixels of an image, or lines that crowd towards the sides of upright rectangles.
import { range, wrap } from "../../base/arrays.ts";
import type { Shape } from "../../geometry/shapes.ts";

/** Sides nearer than this share of the period are one line. */
export const SAME_LINE = 1e-9;

export interface Triangles {
  points: number[][];
  cells: number[][];
  phases: number[];
}

/** Along one axis, the two sides of each rectangle that does not span the period. Nothing if any shape is another. */
export function sidesOf(shapes: readonly Shape[], axis: number, length: number): number[] | undefined {
  const sides: number[] = [];
  for (const shape of shapes) {
    if (shape.type !== "rectangle" || shape.angle % 180 !== 0 || shape.center.length !== 2) return undefined;
    const half = shape.size[axis] / 2;
    if (2 * half < length) sides.push(shape.center[axis] - half, shape.center[axis] + half);
  }
  return sides;
}

/** The distinct lines from 0 to `length`, and the line of each side. One on the border has line 0. */
export function linesOf(sides: readonly number[], length: number): { lines: number[]; lineOf: number[] } {
  const gap = SAME_LINE * length;
  const places = sides.map((side) => wrap(side + gap, length) - gap);
  const lines = [0];
  for (const place of places.toSorted((a, b) => a - b)) if (place - lines.at(-1)! > gap) lines.push(place);
  const lineOf = places.map((place) => lines.findLastIndex((line) => line <= place + gap));
  return { lines: [...lines, length], lineOf };
}

/** About `count` steps that crowd towards each side by tᵖ / (tᵖ + (1 − t)ᵖ). */
export function gradedLines(sides: readonly number[], length: number, count: number, power: number): number[] {
  const { lines, lineOf } = linesOf(sides, length);
  const crowded = (t: number): number => t ** power / (t ** power + (1 - t) ** power);
  const isSide = (line: number): boolean => lineOf.includes(line % (lines.length - 1));
  const steps = lines.slice(1).flatMap((end, line) => {
    const width = end - lines[line];
    const [before, after] = [isSide(line), isSide(line + 1)];
    const parts = Math.max(2, before && after ? Math.round(count / 6) : 0, Math.round((count * width) / length));
    const share = (t: number): number => {
      if (before === after) return before ? crowded(t) : t;
      return before ? 2 * crowded(t / 2) : 1 - 2 * crowded((1 - t) / 2);
    };
    return range(parts).map((part) => lines[line] + width * share(part / parts));
  });
  return [...steps, length];
}

/** Two triangles for each square that is not solid. `phaseOf` takes a square's column and row. */
export function gridTriangles(
  [xs, ys]: readonly number[][],
  phaseOf: (column: number, row: number) => number,
  isSolid: (phase: number) => boolean,
): Triangles {
  const [across, up] = [xs.length - 1, ys.length - 1];
  const squares = range(across * up).map((square) => phaseOf(square % across, Math.floor(square / across)));
  const isWall = (i: number, j: number): boolean => isSolid(squares[wrap(j, up) * across + wrap(i, across)]);
  const mesh: Triangles = { points: ys.flatMap((y) => xs.map((x) => [x, y])), cells: [], phases: [] };
  squares.forEach((phase, square) => {
    if (isSolid(phase)) return;
    const [i, j] = [square % across, Math.floor(square / across)];
    const [left, right, below, above] = [isWall(i - 1, j), isWall(i + 1, j), isWall(i, j - 1), isWall(i, j + 1)];
    // The diagonal runs into a corner between walls, where a triangle of its own would lock. Otherwise it points away
    // from the centre, which keeps the symmetries of a drawing.
    const cornered = Number((left && below) || (right && above)) - Number((left && above) || (right && below));
    const rising = cornered === 0 ? 2 * i + 1 < across === 2 * j + 1 < up : cornered > 0;
    const first = j * (across + 1) + i;
    const ring = [first, first + 1, first + across + 2, first + across + 1];
    const [a, b, c, d] = rising ? ring : [...ring.slice(1), ring[0]];
    mesh.cells.push([a, b, c], [a, c, d]);
    mesh.phases.push(phase, phase);
  });
  return mesh;
}
