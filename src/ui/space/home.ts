// Apart from the camera, whose code is fetched only for a 3D case.
import type { Vector } from "../../geometry/space-vectors.ts";

/** How a model is looked at, whatever its size, so that two viewports can share one. */
export interface Orbit {
  /** In degrees: about the y axis from z towards x, and up from the xz plane. */
  azimuth: number;
  elevation: number;
  /** 1 shows the whole. */
  zoom: number;
  /** From the model's centre to the point that is turned about, in radii of the model. */
  target: Vector;
}

export const HOME: Orbit = { azimuth: 34, elevation: 24, zoom: 1, target: [0, 0, 0] };
