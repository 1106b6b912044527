import type { Arena } from "../kernels/heap.ts";
import type { Memo } from "./memo.ts";
import type { Result } from "./result.ts";

/** Does one piece of a study's work. Jobs and answers are plain data, and an answer depends on its job alone. */
export type JobHandler<Job = unknown, Answer = unknown> = (job: Job) => Answer;

export interface Batch<Job, Answer> {
  /** The case, from which other threads make their own handler. */
  document: unknown;
  /** The handler for this thread. */
  handler: JobHandler<Job, Answer | Promise<Answer>>;
  jobs: readonly Job[];
  /** Called as answers arrive, in any order. */
  receive(answer: Answer, job: Job): void;
  signal?: AbortSignal;
  /** Jobs with equal keys go to the same thread if it is free, so that they find what it remembers. */
  keyOf?(job: Job): string;
  /** The jobs are long, and one for each thread, so all threads are to start on theirs together. */
  together?: boolean;
  /** Marks the main batch of a study or of `vary`, which machines may share, and forecasts each of its jobs. */
  shardable?: { of: string; seconds(): number[] | Promise<number[]> };
}

/** With this many jobs or more to a shard, shards end at about the same time. */
export const JOBS_PER_SHARD = 8;

/** Threads that keep what their jobs leave with them. It lasts until its pool is next used. */
export interface Crew<Job> {
  /** Job k goes to thread k, the first being the caller's own. There may be as many as the pool has threads. */
  ask(jobs: readonly Job[]): Promise<unknown[]>;
}

export interface Pool {
  threads: number;
  /** How many machines share the main batch, if any do. Its jobs may depend on this, but not on `threads`. */
  shards?: number;
  run<Job, Answer>(batch: Batch<Job, Answer>): Promise<void>;
  crew?<Job>(order: Pick<Batch<Job, unknown>, "document" | "handler" | "signal">): Crew<Job>;
}

export const serialPool: Pool = {
  threads: 1,
  async run({ jobs, handler, receive, signal }) {
    for (const job of jobs) {
      signal?.throwIfAborted();
      receive(await handler(job), job);
    }
  },
};

/** The pool's crew, or this thread alone if the pool has none. */
export function crewOf<Job>(
  pool: Pool,
  order: Pick<Batch<Job, unknown>, "document" | "handler" | "signal">,
): Crew<Job> {
  return pool.crew?.(order) ?? { ask: async ([job]) => [await order.handler(job)] };
}

/** One element of a structure. */
export interface MacroElement {
  nodes: number[][];
  /** The `degree` of its mesh. */
  degree?: number;
  /** The solution, by node and then component. */
  values: number[];
}

/** The part of a result that the user is looking at, for which fields are wanted. */
export interface Focus {
  /** The mean gradient or strain on the box. */
  strain: number[];
  /** A point of the structure. */
  at?: number[];
  /** The element that it lies in, which adds the macro solution to the window's. */
  element?: MacroElement;
  /** The transfer matrices of all windows of that element are wanted, and not the fields of one. */
  transfer?: boolean;
  /** The least and greatest value of a nonlinear solution, between which the window's tensor is to be plotted. */
  span?: number[];
  /** A point of a sweep. */
  estimate?: { method: number; R: number };
  /** Of a nested material, the cost is wanted, and with `picks` the cells under those places of each level's picture. */
  nested?: { picks?: (number[] | undefined)[] };
  /** For a nonlinear solid: that point's share of `PointPaths`. */
  history?: { times: number[]; strains: number[][]; damage?: number[][] };
  /** Only the load path of a cell's `test` is wanted, and not its tensor. */
  test?: boolean;
  /** Only the curve of `vary` is wanted, and not the values of the case itself. */
  curve?: boolean;
}

export interface Progress {
  share: number;
  label: string;
}

export interface RunContext {
  pool: Pool;
  /** Released when the run ends. */
  arena: Arena;
  memo: Memo;
  signal?: AbortSignal;
  focus?: Focus;
  /** Told the expected seconds before the heavy work starts; it may throw to decline. */
  forecast(seconds: number): void;
  /** Throws if the run has been cancelled. */
  progress(progress: Progress): void;
  /** Absent if nobody is watching, so that partial results need not be made. */
  partial?: (result: Result<object>) => void;
}

export interface Study<Case> {
  /** Fetches the code that only some cases need. It has finished before the others are called. */
  load?(document: Case): Promise<void>;
  run(document: Case, context: RunContext): Promise<Result<object>>;
  /** For studies that spread jobs over the pool. */
  createHandler?(document: Case, arena: Arena, memo: Memo): JobHandler<never>;
}

/** Gives the micro fields behind one point of a study's result. */
export type Inspector<Case> = (document: Case, focus: Focus, arena: Arena, memo: Memo) => Result<object>;
