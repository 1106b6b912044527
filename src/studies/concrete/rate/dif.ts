// The dynamic increase factor against the strain rate, with inertia and without (Cusatis 2011, Eqs. 22 to 24).
import { sum } from "../../../base/arrays.ts";
import { brief, grouped } from "../../../base/text.ts";
import { type Arena, withArena } from "../../../kernels/heap.ts";
import { withAdditions } from "../../additions.ts";
import type { Memo } from "../../memo.ts";
import { type Plot, type Result, resultOf, type Series } from "../../result.ts";
import type { JobHandler, RunContext } from "../../study.ts";
import type { ConcreteCase } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { Loading } from "./loading.ts";
import { maxwellWarnings } from "./material.ts";
import { type Direction, LEAST_CROSSINGS, MOST_STEPS, PrismBench } from "./prism-plan.ts";
import { PrismRun, PROFILE } from "./prism.ts";
import { doubtsAbout, hasPeaked } from "./record.ts";
import { checkSchedule, eventSeconds } from "./speeds.ts";
import type { DifCurve, DifValues } from "./values.ts";
import { PACKING, secondsFor, stage } from "./watch.ts";

interface Job {
  direction: Direction;
  rate: number;
  inertia: boolean;
}

interface Strength {
  /** Left out if the stress never fell. */
  peak?: number;
  doubts: string[];
  inRamp?: boolean;
}

/** A run ends when both grips are down to this share of their peaks. Waves make the forces swing, so it is lower then. */
const FALLEN = { relaxed: 0.9, dynamic: 0.7 };
/** In the usual travels: where a run is given up, and about where it ends. */
const LONGEST = 4;
const USUAL = 0.75;

const PLOT: Plot = {
  id: "dif",
  title: "Dynamic increase factor",
  xLabel: "Nominal strain rate, 1/s",
  yLabel: "Strength over the slow strength",
  logX: true,
};

function strengthOf(bench: PrismBench, job: Job): Strength {
  const { rig, material, machine } = bench;
  const plan = { ...bench.plan(job, job.inertia), machine: job.inertia ? machine : undefined };
  return withArena((arena) => {
    const loading = new Loading(arena, rig, material, plan);
    const { forces, peaks } = loading;
    const share = job.inertia ? FALLEN.dynamic : FALLEN.relaxed;
    const earliest = job.inertia ? LEAST_CROSSINGS * bench.crossing : 0;
    const hasBroken = (): boolean =>
      loading.time > earliest &&
      loading.travel > plan.travel / 4 &&
      forces.moving < share * peaks.moving &&
      forces.fixed < share * Math.max(peaks.fixed, peaks.moving);
    while (loading.travel < LONGEST * plan.travel && !hasBroken()) loading.step();
    const peaked = hasPeaked(loading) && (hasBroken() || loading.atPeak.travel < loading.travel / 2);
    return {
      peak: peaked ? peaks.measured / rig.area : undefined,
      doubts: doubtsAbout(loading),
      inRamp: loading.peakedInRamp,
    };
  });
}

export function createHandler(document: ConcreteCase, _arena: Arena, memo: Memo): JobHandler<Job, Strength> {
  let bench: PrismBench | undefined;
  return (job) => strengthOf((bench ??= new PrismBench(document, memo)), job);
}

function nameOf({ direction, rate, inertia }: Job): string {
  return `${direction} at ${brief(rate)} /s ${inertia ? "with" : "without"} inertia`;
}

function seriesOf(values: DifValues, reference: number): Series[] {
  return Object.entries(values).flatMap(([direction, { points }]: [string, DifCurve]) =>
    (["intrinsic", "dynamic"] as const).flatMap((kind): Series[] => {
      const known = points.flatMap((point) => (point[kind] === undefined ? [] : [[point.rate, point[kind]]]));
      if (kind === "intrinsic" && !known.some(([rate]) => rate === reference)) known.push([reference, 1]);
      known.sort(([a], [b]) => a - b);
      const part = kind === "intrinsic" ? "no inertia" : "with inertia";
      const name = `${direction === "tension" ? "Tension" : "Compression"}, ${part}`;
      const [x, y] = [0, 1].map((axis) => known.map((point) => point[axis]));
      return known.length > 0 ? [{ plot: PLOT.id, name, part, group: Number(direction === "tension"), x, y }] : [];
    }),
  );
}

