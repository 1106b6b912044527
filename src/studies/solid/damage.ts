// Damage over any model that can host it: the laws of a site, and what the runs then report.
import { InputError } from "../../base/errors.ts";
import type { Equilibrium } from "../../macro/solid/load-path.ts";
import { type Damage, damageLaw, type DamageLaw, energyLaw } from "../../materials/solid/damage.ts";
import { hardeningOf } from "../../materials/solid/hardening.ts";
import { NonlocalAverage } from "../../micro/damage/nonlocal.ts";
import { DAMAGE, type DamageHost, FAILED, ThreeCells } from "../../micro/damage/three-cells.ts";
import { type DamageFactors, strengthOf } from "../../micro/damage/toughness.ts";
import { valuesAt } from "../../micro/medium/grading.ts";
import type { PhaseValues } from "../../micro/medium/medium.ts";
import type { Addition } from "../additions.ts";
import type { BuiltModel, Site } from "./kits.ts";
import type { PathRun } from "./runs.ts";
import { isInPart } from "./settings.ts";

/** A step whose fall of the load times its length is this share of the work has not followed the crack closely. */
const STEEP = 0.03;
/** Effective damage below this is rounding. */
const STARTED = 1e-6;

/** `values.damage`, by run. */
export interface DamageValues {
  peak: number;
  /** The area under the load curve: for a cell, its toughness. */
  work: number;
  /** Negative if the curve turns back so far that the part gives off more than it takes. */
  workAfterPeak: number;
  /** In a part: ∫ σ : dε summed over the points, each from the step in which its damage starts. */
  workOnDamaged?: number;
  /** The points that have been deleted. */
  failed: number;
}

/** By phase. */
export function damageOf(
  { document, at }: Site,
  factors: DamageFactors = { alpha: 1, critical: 1 },
): (Damage | undefined)[] {
  return valuesAt<PhaseValues[]>(document.phases, at, ["phases"]).map(({ damage, plasticity, void: isVoid }) =>
    damage && plasticity && !isVoid
      ? { critical: damage.critical * factors.critical, alpha: damage.alpha * factors.alpha }
      : undefined,
  );
}

export function damageLaws(site: Site, factors?: DamageFactors): (DamageLaw | undefined)[] {
  const phases = valuesAt<PhaseValues[]>(site.document.phases, site.at, ["phases"]);
  return damageOf(site, factors).map((damage, phase) => {
    const { E, plasticity, damage: { energy } = {} } = phases[phase];
    const path = ["phases", phase, "damage"];
    if (!damage || energy === undefined) return damage && damageLaw(damage, path);
    return energyLaw(damage.critical, energy, hardeningOf(plasticity!, E!, ["phases", phase, "plasticity"]), path);
  });
}

export function withDamage(host: DamageHost, site: Site, factors?: DamageFactors): Required<BuiltModel> {
  const { settings, coordinates, weights, medium, count } = site;
  const { nonlocal = 0, keyPath } = settings;
  const explicit = isInPart(settings);
  const ofStrain = settings.averaged === "plastic";
  const isAveraged = explicit && nonlocal > 0;
  if (isAveraged && medium.dependence.some(({ slow }) => slow)) {
    const problem = "Nonlocal damage is averaged between equal cells, and those of a graded material differ.";
    throw new InputError(problem, { path: [...keyPath, "nonlocal"] });
  }
  const average = isAveraged && count > 1 ? new NonlocalAverage(coordinates, weights, nonlocal) : undefined;
  const isLocal = explicit && (average ? average.neighbours.every(({ length }) => length === 1) : !isAveraged);
  const { times, damage } = settings.given ?? {};
  const fits = damage?.[0].length === host.phaseOfPart.length;
  const given = fits ? (time: number) => damage[times!.findIndex((end) => end >= time)] : undefined;
  return {
    model: new ThreeCells(host, { laws: damageLaws(site, factors), explicit, average, ofStrain, given }),
    warnings: isLocal
      ? ["No nonlocal length joins the points, so a crack is one element wide, and its work depends on the mesh."]
      : [],
    notes: [
      explicit && "Each step takes the damage that the last two suggest, so double the steps to check the curve.",
      isAveraged &&
        !ofStrain &&
        "Averaged damage locks: a band keeps much of its load. Averaged plastic strain does not.",
    ].filter((note) => typeof note === "string"),
  };
}

function peakStep({ steps }: PathRun): number {
  const loads = steps.map(({ stress }) => Math.hypot(...stress));
  return loads.indexOf(Math.max(...loads));
}

/** What a step from `run.last` to this state adds to `workOnDamaged`. */
export function workOnDamaged({ last, variables, experiment }: PathRun, { strain, response }: Equilibrium): number {
  const { part, size, thickness = 1 } = experiment;
  const column = variables.findIndex(({ id }) => id === DAMAGE.id);
  if (!part || column < 0) return 0;
  let work = 0;
  part.table.weights.forEach((weight, point) => {
    if (!(response.variables[point * variables.length + column] > STARTED)) return;
    for (let at = point * size; at < (point + 1) * size; at++)
      work += (weight * (response.stress[at] + (last?.stress[at] ?? 0)) * (strain[at] - (last?.strain[at] ?? 0))) / 2;
  });
  return thickness * work;
}

export function strengthOfRun(run: PathRun): DamageValues {
  const { steps, last, variables } = run;
  const column = variables.findIndex(({ id }) => id === DAMAGE.id);
  const { peak, toughness: work } = strengthOf(steps);
  return {
    peak,
    work,
    workAfterPeak: work - strengthOf(steps.slice(0, peakStep(run) + 1)).toughness,
    ...(run.experiment.part && { workOnDamaged: run.workOnDamaged }),
    failed: last?.variables.filter((value, at) => at % variables.length === column && value >= FAILED).length ?? 0,
  };
}

export function damageReport(runs: readonly PathRun[]): Addition {
  const [own] = runs;
  if (!own.variables.some(({ id }) => id === DAMAGE.id)) return {};
  const damage = runs.map(strengthOfRun);
  const isPart = isInPart(own.settings);
  const falls = own.steps.slice(1).map(({ strain, stress }, k) => {
    const before = own.steps[k];
    return (before.stress[0] - stress[0]) * (strain[0] - before.strain[0]);
  });
  const isSteep = isPart && !own.settings.follow && falls.some((fall) => fall > STEEP * damage[0].work);
  const loss = isPart
    ? "Points whose effective damage reached 0.99 have lost all stiffness, and were deleted."
    : "The cell has lost all its stiffness: its effective damage reached 0.99, and from there it carries nothing.";
  return {
    values: { damage },
    notes: damage[0].failed > 0 ? [loss] : [],
    warnings: isSteep
      ? [
          "The load falls steeply within one step, so the work after the peak is rough. Follow the crack, or take more steps.",
        ]
      : [],
  };
}
