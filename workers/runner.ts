import { transfer } from "comlink";
import { type Failure, toFailure } from "../src/base/errors.ts";
import type { Exported, ExportOrder } from "../src/io/export/export.ts";
import type { Reading, Unread } from "../src/io/reading-of.ts";
import type { NamedFile, ReadOptions } from "../src/io/reading.ts";
import type { FilmStream } from "../src/studies/hmm/film-stream.ts";
import type { Memo } from "../src/studies/memo.ts";
import type { Case, StudyName } from "../src/studies/registry.ts";
import type { Result } from "../src/studies/result.ts";
import { inspectCase, loadStudy, runCase } from "../src/studies/run.ts";
import type { Focus, Pool, Progress } from "../src/studies/study.ts";

export interface Request {
  document: Case;
  focus?: Focus;
  /** Asks for the fields behind `focus` instead of a run. */
  inspect?: boolean;
  /** A run that is forecast to take more seconds than this is not started. */
  budget: number;
}

export type Update = { progress: Progress } | { partial: Result<object> } | { forecast: number };

export type Outcome =
  | { kind: "done"; result: Result<object>; seconds: number }
  | { kind: "failed"; failure: Failure }
  | { kind: "costly"; seconds: number }
  | { kind: "cancelled" };

const PROGRESS_INTERVAL_MS = 50;

/** The buffers of a result's fields, which are handed over instead of copied. */
function fieldBuffers({ structure, micro }: Result<object>): ArrayBuffer[] {
  const fields = [...(structure?.fields ?? []), ...(micro?.fields ?? [])];
  return [
    ...new Set(
      fields.flatMap(({ values, frames = [] }) => [values, ...frames].map(({ buffer }) => buffer as ArrayBuffer)),
    ),
  ];
}

/** Runs one case at a time for the page, and tells it of progress through `post`. */
export class Runner {
  private readonly pool: Pool;
  private readonly memo: Memo;
  private readonly post: (update: Update, buffers: ArrayBuffer[]) => void;
  private controller = new AbortController();
  private reportedAt = 0;

  constructor(pool: Pool, memo: Memo, post: Runner["post"]) {
    this.memo = memo;
    this.pool = pool;
    this.post = post;
  }

  /** Loads a study's code. */
  async prepare(study: StudyName): Promise<void> {
    await loadStudy(study);
  }

  /** Reads files here, since a large one would stall the page. */
  async open(files: NamedFile[], options: ReadOptions): Promise<Reading | Unread> {
    const { readingOf } = await import("../src/io/reading-of.ts");
    return readingOf(files, options);
  }

  async export(order: ExportOrder): Promise<{ exported: Exported } | { failure: Failure }> {
    const { exportCase } = await import("../src/io/export/export.ts");
    try {
      return {
        exported: await exportCase(order, { pool: this.pool, onProgress: (progress) => this.report(progress) }),
      };
    } catch (error) {
      return { failure: toFailure(error) };
    }
  }

  private report(progress: Progress): void {
    if (performance.now() - this.reportedAt < PROGRESS_INTERVAL_MS) return;
    this.reportedAt = performance.now();
    this.post({ progress }, []);
  }

  async run({ document, focus, inspect, budget }: Request): Promise<Outcome> {
    const controller = (this.controller = new AbortController());
    const start = performance.now();
    this.reportedAt = start;
    let forecast = 0;
    let stream: FilmStream | undefined;
    let send = (partial: Result<object>): void => this.post({ partial }, fieldBuffers(partial));
    try {
      if (document.study === "hmm" && (document.macro.time ?? document.macro.solver) && !inspect && !focus?.curve) {
        const { FilmStream } = await import("../src/studies/hmm/film-stream.ts");
        stream = new FilmStream(document, (partial) => this.post({ partial }, []));
      }
      if (document.study === "concrete" || (document.study === "cell" && document.test)) {
        const instalments = new (await import("../src/studies/hmm/film-stream.ts")).Instalments();
        send = (partial) => this.post({ partial: instalments.next(partial) }, []);
      }
      const result = inspect
        ? await inspectCase(document, focus!, this.memo)
        : await runCase(document, {
            pool: this.pool,
            memo: this.memo,
            signal: controller.signal,
            focus,
            onForecast: (seconds) => {
              forecast = seconds;
              if (seconds > budget) controller.abort();
              controller.signal.throwIfAborted();
              this.post({ forecast }, []);
            },
            onProgress: (progress) => {
              this.report(progress);
              stream?.catchUp();
            },
            onPartial: (partial) => (stream ? stream.send(partial) : send(partial)),
          });
      return transfer({ kind: "done", result, seconds: (performance.now() - start) / 1000 }, fieldBuffers(result));
    } catch (error) {
      if (forecast > budget) return { kind: "costly", seconds: forecast };
      return controller.signal.aborted ? { kind: "cancelled" } : { kind: "failed", failure: toFailure(error) };
    } finally {
      stream?.close();
    }
  }

  /** Takes effect between two jobs. To stop a long job, end the worker. */
  cancel(): void {
    this.controller.abort();
  }
}
