import { range } from "../../../base/arrays.ts";
import type { Focus } from "../../study.ts";
import { CELLED, type FractureFilm, type FractureStage } from "./values.ts";

/** The coarse triangle that holds a point, or −1. */
export function triangleAt(
  { coarse: { coordinates: xy, triangles } }: FractureStage,
  [x, y]: readonly number[],
): number {
  return range(triangles.length / 3).findIndex((triangle) =>
    range(3).every((corner) => {
      const [a, b] = [corner, (corner + 1) % 3].map((own) => 2 * triangles[3 * triangle + own]);
      return (xy[b] - xy[a]) * (y - xy[a + 1]) >= (xy[b + 1] - xy[a + 1]) * (x - xy[a]);
    }),
  );
}

/** The strains that the cell under a point has had in the frames up to `last`; nothing if there is no cell there then. */
export function cellHistory({ stages, frames }: FractureFilm, last: number, at: readonly number[]): Focus["history"] {
  const triangles = stages.map((stage) => triangleAt(stage, at));
  const { stage } = frames[last];
  if (stages[stage].coarse.kinds[triangles[stage]] !== CELLED) return undefined;
  const shown = frames.slice(0, last + 1).filter((frame) => triangles[frame.stage] >= 0);
  return {
    times: shown.map(({ step }) => step),
    strains: shown.map((frame) => range(3).map((row) => frame.coarse.strain[3 * triangles[frame.stage] + row])),
  };
}
