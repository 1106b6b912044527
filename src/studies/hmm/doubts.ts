// Reasons why a two-scale result may not mean what it seems to.
import { isWhole } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { meshBounds } from "../../geometry/mesh.ts";
import type { Physics } from "../../materials/laws.ts";
import { lockingWarning } from "../../materials/locking.ts";
import type { Medium } from "../../micro/medium/medium.ts";
import { RandomMedium } from "../../micro/medium/random-medium.ts";
import { isClassical } from "../../micro/methods.ts";
import type { MacroSolution } from "./macro-run.ts";
import type { HmmCase } from "./schema.ts";

export function checkSteadyMedium({ macro, micro }: HmmCase): void {
  if (macro.time && micro.kind === "formula" && /\bt\b/.test(JSON.stringify([micro.a, micro.E, micro.nu]))) {
    throw new InputError("The windows are solved once, so the material cannot depend on t.", { path: ["micro"] });
  }
}

/** The greatest ratio of the modulus of uniform compression to that of shear, over the material points. */
function bulkOverShear({ dimension, size }: Physics, tensors: Float64Array): number {
  let greatest = 0;
  for (let at = 0; at < tensors.length; at += size * size) {
    const [along, across] = [(tensors[at] + tensors[at + size + 1]) / 2, tensors[at + 1]];
    const shear = Math.max((along - across) / 2, tensors[at + size * size - 1]);
    if (shear > 0) greatest = Math.max(greatest, (along + (dimension - 1) * across) / (dimension * shear));
  }
  return greatest;
}

export function doubtsAbout(
  document: HmmCase,
  medium: Medium,
  elements: readonly number[],
  { run, tensors }: MacroSolution,
): string[] {
  const { epsilon, sampling } = document;
  const { physics, period, resolution } = medium;
  const { min, max } = meshBounds(run.space.mesh);
  const periods = period.map((length, axis) => (max[axis] - min[axis]) / (epsilon * length));
  const doubts: (string | false | undefined)[] = [
    Math.min(...periods) < 3 &&
      `Only ${brief(Math.min(...periods))} periods span the structure. Homogenization needs ε to be much smaller than the part.`,
    sampling.size < 1 &&
      sampling.method.eta === undefined &&
      "The window is smaller than one period, so it sees only part of the microstructure.",
    physics.kind === "elasticity" &&
      physics.dimension > 1 &&
      lockingWarning("The structure's elements", bulkOverShear(physics, tensors)),
    ...run.loading.warnings,
    // The first period stands for the windows only if the formula repeats.
    ...((medium.dependence.every(({ repeats }) => repeats) &&
      medium.survey?.([...run.points.coordinates.subarray(0, period.length)])) ||
      []),
  ];
  const offPixels = resolution.findIndex((count) => !isWhole(sampling.size * count));
  if (medium.pixelated && offPixels >= 0 && (isClassical(sampling.method.kind) || sampling.elements !== undefined)) {
    const [pixels, taken] = [sampling.size * resolution[offPixels], elements[offPixels]];
    const problem = `A window of ${brief(sampling.size)} periods is ${brief(pixels)} pixels across, so it is resampled to ${taken}.`;
    doubts.push(`${problem} For an exact window, make δ/ε times the resolution a whole number.`);
  }
  if (
    medium instanceof RandomMedium &&
    periods.some((count, axis) => count * resolution[axis] > medium.torus.shape[axis])
  ) {
    doubts.push(
      `The random field repeats after ${brief(medium.torus.shape[0] / resolution[0])} periods, within the structure.`,
    );
  }
  return doubts.filter((doubt) => typeof doubt === "string");
}
