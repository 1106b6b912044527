// What is read off a finished two-scale solution: probes, and errors against a known solution.
import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import type { Location, Locator } from "../../fem/locate.ts";
import { gaussRule, scatteredRule } from "../../fem/quadrature.ts";
import type { RuleChoice } from "../../fem/space.ts";
import { type KnownSolution, relativeErrors } from "../../macro/continuous/errors.ts";
import type { Oscillation } from "../../macro/continuous/reconstruction.ts";
import { componentFormulas, MacroFormula } from "../../macro/macro-formula.ts";
import { perAxis } from "../../micro/medium/build.ts";
import type { MacroSolution } from "./macro-run.ts";
import type { HmmCase } from "./schema.ts";

/** Shared among the cells when an oscillating solution is integrated. */
const OSCILLATING_POINTS = 250_000;

export interface Solved extends MacroSolution {
  oscillationAt(point: number): Oscillation;
}

export function locateProbes({ probes, dimension }: HmmCase, locator: () => Locator): Location[] {
  return probes.map((probe, index) => {
    const path = ["probes", index];
    const location = locator().locate(perAxis(probe, dimension, path));
    if (location) return location;
    throw new InputError(`The probe at ${briefPoint(probe)} lies outside the structure.`, { path, point: probe });
  });
}

export function knownSolution(
  { exact, dimension, epsilon, macro }: HmmCase,
  components: number,
): KnownSolution | undefined {
  if (!exact) return undefined;
  const fast = exact.oscillating ? epsilon : undefined;
  if (exact.gradient && exact.gradient.length !== components * dimension) {
    throw new InputError(`The gradient needs ${components * dimension} formulas.`, { path: ["exact", "gradient"] });
  }
  const value =
    exact.value === undefined ? [] : componentFormulas(exact.value, components, dimension, ["exact", "value"], fast);
  return {
    t: macro.time?.end ?? 0,
    value: value.map((formula) => formula ?? new MacroFormula(0, dimension, [])),
    gradient: (exact.gradient ?? []).map(
      (source, i) => new MacroFormula(source, dimension, ["exact", "gradient", i], fast),
    ),
  };
}

export type Errors = ReturnType<typeof relativeErrors>;

export function errorsAgainst(
  known: KnownSolution,
  oscillating: boolean,
  { run: { space, points }, u, oscillationAt }: Solved,
): Errors & { reconstructed?: Errors } {
  if (!oscillating) return relativeErrors(space, u, known, (type) => gaussRule(type, 3 + (type.degree ?? 1)));
  const perCell = Math.max(64, Math.ceil(OSCILLATING_POINTS / (points.cellStart.length - 1)));
  const rule: RuleChoice = (type) => scatteredRule(type, perCell);
  return {
    ...relativeErrors(space, u, known, rule),
    reconstructed: relativeErrors(space, u, known, rule, (cell, part) => oscillationAt(points.cellStart[cell] + part)),
  };
}
