// FE²: the monolithic scheme against the staggered one, and two threads against one.
import { readFileSync } from "node:fs";
import { rounded, runFresh, takingTurns } from "./runners.js";

/** The stand-ins for the four examples of Lange, Hütter and Kiefer (2021), each with the saving that they print. */
const EXAMPLES = {
  "notched-shear": { saved: "38", resolution: 7 },
  "notched-beam": { saved: "60", resolution: 16 },
  "lattice-cantilever": { saved: "about 50" },
  "fibre-cantilever": { saved: "", resolution: 24 },
};

/** As in the paper, the load only rises, and every cell is solved, also one that has not yielded. */
function caseOf(name, keys = {}) {
  const { checks: _checks, ...demo } = JSON.parse(
    readFileSync(`${import.meta.dirname}/../../public/demos/${name}.json`),
  );
  const solid = { ...demo.macro.solid, path: [1], compare: undefined, shareElastic: false, ...keys };
  return { ...demo, resolution: EXAMPLES[name].resolution ?? demo.resolution, macro: { ...demo.macro, solid } };
}

function distance(first, second) {
  const gaps = ["force", "displacement"].map((key) => {
    const [own, other] = [first, second].map(({ values }) => values.solid[key]);
    return Math.max(...own.map((value, step) => Math.abs(value - other[step]))) / Math.max(...other.map(Math.abs));
  });
  return Math.max(...gaps);
}

export const SECTIONS = {
  fe2: [
    "FE² on one thread, each scheme in a fresh process; the paper saves 38 to 60 % of the time",
    async () => {
      const rows = {};
      for (const [name, { saved }] of Object.entries(EXAMPLES)) {
        const [staggered, monolithic] = await takingTurns(
          3,
          ["staggered", "monolithic"].map((scheme) => () => runFresh(caseOf(name, { scheme }))),
        );
        const [before, after] = [staggered, monolithic].map(({ values }) => values.solid.runs[0].factorisations);
        const gap = distance(monolithic, staggered);
        if (!(gap <= 1e-5 && after <= 0.75 * before)) process.exitCode = 1;
        rows[name] = {
          "staggered, s": rounded(staggered.seconds),
          "monolithic, s": rounded(monolithic.seconds),
          "time saved, %": Math.round(100 * (1 - monolithic.seconds / staggered.seconds)),
          "in the paper": saved,
          "factorisations (0.75)": rounded(after / before),
          "curves differ by (1e-5)": gap.toExponential(1),
        };
      }
      return rows;
    },
  ],

  "fe2-threads": [
    "Monolithic FE² on two threads against one",
    async () => {
      const rows = {};
      for (const name of ["notched-shear", "notched-beam"]) {
        const document = caseOf(name, { steps: 24 });
        const [one, two] = await takingTurns(3, [() => runFresh(document), () => runFresh(document, 2)]);
        if (distance(one, two) !== 0) process.exitCode = 1;
        rows[name] = {
          "one, s": rounded(one.seconds),
          "two, s": rounded(two.seconds),
          "times faster": rounded(one.seconds / two.seconds),
          target: 1.6,
        };
      }
      return rows;
    },
  ],
};
