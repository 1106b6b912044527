// What the runs with clusters and implicit-explicit steps add to a result.
import { brief } from "../../../base/text.ts";
import type { Addition } from "../../additions.ts";
import type { Field, Plot, Series } from "../../result.ts";
import type { PathRun } from "../runs.ts";
import { isInPart } from "../settings.ts";
import { LOGS, LONGEST_WITH_DAMAGE, type StepRecord } from "./drive.ts";
import { deflatedSettings } from "./settings.ts";
import { type CurveSummary, type DeflatedValues, PLOT_IDS, REFERENCE_FIELD } from "./values.ts";

/** Past this share of the greatest stress, a run says that its steps were too long. */
const OVERSHOOT_LIMIT = 0.1;
/** The same for the change of damage in one long step. */
const DAMAGE_LIMIT = 0.3;

const PLACE = "Place on the path";
const STEPS: Plot = { id: PLOT_IDS.steps, title: "Step lengths", xLabel: PLACE, yLabel: "Step Δt", logY: true };
const COUNTS: Plot = { id: PLOT_IDS.clusters, title: "Clusters", xLabel: PLACE, yLabel: "Clusters in a cell" };

function greatest(records: readonly StepRecord[], key: keyof StepRecord): number {
  return records.reduce((most, record) => Math.max(most, record[key]), 0);
}

function summaryOf(run: PathRun): CurveSummary {
  const { records = [], work: part } = LOGS.get(run) ?? {};
  const own = records.length > 0 && {
    clusters: records.at(-1)!.clusters,
    last: records.at(-1)!.stress,
    damage: greatest(records, "damage"),
    overshoot: greatest(records, "overshoot") / (greatest(records, "stress") || 1),
  };
  return { ...own, ...(part && { part }) };
}

function doubtsOf(run: PathRun, { overshoot = 0, damage = 0 }: CurveSummary, named: boolean): string[] {
  const { records = [] } = LOGS.get(run) ?? {};
  const { integrator } = deflatedSettings(run.settings);
  const where = named ? `In the run "${run.label}", ` : "In this run, ";
  const remedy =
    integrator === "adaptive" ? "Lower the tolerance, or the first step." : "Take more steps, or adaptive ones.";
  const leap = records.some(
    ({ damageChange, length }) => damageChange > DAMAGE_LIMIT && length > 1.01 * LONGEST_WITH_DAMAGE,
  );
  return [
    overshoot > OVERSHOOT_LIMIT &&
      `${where}the extrapolated stress is up to ${brief(Math.round(100 * overshoot))} % off the material's. ${remedy}`,
    leap &&
      integrator !== "newton" &&
      `${where}damage leaps within one step, so the fall of the load comes late. ${remedy}`,
    damage > 0 &&
      isInPart(run.settings) &&
      !run.settings.nonlocal &&
      "Without a nonlocal length, damage gathers in one row of elements, and the result depends on the mesh.",
  ].filter((doubt) => typeof doubt === "string");
}

function isUnclustered({ settings }: PathRun): boolean {
  return settings.model === "cell" || (settings.model === "deflated" && settings.deflated?.clusters === "none");
}

function unmeasuredNotes({ clusters = 0 }: CurveSummary, reference: PathRun): string[] {
  if (clusters === 0 || isUnclustered(reference)) return [];
  return [
    "No run here measures the error of the clusters. With round pores, 25 are typically 20 % too strong and 100 " +
      "are 10 %; flat pores need far more. Compare with all elements.",
  ];
}

function referenceFields(run: PathRun, reference: PathRun): Field[] {
  const { view, label } = reference;
  const values = view?.fields.find(({ id }) => id === "plastic")?.values;
  if (!isUnclustered(reference) || !values || view === run.view) return [];
  return [{ id: REFERENCE_FIELD, label: `Plastic strain at the end: ${label}`, on: "cells", values }];
}

/** All runs are reported together, with the first of this model. */
export function report(run: PathRun, reference: PathRun, all: readonly PathRun[]): Addition {
  const own = all.filter((other) => LOGS.has(other));
  if (run !== own[0]) return {};
  const deflated: DeflatedValues = { runs: all.map(summaryOf) };
  const curve = (other: PathRun, plot: Plot, key: keyof StepRecord): Series => {
    const { records } = LOGS.get(other)!;
    const [x, y] = [records.map(({ time }) => time), records.map((record) => record[key])];
    return {
      plot: plot.id,
      name: other.label,
      group: all.indexOf(other),
      role: other === run ? "data" : "curve",
      x,
      y,
    };
  };
  const growing = own.filter((other) => new Set(LOGS.get(other)!.records.map(({ clusters }) => clusters)).size > 1);
  const doubts = own.flatMap((other) => doubtsOf(other, deflated.runs[all.indexOf(other)], all.length > 1));
  return {
    values: { deflated },
    plots: growing.length > 0 ? [STEPS, COUNTS] : [STEPS],
    series: [
      ...own.map((other) => curve(other, STEPS, "length")),
      ...growing.map((other) => curve(other, COUNTS, "clusters")),
    ],
    fields: run === all[0] ? referenceFields(run, reference) : [],
    notes: unmeasuredNotes(deflated.runs[all.indexOf(run)], reference),
    warnings: [...new Set(doubts)],
  };
}
