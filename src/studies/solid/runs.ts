// Takes one body along its path with each of the models that the case asks for.
import { sum } from "../../base/arrays.ts";
import { Arena } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { march, type StepRule } from "../../linalg/step-control.ts";
import { type Body, type Equilibrium, LoadPath, type Residuals } from "../../macro/solid/load-path.ts";
import type { Part } from "../../macro/solid/part.ts";
import { type Cost, noCost, type PointView, type SolidPoints, type Variable } from "../../micro/solid/model.ts";
import { withAdditions } from "../additions.ts";
import type { Result } from "../result.ts";
import type { RunContext } from "../study.ts";
import { Bank } from "./bank.ts";
import { workOnDamaged } from "./damage.ts";
import { followCrack } from "./follow.ts";
import { forecastRun, type RunForecast } from "./forecast.ts";
import { solidKit } from "./kits.ts";
import type { SolidSettings } from "./settings.ts";
import { atSite, type Group, kitOf, type SolidMaterials } from "./sites.ts";

/** Filled in for Lange, Hütter and Kiefer (2021, section 4), who give the rule but not its factors. */
const CUT = 0.25;
const GROWTH = 1.5;
/** A run gives up at this share of its usual step. */
const SHORTEST = CUT ** 5;
const MAX_EXTRA_STEPS = 400;
/** A run that follows the steps of the first gets so many times the iterations before it cuts one of them. */
const FOLLOWING_PATIENCE = 5;

/** The two conjugate quantities of a load curve: lists of one number for a part, and of one for each row for a cell. */
export interface Reading {
  strain: number[];
  stress: number[];
}

export interface PathStep extends Reading {
  time: number;
  /** See `Equilibrium`. */
  place?: number;
  /** Since the start of the run. */
  factorisations: number;
  residuals: Residuals[];
}

/** A body with few points, which takes the place of an experiment's own in one run. */
export interface StandIn {
  body: Body;
  groups: Group[];
  /** A converged state of its own, as one of the experiment's body. */
  expand(state: Equilibrium, bank: Bank): Equilibrium;
}

/** One model's way along the path. It grows as the run goes on. */
export interface PathRun {
  label: string;
  settings: SolidSettings;
  experiment: Experiment;
  forecast: RunForecast;
  /** The sites, with what the kit has prepared for each. */
  groups: Group[];
  standIn?: StandIn;
  /** See `SolidKit.leftOut`. */
  leftOut?: number;
  variables: readonly Variable[];
  steps: PathStep[];
  /** At the last converged step, by point and then row. */
  last?: { strain: Float64Array; stress: Float64Array; variables: Float64Array };
  /** The same at the step with the greatest strains; of two that are nearly alike, the earlier. */
  peak?: NonNullable<PathRun["last"]> & { time: number };
  /** Of a lone cell, at the end of the path. */
  view?: PointView;
  cost: Cost;
  iterations: number;
  cutBacks: number;
  /** See `DamageValues`. */
  workOnDamaged?: number;
  /** It has chosen its steps without regard to the other runs. */
  ownSteps?: boolean;
  bytesPerPoint: number;
  /** The first time at which some cell was not stable. */
  unstableFrom?: number;
  /** Why it ended early, as the end of a sentence. */
  failure?: string;
  warnings: string[];
  notes: string[];
  /** Of the load path, and of the offline stage before it. */
  seconds: number;
  prepareSeconds: number;
}

/** What the test machine and the structure each bring to their runs. */
export interface Experiment {
  materials: SolidMaterials;
  groups: Group[];
  part?: Part;
  thickness?: number;
  /** The length of a strain. */
  size: number;
  /** Of a part: the first point of each element, and then the number of points. */
  cellStart?: Int32Array;
  /** The times at which the path turns or ends, and those that cut it into the steps that were asked for. */
  ends: number[];
  stops: number[];
  body(arena: Arena, definite: boolean): Body;
  /** For the scheme that condenses nothing: a body that holds its cells itself. */
  direct?(arena: Arena, settings: SolidSettings): Promise<Body & SolidPoints>;
  standIn?(run: PathRun, context: RunContext): Promise<StandIn> | undefined;
  read(state: Equilibrium): Reading;
  /** What the runs have given up to now. */
  soFar(): Result<object>;
  /** After each converged step of each run. The first run is the case's own. */
  onStep(runs: readonly PathRun[], state: Equilibrium, bank: Bank | undefined): void;
}

