// Finite difference HMM against the resolved wave by the same scheme, as ε falls at a fixed end time.
import { parseCase, runCase } from "../../dist/node/library.js";
import { rounded, takingTurns } from "./runners.js";

const PERIODS = [32, 64, 128, 256, 1e4, 1e6];
/** Past this many periods the resolved wave is left out. */
const MOST_RESOLVED = 256;

function ring(periods, resolved) {
  return parseCase({
    version: 1,
    study: "hmm",
    dimension: 1,
    micro: { kind: "formula", a: "1.1 + sin(2*pi*y1)" },
    resolution: 32,
    epsilon: 1 / periods,
    macro: {
      solver: "differences",
      differences: { resolvedBy: "differences" },
      mesh: { kind: "box", origin: [-0.5], size: [1], cells: [80] },
      boundary: [{ on: "left", periodic: "right" }],
      time: { scheme: "leapfrog", initial: "exp(-100*x1^2)", end: 12.5 },
    },
    compare: { resolved },
  });
}

async function timed(document) {
  const start = performance.now();
  const { values } = await runCase(document);
  return { seconds: (performance.now() - start) / 1000, updates: values.differences.updates };
}

async function againstEpsilon() {
  const documents = PERIODS.map((periods) => ring(periods, false));
  await timed(documents[0]);
  const alone = await takingTurns(
    7,
    documents.map((document) => () => timed(document)),
  );
  const rows = {};
  for (const [at, periods] of PERIODS.entries()) {
    const { seconds, updates } = alone[at];
    const both = periods <= MOST_RESOLVED ? await timed(ring(periods, true)) : undefined;
    rows[`ε = 1/${periods}`] = {
      "HMM, s": rounded(seconds),
      "over the first (about 1)": rounded(seconds / alone[0].seconds),
      "HMM, node updates": (updates.micro + updates.macro).toExponential(2),
      ...(both && {
        "resolved, node updates": both.updates.resolved.toExponential(2),
        "resolved over HMM, time": rounded(both.seconds / seconds - 1),
      }),
    };
  }
  return rows;
}

export const SECTIONS = {
  differences: ["Finite difference HMM and the resolved wave against ε, at T = 12.5", againstEpsilon],
};
