// What the page fetches and holds, measured from outside it. The benchmark and the tests share these.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { laidOut } from "./lab.js";

const BUILT = `${import.meta.dirname}/../../dist/site`;

/**
 * Visits the site, and gives the gzipped bytes of each script that the page or a worker had asked for by the time of
 * the first solved picture. A file that several threads run is fetched once, and counts once.
 */
export async function firstScripts(page, site) {
  await page.addInitScript(() => {
    new MutationObserver(() => {
      if (document.documentElement.dataset.status === "done") window.solvedAt ??= performance.now();
    }).observe(document, { subtree: true, attributeFilter: ["data-status"] });
  });
  await page.goto(site);
  await page.waitForSelector("html[data-status=done]");
  // A request is listed only once it has ended.
  await page.waitForLoadState("networkidle");
  const addresses = await page.evaluate(() =>
    performance
      .getEntriesByType("resource")
      .filter(({ startTime }) => startTime <= window.solvedAt)
      .map(({ name }) => name),
  );
  for (const worker of page.workers()) {
    const imported = await worker.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
    addresses.push(worker.url(), ...imported);
  }
  const files = addresses.filter((address) => /\.(?:js|wasm)$/.test(address)).map((own) => own.slice(site.length));
  return Object.fromEntries(files.map((file) => [file, gzipSync(readFileSync(`${BUILT}/${file}`)).length]));
}

/** Runs in the page before its scripts. Offers `liveGpuObjects()`: those made and not deleted, in contexts not lost. */
export function countGpuObjects() {
  const kinds = ["Buffer", "Texture", "VertexArray", "Program"];
  const { prototype } = WebGL2RenderingContext;
  const contexts = new Map();
  const forgetLost = () => contexts.forEach((_, context) => context.isContextLost() && contexts.delete(context));
  for (const kind of kinds) {
    const [create, remove] = [prototype[`create${kind}`], prototype[`delete${kind}`]];
    prototype[`create${kind}`] = function () {
      const made = create.call(this);
      contexts.set(this, (contexts.get(this) ?? new Map()).set(made, kind));
      return made;
    };
    prototype[`delete${kind}`] = function (made) {
      contexts.get(this)?.delete(made);
      remove.call(this, made);
    };
  }
  window.liveGpuObjects = () => {
    forgetLost();
    const live = [...contexts.values()].flatMap((objects) => [...objects.values()]);
    const counts = kinds.map((kind) => [`${kind}s`, live.filter((own) => own === kind).length]);
    return { contexts: contexts.size, ...Object.fromEntries(counts) };
  };
}

/** Counts of what the page holds once it is at rest and its garbage is collected, and its memory in bytes. */
export async function holdings(page) {
  await page.waitForSelector("html[data-status=done]");
  await laidOut(page);
  // A 3D medium is drawn by a worker of its own, which may end after the solvers.
  await page.waitForFunction(() => !document.querySelector(".stale, .pane:not(:has(canvas))"));
  const session = await page.context().newCDPSession(page);
  for (let round = 0; round < 3; round++) {
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
    await session.send("HeapProfiler.collectGarbage");
  }
  const gpu = await page.evaluate(() => window.liveGpuObjects());
  await session.send("HeapProfiler.collectGarbage");
  const { nodes, jsEventListeners: listeners } = await session.send("Memory.getDOMCounters");
  const { usedSize: heap, backingStorageSize: arrays } = await session.send("Runtime.getHeapUsage");
  await session.detach();
  const kernels = await Promise.all(page.workers().map((worker) => worker.evaluate(() => self.kernelBytes?.())));
  const total = (key) => kernels.reduce((sum, own) => sum + (own?.[key] ?? 0), 0);
  return {
    counts: { ...gpu, nodes, listeners, workers: kernels.length },
    bytes: { heap, arrays, kernelsUsed: total("used"), kernelsReserved: total("reserved") },
  };
}

const STRUCTURE = {
  study: "hmm",
  epsilon: 0.01,
  macro: { mesh: { kind: "box", size: [1, 1], cells: [6, 6] }, source: 1, boundary: [{ on: "all", value: 0 }] },
  cut: { from: [0, 0.5], to: [1, 0.5] },
};

function cellOf(dimension, resolution) {
  const shapes = [{ type: "circle", center: Array(dimension).fill(0.5), radius: 0.3 }];
  return { study: "cell", dimension, resolution, micro: { kind: "shapes", shapes }, phases: [{ a: 1 }, { a: 10 }] };
}

/** Cases to edit. Before every hundred edits, the radio buttons of `visits` are pressed in turn. */
export const SCENES = {
  "2D cell": { document: cellOf(2, 128), visits: [] },
  "3D cell": { document: cellOf(3, 12), visits: [] },
  switching: {
    document: { ...cellOf(2, 16), ...STRUCTURE },
    visits: ["Cell", "3D", "2D", "Sampling error", "Structure"],
  },
};

/** Steps the resolution's slider to and fro, which renews every picture, and waits for each answer. */
async function stepSlider(slider, edits) {
  const { set } = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
  for (let edit = 0; edit < edits; edit++) {
    set.call(slider, Number(slider.value) + (edit % 2 ? 1 : -1));
    slider.dispatchEvent(new Event("input", { bubbles: true }));
    if (document.documentElement.dataset.status !== "running") throw new Error("The slider made no edit.");
    do await new Promise(requestAnimationFrame);
    while (document.documentElement.dataset.status === "running");
  }
}

export async function editInTurn(lab, { visits }, edits) {
  for (let done = 0; done < edits; done += 100) {
    for (const name of visits) {
      await lab.choose(name);
      if (name !== "Sampling error") await lab.settled();
    }
    const slider = lab.page.getByRole("slider", { name: "Elements per period" });
    await slider.evaluate(stepSlider, Math.min(100, edits - done));
  }
}
