import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { kinematicsOf } from "../../fem/kinematics.ts";
import { forecastOf, runAlone } from "../alone.ts";
import { throttled } from "../cost.ts";
import type { RunContext } from "../study.ts";
import { bareProblem, withoutSweep } from "../vary/swept-case.ts";
import { type Answer, answerOf, type Job, levelSolver, solveJob } from "./levels.ts";
import { distanceFromExact, distanceFromReference } from "./norms.ts";
import { keyOf, type Plan, planOf } from "./plan.ts";
import type { Level, Probe, Refinable } from "./refinable.ts";
import type { RefinedCase } from "./refined-case.ts";
import { levelName } from "./remarks.ts";
import { type ConvergenceResult, reportOf } from "./report.ts";
import type { Findings } from "./table.ts";

/** Per unknown of the finer solution: to compare two, and to map the local order. */
const COMPARE_SECONDS = 1.5e-6;
const EXACT_SECONDS = 2e-5;
const MAP_SECONDS = 6e-6;
/** A forecast builds the mesh, so that of a larger level is scaled from the reference's. */
const MOST_FORECAST_UNKNOWNS = 50_000;

const nameOf = (job: Job): string => (job === "resolved" ? job : keyOf(job));

/** Runs the `convergence` of a case. Making one checks its settings. */
export class ConvergenceStudy {
  private readonly document: RefinedCase;
  private readonly subject: Refinable;
  private readonly context: RunContext;
  private readonly plan: Plan;
  private readonly exact: Probe | undefined;
  private readonly referenceJob: Job | undefined;
  private readonly findings: Findings;
  /** By job. The thread remembers them, so that other settings solve only what is new. */
  private answers = new Map<string, Answer>();
  /** The forecast seconds of each job that is still to be solved, of all the work, and of what is done. */
  private readonly costs = new Map<Job, number>();
  private readonly sharesOfLead = new Map<Job, number>();
  private total = 0;
  private spent = 0;

  constructor(document: RefinedCase, subject: Refinable, context: RunContext) {
    const { convergence } = document;
    const { size } = kinematicsOf(document.physics, document.dimension);
    const trueTensor = convergence.tensor;
    if (trueTensor && [trueTensor, ...trueTensor].some(({ length }) => length !== size))
      throw new InputError(`The tensor of this case has ${size} rows of ${size}.`, { path: ["convergence", "tensor"] });
    this.document = document;
    this.subject = subject;
    this.context = context;
    this.plan = planOf(convergence, subject);
    this.exact = this.plan.kind === "exact" ? subject.exact?.() : undefined;
    this.referenceJob = this.plan.kind === "resolved" ? "resolved" : this.plan.reference;
    this.findings = { plan: this.plan, scale: subject.scale, trueTensor, compared: new Map() };
  }

  async run(): Promise<ConvergenceResult> {
    const { document, subject, context, plan, referenceJob } = this;
    const missing = this.recall();
    // On one machine the reference comes first and on all threads, so that each level can be drawn as it arrives.
    const lead = !context.pool.shards && missing[0] === referenceJob ? missing.shift() : undefined;
    for (const job of missing) {
      const large =
        subject.depth === 1 &&
        typeof lead === "object" &&
        job !== "resolved" &&
        subject.unknowns(job) > MOST_FORECAST_UNKNOWNS;
      if (large) this.sharesOfLead.set(job, subject.unknowns(job) / subject.unknowns(lead));
      else this.costs.set(job, await forecastOf((own) => solveJob(subject, job, own)));
    }
    if (lead) await this.solveReference(lead);
    else this.forecast(0);

    const show = throttled(100, () => context.partial?.(this.result(false)));
    const compareAll = (): void => {
      for (const level of plan.levels) if (this.compare(level)) show();
    };
    compareAll();
    await context.pool.run<Job, Answer>({
      document,
      handler: levelSolver(subject),
      jobs: missing,
      shardable: { of: "convergence", seconds: () => missing.map((job) => this.costs.get(job)!) },
      signal: context.signal,
      receive: (answer, job) => {
        this.answers.set(nameOf(job), answer);
        this.advance(this.costs.get(job)! / context.pool.threads);
        if (!context.pool.shards) compareAll();
      },
    });
    compareAll();
    if (this.findings.compared.size === 0) this.fail(plan.levels[0], "No level has an answer.");
    context.partial?.(this.result(false));
    context.progress({ share: this.spent / this.total, label: "Convergence: mapping the local order" });
    return this.result(true);
  }

