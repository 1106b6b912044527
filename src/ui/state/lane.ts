import type { Outcome, Request, Update } from "../../../workers/runner.ts";
import { toFailure } from "../../base/errors.ts";
import { complete } from "../../studies/hmm/instalment.ts";
import type { Case, StudyName } from "../../studies/registry.ts";
import { IDLE, type LaneName, type LaneState, useRuns } from "./run-store.ts";
import { type SolverWorker, startSolverWorker } from "./solver-worker.ts";

export interface Order extends Request {
  /** A coarser case to answer first, if full runs are too slow to follow the pointer. */
  preview?: Case;
  /** Waits for the edits to pause, for runs whose first moments show nothing useful. */
  settle?: boolean;
}

/** Full runs are preceded by a preview after two in a row that are slower than this, since one may be a cold start. */
const LIVE_SECONDS = 0.06;
/** After a run this slow, they are at once. */
const SLOW_SECONDS = 0.25;
const SETTLE_MS = 120;
const LONGEST_REST_MS = 1000;
/** A run that is no longer wanted may finish within this time of its start; after that its worker is replaced. */
const PATIENCE_MS = 500;

/** A sweep's worker remembers its boxes, so it is given longer to reach the end of a job. */
const MEMORY_PATIENCE_MS = 1000;

/** One worker that always works on the latest order, and publishes its state in the run store. */
export class Lane {
  private readonly name: LaneName;
  private worker: SolverWorker | undefined;
  private wanted: Order | undefined;
  private latest: Order | undefined;
  private active: { order: Order; preview: boolean; abandon(): void } | undefined;
  private working = false;
  private lastSeconds = 0;
  private slow = false;
  /** The studies whose code the worker has loaded. */
  private readonly prepared = new Set<StudyName>();
  private endPause: (() => void) | undefined;
  /** News that waits for the page to have drawn the last. */
  private unpublished: Partial<LaneState> | undefined;
  private drawing = false;

  constructor(name: LaneName) {
    this.name = name;
  }

  get running(): boolean {
    return this.wanted !== undefined;
  }

  submit(order: Order): void {
    this.wanted = this.latest = order;
    this.publish({
      status: "running",
      fresh: false,
      failure: undefined,
      progress: undefined,
      forecast: undefined,
      startedAt: performance.now(),
    });
    this.active?.abandon();
    this.endPause?.();
    void this.work();
  }

  /** Keeps an order for `insist`, without starting on it. */
  hold(order: Order): void {
    this.clear();
    this.latest = order;
    this.publish({ status: "held" });
  }

  /** Runs the last order whatever it costs. */
  insist(): void {
    if (this.latest) this.submit({ ...this.latest, budget: Infinity, preview: undefined });
  }

  cancel(): void {
    if (!this.wanted) return;
    this.wanted = undefined;
    this.active?.abandon();
    this.publish({ status: "cancelled", progress: undefined });
  }

  clear(): void {
    this.cancel();
    this.latest = undefined;
    this.lastSeconds = 0;
    this.slow = false;
    useRuns.setState({ [this.name]: IDLE });
  }

  /** Loads the worker ahead of its first order. */
  warmUp(): SolverWorker {
    if (!this.worker) {
      const worker = startSolverWorker((update) => this.worker === worker && this.receive(update));
      worker.death.catch(() => this.discard(worker));
      this.worker = worker;
      this.prepared.clear();
    }
    return this.worker;
  }

  private discard(worker: SolverWorker): void {
    worker.terminate();
    if (this.worker === worker) this.worker = undefined;
  }

  private publish(change: Partial<LaneState>): void {
    const { unpublished } = this;
    this.unpublished = undefined;
    useRuns.setState((runs) => ({ [this.name]: { ...runs[this.name], ...unpublished, ...change } }));
  }

  /** A film may arrive faster than it can be drawn. Its news is then gathered, which leaves the page time for the user. */
  private pace(change: Partial<LaneState>): void {
    if (this.drawing) return void (this.unpublished = { ...this.unpublished, ...change });
    const start = performance.now();
    this.publish(change);
    if (!useRuns.getState()[this.name].shown?.result.times) return;
    this.drawing = true;
    const resume = (): void => {
      this.drawing = false;
      if (this.unpublished) this.pace({});
    };
    // The second call comes when the first frame has been painted.
    requestAnimationFrame(() =>
      requestAnimationFrame(() => setTimeout(resume, Math.min(LONGEST_REST_MS, performance.now() - start))),
    );
  }

