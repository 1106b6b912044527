// Trains a series of networks on the same cells, and takes the part along its path with each.
import { figuresOf } from "../../../micro/neural/error-measure.ts";
import type { Surrogate } from "../../../micro/neural/shape.ts";
import type { Plot, Series } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import { type PathRun, runAll } from "../runs.ts";
import { atSite } from "../sites.ts";
import { errorsAgainst, learnedGroups } from "./accuracy.ts";
import { trainAtOnce, type TrainingJob } from "./jobs.ts";
import { type StudyName, type Variation, variationsOf } from "./recipe.ts";
import { fileOf, type SavedNetwork } from "./saved.ts";
import { PLOTS, type StudyRow } from "./values.ts";
import { Workshop } from "./workshop.ts";

const AXES: Record<StudyName, [title: string, axis: string]> = {
  samples: ["against the number of samples", "Samples N"],
  beta: ["against the tangent's weight", "Weight β"],
  size: ["against the network's size", "Neurons in a layer"],
  activation: ["by activation", "Neurons in a layer"],
};

function nameOf({ recipe }: Variation): string {
  return `study ${JSON.stringify(recipe)}`;
}

/** One network for each variation, each trained on a thread of its own. */
async function trainAll(
  workshop: Workshop,
  variations: readonly Variation[],
  document: unknown,
  { pool, progress, signal }: RunContext,
): Promise<SavedNetwork[]> {
  const found = variations.map((variation) => workshop.recall<Surrogate>(nameOf(variation)));
  const jobs: { model: "network"; job: TrainingJob }[] = [];
  for (const [place, { recipe }] of variations.entries()) {
    if (found[place]) continue;
    jobs.push({ model: "network", job: { place, recipe, data: (await workshop.sampled(recipe, 0, false)).data } });
  }
  const tell = (): void => {
    const done = found.filter(Boolean).length;
    progress({ share: done / found.length, label: `Study: ${done} of ${found.length} networks trained` });
  };
  tell();
  await pool.run({
    document,
    jobs,
    signal,
    together: true,
    handler: ({ job }) => trainAtOnce(job),
    receive(surrogate, { job: { place } }) {
      found[place] = workshop.remember(nameOf(variations[place]), workshop.checked(surrogate));
      tell();
    },
  });
  return found.map((surrogate) => ({ cell: workshop.cell, ...surrogate! }));
}

/** `range` is that of the run's own network. */
export async function runStudy(
  run: PathRun,
  reference: PathRun,
  range: number,
  context: RunContext,
): Promise<StudyRow[]> {
  const { experiment, settings } = run;
  const { materials } = experiment;
  const variations = variationsOf({ ...settings.network, range });
  const byGroup: SavedNetwork[][] = [];
  for (const group of learnedGroups(run)) {
    const workshop = atSite(materials, group, settings, (site) => new Workshop(site, range, context));
    byGroup.push(await trainAll(workshop, variations, materials.document, context));
  }
  const rows: StudyRow[] = [];
  for (const [place, { curve, value, recipe }] of variations.entries()) {
    const networks = byGroup.map((own) => own[place]);
    const [tried] = await runAll(
      { ...experiment, onStep: () => undefined },
      [{ ...settings, network: { odd: recipe.odd, saved: fileOf(networks) } }],
      {
        ...context,
        forecast: () => undefined,
        progress: () => context.progress({ share: 1, label: "Study: solving with each network" }),
      },
    );
    const errors = errorsAgainst(tried, reference);
    const error = errors && { error: figuresOf(errors.flat()).mean };
    rows.push({ curve, value, losses: worstLosses(networks), iterations: tried.iterations, ...error });
  }
  return rows;
}

export function worstLosses(networks: readonly Surrogate[]): Surrogate["losses"] {
  const [stress, tangent] = (["stress", "tangent"] as const).map((kind) =>
    Math.max(...networks.map(({ losses }) => losses[kind])),
  );
  return { stress, tangent };
}

/** Of the error where there is one, and otherwise of the loss. */
export function studyPlot(over: StudyName, rows: readonly StudyRow[]): { plots: Plot[]; series: Series[] } {
  const [title, xLabel] = AXES[over];
  const hasErrors = rows.some(({ error }) => error !== undefined);
  const yLabel = hasErrors ? "Mean error ε in per cent" : "Validation loss of the stress";
  const series = [...new Set(rows.map(({ curve }) => curve))].map((name, group): Series => {
    const own = rows.filter(({ curve, error }) => curve === name && (!hasErrors || error !== undefined));
    const y = own.map(({ error, losses }) => error ?? losses.stress);
    return { plot: PLOTS.study, name, group, x: own.map(({ value }) => value), y };
  });
  const plot = { id: PLOTS.study, title: `${hasErrors ? "Error" : "Loss"} ${title}`, xLabel, yLabel };
  return { plots: [{ ...plot, logX: true, logY: true }], series };
}
