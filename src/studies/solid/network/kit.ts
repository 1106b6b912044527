// A neural network, trained on the site's own cell, as its micro model (Eivazi et al. 2023).
import { sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { type Arena, withArena } from "../../../kernels/heap.ts";
import type { StepRule } from "../../../linalg/step-control.ts";
import { physicsOf } from "../../../materials/laws.ts";
import { bytesPerNetworkPoint, NetworkModel } from "../../../micro/neural/network-model.ts";
import { areAlike, type Sampler } from "../../../micro/neural/sampler.ts";
import type { RunContext } from "../../study.ts";
import { kit as cellKit } from "../cell-kit.ts";
import type { BuiltModel, Site, SiteForecast, SolidKit } from "../kits.ts";
import type { SolidSettings } from "../settings.ts";
import { cellOrderOf, sample, samplerOf, type SamplingJob, trainAtOnce, type TrainingJob } from "./jobs.ts";
import { type FullRecipe, nameOf, NETWORK_DEFAULTS, recipeOf, trainingSeconds, variationsOf } from "./recipe.ts";
import { IS_GRADED } from "./refusal.ts";
import { type Prepared, report } from "./report.ts";
import { checkedFile, type SavedNetwork } from "./saved.ts";
import { Workshop } from "./workshop.ts";

/** A sample costs about this share of a staggered cell's plastic step, and has about three images. */
const SAMPLE_SHARE = 0.5 / 3;
const POINT_SECONDS = 3e-5;

/** A full cell that is solved for one strain at a time. */
function asCell(site: Site): Site {
  return { ...site, count: 1, settings: { ...site.settings, scheme: "staggered", shareElastic: false } };
}

function savedOf({ network, keyPath }: SolidSettings): SavedNetwork[] {
  return network?.saved === undefined ? [] : checkedFile(network.saved, [...keyPath, "network", "saved"]).networks;
}

function offlineSeconds(site: Site, recipe: FullRecipe): [sampling: number, training: number] {
  const sampling = SAMPLE_SHARE * recipe.samples * cellKit.forecast(asCell(site)).stepSeconds;
  return [sampling, trainingSeconds(recipe, physicsOf(site.document).size)];
}

function forecast(site: Site): SiteForecast {
  const { document, medium, settings } = site;
  if ("macro" in site.whole && medium.dependence.some(({ slow }) => slow))
    throw new InputError(IS_GRADED, { path: ["phases"] });
  const { size } = physicsOf(document);
  const study = variationsOf(settings.network, [...settings.keyPath, "network"]);
  const own = savedOf(settings).length > 0 ? 0 : sum(offlineSeconds(site, recipeOf(settings.network)));
  return {
    stepSeconds: POINT_SECONDS,
    bytesPerPoint: bytesPerNetworkPoint(size),
    sharedBytes: 0,
    prepareSeconds: own + sum(study.map(({ recipe }) => trainingSeconds(recipe, size))),
  };
}

async function prepare(site: Site, context: RunContext): Promise<Prepared> {
  const { network } = site.settings;
  const saved = savedOf(site.settings);
  const recipe = recipeOf({ ...network, range: network?.range ?? saved[0]?.range });
  const workshop = new Workshop(site, recipe.range, context);
  const { cell, shear } = workshop;
  const { warnings, notes } = withArena((arena) => cellKit.build(arena, asCell(site), undefined));
  const known = { recipe, shear, warnings, notes };
  const loaded = saved.find(
    (own) =>
      own.range === recipe.range && areAlike(cell.stress, own.cell.stress) && areAlike(cell.tangent, own.cell.tangent),
  );
  if (loaded) return { ...known, network: loaded };

  const [sampling, training] = offlineSeconds(site, recipe);
  const whole = sampling + training + POINT_SECONDS * site.count * site.settings.steps;
  const sampled = await workshop.sampled(recipe, sampling / whole);
  const trained = await workshop.trained(recipe, sampled, [sampling / whole, (sampling + training) / whole]);
  return { ...known, network: { cell, ...trained.surrogate }, making: { sampled, trained, kept: workshop.kept } };
}

function build(arena: Arena, site: Site, { network, recipe, warnings, notes }: Prepared): BuiltModel {
  let sampler: Sampler | undefined;
  const model = new NetworkModel(arena, network, site.count, {
    odd: recipe.odd,
    open: (strain) => (sampler ??= samplerOf(arena, cellOrderOf(site), site.medium)).view(strain),
  });
  return { model, warnings, notes };
}

/** The name, with what sets it apart from the usual network. */
function label({ network = {} }: SolidSettings): string {
  if (network.saved !== undefined) return "Saved network";
  const recipe = recipeOf(network);
  const { architecture, beta, samples, depth, width, activation, seed, split, odd } = recipe;
  const unusual = (...keys: (keyof FullRecipe)[]): boolean => keys.some((key) => recipe[key] !== NETWORK_DEFAULTS[key]);
  const words = [
    nameOf(recipe),
    architecture === "sobolev" && beta > 0 && unusual("beta") && `β = ${beta}`,
    unusual("samples") && `${samples} samples`,
    unusual("depth", "width") && `${depth} × ${width}`,
    unusual("activation") && activation,
    unusual("seed") && `seed ${seed}`,
    unusual("split") && (split ? "split" : "not split"),
    unusual("odd") && (odd ? "odd" : "not odd"),
  ];
  return words.filter(Boolean).join(", ");
}

/** The steps of the paper's Eqs. 76 and 77. */
function stepRule(rule: StepRule, { adaptive }: SolidSettings): StepRule {
  if (!adaptive) return rule;
  const growth = (iterations: number): number => (iterations <= 5 ? 1.2 : iterations > 15 ? 0.3 : 1);
  return { ...rule, first: 1e-3, shortest: 1e-6, cut: 0.3, growth };
}

export const kit: SolidKit<Prepared> = {
  label,
  forecast,
  prepare,
  build,
  perform: (job: SamplingJob | TrainingJob, _document, arena) =>
    "cell" in job ? sample(job, arena) : trainAtOnce(job),
  together: true,
  blame: "perhaps because the network is poor or outside its range",
  stepRule,
  report,
};