  private receive(update: Update): void {
    if (!this.active || !this.wanted) return;
    const { order, preview } = this.active;
    if ("partial" in update && update.partial.structure?.fields.length === 0) {
      this.publish({ mesh: update.partial.structure.mesh });
    } else if (order !== this.wanted || preview) {
      return;
    } else if ("partial" in update) {
      const before = this.unpublished?.shown ?? useRuns.getState()[this.name].shown;
      complete(update.partial, before?.result ?? update.partial);
      this.pace({ shown: { result: update.partial, document: order.document, quality: "partial" }, fresh: true });
    } else {
      this.pace(update);
    }
  }

  private async work(): Promise<void> {
    if (this.working) return;
    this.working = true;
    while (this.wanted) {
      const order = this.wanted;
      const previewed = order.preview !== undefined && this.slow;
      if (previewed) {
        const outcome = await this.perform(order, true);
        if (outcome.kind === "done" && this.wanted) {
          this.publish({
            shown: { ...outcome, document: order.document, quality: "preview" },
            fresh: order === this.wanted,
          });
        }
      }
      if ((previewed || order.settle) && order === this.wanted) await this.pause();
      if (order === this.wanted) this.conclude(order, await this.perform(order, false));
    }
    this.working = false;
  }

  /** Waits for the edits to rest. A newer order ends the wait. */
  private pause(): Promise<void> {
    return new Promise((resolve) => {
      setTimeout(resolve, SETTLE_MS);
      this.endPause = resolve;
    });
  }

  private noteTime(seconds: number): void {
    this.slow = seconds > SLOW_SECONDS || Math.min(seconds, this.lastSeconds) > LIVE_SECONDS;
    this.lastSeconds = seconds;
  }

  private conclude(order: Order, outcome: Outcome): void {
    if (outcome.kind === "done" && this.wanted) {
      this.noteTime(outcome.seconds);
      this.publish({ shown: { ...outcome, document: order.document, quality: "final" } });
    }
    if (order !== this.wanted) return;
    this.wanted = undefined;
    if (outcome.kind === "done") this.publish({ status: "done", fresh: true, progress: undefined });
    else if (outcome.kind === "failed") this.publish({ status: "error", fresh: false, failure: outcome.failure });
    else if (outcome.kind === "costly") this.publish({ status: "costly", forecast: outcome.seconds });
    else this.publish({ status: "cancelled" });
  }

  private async perform(order: Order, preview: boolean): Promise<Outcome> {
    const worker = this.warmUp();
    const { focus, inspect, budget } = order;
    let timer: ReturnType<typeof setTimeout> | undefined;
    try {
      // Loading does not count against the patience, or a slow network would have workers replaced for ever. Once it is
      // done, an order leaves at once, and is solved while the page draws the edit.
      const { study } = order.document;
      if (!this.prepared.has(study)) await Promise.race([worker.runner.prepare(study), worker.death]);
      this.prepared.add(study);
      if (order !== this.wanted) return { kind: "cancelled" };
      const start = performance.now();
      const abandoned = new Promise<Outcome>((resolve) => {
        const replace = (): void => {
          this.discard(worker);
          this.noteTime(Infinity);
          resolve({ kind: "cancelled" });
        };
        const abandon = (): void => {
          void worker.runner.cancel();
          timer ??= setTimeout(
            replace,
            Math.max(order.settle ? MEMORY_PATIENCE_MS : 100, start + PATIENCE_MS - performance.now()),
          );
        };
        this.active = { order, preview, abandon };
      });
      const document = preview ? order.preview! : order.document;
      return await Promise.race([worker.runner.run({ document, focus, inspect, budget }), worker.death, abandoned]);
    } catch (error) {
      this.discard(worker);
      return { kind: "failed", failure: toFailure(new Error(`The solver stopped: ${toFailure(error).message}`)) };
    } finally {
      clearTimeout(timer);
      this.active = undefined;
    }
  }
}
