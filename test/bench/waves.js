// FE-HMM-L against the resolved wave as the period shrinks, at a fixed end time. Both are warm and on one thread.
import { parseCase, runCase } from "../../dist/node/library.js";
import { rounded, takingTurns } from "./runners.js";

const PERIODS = [50, 100, 200, 400, 800];

/** Stohrer's model problem to T = 2, with 1/ε periods to a unit of length. */
function caseOf(periods) {
  return parseCase({
    version: 1,
    study: "hmm",
    dimension: 1,
    micro: { kind: "formula", a: "sqrt(2) + sin(2*pi*y1)", element: "Q3" },
    resolution: 20,
    epsilon: 1 / periods,
    sampling: { reuse: false },
    macro: {
      mesh: { kind: "box", origin: [-1], size: [2], cells: [128] },
      element: "P3",
      boundary: [{ on: "left", periodic: "right" }],
      solver: "wave",
      wave: { order: 4 },
      time: { scheme: "leapfrog", initial: "exp(-100*x1^2)", end: 2 },
    },
    compare: { resolved: true },
  });
}

async function timed(document) {
  const { values, measured } = await runCase(document);
  const { windows, steps } = measured.wave;
  return { seconds: windows + steps.own, resolvedSeconds: steps.resolved, wave: values.wave };
}

async function againstEpsilon() {
  await timed(caseOf(PERIODS[0]));
  const outcomes = await takingTurns(
    3,
    PERIODS.map((periods) => () => timed(caseOf(periods))),
  );
  const [first] = outcomes;
  const rows = outcomes.map(({ seconds, resolvedSeconds, wave }, at) => [
    `ε = 1/${PERIODS[at]}`,
    {
      "FE-HMM-L, s": rounded(seconds),
      "its growth": rounded(seconds / first.seconds),
      "resolved, s": rounded(resolvedSeconds),
      "resolved growth": rounded(resolvedSeconds / first.resolvedSeconds),
      "resolved updates over FE-HMM-L's": rounded(
        (wave.beside.resolved.unknowns * wave.beside.resolved.steps) / (wave.unknowns * wave.steps),
      ),
      distance: rounded(wave.fromResolved),
    },
  ]);
  return Object.fromEntries(rows);
}

export const SECTIONS = {
  waves: ["A wave to T = 2: FE-HMM-L with all 384 windows solved, and the resolved wave", againstEpsilon],
};
