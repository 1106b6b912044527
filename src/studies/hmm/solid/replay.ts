// Opens one point of a finished run. Its cell is taken through the strains that the point has seen, which costs one
// cell's work, needs no thread of the run, and so serves a result from a file too.
import { filled, range } from "../../../base/arrays.ts";
import { Locator } from "../../../fem/locate.ts";
import type { Result } from "../../result.ts";
import { hasDamage } from "../../solid/refusal.ts";
import { settingsOf } from "../../solid/settings.ts";
import { type CurveValues, curveValues, runSpecimen } from "../../solid/specimen-runs.ts";
import type { Focus, RunContext } from "../../study.ts";
import { meshOfCase } from "../macro-run.ts";
import type { HmmCase } from "../schema.ts";
import { RegionMaterials } from "./materials.ts";

/** So that it cuts no step that the run itself got through. */
const MAX_ITERATIONS = 40;

export interface PointValues extends CurveValues {
  at: number[];
}

export async function replay(document: HmmCase, focus: Focus, context: RunContext): Promise<Result<PointValues>> {
  const { times, strains, damage } = focus.history!;
  const at = focus.at!;
  const materials = new RegionMaterials(document, context.arena);
  const mesh = document.materials?.length ? meshOfCase(document) : undefined;
  const material = mesh ? materials.ofCells(mesh)[new Locator(mesh).locate(at)?.cell ?? 0] : 0;
  const [own] = settingsOf(document.macro.solid ?? {}, ["macro", "solid"]);
  // A network has no inside, and its cell no history, so the cell itself is opened.
  const model = own.model === "network" ? "cell" : own.model;
  const given = damage && { times, damage };
  const steps = { adaptive: false, follow: false, replayed: true, maxIterations: MAX_ITERATIONS };
  const settings = [{ ...own, ...steps, model, scheme: "monolithic" as const, given }];
  const isUnaveraged = Boolean(own.nonlocal) && !damage && [document, materials.get(material).document].some(hasDamage);
  const legs = times.map((end, k) => ({ end, byStrain: filled(strains[k].length, true), target: strains[k] }));
  const corners = range(own.follow ? 1 : Math.ceil(times.at(-1)!));
  const { runs, kinematics, result } = await runSpecimen(
    { materials, material, at, settings, legs, stops: times, corners, framesAtStops: true, turning: true },
    context,
  );
  const [{ failure }] = runs;
  return {
    ...result,
    values: { at, ...curveValues(runs[0], kinematics) },
    converged: !failure,
    warnings: [
      failure && `The open cell could not be taken to the end of its path: ${failure}.`,
      isUnaveraged && "This cell shows its own damage, before the nonlocal mean, so its stress is not the part's.",
    ].filter((warning) => typeof warning === "string"),
  };
}
