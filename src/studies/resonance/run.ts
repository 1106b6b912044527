import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { withArena } from "../../kernels/heap.ts";
import { frobeniusDistance, type Matrix } from "../../linalg/dense.ts";
import { BoxOperator } from "../../micro/box/operator.ts";
import { ClassicalEstimator } from "../../micro/classical/estimator.ts";
import { demandsOf } from "../../micro/demands.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import { type Plan, usesTime } from "../../micro/methods.ts";
import { boxView } from "../box-view.ts";
import { throttled } from "../cost.ts";
import type { Memo } from "../memo.ts";
import { type Result, resultOf } from "../result.ts";
import type { Focus, JobHandler, RunContext } from "../study.ts";
import { againstTime, timePlot } from "./against-time.ts";
import type { ResonanceValues } from "./plots.ts";
import type { ResonanceCase } from "./schema.ts";
import { summarise, type SweepEstimate } from "./statistics.ts";
import { knownReference, Sweep, type SweepAnswer, type SweepJob } from "./sweep.ts";
import { Workbench } from "./workbench.ts";

/** The finer cell for the mesh error is left out if it would take longer than this. */
const FINE_CELL_SECONDS = 1;

export function createHandler(document: ResonanceCase, _arena: unknown, memo: Memo): JobHandler<SweepJob, SweepAnswer> {
  const first = new Workbench(document, memo);
  // Boxes of a Monte Carlo run are too many to keep.
  const budget = document.samples > 1 ? 0 : undefined;
  return ({ sample, plans, reference }) => {
    const bench = sample === 0 ? first : new Workbench(document, memo, sample);
    try {
      const trials = plans.map((plan, index) => {
        if (plan.R !== plans[index - 1]?.R) memo.trim(budget);
        return bench.trial(plan, document.split);
      });
      return { trials, reference: reference ? bench.solveReference() : undefined };
    } finally {
      memo.trim(budget);
    }
  };
}

/** The distance of the reference from the unit cell on a mesh eight, four or two times finer, or from the whole image. */
function meshErrorOf(document: ResonanceCase, bench: Workbench): number | undefined {
  if (bench.aperiodic || document.reference !== undefined) return undefined;
  const { micro, tolerance } = document;
  const { medium, boxes } = bench;
  const coarse = medium.resolution;
  const resampled = micro.kind === "pixels" && coarse.some((count, axis) => count % micro.size[axis] !== 0);
  const candidates = [
    ...(resampled ? [micro.size] : []),
    ...[8, 4, 2].map((factor) => coarse.map((count) => factor * count)),
  ];
  const resolution = candidates.find((cells) => demandsOf(medium, cells).seconds < FINE_CELL_SECONDS);
  if (!resolution) return undefined;
  return withArena((arena) => {
    const operator = new BoxOperator(arena, buildMedium({ ...document, resolution }), medium.period, resolution);
    operator.assemble(
      medium.period.map(() => 0),
      boxes.slow,
    );
    return frobeniusDistance(
      new ClassicalEstimator(arena, operator, "periodic").estimate(tolerance).tensor,
      bench.solveReference().tensor,
    );
  });
}

function planAt(document: ResonanceCase, bench: Workbench, { method, R }: NonNullable<Focus["estimate"]>): Plan {
  if (method >= document.methods.length)
    throw new InputError(`There is no method ${method}.`, { path: ["timeSweep", "method"] });
  return bench.planOf(document.methods[method], bench.boxes.snapped(R), method);
}

export async function run(document: ResonanceCase, context: RunContext): Promise<Result<ResonanceValues>> {
  const { pool, memo, signal, partial } = context;
  const { samples, timeSweep } = document;
  const sweep = new Sweep(document, memo);
  const timed = timeSweep && planAt(document, sweep.bench, timeSweep);
  if (timed && !usesTime(timed.kind))
    throw new InputError("That method has no T to vary.", { path: ["timeSweep", "method"] });
  const jobs = pool.shards ? sweep.jobsFor(pool.shards) : sweep.jobs();
  const total = sum(jobs.map((job) => sweep.secondsOf(job)));
  context.forecast(sweep.referenceSeconds() + total / pool.threads);
  if (!pool.shards) sweep.start();

  let [spent, count] = [0, 0];
  const showPartial = throttled(120, () => partial?.(sweep.result()));
  await pool.run({
    document,
    signal,
    jobs,
    handler: createHandler(document, undefined, memo),
    keyOf: samples === 1 ? ({ plans }) => String(plans[0]?.R) : undefined,
    shardable: { of: "resonance", seconds: () => jobs.map((job) => sweep.secondsOf(job)) },
    receive(answer, job) {
      sweep.record(job, answer);
      spent += sweep.secondsOf(job);
      count++;
      if (count === 1) partial?.(sweep.result());
      else showPartial();
      context.progress({
        share: spent / total,
        label: `${pool.shards ? "Job" : samples === 1 ? "Size" : "Sample"} ${count} of ${jobs.length}`,
      });
    },
  });

  sweep.meshError = memo.value(`mesh error ${document.reference}`, () => meshErrorOf(document, sweep.bench));
  const result = sweep.result();
  if (!timed) return result;
  const { values } = result;
  const againstT = againstTime(sweep.bench, timed, values.reference);
  const { plots, series } = timePlot(againstT, timed, values.reference);
  return {
    ...result,
    values: { ...values, againstT },
    plots: [...result.plots, ...plots],
    series: [...result.series, ...series],
  };
}

export type InspectedValues = Omit<SweepEstimate, "method" | "R"> & { plan: Plan };

/** The box behind one point of the sweep, on the first realisation. */
export function inspect(
  document: ResonanceCase,
  { estimate, strain }: Focus,
  _arena: unknown,
  memo: Memo,
): Result<InspectedValues> {
  const bench = new Workbench(document, memo);
  const plan = planAt(document, bench, estimate!);
  const reference: Matrix = knownReference(document, strain.length).tensor ?? bench.solveReference().tensor;
  const trial = bench.trial(plan, true);
  const curve = usesTime(plan.kind) ? timePlot(againstTime(bench, plan, reference), plan, reference) : {};
  const work = bench.workOn(bench.boxes.boxOf(plan.R));
  const open = { operator: work.operator, plan, solution: bench.solve(work, plan), scales: bench.scales };
  const view = boxView(open, strain, bench.unbounded(plan));
  return resultOf(
    { plan, ...summarise([trial], [reference]) },
    { ...curve, ...view, converged: trial.converged, warnings: trial.warnings },
  );
}
