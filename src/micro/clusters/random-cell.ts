// Random cells of equal discs or spheres, to stand for a given cell at other sizes (Liu, Fleming and Liu 2018, 5.2).
import { filled } from "../../base/arrays.ts";
import { generate } from "../../geometry/generators/generate.ts";
import type { PixelCell } from "./pixel-cell.ts";

/** By dimension: the pixels for each particle, and the greatest fraction at which they are still easy to place. */
const PIXELS_EACH = [0, 0, 160, 160];
const DENSEST = [0, 0, 0.55, 0.35];
const GAP = 0.1;

/** The material of the matrix, the commonest other one, and the share of all others. Nothing if they make no such cell. */
export function mixtureOf({ materials, materialOf, matrix, shape }: PixelCell): Mixture | undefined {
  const pixels = materials.map(() => 0);
  for (const material of materialOf) pixels[material]++;
  const outer = materials.findIndex(({ phase }) => phase === matrix);
  const others = pixels.map((count, material) => (materials[material].phase === matrix ? 0 : count));
  const fraction = others.reduce((total, count) => total + count) / materialOf.length;
  if (fraction === 0 || fraction > DENSEST[shape.length]) return undefined;
  return { outer, inner: others.indexOf(Math.max(...others)), fraction };
}

export interface Mixture {
  outer: number;
  inner: number;
  fraction: number;
}

/** A particle has the same number of pixels however many there are. */
export function randomCell(
  cell: PixelCell,
  { outer, inner, fraction }: Mixture,
  count: number,
  seed: number,
): PixelCell {
  const d = cell.shape.length;
  const shape = filled(d, Math.round((PIXELS_EACH[d] * count) ** (1 / d)));
  const period = filled(d, 1);
  const { data } = generate({ pattern: d === 2 ? "discs" : "spheres", fraction, count, gap: GAP, seed }, period).paint(
    shape,
  );
  return { ...cell, shape, period, materialOf: Int32Array.from(data, (phase) => (phase ? inner : outer)) };
}
