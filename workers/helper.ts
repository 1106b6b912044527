import { type Failure, toFailure } from "../src/base/errors.ts";
import { Arena } from "../src/kernels/heap.ts";
import type { Memo } from "../src/studies/memo.ts";
import type { Case } from "../src/studies/registry.ts";
import { createHandler } from "../src/studies/run.ts";
import type { JobHandler } from "../src/studies/study.ts";

export type Reply = { answer: unknown } | { failure: Failure };

/** What a thread of the pool offers: it is given a case once, then that case's jobs. */
export class Helper {
  private readonly arena = new Arena();
  private readonly memo: Memo;
  private handler: JobHandler<never> | undefined;

  constructor(memo: Memo) {
    this.memo = memo;
  }

  async open(document: Case): Promise<void> {
    this.arena.release();
    this.handler = await createHandler(document, this.arena, this.memo);
  }

  async perform(job: unknown): Promise<Reply> {
    try {
      return { answer: await this.handler!(job as never) };
    } catch (error) {
      return { failure: toFailure(error) };
    }
  }
}
