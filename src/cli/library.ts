// The entry of the package. Its users see the declarations of `api.ts`, to which the types at the end hold it.
import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import { fromFailure, InputError } from "../base/errors.ts";
import { readCase } from "../io/case-file.ts";
import type { CellValues } from "../studies/cell/run.ts";
import type { HmmValues } from "../studies/hmm/run.ts";
import { parseCase } from "../studies/registry.ts";
import type { ResonanceValues } from "../studies/resonance/plots.ts";
import type { VaryValues } from "../studies/vary/table.ts";
import type * as Api from "./api.ts";
import { MAX_THREADS } from "./command.ts";
import type { Message, Order } from "./library-thread.ts";

export { InputError, parseCase, readCase };
export { linkTo } from "../case/link.ts";
export type { Case } from "../studies/registry.ts";
export type { Result } from "../studies/result.ts";
export { runCase, type RunOptions } from "../studies/run.ts";

/** The run has a thread of its own, so that the caller stays free and an abort need not wait for a solve to end. */
export async function run(source: unknown, settings: Api.RunSettings = {}): Promise<Api.Report> {
  const { threads = Math.min(availableParallelism(), MAX_THREADS), onProgress, signal } = settings;
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
    throw new InputError(`threads takes a whole number from 1 to ${MAX_THREADS}, not ${threads}.`);
  signal?.throwIfAborted();
  const order: Order = { document: typeof source === "string" ? readCase(source) : parseCase(source), threads };
  const here = import.meta.url;
  // The caller's own flags, such as --input-type, may not suit a thread.
  const worker = new Worker(new URL("library-thread.js", here), { workerData: order, execArgv: [] });
  let abort = (): void => undefined;
  try {
    return await new Promise((resolve, reject) => {
      abort = () => reject(signal!.reason);
      signal?.addEventListener("abort", abort);
      worker.once("error", reject).once("exit", () => reject(new Error("The solver stopped without a result.")));
      worker.on("message", (message: Message) => {
        try {
          if ("failure" in message) throw fromFailure(message.failure);
          if ("report" in message) resolve(message.report as Api.Report);
          else if (!signal?.aborted) onProgress?.(message.progress);
        } catch (error) {
          reject(error);
        }
      });
    });
  } finally {
    signal?.removeEventListener("abort", abort);
    await worker.removeAllListeners("message").terminate();
  }
}

type Keeps<Promised, Real extends Promised> = Real;
export type Promises = [
  Keeps<Omit<typeof Api, "run">, typeof import("./library.ts")>,
  Keeps<Api.StudyValues, { cell: CellValues; hmm: HmmValues; resonance: ResonanceValues }>,
  Keeps<Api.VaryValues, VaryValues>,
];
