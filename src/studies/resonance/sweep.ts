import { range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { identity, type Matrix, weightedSum } from "../../linalg/dense.ts";
import { demandsOf } from "../../micro/demands.ts";
import type { Estimate } from "../../micro/estimator.ts";
import { exactConductivity } from "../../micro/medium/random-field.ts";
import { isClassical, methodName, type Plan } from "../../micro/methods.ts";
import { plainGridWarnings } from "../../micro/mesh/meshed-cell.ts";
import type { Memo } from "../memo.ts";
import { type Result, resultOf } from "../result.ts";
import { JOBS_PER_SHARD } from "../study.ts";
import { advise, type Costs } from "./advisor.ts";
import { curveOf } from "./curves.ts";
import { referenceSize } from "./extent.ts";
import { checkFits, largestSize } from "./fit.ts";
import { errorFloor, type ResonanceValues, sweepPlots } from "./plots.ts";
import { referenceNote, remarksOn, slopeNotes } from "./remarks.ts";
import type { ResonanceCase } from "./schema.ts";
import { meanOf, summarise, type SweepEstimate } from "./statistics.ts";
import { type Trial, Workbench } from "./workbench.ts";

/** Plans to try on one realisation, and whether to find its own reference too. */
export interface SweepJob {
  sample: number;
  plans: Plan[];
  reference: boolean;
}

export interface SweepAnswer {
  trials: Trial[];
  reference?: Estimate;
}

/** The reference that the case gives, or that theory does without any mesh error. */
export function knownReference(document: ResonanceCase, size: number): { tensor?: Matrix; exact?: number } {
  const { reference, micro, dimension, physics } = document;
  const scalar = physics === "conduction" || dimension === 1;
  const exact = micro.kind === "random" && scalar ? exactConductivity(micro, dimension) : undefined;
  const given = reference ?? (dimension === 1 ? exact : undefined);
  if (Array.isArray(given) && (given.length !== size || given.some((row) => row.length !== size))) {
    throw new InputError(`The reference needs ${size} rows of ${size} numbers.`, { path: ["reference"] });
  }
  return { tensor: typeof given === "number" ? weightedSum([identity(size)], [given]) : given, exact };
}

/** The bookkeeping of a sweep: what is to be solved, what is already known, and the result so far. */
export class Sweep {
  readonly bench: Workbench;
  /** The distinct sizes, rising. */
  readonly sizes: number[];
  meshError: number | undefined;
  private readonly document: ResonanceCase;
  private readonly memo: Memo;
  private readonly snapped: number[];
  private readonly largestSizes: number[];
  private readonly plans = new Map<number, Plan[]>();
  private readonly known: ReturnType<typeof knownReference>;
  private readonly trials: Map<Plan, Trial | undefined>[] = [];
  private readonly references: Estimate[] = [];

  constructor(document: ResonanceCase, memo: Memo) {
    const { methods, samples, micro } = document;
    if (samples > 1 && micro.kind !== "random") {
      throw new InputError("Only a random medium has more than one sample.", { path: ["samples"] });
    }
    this.document = document;
    this.memo = memo;
    this.bench = new Workbench(document, memo);
    this.known = knownReference(document, this.bench.medium.physics.size);
    this.snapped = document.sizes.map((R) => this.bench.boxes.snapped(R));
    this.sizes = [...new Set(this.snapped)].toSorted((a, b) => a - b);
    for (const R of this.sizes)
      this.plans.set(
        R,
        methods.map((method, index) => this.bench.planOf(method, R, index)),
      );
    const lastPlans = this.plans.get(this.sizes[this.sizes.length - 1])!;
    checkFits(document, this.bench, lastPlans, !this.known.tensor);
    this.largestSizes = lastPlans.map((plan) => largestSize(this.bench, plan));
  }

  /** With one sample a job is a box, small ones first; with several it is a sample. What is remembered is left out. */
  jobs(): SweepJob[] {
    const { samples } = this.document;
    const missing = (sample: number, sizes: number[]): Plan[] =>
      sizes.flatMap((R) => this.plans.get(R)!).filter((plan) => !this.recall(sample, plan));
    const reference = samples > 1 && !this.known.tensor;
    const jobs =
      samples === 1
        ? this.sizes.map((R) => ({ sample: 0, plans: missing(0, [R]), reference }))
        : range(samples).map((sample) => ({ sample, plans: missing(sample, this.sizes), reference }));
    return jobs.filter((job) => job.plans.length > 0 || job.reference);
  }

  /**
   * Jobs for several machines, with the reference among them. One that is large beside a shard's share is split by
   * size and then by method, at the price of the work that the parts would have had in common.
   */
  jobsFor(shards: number): SweepJob[] {
    const alone = this.document.samples === 1 && !this.known.tensor;
    const jobs = [...(alone ? [{ sample: 0, plans: [], reference: true }] : []), ...this.jobs()];
    const share = sum(jobs.map((job) => this.secondsOf(job))) / shards;
    const split = (job: SweepJob, limit: number, keyOf: (plan: Plan) => unknown): SweepJob[] => {
      if (this.secondsOf(job) <= limit) return [job];
      const parts = [...new Set(job.plans.map(keyOf))].map((key) => ({
        ...job,
        plans: job.plans.filter((plan) => keyOf(plan) === key),
        reference: false,
      }));
      return job.reference ? [{ ...job, plans: [] }, ...parts] : parts;
    };
    return jobs
      .flatMap((job) => split(job, share / JOBS_PER_SHARD, ({ R }) => R))
      .flatMap((job) => split(job, share / 2, (plan) => plan));
  }

  secondsOf({ plans, reference }: SweepJob): number {
    const { medium, boxes, scales, aperiodic } = this.bench;
    const solving = sum(plans.map((plan) => demandsOf(medium, boxes.boxOf(plan.R).cells, plan, scales).seconds));
    return solving * (this.document.split && aperiodic ? 8 : 1) + (reference ? this.referenceSeconds() : 0);
  }

  referenceSeconds(): number {
    const { medium, scales } = this.bench;
    const { plan, box } = this.bench.reference();
    return this.known.tensor ? 0 : demandsOf(medium, box.cells, plan, scales).seconds;
  }

  /** Finds the reference, unless each sample is to bring its own. */
  start(): void {
    if (!this.known.tensor && this.document.samples === 1) this.references[0] = this.bench.solveReference();
  }

  record({ sample, plans }: SweepJob, { trials, reference }: SweepAnswer): void {
    plans.forEach((plan, index) =>
      this.trialsOf(sample).set(plan, this.memo.remember(this.keyOf(sample, plan), trials[index])),
    );
    if (reference) this.references[sample] = reference;
  }

  result(): Result<ResonanceValues> {
    const { methods, samples, dimension, target } = this.document;
    const { medium, scales } = this.bench;
    const referenceOf = (sample: number): Matrix | undefined => this.known.tensor ?? this.references[sample]?.tensor;
    const whole = (sample: number): boolean =>
      [...this.plans.values()].flat().every((plan) => this.recall(sample, plan));
    const done = samples === 1 ? [0] : range(samples).filter((sample) => referenceOf(sample) && whole(sample));
    const references = done.map((sample) => referenceOf(sample)!);
    const warnings = new Map<string, string>();
    for (const warning of this.references.flatMap((own) => own.warnings))
      warnings.set(warning, `In the reference: ${warning}`);

    const costs: Costs = methods.map(() => []);
    let converged = this.references.every((own) => own.converged);
    const estimates = methods.flatMap((method, index) => {
      const bySize = new Map<number, SweepEstimate>();
      for (const R of this.sizes) {
        const plan = this.plans.get(R)![index];
        const trials = done.flatMap((sample) => this.recall(sample, plan) ?? []);
        if (trials.length === 0) continue;
        converged &&= trials.every((trial) => trial.converged);
        for (const warning of trials.flatMap((trial) => trial.warnings)) {
          if (!warnings.has(index + warning))
            warnings.set(index + warning, `${methodName(method)}, first at R = ${brief(R)}: ${warning}`);
        }
        costs[index].push({ R, seconds: sum(trials.map(({ seconds }) => seconds)) / trials.length });
        const rule = { ...(!isClassical(plan.kind) && { L: plan.L }), ...(plan.T > 0 && { T: plan.T }) };
        bySize.set(R, {
          method: index,
          R,
          ...rule,
          ...summarise(trials, references, dimension === 1 ? this.known.exact : undefined),
        });
      }
      return this.snapped.flatMap((R) => bySize.get(R) ?? []);
    });

    const reference = references.length === 1 || this.known.tensor ? referenceOf(done[0])! : meanOf(references);
    const curves = methods.map((method, index) =>
      curveOf(
        method,
        estimates.filter((estimate) => estimate.method === index),
        100 * errorFloor(reference),
      ),
    );
    const values: ResonanceValues = {
      reference,
      estimates,
      curves,
      largestSizes: this.largestSizes,
      meshError: this.meshError,
      exact: this.known.exact,
    };
    if (!methods.every(({ kind }) => isClassical(kind))) {
      const { alpha, beta, lambda0 } = scales();
      values.scales = { alpha, beta, lambda0 };
    }
    const remarks = remarksOn(this.document, this.bench, this.plans);
    const notes = [
      referenceNote(this.document, this.bench, this.known.tensor !== undefined),
      ...slopeNotes(this.document, curves),
      ...remarks.notes,
    ];
    if (samples > 1) notes[0] += ` Statistics of ${done.length} samples; the bars are standard errors.`;
    return resultOf(values, {
      ...sweepPlots(methods, medium.physics, values),
      converged,
      warnings: [
        ...medium.warnings,
        ...plainGridWarnings(medium),
        ...this.memo.value("survey", () => medium.survey?.(this.bench.boxes.slow.at) ?? []),
        ...warnings.values(),
        ...remarks.warnings,
      ],
      notes,
      measured: { costs, advice: target === undefined ? undefined : advise(values, costs, dimension, target) },
    });
  }

  private keyOf(sample: number, plan: Plan): string {
    const { split } = this.document;
    return `${sample} ${split && referenceSize(this.document)} ${JSON.stringify(plan)}`;
  }

  private recall(sample: number, plan: Plan): Trial | undefined {
    return this.trialsOf(sample).get(plan);
  }

  /** Starts from what the memo has, and is kept here because the memo may forget. */
  private trialsOf(sample: number): Map<Plan, Trial | undefined> {
    const remembered = (plan: Plan): [Plan, Trial | undefined] => [plan, this.memo.recall(this.keyOf(sample, plan))];
    return (this.trials[sample] ??= new Map([...this.plans.values()].flat().map(remembered)));
  }
}
