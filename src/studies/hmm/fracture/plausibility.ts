// Constants that do not fit together, most often because their units differ: those that are refused, and those that are doubted.
import { InputError } from "../../../base/errors.ts";
import { brief } from "../../../base/text.ts";
import type { Settings } from "./setup.ts";

/** What double precision can follow: σ_max/E, and the cohesive length in grain sizes. */
const WORKABLE = { strain: [1e-12, 1], length: [1e-9, 1e9] };
/** A threshold above this many times σ_max/E is not met before the cells break. */
const LATE_THRESHOLD = 2;
/** A step above this share of κ_f can miss the peak by a tenth. */
const LONG_STEP = 0.5;

function cohesiveLengthOf({ strength, energy }: Settings, E: number): number {
  return (E / strength) * (energy / strength);
}

export function checkConstants(settings: Settings, E: number): void {
  const within = (value: number, [least, most]: number[]): boolean => value >= least && value < most;
  const { strength, grainSize } = settings;
  if (!within(strength / E, WORKABLE.strain))
    throw new InputError(
      `The strength ${brief(strength)} does not fit the modulus ${brief(E)}: it is usually a few thousandths of it. Give both in the same unit.`,
      { path: ["macro", "fracture", "strength"] },
    );
  const length = cohesiveLengthOf(settings, E);
  if (!within(length / grainSize, WORKABLE.length))
    throw new InputError(
      `The cohesive length E G_c/σ_max² is ${brief(length)}, out of all proportion to grains of size ${brief(grainSize)}. Give the energy in the unit of stress times that of length.`,
      { path: ["macro", "fracture", "energy"] },
    );
}

export function doubtsAbout(settings: Settings, E: number, grains: number): string[] {
  const { grainSize, strength, energy, divisions, method, threshold, step } = settings;
  const cohesiveLength = cohesiveLengthOf(settings, E);
  return [
    cohesiveLength < (0.15 * grainSize) / divisions &&
      `The cohesive length E G_c/σ_max² is ${brief(cohesiveLength)}, far below the size of the fine elements, so the peak load depends on them. Take more divisions, or a greater fracture energy.`,
    energy / strength > 0.1 * grainSize &&
      `A boundary breaks at an opening of about G_c/σ_max = ${brief(energy / strength)}, which is not small beside grains of size ${brief(grainSize)}. Check the unit of the fracture energy: in GPa and µm, 35 J/m² is 0.035.`,
    strength / E > 0.05 && "The strength is so near the modulus that the strains are not small.",
    method === "adaptive" &&
      threshold > (LATE_THRESHOLD * strength) / E &&
      `The threshold ${brief(threshold)} is a strain, and these grains break at about σ_max/E = ${brief(strength / E)}, so the zoom-in may come late and the peak be far too high. Keep the threshold under ${brief(strength / E / 2)}.`,
    step > LONG_STEP && `A step of ${brief(step)} κ_f may pass over the peak load. Take ${LONG_STEP} or less.`,
    grains < 2 && "The zone holds one grain, so it has no boundary that could break.",
  ].filter((doubt) => typeof doubt === "string");
}
