// What the runs of a case have cost, how far they agree, and why one has stopped.
import { brief, counted } from "../../base/text.ts";
import type { Cost } from "../../micro/solid/model.ts";
import type { Addition } from "../additions.ts";
import type { Plot, Series } from "../result.ts";
import type { RunContext } from "../study.ts";
import { damageReport } from "./damage.ts";
import { solidKit } from "./kits.ts";
import type { PathRun, PathStep, Reading } from "./runs.ts";

/** Beyond this, small strain is no longer a fair model. */
const SMALL_STRAIN = 0.2;
/** Only the stiffness that is left to deleted points gives such a strain. */
const TORN_STRAIN = 300;
const MAX_WARNINGS = 8;
const LEAST_RESIDUAL = 1e-15;

export interface RunValues extends Cost {
  label: string;
  model: string;
  complete: boolean;
  steps: number;
  cutBacks: number;
  /** Of the macro problem, over all attempts. */
  iterations: number;
  bytesPerPoint: number;
  /** The greatest distance of its load curve from the reference run's, relative to that curve's greatest value. */
  error?: number;
  /** Its factorisations over those of the reference run. */
  workRatio?: number;
}

/** `measured.solid`, by run. */
export interface RunSeconds {
  seconds: number[];
  prepareSeconds: number[];
  threads: number[];
  /** Forecast before the run. */
  bytes: number[];
}

/** The full cell, where there is one; of its schemes the staggered one, which the paper measures against. */
export function referenceOf(all: readonly PathRun[], run = all[0]): PathRun {
  const runs = all.filter(({ leftOut }) => leftOut === run.leftOut);
  const full = runs.filter(({ settings }) => settings.model === "cell");
  const meshed = runs.find(({ standIn }) => !standIn);
  // Among deflated runs, one on all elements is nearest to it, and then one by Newton's method.
  const implicit = runs.filter(
    ({ settings }) => settings.model === "deflated" && settings.deflated?.integrator === "newton",
  );
  const unclustered = [...implicit, ...runs].find(
    ({ settings }) => settings.model === "deflated" && settings.deflated?.clusters === "none",
  );
  return (
    full.find(({ settings }) => settings.scheme === "staggered") ??
    full[0] ??
    unclustered ??
    implicit[0] ??
    meshed ??
    runs[0]
  );
}

/** A curve's steps at the times of a coarser one's, as far as it goes. */
function sampled(fine: readonly PathStep[], coarse: readonly PathStep[]): PathStep[] {
  return coarse.flatMap(({ time }) => {
    const after = fine.findIndex((step) => step.time >= time);
    if (after < 0) return [];
    const [from, to] = [fine[after - 1] as PathStep | undefined, fine[after]];
    const back = (to.time - time) / (to.time - (from?.time ?? 0));
    const mixed = (key: keyof Reading): number[] => to[key].map((x, row) => x + back * ((from?.[key][row] ?? 0) - x));
    return [{ ...to, time, strain: mixed("strain"), stress: mixed("stress") }];
  });
}

/** Of a run that has followed a crack, the steps that take the load further than all before, timed by their load. */
function advancing({ steps }: PathRun): PathStep[] {
  let farthest = 0;
  return steps.flatMap((step) => {
    const { time, place = time } = step;
    if (place <= farthest) return [];
    farthest = place;
    return [{ ...step, time: place }];
  });
}

function curveError(run: PathRun, reference: PathRun): number | undefined {
  let [own, others] = [advancing(run), advancing(reference)];
  if (run.ownSteps || reference.ownSteps) {
    if (own.length > others.length) own = sampled(own, others);
    else others = sampled(others, own);
  }
  const byTime = new Map(others.map((step) => [step.time, step]));
  const shared = own.filter(({ time }) => byTime.has(time));
  if (run === reference || shared.length === 0) return undefined;
  const errorIn = (key: keyof Reading): number => {
    const greatest = (of: (step: PathStep) => number[]): number =>
      Math.max(...shared.map((step) => Math.hypot(...of(step))));
    const gap = greatest((step) => step[key].map((value, row) => value - byTime.get(step.time)![key][row]));
    return gap && gap / greatest((step) => byTime.get(step.time)![key]);
  };
  return Math.max(errorIn("stress"), errorIn("strain"));
}

export function runValues(runs: readonly PathRun[], end: number): RunValues[] {
  return runs.map((run) => {
    const reference = referenceOf(runs, run);
    const { label, settings, steps, cutBacks, iterations, cost, bytesPerPoint } = run;
    const error = curveError(run, reference);
    const work = reference.cost.factorisations;
    return {
      label,
      model: settings.model,
      complete: settings.follow ? !run.failure : steps.at(-1)?.time === end,
      steps: steps.length,
      cutBacks,
      iterations,
      ...cost,
      bytesPerPoint: Math.round(bytesPerPoint),
      ...(error !== undefined && { error, ...(work > 0 && { workRatio: cost.factorisations / work }) }),
    };
  });
}

const WORK: Plot = { id: "work", title: "Work so far", xLabel: "Load step", yLabel: "Cell factorisations" };
const RESIDUALS: Plot = {
  id: "residuals",
  title: "Residuals in the hardest step",
  xLabel: "Cell iterations, one after another",
  yLabel: "Relative residual",
  logY: true,
  floor: LEAST_RESIDUAL,
};

