import { type Bounds, distance } from "../../geometry/polygon.ts";

/** A long, low specimen fills little of its bounding sphere's height, so it may be drawn larger. */
export function fillFor({ min, max }: Bounds): number {
  return max[1] - min[1] < 0.35 * distance(min, max) ? 1.15 : 1.02;
}
