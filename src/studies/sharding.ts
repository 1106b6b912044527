// Spreads the main batch of a run over machines. Each does its share of the jobs, and a last run is given all answers.
import { filled, range, sum } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { isRefined } from "./converge/refined-case.ts";
import type { Case } from "./registry.ts";
import type { Result } from "./result.ts";
import { runCase, type RunOptions } from "./run.ts";
import { type Batch, type Pool, serialPool } from "./study.ts";
import { isSwept } from "./vary/swept-case.ts";

/** Counted from 1. */
export interface Shard {
  index: number;
  count: number;
}

export interface Share {
  /** How many jobs all shards have together. */
  jobs: number;
  /** Each with the place of its job in the batch. */
  answers: [job: number, answer: unknown][];
}

/** The shard of each job, from 0: the dearest jobs first, each to the shard with least so far (Graham 1969). */
export function dealt(seconds: readonly number[], count: number): number[] {
  // Rounded, so that all machines deal alike whatever their last digits.
  const costs = seconds.map((cost) => Number(Math.max(cost || 0, 1e-6).toPrecision(4)));
  const loads = filled(Math.min(count, costs.length), 0);
  const shards = filled(costs.length, 0);
  for (const job of range(costs.length).toSorted((a, b) => costs[b] - costs[a])) {
    let lightest = 0;
    for (let shard = 1; shard < loads.length; shard++) if (loads[shard] < loads[lightest]) lightest = shard;
    loads[lightest] += costs[job];
    shards[job] = lightest;
  }
  return shards;
}

function nothingToShard(): InputError {
  return new InputError(
    "This case has nothing to shard: it is one problem. Shards share out the points of a sweep (vary), the levels of a " +
      "convergence study, the sizes, methods and samples of a resonance study, the distinct " +
      "windows of an hmm case, or the cells of a size study of concrete. Run it without --shard.",
  );
}

/** What the batch that is shared belongs to. */
function mainOf(document: Case): string {
  return isSwept(document) ? "vary" : isRefined(document) ? "convergence" : document.study;
}

/** A pool that gives the first batch of the case's own kind to `take`, and any other to `local`. */
function diverting(document: Case, count: number, local: Pool, take: Pool["run"]): Pool {
  const main = mainOf(document);
  let taken = false;
  return {
    threads: local.threads,
    shards: count,
    run(batch) {
      if (taken || batch.shardable?.of !== main) return local.run(batch);
      taken = true;
      return take(batch);
    },
  };
}

export async function runShard(document: Case, { index, count }: Shard, options: RunOptions = {}): Promise<Share> {
  const { pool: local = serialPool, signal, onProgress } = options;
  if (mainOf(document) === "cell") throw nothingToShard();
  const share: Share = { jobs: 0, answers: [] };
  const finished = new Error("The shard has done its share.");

  async function doShare<Job, Answer>(batch: Batch<Job, Answer>): Promise<void> {
    if (batch.jobs.length < 2) throw nothingToShard();
    const seconds = await batch.shardable!.seconds();
    const shards = dealt(seconds, count);
    const own = range(shards.length).filter((job) => shards[job] === index - 1);
    const places = new Map<Job, number[]>();
    for (const job of own) places.set(batch.jobs[job], [...(places.get(batch.jobs[job]) ?? []), job]);
    const total = sum(own.map((job) => seconds[job]));
    let spent = 0;
    share.jobs = batch.jobs.length;
    await local.run<Job, Answer>({
      ...batch,
      jobs: [...places.keys()],
      receive(answer, job) {
        // The study may find a fault of the case in an answer, which should not wait for the merge.
        batch.receive(answer, job);
        for (const place of places.get(job)!) {
          share.answers.push([place, answer]);
          spent += seconds[place];
        }
        const done = share.answers.length;
        const label = `Shard ${index}/${count}: job ${done} of ${own.length}`;
        onProgress?.({ share: total > 0 ? Math.min(1, spent / total) : done / own.length, label });
      },
    });
    throw finished;
  }

  try {
    const focus = mainOf(document) === document.study ? undefined : { strain: [], curve: true };
    await runCase(document, { pool: diverting(document, count, local, doShare), signal, focus });
  } catch (error) {
    if (error !== finished) throw error;
    return { ...share, answers: share.answers.toSorted(([a], [b]) => a - b) };
  }
  throw nothingToShard();
}

/** The result from the shares of all shards. What is no job, such as a macro solve or a search for a target, is done here. */
export function mergeShares(
  document: Case,
  shares: readonly Share[],
  options: RunOptions = {},
): Promise<Result<object>> {
  const answers = new Map(shares.flatMap((share) => share.answers));
  const given = sum(shares.map((share) => share.answers.length));

  async function replay<Job, Answer>({ jobs, receive }: Batch<Job, Answer>): Promise<void> {
    const whole = given === jobs.length && jobs.every((_, place) => answers.has(place));
    if (!whole || shares.some((share) => share.jobs !== jobs.length)) {
      throw new InputError(
        `The shards do not hold each of the ${jobs.length} jobs of this case once. Rerun all, on one release of Node.`,
      );
    }
    jobs.forEach((job, place) => receive(answers.get(place) as Answer, job));
  }

  return runCase(document, {
    ...options,
    pool: diverting(document, shares.length, options.pool ?? serialPool, replay),
  });
}
