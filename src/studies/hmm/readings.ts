// What is read off a finished two-scale solution: probes, and errors against a known solution.
import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import type { Location, Locator } from "../../fem/locate.ts";
import { gaussRule, scatteredRule } from "../../fem/quadrature.ts";
import type { RuleChoice } from "../../fem/space.ts";
import { type Figure, spansOf } from "../../geometry/drawing/figures.ts";
import { gapTo } from "../../geometry/drawing/spans.ts";
import { between, distance } from "../../geometry/polygon.ts";
import { type KnownSolution, relativeErrors } from "../../macro/continuous/errors.ts";
import type { Oscillation } from "../../macro/continuous/reconstruction.ts";
import { componentFormulas, MacroFormula } from "../../macro/macro-formula.ts";
import { perAxis } from "../../micro/medium/build.ts";
import type { MacroSolution } from "./macro-run.ts";
import type { HmmCase } from "./schema.ts";

/** Shared among the cells when an oscillating solution is integrated. */
const OSCILLATING_POINTS = 250_000;
/** Chords miss an arc by less than this share of its radius, which is searched in so many steps. */
const SLIVER = 0.01;
const SLIVER_STEPS = 200;

export interface Solved extends MacroSolution {
  oscillationAt(point: number): Oscillation;
}

/** A mesh cuts across an arc by chords. A point between the two is read where its radius meets the mesh. */
function locateUnderArc(shapes: readonly Figure[], point: readonly number[], locator: Locator): Location | undefined {
  const flat = point.slice(0, 2);
  for (const span of shapes.flatMap(spansOf)) {
    const { arc } = span;
    if (!arc || gapTo(span, flat) > SLIVER * arc.radius) continue;
    if (distance(flat, arc.centre) > (1 + SLIVER / SLIVER_STEPS) * arc.radius) continue;
    for (let step = 1; step <= SLIVER_STEPS; step++) {
      const location = locator.locate([
        ...between(flat, arc.centre, (SLIVER * step) / SLIVER_STEPS),
        ...point.slice(2),
      ]);
      if (location) return location;
    }
  }
  return undefined;
}

export function locateProbes({ probes, dimension, macro: { mesh } }: HmmCase, locator: () => Locator): Location[] {
  return probes.map((probe, index) => {
    const path = ["probes", index];
    const location =
      locator().locateAround(perAxis(probe, dimension, path)) ??
      (mesh.kind === "drawing" && locateUnderArc(mesh.shapes, probe, locator()));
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

/** For the distance from a smooth known solution. */
export const smoothRule: RuleChoice = (type) => gaussRule(type, 3 + (type.degree ?? 1));

export type Errors = ReturnType<typeof relativeErrors>;

export function errorsAgainst(
  exact: KnownSolution,
  oscillating: boolean,
  { run: { space, points, level }, u, oscillationAt }: Solved,
): Errors & { reconstructed?: Errors } {
  const known = { ...exact, level };
  if (!oscillating) return relativeErrors(space, u, known, smoothRule);
  const perCell = Math.max(64, Math.ceil(OSCILLATING_POINTS / (points.cellStart.length - 1)));
  const rule: RuleChoice = (type) => scatteredRule(type, perCell);
  return {
    ...relativeErrors(space, u, known, rule),
    reconstructed: relativeErrors(space, u, known, rule, (cell, part) => oscillationAt(points.cellStart[cell] + part)),
  };
}
