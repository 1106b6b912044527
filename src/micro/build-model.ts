import type { Arena } from "../kernels/heap.ts";
import type { Medium } from "./medium/medium.ts";
import type { LinearMicroModel } from "./model.ts";
import { type Sampling, WindowModel } from "./window/window-model.ts";

/** The micro model that samples a medium in this way. */
export function buildModel(
  arena: Arena,
  medium: Medium,
  sampling: Sampling,
  epsilon: number,
  tolerance: number,
): LinearMicroModel {
  return new WindowModel(arena, medium, sampling, epsilon, tolerance);
}