function ownRule({ ends, stops }: Experiment, { adaptive, maxIterations }: SolidSettings): StepRule {
  const lengths = stops.map((stop, k) => stop - (stops[k - 1] ?? 0));
  return {
    stops: adaptive ? ends : stops,
    first: adaptive ? lengths[0] : Math.max(...lengths),
    longest: adaptive ? 1 : Math.max(...lengths),
    shortest: SHORTEST * Math.min(...lengths),
    cut: CUT,
    growth: (iterations) => (iterations <= maxIterations / 2 ? GROWTH : 1),
    maxSteps: stops.length + MAX_EXTRA_STEPS,
  };
}

/** Plastic strain depends on the steps, so a run that is compared takes those of the first. */
function following(rule: StepRule, { steps }: PathRun): StepRule {
  const stops = steps.map(({ time }) => time);
  return { ...rule, stops, first: Infinity, longest: Infinity, maxSteps: stops.length + MAX_EXTRA_STEPS };
}

async function preparedGroups(experiment: Experiment, settings: SolidSettings, context: RunContext): Promise<Group[]> {
  const { materials } = experiment;
  const groups: Group[] = [];
  for (const group of experiment.groups) {
    const kit = await kitOf(materials, group, settings);
    const prepared = kit.prepare && (await atSite(materials, group, settings, (site) => kit.prepare!(site, context)));
    groups.push({ ...group, prepared });
  }
  return groups;
}

/** The partial results of a compared run's offline stage join those of the runs before it, which so stay in view. */
function besideEarlierRuns({ soFar }: Experiment, context: RunContext): RunContext {
  const { partial } = context;
  return { ...context, partial: partial && ((own) => partial(withAdditions(soFar(), [own]))) };
}

/** Fills in the last of `runs`. `context.progress` is for this run alone. */
async function follow(experiment: Experiment, runs: PathRun[], context: RunContext): Promise<void> {
  const { materials, size } = experiment;
  const { arena } = context;
  const run = runs.at(-1)!;
  const { forecast } = run;
  const patience = runs.length > 1 ? FOLLOWING_PATIENCE : 1;
  const settings = { ...run.settings, maxIterations: patience * run.settings.maxIterations };
  // The guess is what gives such a step its length.
  if (settings.follow) settings.extrapolate = true;
  const kit = await solidKit(settings.model);
  const prepareStart = performance.now();
  run.groups = await preparedGroups(
    experiment,
    settings,
    runs.length > 1 ? besideEarlierRuns(experiment, context) : context,
  );
  run.leftOut = sum(run.groups.map(({ prepared }) => (prepared ? (kit.leftOut?.(prepared) ?? 0) : 0)));
  const standIn = (run.standIn = await experiment.standIn?.(run, context));
  const { groups } = standIn ?? run;
  if (standIn) forecast.threads = 1;
  const start = performance.now();
  run.prepareSeconds = (start - prepareStart) / 1000;

  const isDirect = settings.model === "cell" && settings.scheme === "direct";
  const direct = isDirect ? await experiment.direct!(arena, settings) : undefined;
  const bank = direct ? undefined : await Bank.open({ materials, groups, settings, size, ...forecast }, context);
  const points = direct ?? bank!;
  const opened = bank?.opened ?? [];
  run.variables = points.variables;
  run.bytesPerPoint =
    opened.reduce((most, own) => Math.max(most, own.bytesPerPoint), 0) || forecast.bytes / points.count;
  run.warnings = [...new Set(opened.flatMap(({ warnings }) => warnings))];
  run.notes = [...new Set(opened.flatMap(({ notes }) => notes))];

  const usual = ownRule(experiment, settings);
  const isLed = runs.length > 1 && !runs[0].settings.follow;
  const shared = isLed ? following(usual, runs[0]) : (kit.stepRule?.(usual, settings) ?? usual);
  const driveOf = settings.follow ? followCrack : kit.drive;
  const drive = driveOf?.({ run, experiment, arena, points, rule: shared }) ?? {};
  const { rule = shared, body = direct ?? standIn?.body ?? experiment.body(arena, points.definite) } = drive;
  run.ownSteps = rule !== shared || (runs.length > 1 && !isLed);
  let watched = 0;
  const path: LoadPath = new LoadPath(body, drive.points ?? points, settings, {
    onTrial({ time, length }) {
      const label = `${runs.length > 1 ? `${run.label}: load` : "Load"} step ${run.steps.length + 1}`;
      const reached = run.steps.at(-1)?.place ?? time - length;
      context.progress({ share: Math.max(0, reached) / shared.stops.at(-1)!, label });
    },
    onCommit(reached, residuals) {
      const state = standIn?.expand(reached, bank!) ?? drive.expand?.(reached) ?? reached;
      const { time, place, strain, response } = state;
      const now = performance.now();
      const { factorisations } = path.cost;
      run.steps.push({ time, place, ...experiment.read(state), factorisations, residuals });
      run.workOnDamaged = (run.workOnDamaged ?? 0) + workOnDamaged(run, state);
      run.last = { strain, stress: response.stress.slice(), variables: response.variables.slice() };
      if (!run.peak || inner(strain, strain) > 1.001 * inner(run.peak.strain, run.peak.strain))
        run.peak = { ...run.last, time };
      run.iterations = path.iterations;
      if (response.unstable > 0) run.unstableFrom ??= time;
      drive.onCommit?.();
      experiment.onStep(runs, state, bank);
      watched += performance.now() - now;
      run.seconds = (performance.now() - start - watched) / 1000;
    },
  });
  run.cost = path.cost;
  const { cutBacks, failure } = await march(path, rule);
  const blame = settings.follow ? "so the crack was lost (try fewer steps, or a nonlocal length)" : kit.blame;
  Object.assign(run, {
    cutBacks,
    failure: failure && blame ? `${failure}, ${blame}` : failure,
    iterations: path.iterations,
  });
  run.seconds = (performance.now() - start - watched) / 1000;
  if (bank?.count === 1) run.view = bank.ownModel.view?.(0);
  await bank?.close(settings);
}

