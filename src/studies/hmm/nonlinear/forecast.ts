import { InputError } from "../../../base/errors.ts";
import { macroDegree } from "../../../macro/elements.ts";
import { MEANS, resolvingFactor } from "../comparisons.ts";
import { hasUnitCells } from "../materials.ts";
import { usedIn } from "./others.ts";
import { type Part, USUAL_ITERATIONS } from "./part.ts";
import { settingsOf } from "./settings.ts";
import type { WindowLaw } from "./window-law.ts";

/** Per macro unknown and step: to evaluate, assemble and factor. */
const STEP_SECONDS = 1.5e-5;

/** The seconds that a case will take if its iteration goes as usual. Refuses comparisons that cannot be made. */
export function forecastOf(law: WindowLaw, part: Part, threads: number): number {
  const { document } = law.materials;
  const { compare, macro, dimension } = document;
  const { method, both, unresolved } = settingsOf(document);
  const { space, cost } = part.run;
  const used = usedIn(law.materials, part);
  const path = ["compare", "tensor"];
  if (compare?.homogenized && compare.tensor === undefined && !hasUnitCells(used))
    throw new InputError("An aperiodic medium has no unit cell, so give its homogenized tensor.", { path });
  if (compare?.tensor !== undefined && used.length > 1)
    throw new InputError("One homogenized tensor cannot stand for several materials.", { path });

  const steps = USUAL_ITERATIONS[method];
  const ownSteps = both ? USUAL_ITERATIONS.newton + USUAL_ITERATIONS["fixed-point"] : steps;
  const stepOn = (factor: number): number =>
    STEP_SECONDS * space.size * factor ** dimension + 2 * (cost?.factor ?? 0) * factor ** 5.5;
  const ofCells =
    Number(compare?.homogenized === true && compare.tensor === undefined) +
    MEANS.filter((mean) => compare?.[mean]).length;
  const resolved = compare?.resolved ? stepOn(resolvingFactor(document, used, space.mesh) / macroDegree(macro)) : 0;
  const windows = law.seconds(ownSteps) + (ofCells * law.seconds(steps)) / 2;
  return windows / threads + stepOn(1) * (ownSteps + steps * (ofCells + Number(unresolved))) + (resolved * steps) / 2;
}
