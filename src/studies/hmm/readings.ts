// What is read off a finished two-scale solution: probes, the line cut, and errors against a known solution.
import { clamp, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import { interpolate, type Location, type Locator, nearestStiffnessPoint } from "../../fem/locate.ts";
import { gaussRule, scatteredRule } from "../../fem/quadrature.ts";
import type { RuleChoice, Space } from "../../fem/space.ts";
import { between, distance } from "../../geometry/polygon.ts";
import { type KnownSolution, relativeErrors } from "../../macro/continuous/errors.ts";
import type { Oscillation } from "../../macro/continuous/reconstruction.ts";
import type { MaterialPoints } from "../../macro/continuous/steady.ts";
import { componentFormulas, MacroFormula } from "../../macro/macro-formula.ts";
import { perAxis } from "../../micro/medium/build.ts";
import { subscript } from "../fields.ts";
import type { Plot, Series } from "../result.ts";
import type { HmmCase } from "./schema.ts";

const CUT_POINTS_PER_PERIOD = 24;
const MAX_CUT_POINTS = 6000;
/** Shared among the cells when an oscillating solution is integrated. */
const OSCILLATING_POINTS = 250_000;

export interface Solved {
  space: Space;
  points: MaterialPoints;
  u: Float64Array;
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

/** The macro solution and its reconstruction along the case's cut. Gaps are left where it leaves the structure. */
export function lineCut(
  { cut, dimension, epsilon, micro }: HmmCase,
  locator: Locator,
  { space, points, u, oscillationAt }: Solved,
): { plots: Plot[]; series: Series[]; warnings: string[] } {
  const from = perAxis(cut!.from, dimension, ["cut", "from"]);
  const to = perAxis(cut!.to, dimension, ["cut", "to"]);
  const { components } = space.kinematics;
  const length = distance(from, to);
  const wanted = Math.ceil((CUT_POINTS_PER_PERIOD * length) / (epsilon * Math.min(...(micro.period ?? [1]))));
  const count = clamp(wanted, 400, MAX_CUT_POINTS);

  let current: { point: number; oscillation: Oscillation } | undefined;
  const samples = range(count + 1).map((step) => {
    const x = between(from, to, step / count);
    const location = locator.locate(x);
    if (!location) return undefined;
    const point = points.cellStart[location.cell] + nearestStiffnessPoint(location.type, location.xi);
    if (current?.point !== point) current = { point, oscillation: oscillationAt(point) };
    return { coarse: interpolate(location, u, components), fine: current.oscillation(x).value };
  });

  const x = samples.map((_, step) => (length * step) / count);
  const series = range(components).flatMap((c): Series[] => {
    const name = components > 1 ? `u${subscript(`${c + 1}`)}` : "u";
    const coarse = samples.map((sample) => sample?.coarse[c] ?? NaN);
    const fine = samples.map((sample, step) => coarse[step] + (sample?.fine[c] ?? NaN));
    return [
      { plot: "cut", name: `Reconstructed ${name}`, x, y: fine, role: "curve", group: 2 * c + 1 },
      { plot: "cut", name: `Macro ${name}`, x, y: coarse, role: "curve", group: 2 * c },
    ];
  });
  const warnings: string[] = [];
  if (samples.every((sample) => sample === undefined)) warnings.push("The line cut misses the structure.");
  if (wanted > 4 * MAX_CUT_POINTS) {
    warnings.push("The line cut crosses too many periods to show each one. Shorten it, or raise ε.");
  }
  const xLabel = `Distance from ${briefPoint(from)} towards ${briefPoint(to)}`;
  return { plots: [{ id: "cut", title: "Along the cut", xLabel, yLabel: "u" }], series, warnings };
}

export function knownSolution({ exact, dimension, epsilon }: HmmCase, components: number): KnownSolution | undefined {
  if (!exact) return undefined;
  const fast = exact.oscillating ? epsilon : undefined;
  if (exact.gradient && exact.gradient.length !== components * dimension) {
    throw new InputError(`The gradient needs ${components * dimension} formulas.`, { path: ["exact", "gradient"] });
  }
  const value =
    exact.value === undefined ? [] : componentFormulas(exact.value, components, dimension, ["exact", "value"], fast);
  return {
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
  { space, points, u, oscillationAt }: Solved,
): Errors & { reconstructed?: Errors } {
  if (!oscillating) return relativeErrors(space, u, known, (type) => gaussRule(type, 4));
  const perCell = Math.max(64, Math.ceil(OSCILLATING_POINTS / (points.cellStart.length - 1)));
  const rule: RuleChoice = (type) => scatteredRule(type, perCell);
  return {
    ...relativeErrors(space, u, known, rule),
    reconstructed: relativeErrors(space, u, known, rule, (cell, part) => oscillationAt(points.cellStart[cell] + part)),
  };
}
