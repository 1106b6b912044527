// The phases or grains of a cell whose shapes are fixed: where they lie, and their moduli at any x.
import { range } from "../../base/arrays.ts";
import type { Path } from "../../base/errors.ts";
import { valueAt } from "../../base/paths.ts";
import { constant, FormulaEvaluator } from "../../formula/evaluate.ts";
import { parseFormula, variablesOf } from "../../formula/parse.ts";
import { SLOW } from "../../formula/syntax.ts";
import { mapFormulas, placed } from "../medium/grading.ts";
import { pixelsAt } from "../medium/lattice.ts";
import type { Phase, PhasedSpec, PhaseValues } from "../medium/medium.ts";
import { layoutOf } from "../medium/phase-layout.ts";
import { moduliOf } from "../medium/phase-moduli.ts";
import type { CellFamily, ReferenceCell } from "./cell-family.ts";

export interface PhaseSites {
  /** The phase or grain at each site, and those that occur. */
  ofSites: Int32Array;
  present: number[];
  /** For each of those, its moduli. */
  moduliAt(x: readonly number[]): Float64Array[];
}

export const ONE_POINT = [1, 1, 1] as const;

/** Like `valuesAt`, but with the formulas found once, since this is most of an online solve. Its result is reused. */
function gradedPhases(phases: Phase[], dimension: number): (x: readonly number[]) => PhaseValues[] {
  const found: { evaluator: FormulaEvaluator; path: Path }[] = [];
  const values = mapFormulas(phases, [], (source, path) => {
    found.push({
      evaluator: new FormulaEvaluator(parseFormula(source, variablesOf(dimension, { fast: false }))),
      path,
    });
    return 0;
  }) as PhaseValues[];
  const slots = found.map(({ evaluator, path }) => ({
    evaluator,
    owner: valueAt(values, path.slice(0, -1)) as Record<string | number, number>,
    key: path.at(-1)!,
  }));
  const bindings = Object.fromEntries(SLOW.map((name) => [name, constant(0)]));
  return (x) => {
    for (let axis = 0; axis < x.length; axis++) bindings[SLOW[axis]].data[0] = x[axis];
    for (const { evaluator, owner, key } of slots) owner[key] = evaluator.onLattice(ONE_POINT, bindings).data[0];
    return values;
  };
}

export function phaseSites({ spec, medium }: CellFamily, reference: ReferenceCell): PhaseSites {
  const { period, resolution, physics, law } = medium;
  if (!reference.places) {
    const present = range(reference.siteCount);
    const moduliAt: PhaseSites["moduliAt"] = (x) => {
      const moduli = reference.moduliAt(x);
      return present.map((site) => Float64Array.from(moduli, (values) => values[site]));
    };
    return { ofSites: Int32Array.from(present), present, moduliAt };
  }
  const layout = layoutOf(spec.micro as PhasedSpec, period, spec.phases.length);
  const { data } = layout.paint(resolution);
  const spacing = period.map((length, axis) => length / resolution[axis]);
  const ofSites = pixelsAt({ shape: resolution, spacing }, reference.places).map((pixel) => data[pixel]);
  const present = [...new Set(ofSites)];
  const grains = present.map((material) => layout.grains?.[material] ?? { phase: material, turn: undefined });
  const phasesAt = gradedPhases(spec.phases, spec.dimension);
  return {
    ofSites,
    present,
    moduliAt(x) {
      const phases = phasesAt(x);
      return placed(x, () => grains.map(({ phase, turn }) => moduliOf(phases[phase], phase, physics, law, turn)));
    },
  };
}
