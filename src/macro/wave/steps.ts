import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { brief, grouped } from "../../base/text.ts";

const PATH = ["macro", "time"];
const DEFAULT_STEPS = 100;
/** A step that is chosen automatically takes this share of the stability limit. */
const COURANT = 0.8;

interface Span {
  end: number;
  step?: number;
}

/** A wave whose step is left out may need more. */
export function stepsAsked({ end, step }: Span): number {
  return step === undefined ? DEFAULT_STEPS : Math.max(1, Math.ceil(end / step - 1e-9));
}

/** The number of steps under a stability limit: as asked, or the least multiple of `multipleOf` that is safe. */
export function stepsUnder(limit: number, time: Span, scheme: string, multipleOf?: number): number {
  const { step, end } = time;
  const stable = Math.ceil(end / (COURANT * limit));
  let steps = Math.max(stepsAsked(time), step === undefined ? stable : 0);
  if (multipleOf !== undefined) steps = multipleOf * Math.max(1, Math.ceil(stable / multipleOf));
  if (end / steps > limit) {
    const problem = `A step of ${brief(end / steps)} is unstable: on this mesh, ${scheme} needs one under ${brief(limit)}.`;
    throw new InputError(`${problem} Leave the step out to have it chosen.`, { path: [...PATH, "step"] });
  }
  if (steps > LIMITS.timeSteps) {
    throw new InputError(`${grouped(steps)} time steps are past the limit of ${grouped(LIMITS.timeSteps)}.`, {
      path: [...PATH, "end"],
    });
  }
  return steps;
}
