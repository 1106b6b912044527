// Prints ratios of times that are taken in turns, in one run.
// Usage: npm run bench [-- SECTION …], for some of: cells, windows, direct, threads, growth, variants, memory, sweep,
// reduced, reduced-growth, neural, neural-error, differences, flow, waves, fe2, fe2-threads, sca, sca-plate,
// fracture, facets, struts, adaptive-beam, adaptive-structures;
// and of the page: scripts, drag, chromium, page-threads, leaks.
import { parseCase, runCase } from "../../dist/node/library.js";
import { scaSections } from "./sca.js";
import { SECTIONS as DIFFERENCES_SECTIONS } from "./differences.js";
import { SECTIONS as FLOW_SECTIONS } from "./flow.js";
import { SECTIONS as FRACTURE_SECTIONS } from "./fracture.js";
import { SECTIONS as LDPM_SECTIONS } from "./ldpm.js";
import { SECTIONS as NEURAL_SECTIONS } from "./neural.js";
import { SECTIONS as PAGE_SECTIONS } from "./page.js";
import { SECTIONS as REDUCED_SECTIONS } from "./reduced.js";
import { SECTIONS as SOLID_SECTIONS } from "./solid.js";
import { SECTIONS as STRUT_SECTIONS } from "./struts.js";
import { SECTIONS as WAVE_SECTIONS } from "./waves.js";
import { rounded, runFresh, runFreshBaseline, startBaseline, takingTurns, workload } from "./runners.js";

const AGREEMENT = 5e-6;
const CELLS = {
  "conduction 2 512 100": 4,
  "elasticity 2 256 100": 4,
  "conduction 3 64 100": 3,
  "elasticity 3 32 100": 3,
};

/** 4096 windows of 32² elements, no two alike. */
const WINDOWS = {
  version: 1,
  study: "hmm",
  micro: {
    kind: "formula",
    a: "(2+1.5*x1*sin(2*pi*y1))/(2+1.5*cos(2*pi*y2)) + (2+x2*sin(2*pi*(y1+y2)))/(2+1.5*cos(2*pi*y1))",
  },
  resolution: 32,
  epsilon: 0.001,
  sampling: { reuse: false },
  macro: { mesh: { kind: "box", size: [1, 1], cells: [32, 32] }, source: 1, boundary: [{ on: "all", value: 0 }] },
};

const baseline = startBaseline();

function agreement(ours, theirs) {
  const [got, wanted] = [ours.values.tensor.flat(), theirs.tensor.flat()];
  const difference = Math.max(...got.map((entry, at) => Math.abs(entry - wanted[at]))) / Math.max(...wanted);
  if (!(difference <= AGREEMENT)) process.exitCode = 1;
  return difference.toExponential(1);
}

function versus(ours, theirs, target) {
  return {
    "lab, s": rounded(ours.seconds),
    "baseline, s": rounded(theirs.seconds),
    "times faster": rounded(theirs.seconds / ours.seconds),
    target,
  };
}

async function runWarm(document) {
  const start = performance.now();
  await runCase(document);
  return { seconds: (performance.now() - start) / 1000 };
}

async function tableOf(entries, rowOf) {
  const rows = {};
  for (const [name, entry] of Object.entries(entries)) rows[name] = await rowOf(name, entry);
  return rows;
}