/** The test of the `prism` section is filmed first, and then each point is a job. */
export async function run(document: ConcreteCase, context: RunContext): Promise<Result<object>> {
  const { memo, pool, signal } = context;
  const keys = sectionOf(document, "dif");
  const { reference } = keys;
  const rates = [...new Set(keys.rates)].sort((a, b) => a - b);
  const directions = [...new Set(keys.directions)];
  checkSchedule({ speed: reference, jumps: [] }, 1, ["dif", "reference"]);
  checkSchedule({ speed: rates[0], jumps: [] }, 1, ["dif", "rates"]);
  context.progress(PACKING);
  const bench = new PrismBench(document, memo);
  const filmed = new PrismRun(document, bench);

  const stepsOf = (job: Job): number =>
    job.inertia ? bench.dynamicSteps(bench.plan(job, true)) : bench.material.steps;
  const keyOf = (job: Job): string =>
    JSON.stringify([job.direction, job.rate, bench.material, job.inertia && bench.machine]);
  const recall = (job: Job): Strength | undefined => memo.recall<Strength>(keyOf(job));
  const wanted = [...new Set([reference, ...rates])].flatMap((rate) =>
    (keys.inertia && rates.includes(rate) ? [false, true] : [false]).flatMap((inertia) =>
      directions.map((direction) => ({ direction, rate, inertia })),
    ),
  );
  const made = wanted.filter((job) => !job.inertia || stepsOf(job) <= MOST_STEPS);
  const jobs = made.filter((job) => !recall(job));
  const costOf = (job: Job): number =>
    secondsFor(bench.rig, USUAL * stepsOf(job), job.direction === "tension" ? 1 : -1);
  const cost = sum(jobs.map(costOf));
  const seconds = cost / pool.threads;
  context.forecast(filmed.seconds + seconds);

  const curveOf = (direction: Direction): [Direction, DifCurve][] => {
    const peakOf = (rate: number, inertia: boolean): number | undefined =>
      inertia && !keys.inertia ? undefined : recall({ direction, rate, inertia })?.peak;
    const strength = peakOf(reference, false);
    if (strength === undefined) return [];
    const points = rates.map((rate) => {
      const [relaxed, dynamic] = [peakOf(rate, false), peakOf(rate, true)];
      const inertial = relaxed && dynamic && dynamic - relaxed;
      return { rate, intrinsic: relaxed && relaxed / strength, dynamic: dynamic && dynamic / strength, inertial };
    });
    return [[direction, { strength, points }]];
  };
  const withSweep = (test: Result<object>): Result<object> => {
    const dif: DifValues = Object.fromEntries(directions.flatMap(curveOf));
    const joined = withAdditions(test, [resultOf({ dif }, { series: seriesOf(dif, reference) })]);
    return {
      ...joined,
      plots: [PLOT, ...test.plots.filter(({ id }) => id !== PROFILE)],
      series: joined.series.filter(({ plot }) => plot !== PROFILE),
    };
  };

  const split = filmed.seconds / (filmed.seconds + seconds);
  const { partial } = context;
  const test = await filmed.run({
    ...stage(context, 0, split),
    partial: partial && ((own) => partial(withSweep(own))),
  });
  let done = 0;
  await pool.run<Job, Strength>({
    document,
    handler: (job) => strengthOf(bench, job),
    jobs,
    signal,
    together: true,
    shardable: { of: "concrete", seconds: () => jobs.map(costOf) },
    receive(answer, job) {
      memo.remember(keyOf(job), answer);
      done += costOf(job);
      stage(context, split, 1).progress({ share: done / cost, label: "Testing at each rate" });
      partial?.(withSweep(test));
    },
  });

  const result = withSweep(test);
  const doubts = made.flatMap((job) => {
    const { peak, doubts: own } = recall(job)!;
    const all = peak === undefined ? ["The stress reached no peak, so there is no strength.", ...own] : own;
    return all.map((doubt) => `In ${nameOf(job)}: ${doubt}`);
  });
  const slow = `Rates that take over ${grouped(MOST_STEPS)} time steps with inertia were run only without it.`;
  const early = made
    .filter((job) => recall(job)!.inRamp)
    .map(({ direction, rate }) => `${direction} at ${brief(rate)} /s`);
  const ramped = `These peaks came within the ramp, at less than the rate at which they are plotted: ${early.join(", ")}.`;
  const lasting = maxwellWarnings(bench.material, eventSeconds(Math.min(reference, rates[0])));
  return {
    ...result,
    warnings: [...new Set([...result.warnings, ...lasting, ...(early.length > 0 ? [ramped] : []), ...doubts])],
    notes: [...result.notes, ...(made.length < wanted.length ? [slow] : [])],
    converged: result.converged && doubts.length === 0,
  };
}
