// The built site in Chromium, for the benchmark.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { chromium } from "@playwright/test";
import config from "../e2e/playwright.config.js";
import { Lab } from "../e2e/lab.js";
import { HOMLAB } from "./runners.js";

/** Serves the site, and gives `work` a function that opens a new tab on it as a `Lab`, with nothing loaded yet. */
export async function withBrowser(work) {
  const server = spawn(process.execPath, [HOMLAB, "serve", "--port", "0"]);
  let browser;
  try {
    const [site] = /http\S+/.exec(String((await once(server.stdout, "data"))[0]));
    browser = await chromium.launch(config.use.launchOptions);
    return await work(async () => {
      for (const context of browser.contexts()) await context.close();
      return new Lab(await browser.newPage({ viewport: config.use.viewport }), site);
    });
  } finally {
    await browser?.close();
    server.kill();
  }
}

const SCRIPT_EVENTS = new Set(["FunctionCall", "RunMicrotasks", "EventDispatch", "TimerFire", "FireAnimationFrame"]);
const RENDERING_EVENTS = new Set(["UpdateLayoutTree", "Layout"]);

const within = (outer) => (inner) => inner.ts >= outer.ts && inner.ts < outer.ts + outer.dur;

/** The processor's milliseconds in these events, of which those nested in others count once. */
function outermostTime(events) {
  let [total, end] = [0, 0];
  for (const { ts, dur, tdur = 0 } of events) {
    if (ts < end) continue;
    total += tdur;
    end = ts + dur;
  }
  return total / 1000;
}

/** Traces `work`. For each task of the main thread, gives the processor's milliseconds in script and in all else. */
export async function mainThreadTasks(page, work) {
  const browser = page.context().browser();
  await browser.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-devtools.timeline"] });
  await work();
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  const { pid, tid } = traceEvents.find(({ args }) => args?.data?.type === "pointermove");
  const events = traceEvents
    .filter((event) => event.pid === pid && event.tid === tid && event.ph === "X")
    .toSorted((a, b) => a.ts - b.ts || b.dur - a.dur);
  const scripts = events.filter(({ name }) => SCRIPT_EVENTS.has(name));
  const forced = events.filter(
    (event) => RENDERING_EVENTS.has(event.name) && scripts.some((own) => within(own)(event)),
  );
  return events
    .filter(({ name }) => name === "RunTask")
    .map((task) => {
      const script = outermostTime(scripts.filter(within(task))) - outermostTime(forced.filter(within(task)));
      return { script, rendering: outermostTime([task]) - script };
    });
}

/** The bytes in the JavaScript heaps of the page's workers, after a collection in each. */
export async function workerHeaps(page) {
  const session = await page.context().newCDPSession(page);
  const { targetInfos } = await session.send("Target.getTargets");
  let total = 0;
  for (const { targetId } of targetInfos.filter(({ type }) => type === "worker")) {
    const { sessionId } = await session.send("Target.attachToTarget", { targetId });
    const ask = (method) =>
      new Promise((resolve, reject) => {
        session.on("Target.receivedMessageFromTarget", function onMessage({ message }) {
          const { id, result } = JSON.parse(message);
          if (id === undefined) return;
          session.off("Target.receivedMessageFromTarget", onMessage);
          resolve(result);
        });
        const message = JSON.stringify({ id: 1, method });
        session.send("Target.sendMessageToTarget", { sessionId, message }).catch(reject);
      });
    await ask("HeapProfiler.collectGarbage");
    const { usedSize, backingStorageSize } = await ask("Runtime.getHeapUsage");
    total += usedSize + backingStorageSize;
  }
  await session.detach();
  return total;
}