  /** The jobs that are not remembered. What is remembered and no longer needed is dropped. */
  private recall(): Job[] {
    const { context, plan, referenceJob } = this;
    const jobs = referenceJob ? [referenceJob, ...plan.levels] : plan.levels;
    const problem = JSON.stringify(["convergence", bareProblem(withoutSweep(this.document))]);
    this.answers = context.memo.about(problem).value("levels", () => this.answers);
    const needed = new Set(jobs.map(nameOf));
    for (const name of this.answers.keys()) if (!needed.has(name)) this.answers.delete(name);
    return jobs.filter((job) => !this.answers.has(nameOf(job)));
  }

  private compareSeconds(level: Level): number {
    const { subject, plan, exact } = this;
    return exact
      ? EXACT_SECONDS * subject.unknowns(level)
      : COMPARE_SECONDS * subject.unknowns(plan.reference ?? level);
  }

  private forecast(leadSeconds: number): void {
    const { subject, plan, context } = this;
    for (const [job, share] of this.sharesOfLead) this.costs.set(job, share * leadSeconds);
    const costs = [...this.costs.values()];
    const finest = subject.unknowns(plan.reference ?? plan.levels.at(-1)!);
    this.total =
      leadSeconds +
      Math.max(...costs, sum(costs) / context.pool.threads) +
      sum(plan.levels.map((level) => this.compareSeconds(level))) +
      (plan.along === subject.scale ? MAP_SECONDS * finest : 0);
    context.forecast(this.total);
  }

  private advance(seconds: number): void {
    this.spent += seconds;
    const label = `Convergence: level ${Math.min(this.findings.compared.size + 1, this.plan.levels.length)} of ${this.plan.levels.length}`;
    this.context.progress({ share: Math.min(1, this.spent / this.total), label });
  }

  private async solveReference(job: Job): Promise<void> {
    const { pool, signal, progress } = this.context;
    let seconds = 0;
    let declined = false;
    const watched: Partial<RunContext> = {
      pool,
      signal,
      forecast: (own) => {
        declined = true;
        this.forecast((seconds = own));
        declined = false;
      },
      progress: ({ share }) =>
        progress({ share: (share * seconds) / this.total || 0, label: "Convergence: the reference" }),
    };
    const answer = await answerOf(
      () => runAlone((context) => solveJob(this.subject, job, context), watched),
      () => declined || signal?.aborted === true,
    );
    this.answers.set(nameOf(job), answer);
    this.spent = seconds;
  }

  private fail(job: Job, problem: string): never {
    const { failure, solution } = this.answers.get(nameOf(job))!;
    const name = job === "resolved" ? "With the microstructure resolved" : `With ${levelName(this.subject, job)}`;
    const message = `${problem} ${name}: ${failure?.reason ?? `Not converged. ${solution!.warnings.at(-1) ?? ""}`}`;
    throw failure?.input === false ? new Error(message) : new InputError(message, { path: ["convergence"] });
  }

  /** False if it was compared before, or cannot be yet. */
  private compare(level: Level): boolean {
    const { findings, referenceJob, exact, subject } = this;
    const reference = referenceJob && this.answers.get(nameOf(referenceJob));
    if (reference && !reference.solution?.converged) this.fail(referenceJob, "The reference has no answer.");
    findings.reference = reference?.solution;
    const solution = this.answers.get(keyOf(level))?.solution;
    if (!solution?.converged || findings.compared.has(keyOf(level)) || (referenceJob && !reference)) return false;
    const distance = findings.reference
      ? distanceFromReference(solution, findings.reference, subject.floating)
      : exact
        ? distanceFromExact(solution, exact, subject.floating)
        : { errors: {}, missed: 0 };
    findings.compared.set(keyOf(level), { ...distance, solution });
    this.advance(this.compareSeconds(level));
    return true;
  }

  private result(final: boolean): ConvergenceResult {
    const { findings, subject, answers, referenceJob } = this;
    const reference = referenceJob && answers.get(nameOf(referenceJob));
    return reportOf(findings, subject, (level) => answers.get(keyOf(level)), reference?.seconds, final);
  }
}
