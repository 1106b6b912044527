// What the network runs of a case add to its result.
import { extent, sum } from "../../../base/arrays.ts";
import { brief, counted, grouped } from "../../../base/text.ts";
import { figuresOf } from "../../../micro/neural/error-measure.ts";
import { sampleCount, type Samples } from "../../../micro/neural/samples.ts";
import type { Addition } from "../../additions.ts";
import type { Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { BuiltModel } from "../kits.ts";
import type { PathRun } from "../runs.ts";
import { errorFields, errorsAgainst, learnedGroups, pointMaps, reachesOf, spotError } from "./accuracy.ts";
import { cellShearSeries, FIT, HISTOGRAM, histogramSeries, LOSSES, lossSeries } from "./plots.ts";
import { networkShearSeries, STEPS, stepSeries } from "./plots.ts";
import type { FullRecipe } from "./recipe.ts";
import { fileOf, type SavedNetwork } from "./saved.ts";
import { runStudy, studyPlot, worstLosses } from "./study.ts";
import type { NetworkMeasured, NetworkRunValues, NetworkValues } from "./values.ts";
import type { Sampled, Trained } from "./workshop.ts";

/** In per cent. */
const POOR = 5;

export interface Prepared extends Pick<BuiltModel, "warnings" | "notes"> {
  network: SavedNetwork;
  recipe: FullRecipe;
  /** The true cell in simple shear. */
  shear: Samples;
  /** Absent for a network from a file. */
  making?: { sampled: Sampled; trained: Trained; kept: boolean };
}

function preparedOf(run: PathRun): Prepared[] {
  return learnedGroups(run).map(({ prepared }) => prepared as Prepared);
}

function twoDigits(value: number): string {
  return brief(Number(value.toPrecision(2)));
}

function valuesOf(run: PathRun, place: number, errors: number[][] | undefined): NetworkRunValues {
  const prepared = preparedOf(run);
  const networks = prepared.map(({ network }) => network);
  const sampled = prepared.flatMap(({ making }) => making?.sampled ?? []);
  const reaches = reachesOf(run);
  const spots = spotError(run);
  return {
    run: place,
    weights: sum(networks.map(({ stress, tangent }) => stress.weights.length + (tangent?.weights.length ?? 0))),
    samples: sum(sampled.map(({ data }) => sampleCount(data.training) + sampleCount(data.validation))),
    solves: sum(sampled.map(({ solves }) => solves)),
    losses: worstLosses(networks),
    reach: Math.max(0, extent(reaches)[1]),
    outside: reaches.filter((reach) => reach > 1 + 1e-9).length,
    ...(spots !== undefined && { spotError: spots }),
    ...(errors && { error: figuresOf(errors.flat()) }),
  };
}

function remedyFor({ network, recipe, making }: Prepared, reach: number): string {
  if (reach < 0.4) {
    const enough = twoDigits(1.2 * reach * network.range);
    return `The strains use only ${twoDigits(100 * reach)} % of its range, so narrow that to about ${enough}.`;
  }
  if (!making) return "Train a new one.";
  if (network.tangent || recipe.beta === 0) return "Train it on the tangent too, as NN-AD.";
  return `Train it for longer, or on ${network.split ? "more samples" : "mean and deviator apart"}.`;
}

function doubtsOf(run: PathRun, { reach, outside, spotError: spots = 0 }: NetworkRunValues): string[] {
  const prepared = preparedOf(run);
  const { range } = prepared[0].network;
  const where = run.experiment.cellStart ? ` at ${grouped(outside)} of ${counted(reachesOf(run).length, "point")}` : "";
  return [
    outside > 0 &&
      `The strain leaves the network's training range of ±${brief(range)}${where}, and reaches ${brief(reach * range)}. ` +
        "There the network only guesses. Widen the range, or lower the load.",
    spots > POOR &&
      `The stress of "${run.label}" is off by about ${twoDigits(spots)} % against true cells at the same strains.` +
        (outside > 0 ? "" : ` ${remedyFor(prepared[0], reach)}`),
    run.settings.network?.saved !== undefined &&
      prepared.some(({ making }) => making) &&
      "The saved network is that of another cell, material, mesh or range, so a new one was trained.",
  ].filter((doubt) => typeof doubt === "string");
}

function measuredOf(run: PathRun): NetworkMeasured {
  const prepared = preparedOf(run);
  const made = prepared.flatMap(({ making }) => making ?? []);
  const seconds = {
    sampling: sum(made.map(({ sampled }) => sampled.seconds)),
    training: sum(made.map(({ trained }) => trained.seconds)),
    kept: made.every(({ kept }) => kept),
  };
  return {
    ...(made.length > 0 && { cloud: made[0].sampled.cloud, seconds }),
    file: fileOf(prepared.map(({ network }) => network)),
  };
}

function seriesOf(run: PathRun, group: number, alone: boolean, errors: number[][] | undefined): Series[] {
  const { label } = run;
  const [{ network, recipe, making }] = preparedOf(run);
  return [
    ...(making ? lossSeries(making.trained.curves, alone ? undefined : { label, group }) : []),
    networkShearSeries(network, recipe.odd, label, group),
    ...(errors ? [histogramSeries(errors.flat(), label, group)] : []),
  ];
}

/** The first network run reports for all. */
export async function report(
  first: PathRun,
  reference: PathRun,
  context: RunContext,
  all: readonly PathRun[],
): Promise<Addition> {
  const runs = all.filter((run) => run.settings.model === "network" && learnedGroups(run).length > 0);
  if (first !== runs[0]) return {};
  const [{ shear, network }] = preparedOf(first);
  const errors = runs.map((run) => errorsAgainst(run, reference));
  const values: NetworkValues = { runs: runs.map((run, k) => valuesOf(run, all.indexOf(run), errors[k])) };
  const { study } = first.settings.network ?? {};
  if (study) values.study = await runStudy(first, reference, network.range, context);
  const ofStudy = study && studyPlot(study.over, values.study!);
  const series = [
    ...runs.flatMap((run, k) => seriesOf(run, all.indexOf(run), runs.length === 1, errors[k])),
    ...cellShearSeries(shear, network.range),
    ...(first.settings.adaptive ? [stepSeries(first)] : []),
    ...(ofStudy?.series ?? []),
  ];
  const plots = [LOSSES, FIT, HISTOGRAM, STEPS, ...(ofStudy?.plots ?? [])];
  return {
    values: { network: values },
    measured: { network: { ...measuredOf(first), maps: pointMaps(first, reference, errors[0]) } },
    plots: plots.filter(({ id }) => series.some(({ plot }) => plot === id)),
    series,
    fields: errors[0] && errorFields(first, reference, errors[0]),
    warnings: [...new Set(runs.flatMap((run, k) => doubtsOf(run, values.runs[k])))],
  };
}