/** Adds what else tells a run from the first. */
async function labelOf(settings: SolidSettings, all: readonly SolidSettings[]): Promise<string> {
  const [first] = all;
  const own = (await solidKit(settings.model)).label(settings);
  const cells = all.filter(({ model }) => model === "cell");
  const isAmongOthers = settings.model === "cell" && cells.length < all.length;
  const words = [
    isAmongOthers ? "Full cell" : own,
    isAmongOthers && cells.length > 1 && own.toLowerCase(),
    Boolean(settings.follow) !== Boolean(first.follow) && (settings.follow ? "crack followed" : "equal steps"),
    settings.nonlocal !== first.nonlocal && (settings.nonlocal ? `l₀ = ${settings.nonlocal}` : "local"),
    settings.averaged !== first.averaged && `${settings.averaged === "plastic" ? "strain" : "damage"} averaged`,
    settings.bBar !== first.bBar && (settings.bBar ? "B-bar" : "no B-bar"),
    settings.extrapolate !== first.extrapolate && (settings.extrapolate ? "extrapolated" : "not extrapolated"),
    settings.shareElastic !== first.shareElastic && `elastic cells ${settings.shareElastic ? "shared" : "solved"}`,
  ];
  return words.filter(Boolean).join(", ");
}

const IDLE_KEYS = new Set(["sca", "checks", "demo", "title", "notes", "view"]);

/** A run that is only compared with is kept while nothing changes but the clusters of the case's own. */
function comparedKey({ document }: SolidMaterials, { steps }: PathRun, settings: SolidSettings): string {
  const rest = JSON.stringify([document, settings], (key, value) => (IDLE_KEYS.has(key) ? undefined : value));
  return JSON.stringify([rest, steps.map(({ time }) => time), settings.model === "sca" && settings.sca]);
}

export async function runAll(experiment: Experiment, all: SolidSettings[], context: RunContext): Promise<PathRun[]> {
  const { materials, groups, stops } = experiment;
  const forecasts: RunForecast[] = [];
  for (const settings of all)
    forecasts.push(await forecastRun(materials, groups, settings, stops.length, context.pool.threads));
  const seconds = forecasts.map((forecast) => forecast.seconds);
  context.forecast(sum(seconds));

  const runs: PathRun[] = [];
  for (const [k, settings] of all.entries()) {
    if (k > 0 && runs[0].steps.length === 0) break;
    const isKept = k > 0 && all[0].model === "sca" && ["cell", "sca"].includes(settings.model);
    const key = isKept && comparedKey(materials, runs[0], settings);
    const known = key && context.memo.recall<PathRun>(key);
    if (known) {
      runs.push({ ...known, experiment, label: await labelOf(settings, all) });
      continue;
    }
    const counts = { cost: noCost(), iterations: 0, cutBacks: 0, bytesPerPoint: 0, seconds: 0, prepareSeconds: 0 };
    const lists = { experiment, groups, variables: [], steps: [], warnings: [], notes: [] };
    runs.push({ label: await labelOf(settings, all), settings, forecast: forecasts[k], ...counts, ...lists });
    const progress: RunContext["progress"] = ({ share, label }) =>
      context.progress({ share: (sum(seconds.slice(0, k)) + share * seconds[k]) / sum(seconds), label });
    const arena = new Arena();
    try {
      await follow(experiment, runs, { ...context, arena, progress });
      if (key) context.memo.remember(key, runs[k]);
    } finally {
      arena.release();
    }
  }
  return runs;
}
