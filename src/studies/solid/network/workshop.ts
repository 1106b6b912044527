// Samples one cell and trains networks on it. A thread remembers both from run to run, so a change of the part or of
// its load needs neither again.
import { range } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { uniformNumbers } from "../../../base/random.ts";
import { grouped } from "../../../base/text.ts";
import { Arena } from "../../../kernels/heap.ts";
import type { Sampler } from "../../../micro/neural/sampler.ts";
import { blankSamples, parted, type Samples, strainsToSolve, type Symmetry } from "../../../micro/neural/samples.ts";
import type { Surrogate } from "../../../micro/neural/shape.ts";
import { type DataSet, Training } from "../../../micro/neural/training.ts";
import { throttled } from "../../cost.ts";
import { resultOf, type Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { Site } from "../kits.ts";
import { cellOrderOf, samplerOf, type SamplingJob } from "./jobs.ts";
import { cellShearSeries, cloudOf, FIT, type LossCurves, lossCurves, LOSSES, lossSeries } from "./plots.ts";
import { networkShearSeries, shearStrains } from "./plots.ts";
import { type FullRecipe, nameOf } from "./recipe.ts";
import type { SavedNetwork } from "./saved.ts";
import type { Cloud } from "./values.ts";

const STRAINS_PER_JOB = 8;
const PARTIAL_MS = 100;
/** Training looks for a request to stop so often. */
const SPELL_MS = 25;
const MOST_REMEMBERED = 48;

export interface Sampled {
  data: DataSet;
  solves: number;
  cloud: Cloud;
  seconds: number;
}

export interface Trained {
  surrogate: Surrogate;
  curves: LossCurves;
  seconds: number;
}

export class Workshop {
  readonly cell: SavedNetwork["cell"];
  /** The true cell in simple shear. */
  readonly shear: Samples;
  /** Whether the last network that was asked for was at hand. */
  kept = false;
  private readonly site: Site;
  private readonly sampler: Sampler;
  private readonly range: number;
  private readonly context: RunContext;
  private readonly key: string;
  private readonly symmetry: Symmetry;

  constructor(site: Site, reach: number, context: RunContext) {
    const sampler = (this.sampler = samplerOf(context.arena, cellOrderOf(site), site.medium));
    this.site = site;
    this.range = reach;
    this.context = context;
    const probe = sampler.probe(reach);
    this.cell = { stress: [...probe.stress], tangent: [...probe.tangent] };
    this.key = `${reach} ${probe.stress} ${probe.tangent}`;
    [this.symmetry, this.shear] =
      this.recall<[Symmetry, Samples]>("cell") ??
      this.remember("cell", [sampler.symmetry(probe), sampler.solve(shearStrains(sampler.size, reach, 9))]);
  }

  /** `share` is the part of the progress bar that it takes. */
  async sampled({ samples: wanted, seed }: FullRecipe, share: number, watched = true): Promise<Sampled> {
    const name = `samples ${wanted} ${seed}`;
    const known = this.recall<Sampled>(name);
    if (known) return known;
    const { sampler, symmetry, context, site, key } = this;
    const { size } = sampler;
    const start = performance.now();
    const solves = Math.ceil(wanted / symmetry.signs.length);
    const solved = blankSamples(size, strainsToSolve(solves, this.range, symmetry, uniformNumbers(seed)));
    const cell = cellOrderOf(site);
    let done = 0;
    const show = throttled(PARTIAL_MS, () => this.show(cloudOf(solved, done, symmetry.signs, this.range), []));
    await context.pool.run<{ model: "network"; job: SamplingJob }, Samples>({
      document: site.whole,
      jobs: range(Math.ceil(solves / STRAINS_PER_JOB)).map((k) => {
        const first = k * STRAINS_PER_JOB;
        const strains = solved.strain.slice(first * size, (first + STRAINS_PER_JOB) * size);
        return { model: "network", job: { cell, key, first, strains } };
      }),
      handler: ({ job }) => sampler.solve(job.strains),
      signal: context.signal,
      receive({ stress, tangent }, { job }) {
        solved.stress.set(stress, job.first * size);
        solved.tangent.set(tangent, job.first * size * size);
        done += stress.length / size;
        context.progress({ share: (share * done) / solves, label: `Sampling the cell: ${done} of ${grouped(solves)}` });
        if (watched) show();
      },
    });
    const cloud = cloudOf(solved, solves, symmetry.signs, this.range);
    const seconds = (performance.now() - start) / 1000;
    return this.remember(name, { data: parted(solved, symmetry.signs), solves, cloud, seconds });
  }

  /** The progress bar goes from the first of `shares` to the second. */
  async trained(recipe: FullRecipe, { data, cloud }: Sampled, [from, to]: number[]): Promise<Trained> {
    const name = `training ${JSON.stringify({ ...recipe, odd: undefined })}`;
    const known = this.recall<Trained>(name);
    this.kept = known !== undefined;
    if (known) return known;
    const { pool, progress } = this.context;
    const start = performance.now();
    const arena = new Arena();
    try {
      const training = new Training(arena, data, recipe);
      const show = throttled(PARTIAL_MS, () => {
        const best = training.surrogate();
        const fit = best ? [networkShearSeries(best, recipe.odd, nameOf(recipe), 0)] : [];
        this.show(cloud, [...lossSeries(lossCurves(training, recipe.epochs)), ...fit]);
      });
      const trainAWhile = (): void => {
        const end = performance.now() + SPELL_MS;
        do training.runEpoch();
        while (!training.isDone && performance.now() < end);
      };
      while (!training.isDone) {
        // A batch of one job stays on this thread, and lets its messages in afterwards.
        await pool.run({ document: undefined, jobs: [0], handler: trainAWhile, receive: () => undefined });
        const share = from + ((to - from) * training.epochsDone) / recipe.epochs;
        progress({ share, label: `Training: epoch ${training.epochsDone} of ${recipe.epochs}` });
        if (this.context.partial) show();
      }
      const curves = lossCurves(training, recipe.epochs);
      const surrogate = this.checked(training.surrogate());
      return this.remember(name, { surrogate, curves, seconds: (performance.now() - start) / 1000 });
    } finally {
      arena.release();
    }
  }

  checked(surrogate: Surrogate | undefined): Surrogate {
    if (surrogate && Number.isFinite(surrogate.losses.tangent)) return surrogate;
    const path = [...this.site.settings.keyPath, "network", "rate"];
    throw new InputError("The training has diverged. Lower the learning rate.", { path });
  }

  recall<T>(name: string): T | undefined {
    return this.shelf.get(`${this.key} ${name}`) as T | undefined;
  }

  remember<T>(name: string, value: T): T {
    const { shelf } = this;
    if (shelf.size >= MOST_REMEMBERED) shelf.delete(shelf.keys().next().value!);
    shelf.set(`${this.key} ${name}`, value);
    return value;
  }

  private get shelf(): Map<string, unknown> {
    return this.context.memo.value("networks", () => new Map());
  }

  private show(cloud: Cloud, own: Series[]): void {
    const series = [...own, ...cellShearSeries(this.shear, this.range)];
    this.context.partial?.(resultOf({}, { plots: [LOSSES, FIT], series, measured: { network: { cloud } } }));
  }
}
