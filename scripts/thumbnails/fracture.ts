import { clamp, range } from "../../src/base/arrays.ts";
import { CELLED, type FracturePictures, RESOLVED } from "../../src/studies/hmm/fracture/values.ts";
import type { ColourMap } from "../../src/ui/colours.ts";
import { grainBounds } from "../../src/ui/fracture/film.ts";
import { ALARM, DAMAGE, GRAINS, grainShade, PLAIN } from "../../src/ui/fracture/palette.ts";
import { type Canvas, SIZE } from "./canvas.ts";

const SHADES = 24;

function colourOf(map: ColourMap, share: number): number {
  const at = 4 * Math.round((255 * Math.round(SHADES * clamp(share, 0, 1))) / SHADES);
  return (map[at] << 16) | (map[at + 1] << 8) | map[at + 2];
}

/** The resolved grains and their crack at the last step, with what lies round them. */
export function drawCrack(canvas: Canvas, { films: [film], orientations }: FracturePictures): void {
  const frame = film.frames.at(-1)!;
  const stage = film.stages[frame.stage];
  const { coarse, fine } = stage;
  const { min, max } = grainBounds(stage);
  const scale = (SIZE - 16) / Math.max(max[0] - min[0], max[1] - min[1]);
  const pixelOf = (coordinates: Float32Array, node: number): number[] => [
    SIZE / 2 + scale * (coordinates[2 * node] - (min[0] + max[0]) / 2),
    SIZE / 2 - scale * (coordinates[2 * node + 1] - (min[1] + max[1]) / 2),
  ];
  function fill({ coordinates, triangles }: typeof coarse | typeof fine, cell: number, colour: number): number[][] {
    const corners = range(3).map((corner) => pixelOf(coordinates, triangles[3 * cell + corner]));
    const [a, b, c] = corners.map(([x, y]) => ({ x, y, depth: 0, value: 0 }));
    canvas.triangle(a, b, c, () => colour);
    return corners;
  }

  const outlines = range(coarse.kinds.length)
    .filter((cell) => coarse.kinds[cell] !== RESOLVED)
    .map((cell) => fill(coarse, cell, coarse.kinds[cell] === CELLED ? colourOf(ALARM, 0.3) : colourOf(PLAIN.light, 0)));
  for (const corners of outlines)
    corners.forEach((corner, k) => canvas.line(corner, corners[(k + 1) % 3], 1, colourOf(ALARM, 0.55)));
  fine.grains.forEach((grain, cell) => fill(fine, cell, colourOf(GRAINS, grainShade(orientations[grain]))));
  const { damage } = frame.fine;
  for (const element of range(damage.length).toSorted((a, b) => damage[a] - damage[b])) {
    const [from, to] = [0, 1].map((end) => pixelOf(fine.coordinates, fine.interfaces[4 * element + end]));
    canvas.line(from, to, 1.1 + 3 * damage[element], colourOf(DAMAGE, damage[element]));
  }
}
