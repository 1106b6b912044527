import { transfer } from "comlink";
import { type Failure, toFailure } from "../src/base/errors.ts";
import { Arena } from "../src/kernels/heap.ts";
import type { Memo } from "../src/studies/memo.ts";
import type { Case } from "../src/studies/registry.ts";
import { createHandler } from "../src/studies/run.ts";
import type { JobHandler } from "../src/studies/study.ts";

export type Reply = { answer: unknown } | { failure: Failure };

/** An answer that is a list of parts with a `solution` hands those over instead of copying them. */
function buffersOf(answer: unknown): ArrayBuffer[] {
  return Array.isArray(answer)
    ? answer.flatMap((part) => (part?.solution instanceof Float64Array ? [part.solution.buffer] : []))
    : [];
}

/** What a thread of the pool offers: it is given a case once, then that case's jobs. */
export class Helper {
  private readonly arena = new Arena();
  private readonly memo: Memo;
  private handler: Promise<JobHandler<never>> | undefined;

  constructor(memo: Memo) {
    this.memo = memo;
  }

  /** Jobs may be sent before this has resolved. */
  async open(document: Case): Promise<void> {
    this.arena.release();
    await (this.handler = createHandler(document, this.arena, this.memo));
  }

  async perform(job: unknown): Promise<Reply> {
    try {
      const answer = await (await this.handler!)(job as never);
      return transfer({ answer }, buffersOf(answer));
    } catch (error) {
      return { failure: toFailure(error) };
    }
  }
}
