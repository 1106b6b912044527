// One level of a convergence study: the whole study, run on one thread with other meshes.
import { type Failure, toFailure } from "../../base/errors.ts";
import { runAlone } from "../alone.ts";
import type { RunContext } from "../study.ts";
import type { Level, Refinable, Solution } from "./refinable.ts";

/** A level, or the solution with the microstructure resolved. */
export type Job = Level | "resolved";

export interface Answer {
  solution?: Solution;
  failure?: Failure;
  seconds: number;
}

export function solveJob(subject: Refinable, job: Job, context: RunContext): Promise<Solution> {
  return job === "resolved" ? subject.resolve!(context) : subject.solve(job, context);
}

/** A failure is an answer too, unless the run was cancelled. */
export async function answerOf(solve: () => Promise<Solution>, isOver = (): boolean => false): Promise<Answer> {
  const start = performance.now();
  const outcome = await solve().then(
    (solution) => ({ solution }),
    (error: unknown) => {
      if (isOver()) throw error;
      return { failure: toFailure(error) };
    },
  );
  return { ...outcome, seconds: (performance.now() - start) / 1000 };
}

export function levelSolver(subject: Refinable): (job: Job) => Promise<Answer> {
  return (job) => answerOf(() => runAlone((context) => solveJob(subject, job, context)));
}
