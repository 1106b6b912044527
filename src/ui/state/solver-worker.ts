import { type Remote, wrap } from "comlink";
import type { Runner, Update } from "../../../workers/runner.ts";
import { threadOf } from "../../../workers/web-thread.ts";

export interface SolverWorker {
  runner: Remote<Runner>;
  /** Rejects if the worker fails. */
  death: Promise<never>;
  terminate(): void;
}

export function startSolverWorker(onUpdate?: (update: Update) => void): SolverWorker {
  const worker = new Worker(new URL("../../../workers/web-worker.ts", import.meta.url), { type: "module" });
  const { death, terminate } = threadOf(worker);
  worker.addEventListener("message", ({ data }: MessageEvent<{ update?: Update }>) => {
    if (data.update) onUpdate?.(data.update);
  });
  return { runner: wrap<Runner>(worker), death, terminate };
}
