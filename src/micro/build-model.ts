import { isWhole } from "../base/arrays.ts";
import type { Arena } from "../kernels/heap.ts";
import type { Medium } from "./medium/medium.ts";
import { MeshModel } from "./mesh/mesh-model.ts";
import { isMeshed, plainGridWarnings } from "./mesh/meshed-cell.ts";
import { RaisedModel } from "./mesh/raised-model.ts";
import { isClassical } from "./methods.ts";
import type { LinearMicroModel } from "./model.ts";
import { type Sampling, WindowModel } from "./window/window-model.ts";

/** The micro model that samples a medium in this way. */
export const buildModel: typeof windowsOf = (arena, medium, ...rest) =>
  medium.nest?.model(arena, ...rest) ?? windowsOf(arena, medium, ...rest);

/** The first level of it. A cell's own mesh serves where the window is that cell. */
export function windowsOf(
  arena: Arena,
  medium: Medium,
  sampling: Sampling,
  epsilon: number,
  tolerance: number,
): LinearMicroModel {
  const {
    size,
    aligned,
    frozen,
    method: { kind },
  } = sampling;
  const steady = frozen || medium.dependence.every(({ slow }) => !slow);
  const isCell = steady && (kind === "periodic" ? isWhole(size) && size > 0.5 : size === 1 && aligned);
  if (isCell && isClassical(kind) && isMeshed(medium)) return new MeshModel(medium, kind, tolerance);
  const windows = new WindowModel(arena, medium, sampling, epsilon, tolerance);
  if (medium.degree && isClassical(kind)) return new RaisedModel(medium, windows, kind, tolerance);
  medium.warnings.push(...plainGridWarnings(medium));
  return windows;
}
