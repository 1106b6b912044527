// The thread on which the library runs one case.
import { parentPort, workerData } from "node:worker_threads";
import { nodePool } from "../../workers/node-pool.ts";
import { type Failure, toFailure } from "../base/errors.ts";
import type { Case } from "../studies/registry.ts";
import { loadStudy, runCase } from "../studies/run.ts";
import type { Progress, Report } from "./api.ts";
import { reportOf } from "./report.ts";

export interface Order {
  document: Case;
  threads: number;
}

export type Message = { progress: Progress } | { report: Report<object> } | { failure: Failure };

const { document, threads } = workerData as Order;
const post = (message: Message): void => parentPort!.postMessage(message, []);
const here = import.meta.url;
const pool = nodePool(threads, new URL("thread.js", here));
try {
  await loadStudy(document.study);
  const start = performance.now();
  const result = await runCase(document, { pool, onProgress: (progress) => post({ progress }) });
  post({ report: reportOf(result, (performance.now() - start) / 1000) });
} catch (error) {
  post({ failure: toFailure(error) });
} finally {
  pool.close();
}
