import { type Endpoint, type Remote, wrap } from "comlink";
import { fromFailure } from "../src/base/errors.ts";
import type { Case } from "../src/studies/registry.ts";
import type { Batch, Crew, Pool } from "../src/studies/study.ts";
import type { Helper } from "./helper.ts";

/** A Web Worker or a Node thread. */
export interface Thread {
  endpoint: Endpoint;
  /** Rejects if the thread fails. */
  death: Promise<never>;
  terminate(): void;
}

export interface Platform {
  spawn(): Thread;
  /** Lets waiting messages in. */
  breathe(): Promise<void>;
  /** Whether a new thread loads while the one that made it is busy. */
  loadsAlone?: boolean;
}

/** A helper still busy this long after its batch has ended is ended too. */
const GRACE_MS = 200;
/** A batch that is over by then is not worth starting a thread for. */
const SPAWN_AFTER_MS = 10;

const OWN_SLOT = -1;

interface Member {
  thread: Thread;
  helper: Remote<Helper>;
  jobsInFlight: number;
}

/**
 * Spreads a batch over the calling thread and `threads − 1` helpers. The caller starts at once and helpers join as they
 * become ready; the jobs of a helper that dies go back into the queue.
 */
export class WorkerPool implements Pool {
  readonly threads: number;
  private readonly platform: Platform;
  /** Which slot last did the job with each key. */
  private readonly owners = new Map<string, number>();
  private readonly members: (Member | undefined)[] = [];
  private breathedAt = 0;

  constructor(threads: number, platform: Platform) {
    this.threads = threads;
    this.platform = platform;
  }

  async run<Job, Answer>({
    document,
    handler,
    jobs,
    receive,
    signal,
    keyOf,
    together,
  }: Batch<Job, Answer>): Promise<void> {
    const queue = jobs.toReversed();
    const start = performance.now();
    let outstanding = jobs.length;
    const loading: Promise<unknown>[] = [];
    let over = false;
    let failure: unknown;
    let wake = (): void => undefined;
    const onAbort = (): void => wake();

    /** The next job that no other thread remembers, or failing that, the next. */
    const take = (slot: number): Job | undefined => {
      if (!keyOf) return queue.pop();
      const [job] = queue.splice(
        queue.findLastIndex((candidate) => (this.owners.get(keyOf(candidate)) ?? slot) === slot),
        1,
      );
      if (job !== undefined) this.owners.set(keyOf(job), slot);
      return job;
    };
    const serve = async (member: Member, slot: number, reserve: number): Promise<void> => {
      while (!over && queue.length > reserve) {
        const job = take(slot)!;
        member.jobsInFlight++;
        const reply = await Promise.race([member.helper.perform(job), member.thread.death]).catch(() => undefined);
        member.jobsInFlight--;
        if (over) return;
        wake();
        if (!reply) {
          queue.push(job);
          return;
        }
        if ("failure" in reply) throw fromFailure(reply.failure);
        outstanding--;
        receive(reply.answer as Answer, job);
      }
    };
    const enlist = async (slot: number): Promise<void> => {
      const known = this.members[slot] !== undefined;
      const member = (this.members[slot] ??= this.spawn(slot));
      const opening = Promise.race([member.helper.open(document as Case).then(() => true), member.thread.death]);
      const opened = opening.catch(() => false);
      if (together && !known && !this.platform.loadsAlone) loading.push(opened);
      if (!together && !(await opened)) return;
      // A second job waits at the helper while this thread is busy, except near the end, where it would sit idle.
      await Promise.all([serve(member, slot, 0), serve(member, slot, 2 * this.threads)]);
    };

    signal?.addEventListener("abort", onAbort);
    try {
      for (let enlisted = false; outstanding > 0;) {
        signal?.throwIfAborted();
        if (
          !enlisted &&
          queue.length > 1 &&
          (together || this.members[0] || performance.now() - start > SPAWN_AFTER_MS)
        ) {
          enlisted = true;
          for (let slot = 0; slot < Math.min(this.threads, queue.length) - 1; slot++) {
            enlist(slot).catch((error: unknown) => {
              failure ??= error;
              wake();
            });
          }
          await Promise.all(loading);
        }
        const job = take(OWN_SLOT);
        if (job === undefined) {
          await new Promise<void>((resolve) => (wake = resolve));
        } else {
          receive(await handler(job), job);
          outstanding--;
        }
        await this.platform.breathe();
        if (failure) throw failure;
      }
    } finally {
      over = true;
      signal?.removeEventListener("abort", onAbort);
      this.retireBusy();
    }
  }

  crew<Job>({ document, handler, signal }: Pick<Batch<Job, unknown>, "document" | "handler" | "signal">): Crew<Job> {
    const hands: Member[] = [];
    const lost = (): never => {
      throw new Error("A thread has stopped, and the cells that it held are lost. It may have run out of memory.");
    };
    const enlist = (slot: number): Promise<void> => {
      const member = (hands[slot] = this.members[slot] ??= this.spawn(slot));
      return Promise.race([member.helper.open(document as Case), member.thread.death.catch(lost)]);
    };
    const delegate = async (job: Job, slot: number): Promise<unknown> => {
      const member = hands[slot];
      member.jobsInFlight++;
      const reply = await Promise.race([member.helper.perform(job), member.thread.death.catch(lost)]);
      member.jobsInFlight--;
      if ("failure" in reply) throw fromFailure(reply.failure);
      return reply.answer;
    };
    return {
      ask: async ([own, ...others]) => {
        try {
          await Promise.all(others.map((_, slot) => hands[slot] ?? enlist(slot)));
          // The helpers have their jobs before this thread starts on its own.
          const delegated = others.map(delegate);
          const answers = await Promise.all([(async () => handler(own))(), ...delegated]);
          if (others.length === 0) await this.breatheNowAndThen();
          signal?.throwIfAborted();
          return answers;
        } catch (error) {
          this.retireBusy();
          throw error;
        }
      },
    };
  }

  close(): void {
    for (const member of this.members.splice(0)) member?.thread.terminate();
  }

  private async breatheNowAndThen(): Promise<void> {
    if (performance.now() - this.breathedAt < SPAWN_AFTER_MS) return;
    await this.platform.breathe();
    this.breathedAt = performance.now();
  }

  private spawn(slot: number): Member {
    const thread = this.platform.spawn();
    const member = { thread, helper: wrap<Helper>(thread.endpoint), jobsInFlight: 0 };
    thread.death.catch(() => {
      if (this.members[slot] === member) this.members[slot] = undefined;
    });
    return member;
  }

  /** A helper in the middle of an abandoned job rejoins the pool if it is soon done, and is ended if not. */
  private retireBusy(): void {
    this.members.forEach((member, slot) => {
      if (!member || member.jobsInFlight === 0) return;
      this.members[slot] = undefined;
      setTimeout(() => {
        if (member.jobsInFlight === 0 && slot < this.members.length && !this.members[slot]) this.members[slot] = member;
        else member.thread.terminate();
      }, GRACE_MS);
    });
  }
}