const SECTIONS = {
  cells: [
    "Cells on one thread, each side in a fresh process; then warm, as the page has them",
    () =>
      tableOf({ "conduction 2 128 100": "", ...CELLS }, async (name, target) => {
        const document = workload(name);
        const parsed = parseCase(document);
        for (const start = performance.now(); performance.now() - start < 500;) await runWarm(parsed);
        await baseline.solve(document);
        const [ours, theirs, warm, theirsWarm] = await takingTurns(5, [
          () => runFresh(document),
          () => runFreshBaseline(document),
          () => runWarm(parsed),
          () => baseline.solve(document),
        ]);
        return {
          ...versus(ours, theirs, target),
          "both warm": rounded(theirsWarm.seconds / warm.seconds),
          "fresh against warm": rounded(theirsWarm.seconds / ours.seconds),
          "tensors differ by": agreement(ours, theirs),
        };
      }),
  ],

  windows: [
    "4096 windows, against as many baseline solves of conduction 2 32 10",
    async () => {
      const small = workload("conduction 2 32 10");
      const manySolves = async () => ({
        seconds: 4096 * (await takingTurns(101, [() => baseline.solve(small)]))[0].seconds,
      });
      return { windows: versus(...(await takingTurns(3, [() => runFresh(WINDOWS), manySolves])), 5) };
    },
  ],

  direct: [
    "Sparse Cholesky on 131,072 unknowns, set-up included, against SuperLU",
    async () => {
      const document = workload("elasticity 2 256 100");
      const [ours, theirs] = await takingTurns(3, [
        () => runFresh({ ...document, solver: "direct" }),
        () => runFreshBaseline(document, "direct"),
      ]);
      return { direct: { ...versus(ours, theirs, 4), "tensors differ by": agreement(ours, theirs) } };
    },
  ],

  threads: [
    "Two threads against one",
    () =>
      tableOf(
        { windows: WINDOWS, "conduction 2 2048 100": undefined, "elasticity 3 64 100": undefined },
        async (name, given) => {
          const document = given ?? workload(name);
          const [one, two] = await takingTurns(3, [() => runFresh(document), () => runFresh(document, 2)]);
          return {
            "one, s": rounded(one.seconds),
            "two, s": rounded(two.seconds),
            "times faster": rounded(one.seconds / two.seconds),
            target: 1.6,
          };
        },
      ),
  ],

  growth: [
    "Ten times the unknowns; memory is that beyond a run of a tiny cell",
    () =>
      tableOf(
        {
          "conduction 2": [512, 1619],
          "elasticity 2": [256, 810],
          "conduction 3": [64, 138],
          "elasticity 3": [32, 69],
        },
        async (name, sizes) => {
          const documents = [8, ...sizes].map((size) => workload(`${name} ${size} 100`));
          const [tiny, small, large] = await takingTurns(
            3,
            documents.map((document) => () => runFresh(document)),
          );
          const memory = (large.megabytes - tiny.megabytes) / (small.megabytes - tiny.megabytes);
          return {
            sides: sizes.join(", "),
            "time (at most 14)": rounded(large.seconds / small.seconds),
            "memory (at most 11)": rounded(memory),
          };
        },
      ),
  ],

  variants: [
    "Time per unknown over that of the plain workload",
    () =>
      tableOf(CELLS, async (name) => {
        const [physics, dimension, side] = name.split(" ");
        const plain = workload(name);
        const variants = {
          "prime side (2)": workload(`${physics} ${dimension} ${{ 512: 509, 256: 257, 64: 67, 32: 37 }[side]} 100`),
          "contrast 1e6 (3)": workload(`${physics} ${dimension} ${side} 1e6`),
          "voids (3)": { ...plain, phases: [plain.phases[0], { void: true }] },
          "Dirichlet (2)": { ...plain, coupling: "dirichlet" },
          "Neumann (2)": { ...plain, coupling: "neumann" },
        };
        const documents = [plain, ...Object.values(variants)];
        const outcomes = await takingTurns(
          3,
          documents.map((document) => () => runFresh(document)),
        );
        const [unit, ...costs] = outcomes.map(({ seconds }, index) => seconds / documents[index].micro.data.length);
        return Object.fromEntries(
          Object.keys(variants).map((variant, index) => [variant, rounded(costs[index] / unit)]),
        );
      }),
  ],

  memory: [
    "The whole process, on one thread",
    () =>
      tableOf({ "conduction 3 128 100": 1500, "elasticity 3 96 100": 1500 }, (name, most) => {
        const { seconds, megabytes } = runFresh(workload(name));
        return { seconds: rounded(seconds), MB: Math.round(megabytes), "at most": most };
      }),
  ],

  sweep: [
    "The demo resonance on two threads, in baseline solves of conduction 2 512 100",
    async () => {
      const document = workload("conduction 2 512 100");
      const [ours, theirs] = await takingTurns(3, [() => runFresh("resonance", 2), () => baseline.solve(document)]);
      return {
        sweep: {
          "lab, s": rounded(ours.seconds),
          "baseline solves": rounded(ours.seconds / theirs.seconds),
          "at most": 10,
        },
      };
    },
  ],
};

const asked = process.argv.slice(2);
for (const [name, [title, measure]] of Object.entries({
  ...SECTIONS,
  ...REDUCED_SECTIONS,
  ...NEURAL_SECTIONS,
  ...FLOW_SECTIONS,
  ...WAVE_SECTIONS,
  ...DIFFERENCES_SECTIONS,
  ...scaSections(baseline),
  ...SOLID_SECTIONS,
  ...FRACTURE_SECTIONS,
  ...LDPM_SECTIONS,
  ...STRUT_SECTIONS,
  ...PAGE_SECTIONS,
})) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  console.log(`\n${title}`);
  console.table(await measure());
}
baseline.stop();
