// The page starts this as a runner, and a runner starts it again for each helper of its pool.
import { expose } from "comlink";
import { bytesInUse, heapDoubles } from "../src/kernels/heap.ts";
import { Memo } from "../src/studies/memo.ts";
import { Helper } from "./helper.ts";
import { WorkerPool } from "./pool.ts";
import { Runner } from "./runner.ts";
import { threadOf } from "./web-thread.ts";

const MAX_THREADS = 8;
/** What each thread may keep of a sweep for the next one. */
const memo = new Memo(250e6);

/** Unlike a timer, a message to oneself is neither clamped nor slowed in a hidden tab. */
function breathe(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.addEventListener("message", () => resolve(port1.close()));
    port1.start();
    port2.postMessage(null);
  });
}

function createRunner(): Runner {
  const threads = typeof Worker === "undefined" ? 1 : Math.min(MAX_THREADS, navigator.hardwareConcurrency || 2);
  const spawn = (): ReturnType<typeof threadOf> =>
    threadOf(new Worker(location.href, { type: "module", name: "helper" }));
  // Updates share the channel of comlink's replies, so that none can arrive after the outcome of its run.
  return new Runner(new WorkerPool(threads, { spawn, breathe }), memo, (update, transfer) =>
    postMessage({ update }, { transfer }),
  );
}

// No tool of the browser's sees into the kernels' memory, so this is there for its console and the benchmark.
Object.assign(self, { kernelBytes: () => ({ used: bytesInUse(), reserved: heapDoubles().byteLength }) });

expose(self.name === "helper" ? new Helper(memo) : createRunner());
