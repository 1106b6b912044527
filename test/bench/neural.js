// A trained network against FE² on Cook's membrane, both warm and on one thread, and three ways to train it.
import { readFileSync } from "node:fs";
import { parseCase, runCase } from "../../dist/node/library.js";
import { median, rounded, takingTurns } from "./runners.js";

const TARGET = 100;
const MOST_ERROR = 2.5;

const demo = (name) => JSON.parse(readFileSync(`${import.meta.dirname}/../../public/demos/${name}.json`, "utf8"));
const PIXELS = demo("neural-sobolev");
const FITTED = { ...PIXELS, micro: demo("neural-cook").micro, resolution: 8 };

function solved(document, keys) {
  const solid = { ...document.macro.solid, compare: [], ...keys };
  return runCase(parseCase({ ...document, macro: { ...document.macro, solid } }));
}

/** The times are of the whole load path, with the macro assembly and solves. */
async function speedOf(document, keys) {
  const { network: made } = (await solved(document, keys)).measured;
  const timed = (own) => async () => ({
    seconds: (await solved(document, { ...keys, ...own })).measured.solid.seconds[0],
  });
  const network = timed({ network: { saved: made.file } });
  for (let warming = 0; warming < 10; warming++) await network();
  const [online, staggered, monolithic] = await takingTurns(3, [
    network,
    timed({ model: "cell", scheme: "staggered" }),
    timed({ model: "cell" }),
  ]);
  if (!(staggered.seconds >= TARGET * online.seconds)) process.exitCode = 1;
  return {
    "sampling, s": rounded(made.seconds.sampling),
    "training, s": rounded(made.seconds.training),
    "network, ms": rounded(1000 * online.seconds),
    "FE², s": rounded(staggered.seconds),
    [`times faster (${TARGET})`]: rounded(staggered.seconds / online.seconds),
    "than monolithic FE²": rounded(monolithic.seconds / online.seconds),
  };
}

const WAYS = {
  "NN-AD, β = 100": {},
  "NN-AD, β = 1": { beta: 1 },
  "stress only": { beta: 0 },
  "NN-2": { architecture: "pair" },
  "NN-AD, β = 100, split": { split: true },
};
const SEEDS = [1, 2, 3, 4, 5];

async function accuracyOf(network) {
  const [own, ...others] = SEEDS.map((seed) => ({ network: { ...network, seed } }));
  const { values } = await solved(PIXELS, { ...own, compare: [...others, { model: "cell" }] });
  const errors = values.network.runs.map(({ error }) => error.mean);
  const middle = (of) => rounded(median(values.network.runs.map(of)));
  return {
    "stress loss": middle(({ losses }) => losses.stress),
    "tangent loss": middle(({ losses }) => losses.tangent),
    "mean error, %": rounded(median(errors)),
    "of the worst seed": rounded(Math.max(...errors)),
    iterations: middle(({ run }) => values.solid.runs[run].iterations),
  };
}

export const SECTIONS = {
  neural: [
    "Cook's membrane of 6 × 4 elements in two steps: a trained network against the multilevel Newton FE² that it replaces",
    async () => ({
      "16² pixels, B-bar": await speedOf(PIXELS, {}),
      "fitted P2, 8 a side": await speedOf(FITTED, { bBar: false }),
    }),
  ],

  "neural-error": [
    `The same with 16² pixels against FE²: medians of ${SEEDS.length} seeds. The first is to be under ${MOST_ERROR} %`,
    async () => {
      const rows = {};
      for (const [name, network] of Object.entries(WAYS)) rows[name] = await accuracyOf(network);
      const [sobolev, , stressOnly] = Object.values(rows).map((row) => row["mean error, %"]);
      if (!(sobolev < Math.min(MOST_ERROR, stressOnly))) process.exitCode = 1;
      return rows;
    },
  ],
};
