import { setImmediate } from "node:timers/promises";
import { expose } from "comlink";
import { Memo } from "../../src/studies/memo.ts";
import { Helper } from "../../workers/helper.ts";
import { WorkerPool } from "../../workers/pool.ts";

/** Real helpers, on this thread. `onJob` is told of each of their jobs, and given a way to end that helper. */
export function poolOf(threads, onJob = () => undefined) {
  const spawn = () => {
    const { port1, port2 } = new MessageChannel();
    const helper = new Helper(new Memo(0));
    let die;
    const death = new Promise((_, reject) => (die = reject));
    expose({ open: (document) => helper.open(document), perform: (job) => onJob(die) ?? helper.perform(job) }, port2);
    return { endpoint: port1, death, terminate: () => port1.close() };
  };
  return new WorkerPool(threads, { spawn, breathe: () => setImmediate() });
}
