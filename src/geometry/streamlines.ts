// Fields of a plane mesh on a raster, and evenly spaced streamlines of a velocity there (Jobard and Lefer 1997).
import { range } from "../base/arrays.ts";
import { piecesOfCell } from "./cells.ts";
import { countOf, type Mesh, nodesOf, typeOfCell } from "./mesh.ts";
import type { Bounds } from "./polygon.ts";

export interface PlaneRaster extends Bounds {
  shape: number[];
  /** By field, then pixel; NaN off the mesh. */
  fields: Float32Array[];
}

/** Of nodal fields, with so many pixels along the longer side. */
export function rasterOfFields(
  mesh: Mesh,
  nodal: readonly ArrayLike<number>[],
  { min, max }: Bounds,
  pixels: number,
): PlaneRaster {
  const sides = max.map((end, axis) => end - min[axis]);
  const shape = sides.map((side) => Math.max(2, Math.round((pixels * side) / Math.max(...sides))));
  const fields = nodal.map(() => new Float32Array(shape[0] * shape[1]).fill(NaN));
  const places = mesh.coordinates.map((x, at) => ((x - min[at & 1]) / sides[at & 1]) * shape[at & 1] - 0.5);
  const paint = (a: number, b: number, c: number): void => {
    const [ax, ay, bx, by, cx, cy] = [a, b, c].flatMap((node) => [places[2 * node], places[2 * node + 1]]);
    const area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax);
    const [right, top] = [Math.min(shape[0] - 1, Math.max(ax, bx, cx)), Math.min(shape[1] - 1, Math.max(ay, by, cy))];
    for (let j = Math.max(0, Math.ceil(Math.min(ay, by, cy))); j <= top; j++) {
      for (let i = Math.max(0, Math.ceil(Math.min(ax, bx, cx))); i <= right; i++) {
        const s = ((i - ax) * (cy - ay) - (j - ay) * (cx - ax)) / area;
        const t = ((bx - ax) * (j - ay) - (by - ay) * (i - ax)) / area;
        if (!(Math.min(s, t, 1 - s - t) >= -1e-9)) continue;
        for (let k = 0; k < nodal.length; k++)
          fields[k][j * shape[0] + i] = (1 - s - t) * nodal[k][a] + s * nodal[k][b] + t * nodal[k][c];
      }
    }
  };
  const pieces: number[][][] = [];
  for (let cell = 0; cell < countOf(mesh.cells); cell++) {
    const nodes = nodesOf(mesh.cells, cell);
    for (const piece of (pieces[nodes.length] ??= piecesOfCell(typeOfCell(mesh, cell)))) {
      for (let k = 2; k < piece.length; k++) paint(nodes[piece[0]], nodes[piece[k - 1]], nodes[piece[k]]);
    }
  }
  return { min, max, shape, fields };
}

/** In pixels: a step, how near a new line may start to another, and how near it may come. */
const STEP = 1;
const START_GAP = 8;
const END_GAP = 3;
const LEAST_STEPS = 10;
/** Slower flow than this share of the fastest is not drawn. */
const LEAST_SPEED = 3e-4;

/** Of the velocity in the first two fields, the fastest first. Speeds up to `noise` count as none. */
export function streamlinesOf({ min, max, shape: [nx, ny], fields: [vx, vy] }: PlaneRaster, noise = 0): Float32Array[] {
  const speeds = vx.map((value, pixel) => Math.hypot(value, vy[pixel]) || 0);
  const least = Math.max(noise, LEAST_SPEED * speeds.reduce((most, speed) => Math.max(most, speed)));
  const gaps = new Float32Array(nx * ny).fill(Infinity);
  const pixelOf = (x: number, y: number): number =>
    x < -0.5 || y < -0.5 || x >= nx - 0.5 || y >= ny - 0.5 ? -1 : Math.round(y) * nx + Math.round(x);

  function headingAt(x: number, y: number): [number, number] | undefined {
    if (!(speeds[pixelOf(x, y)] > least)) return undefined;
    let [u, v] = [0, 0];
    for (let corner = 0; corner < 4; corner++) {
      const [i, j] = [Math.floor(x) + (corner & 1), Math.floor(y) + (corner >> 1)];
      const weight = (1 - Math.abs(x - i)) * (1 - Math.abs(y - j));
      u += weight * vx[pixelOf(i, j)] || 0;
      v += weight * vy[pixelOf(i, j)] || 0;
    }
    return [u / Math.hypot(u, v), v / Math.hypot(u, v)];
  }

  /** By the midpoint rule, until it leaves the flow, nears another line or closes. */
  function follow([startX, startY]: number[], step: number): number[][] {
    const points: number[][] = [];
    for (let [x, y] = [startX, startY]; points.length < 3 * (nx + ny);) {
      const first = headingAt(x, y);
      const second = first && headingAt(x + (step * first[0]) / 2, y + (step * first[1]) / 2);
      if (!second || first[0] * second[0] + first[1] * second[1] < 0) break;
      [x, y] = [x + step * second[0], y + step * second[1]];
      if (!(gaps[pixelOf(x, y)] > END_GAP)) break;
      points.push([x, y]);
      if (points.length > 5 && Math.hypot(x - startX, y - startY) < STEP) break;
    }
    return points;
  }

  function claim([x, y]: number[]): void {
    for (let j = Math.max(0, Math.round(y) - START_GAP); j <= Math.min(ny - 1, y + START_GAP); j++) {
      for (let i = Math.max(0, Math.round(x) - START_GAP); i <= Math.min(nx - 1, x + START_GAP); i++)
        gaps[j * nx + i] = Math.min(gaps[j * nx + i], Math.sqrt((i - x) ** 2 + (j - y) ** 2));
    }
  }

  const seeds = range(nx * ny).filter((pixel) => pixel % 2 === 0 && speeds[pixel] > least);
  const lines: Float32Array[] = [];
  for (const pixel of seeds.toSorted((a, b) => speeds[b] - speeds[a])) {
    if (gaps[pixel] < START_GAP) continue;
    const seed = [pixel % nx, Math.floor(pixel / nx)];
    const ahead = follow(seed, STEP);
    const closed = ahead.length > 5 && Math.hypot(...ahead.at(-1)!.map((own, axis) => own - seed[axis])) < STEP;
    const points = [...(closed ? [] : follow(seed, -STEP).toReversed()), seed, ...ahead];
    if (points.length < LEAST_STEPS) continue;
    points.forEach(claim);
    const kept = points.filter((_, at) => at % 2 === 0 || at === points.length - 1).flat();
    lines.push(
      Float32Array.from(
        kept,
        (own, at) => min[at & 1] + ((own + 0.5) * (max[at & 1] - min[at & 1])) / (at & 1 ? ny : nx),
      ),
    );
  }
  return lines;
}
