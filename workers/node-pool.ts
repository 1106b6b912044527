import { setImmediate } from "node:timers/promises";
import { Worker } from "node:worker_threads";
import nodeEndpoint from "comlink/dist/esm/node-adapter.mjs";
import { WorkerPool } from "./pool.ts";

/** `entry` is the built `node-thread.ts`. */
export function nodePool(threads: number, entry: URL): WorkerPool {
  return new WorkerPool(threads, {
    breathe: () => setImmediate(),
    loadsAlone: true,
    spawn() {
      const worker = new Worker(entry);
      const death = new Promise<never>((_, reject) => worker.once("error", reject).once("exit", reject));
      return { endpoint: nodeEndpoint(worker), death, terminate: () => void worker.terminate() };
    },
  });
}
