// The macro grid and the time step, held against their limits before any step is taken.
import { InputError } from "../../../base/errors.ts";
import { LIMITS } from "../../../base/limits.ts";
import { brief, grouped } from "../../../base/text.ts";
import type { TimeSpec } from "../../../macro/continuous/transient.ts";
import { stepsAsked } from "../../../macro/wave/steps.ts";
import { greatestStep, leastSpacing } from "../../../macro/differences/stability.ts";
import type { Settings } from "./settings.ts";
import type { DifferencesValues } from "./values.ts";

/**
 * The share of the limit that a chosen step takes. Leapfrog quickens short waves by ω²Δt²/24, against the dispersion that
 * is sought, and the macro steps cost little.
 */
export const STEP_SHARE = 0.25;

export type Stability = DifferencesValues["stability"];

export function stabilityOf(flux: readonly Float64Array[], length: number): Stability {
  const spacing = length / flux[0].length;
  const least = leastSpacing(flux);
  const mostCells = Math.floor(length / least);
  return {
    spacing,
    leastSpacing: least,
    ...(mostCells < LIMITS.macroCells && { mostCells }),
    greatestStep: greatestStep(flux, spacing),
  };
}

/** `equation` names the wave whose flux this is. */
export function checkGrid({ spacing, leastSpacing: least, mostCells }: Stability, equation: string, more = ""): void {
  if (spacing >= least) return;
  const problem = `The macro grid is too fine for ${equation}, which makes waves near the length ε grow whatever the time step.`;
  const limit = `It needs H ≥ ${brief(least)}, so at most ${grouped(mostCells!)} cells, and has H = ${brief(spacing)}.`;
  throw new InputError(`${problem} ${limit}${more}`, { path: ["macro", "mesh", "cells"] });
}

export function checkStepCount(steps: number, wave = ""): number {
  if (steps <= LIMITS.timeSteps) return steps;
  const problem = `${grouped(steps)} time steps${wave} are past the limit of ${grouped(LIMITS.timeSteps)}.`;
  throw new InputError(problem, { path: ["macro", "time", "end"] });
}

/** γ is at most 1/12, so no periodic medium needs a spacing above this many periods, even uncorrected. */
const MOST_SPACING = Math.sqrt(4 / 7);

function gridAdvice({ leastSpacing: least }: Stability, period: number, { uncorrected }: Settings): string {
  if (least > MOST_SPACING * period)
    return " No periodic medium asks for so much, so the cubic flux has not settled: change η, or take linear data.";
  return uncorrected
    ? " Without the correction matrix the cubic flux is twice too large, which tightens this by √2."
    : "";
}

export function stepsOf(stability: Stability, period: number, time: TimeSpec, settings: Settings): number {
  const { end, step } = time;
  const limit = stability.greatestStep;
  const guard = !settings.unguarded;
  if (guard) checkGrid(stability, "the dispersive flux", gridAdvice(stability, period, settings));
  const steps = Math.max(stepsAsked(time), step === undefined ? Math.ceil(end / (STEP_SHARE * limit)) : 0);
  if (guard && end / steps > limit) {
    const problem = `A step of ${brief(end / steps)} is past the stability limit (6/7) H/√f₁ = ${brief(limit)}.`;
    throw new InputError(`${problem} Leave the step out to have it chosen.`, { path: ["macro", "time", "step"] });
  }
  return checkStepCount(steps);
}