function roundsOf({ residuals }: PathStep): number {
  return residuals.reduce((total, { micro }) => total + micro.length, 0);
}

/** The macro residual is known after the last of each trial's micro iterations. */
function residualSeries({ steps }: PathRun, group: number, time: number, prefix: string): Series[] {
  const residuals = steps.find((step) => step.time === time)?.residuals ?? [];
  const cells = residuals.flatMap(({ micro }) => micro);
  let passed = 0;
  const ends = residuals.map(({ micro }) => (passed += micro.length));
  const common = { plot: RESIDUALS.id, group };
  return [
    { ...common, name: `${prefix}worst cell`, x: cells.map((_, k) => k + 1), y: cells, part: "cell" },
    { ...common, name: `${prefix}macro`, x: ends, y: residuals.map(({ macro }) => macro), part: "macro" },
  ].filter(({ y }) => y.some(Boolean));
}

/** The plots of cost, and of the convergence of the first two runs in the hardest step. */
export function effortPlots(runs: readonly PathRun[]): Pick<Required<Addition>, "plots" | "series"> {
  const [{ steps }] = runs;
  if (steps.length === 0) return { plots: [], series: [] };
  const hardest = steps.reduce((most, step) => (roundsOf(step) >= roundsOf(most) ? step : most));
  const work = runs.map(({ label, steps: own }, group): Series => {
    const x = own.map(({ time }) => steps.findIndex((step) => step.time === time) + 1);
    const kept = own.filter((_, k) => x[k] > 0).map(({ factorisations }) => factorisations);
    return { plot: WORK.id, name: label, group, x: [0, ...x.filter(Boolean)], y: [0, ...kept] };
  });
  const title = `Residuals in step ${steps.indexOf(hardest) + 1}`;
  const shown = runs.slice(0, 2);
  return {
    plots: [WORK, { ...RESIDUALS, title }],
    series: [
      ...work,
      ...shown.flatMap((run) =>
        residualSeries(run, runs.indexOf(run), hardest.time, shown.length > 1 ? `${run.label}: ` : ""),
      ),
    ],
  };
}

/** `placeAt` names a time of the path, as in "load factor 0.4". */
export type Wording = { placeAt(time: number): string; greatestStrain: number };

function doubtsOf(run: PathRun, named: boolean, { placeAt }: Wording): string[] {
  const { label, failure, steps, unstableFrom, settings } = run;
  const who = named ? `The run "${label}"` : "The run";
  const causes = settings.finite ? "what the solid can carry, or it may buckle" : "what the solid can carry";
  return [
    failure &&
      `${who} stopped at ${placeAt(steps.at(-1)?.place ?? steps.at(-1)?.time ?? 0)}: ${failure}. The load may be past ${causes}. ` +
        `The ${counted(steps.length, "converged step is", "converged steps are")} kept.`,
    unstableFrom !== undefined &&
      `From ${placeAt(unstableFrom)} on, some cell is in an unstable equilibrium. A real one would buckle.`,
  ].filter((doubt) => typeof doubt === "string");
}

function notesOf(runs: readonly PathRun[]): string[] {
  const [{ cutBacks, steps, cost, settings }, ...others] = runs;
  return [
    cutBacks > 0 && `${counted(cutBacks, "step was", "steps were")} cut back, with every point rolled back.`,
    settings.model === "cell" &&
      settings.shareElastic &&
      cost.shortcuts > steps.length &&
      "Cells shared one solution until they yielded.",
    others.some((run) => !run.ownSteps && run.steps.length > steps.length) &&
      "A compared run had to cut steps that the first did not, so some of its distance is the error of the steps.",
  ].filter((note) => typeof note === "string");
}

/** All that the finished runs add to a result, besides their values and load curves. */
export async function reportOf(runs: readonly PathRun[], wording: Wording, context: RunContext): Promise<Addition[]> {
  const [{ settings }] = runs;
  const { greatestStrain } = wording;
  // The strain across an open crack is no strain of the material.
  const damage = damageReport(runs);
  const isLarge = !settings.finite && greatestStrain > SMALL_STRAIN && !damage.notes?.length;
  const measured: RunSeconds = {
    seconds: runs.map(({ seconds }) => seconds),
    prepareSeconds: runs.map(({ prepareSeconds }) => prepareSeconds),
    threads: runs.map(({ forecast }) => forecast.threads),
    bytes: runs.map(({ forecast }) => forecast.bytes),
  };
  const additions: Addition[] = [
    {
      converged: runs.every(({ failure }) => !failure),
      warnings: [
        ...runs.flatMap((run) => doubtsOf(run, runs.length > 1, wording)),
        ...(isLarge ? [`The strain reaches ${brief(greatestStrain)}, which is not small. Choose finite strain.`] : []),
        ...(damage.notes?.length && greatestStrain > TORN_STRAIN
          ? [
              "The solid has come apart under its load, so the steps from there on mean nothing. Prescribe a displacement.",
            ]
          : []),
        ...[...new Set(runs.flatMap(({ warnings }) => warnings))].slice(0, MAX_WARNINGS),
      ],
      notes: [...notesOf(runs), ...new Set(runs.flatMap(({ notes }) => notes))],
      measured: { solid: measured },
    },
    damage,
  ];
  for (const run of runs) {
    const kit = await solidKit(run.settings.model);
    if (kit.report) additions.push(await kit.report(run, referenceOf(runs, run), context, runs));
  }
  return additions;
}
