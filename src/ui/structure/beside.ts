// Where a second solution is drawn.
import { type Mesh, meshBounds } from "../../geometry/mesh.ts";
import { BAR_HEIGHT } from "../edits/structure.ts";
import { Camera } from "../viewport/camera.ts";

/** Its shift from the first, under it or to its right. */
export function besideOf(mesh: Mesh, stacked: boolean): number[] {
  const { min, max } = meshBounds(mesh);
  const width = max[0] - min[0];
  return stacked ? [0, -1.25 * (mesh.dimension === 1 ? BAR_HEIGHT * width : max[1] - min[1])] : [1.3 * width, 0];
}

/** Whether the two come out larger one above the other in a viewport of that size. Bars are always so. */
export function isStacked(mesh: Mesh, [width, height]: readonly number[]): boolean {
  const { min, max } = meshBounds(mesh);
  const pixelOf = (stacked: boolean): number =>
    Camera.fitting({ min, max: besideOf(mesh, stacked).map((by, axis) => max[axis] + Math.abs(by)) }, width, height)
      .pixel;
  return mesh.dimension === 1 || pixelOf(true) < pixelOf(false);
}
