// The benchmark's sections on the page, in Chromium.
import { createRequire } from "node:module";
import { parseCase, runCase } from "../../dist/node/library.js";
import { countGpuObjects, editInTurn, firstScripts, holdings, SCENES } from "../e2e/probes.js";
import { withBrowser, workerHeaps } from "./browser.js";
import { measureDrag } from "./drag.js";
import { rounded, takingTurns, workload } from "./runners.js";

const CELLS = [
  "conduction 2 128 100",
  "conduction 2 512 100",
  "elasticity 2 256 100",
  "conduction 3 64 100",
  "elasticity 3 32 100",
];
const LARGE_CELLS = ["conduction 2 2048 100", "elasticity 3 64 100"];
const EDITS = 500;

/** Starts the page's own worker, which is told of this many cores. Gives a function that readies a case for runs. */
async function startRunner(lab, cores) {
  const { page } = lab;
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve("comlink") });
  const runner = await page.evaluateHandle(
    ([address, count]) => {
      const told = `data:text/javascript,Object.defineProperty(navigator, 'hardwareConcurrency', { value: ${count} })`;
      const script = new Blob([`import "${told}"; import "${address}";`], { type: "text/javascript" });
      return [window.Comlink.wrap(new Worker(URL.createObjectURL(script), { type: "module" }))];
    },
    [page.workers()[0].url(), cores],
  );
  return async (document) => {
    const request = await page.evaluateHandle(
      (text) => ({ document: JSON.parse(text), budget: Infinity }),
      JSON.stringify(document),
    );
    return () =>
      page.evaluate(
        async ([[remote], own]) => {
          const { kind, seconds, result } = await remote.run(own);
          if (kind !== "done") throw new Error(`The run ended as ${kind}.`);
          return { seconds, tensor: result.values.tensor };
        },
        [runner, request],
      );
  };
}

async function runInNode(document) {
  const start = performance.now();
  const { values } = await runCase(document);
  return { seconds: (performance.now() - start) / 1000, tensor: values.tensor };
}

/** The contenders' median seconds after `warmUps` runs each, and whether their tensors are the same. */
async function compare(contenders, warmUps, rounds) {
  await takingTurns(warmUps, contenders);
  const [first, second] = await takingTurns(rounds, contenders);
  const difference = Math.max(...first.tensor.flat().map((entry, at) => Math.abs(entry - second.tensor.flat()[at])));
  return { seconds: [first.seconds, second.seconds], difference: (difference / first.tensor[0][0]).toExponential(1) };
}

async function measureLeaks(lab, scene) {
  await lab.page.addInitScript(countGpuObjects);
  // Small pictures are quicker to draw in software.
  await lab.page.setViewportSize({ width: 760, height: 500 });
  await lab.open();
  const survey = async (edits) => {
    await editInTurn(lab, scene, edits);
    const { counts, bytes } = await holdings(lab.page);
    const sizes = Object.entries({ ...bytes, workerHeaps: await workerHeaps(lab.page) });
    return { ...counts, ...Object.fromEntries(sizes.map(([name, size]) => [`${name}, MB`, rounded(size / 1e6)])) };
  };
  await lab.openCase(scene.document);
  // By then the code is loaded and compiled.
  const before = await survey(100);
  const after = await survey(EDITS);
  return Object.fromEntries(Object.keys(before).map((name) => [name, `${before[name]} → ${after[name]}`]));
}

export const SECTIONS = {
  scripts: [
    "Gzipped script that a first visit fetches for its first solved picture, workers included",
    () =>
      withBrowser(async (newTab) => {
        const { page, site } = await newTab();
        const sizes = Object.values(await firstScripts(page, site));
        return { welcome: { files: sizes.length, kB: rounded(sizes.reduce((a, b) => a + b) / 1e3), "at most": 350 } };
      }),
  ],

  drag: [
    "Dragging an inclusion in a 128² cell, in milliseconds; a frame has 16.7",
    () =>
      withBrowser(async (newTab) => {
        const rows = {};
        for (const physics of ["conduction", "elasticity"]) {
          rows[physics] = await measureDrag(await newTab(), physics, true);
          rows[`${physics}, no WebGL`] = await measureDrag(await newTab(), physics, false);
        }
        return rows;
      }),
  ],

  chromium: [
    "The page's worker against Node, both warm and on one thread",
    () =>
      withBrowser(async (newTab) => {
        const lab = await newTab();
        await lab.open();
        const ready = await startRunner(lab, 1);
        const rows = {};
        for (const name of CELLS) {
          const document = parseCase(workload(name));
          const { seconds, difference } = await compare([await ready(document), () => runInNode(document)], 3, 9);
          const [page, node] = seconds;
          rows[name] = {
            "Chromium, s": rounded(page),
            "Node, s": rounded(node),
            "ratio (at most 1.25)": rounded(page / node),
            "tensors differ by": difference,
          };
        }
        return rows;
      }),
  ],

  "page-threads": [
    "Two threads against one, in the page's worker",
    () =>
      withBrowser(async (newTab) => {
        const rows = {};
        for (const name of LARGE_CELLS) {
          const lab = await newTab();
          await lab.open();
          const document = parseCase(workload(name));
          const contenders = [];
          for (const cores of [1, 2]) contenders.push(await (await startRunner(lab, cores))(document));
          const { seconds, difference } = await compare(contenders, 1, 3);
          const [one, two] = seconds;
          rows[name] = {
            "one, s": rounded(one),
            "two, s": rounded(two),
            "times faster": rounded(one / two),
            "tensors differ by": difference,
          };
        }
        return rows;
      }),
  ],

  leaks: [
    `What the page holds before and after ${EDITS} edits`,
    () =>
      withBrowser(async (newTab) => {
        const rows = {};
        for (const [name, scene] of Object.entries(SCENES)) {
          for (const [quantity, change] of Object.entries(await measureLeaks(await newTab(), scene)))
            rows[quantity] = { ...rows[quantity], [name]: change };
        }
        return rows;
      }),
  ],
};
