// The online stage of the reduced basis against the lab's own cell solves, both warm and on one thread.
import { parseCase, runCase } from "../../dist/node/library.js";
import { rounded, takingTurns } from "./runners.js";

const TARGET = 50;

const SMOOTH = {
  micro: {
    kind: "formula",
    a: [
      ["x1^2 + 0.2 + (x2+1)*(sin(2*pi*y1)+2)", 0],
      [0, "x2^2 + 0.05 + (x1*x2+1)*(sin(2*pi*y2)+2)"],
    ],
  },
};
const DISC = { kind: "shapes", shapes: [{ type: "circle", center: [0.5, 0.5], radius: 0.3 }] };
const MATERIALS = {
  "affine formula": SMOOTH,
  "affine, signed": { micro: { kind: "formula", a: "2 + x1*sin(2*pi*y1)*cos(2*pi*y2) + 0.5*x2*cos(2*pi*(y1+y2))" } },
  "graded disc": { micro: DISC, phases: [{ a: "1 + x2" }, { a: "2 + 50*x1" }] },
  "graded disc, elastic": { micro: DISC, physics: "elasticity", phases: [{ E: "1 + x2" }, { E: "2 + 50*x1" }] },
  "not affine, of the paper": {
    micro: {
      kind: "formula",
      a: [
        ["((x1^2 + sin(2*pi*y1) + 1.2)*(x1*x2 + sin(4*pi*y1) + 1.5))^(-1/2)", 0],
        [0, "1/((x1*x2 + sin(5*pi*frac(y2)) + 1.2)*(x2^2*cos(2*pi*y2) + x1 + 1.5))"],
      ],
    },
  },
  "not affine, isotropic": { micro: { kind: "formula", a: "1/(2 + x1*sin(2*pi*y1) + 0.5*x2*cos(2*pi*y2))" } },
};

/** 2 · cells² windows, no two alike. Without `reducedBasis`, by plain FE-HMM. */
function caseOf(material, cells, reducedBasis, resolution = 64) {
  const held = material.physics === "elasticity" ? [0, 0] : 0;
  return parseCase({
    version: 1,
    study: "hmm",
    ...material,
    resolution,
    sampling: { aligned: true, ...(reducedBasis && { model: "reduced-basis", reducedBasis }) },
    macro: {
      mesh: { kind: "box", size: [1, 1], cells: [cells, cells] },
      element: "P1",
      source: held === 0 ? 1 : [0, 1],
      boundary: [{ on: "left", value: held }],
    },
  });
}

/** The seconds of a run and of one online solve, less the share in which other programs had the processor. */
async function timed(document) {
  const [start, before] = [performance.now(), process.cpuUsage()];
  const { measured } = await runCase(document);
  const [elapsed, { user, system }] = [(performance.now() - start) / 1000, process.cpuUsage(before)];
  const busy = Math.min(1, (user + system) / 1e6 / elapsed);
  return { seconds: busy * elapsed, online: busy * measured?.reducedBasis?.bases[0].online };
}

async function rowOf(material) {
  const { values, measured } = await runCase(caseOf(material, 8, { compare: true }));
  const [basis] = values.reducedBasis.bases;
  const [online, plain] = await takingTurns(5, [
    async () => ({ seconds: (await timed(caseOf(material, 48, {}))).online }),
    async () => ({ seconds: (await timed(caseOf(material, 6))).seconds / 72 }),
  ]);
  const faster = plain.seconds / online.seconds;
  const { overBound } = values.reducedBasis.comparison;
  if (!(faster >= TARGET && (basis.interpolation || overBound <= 1))) process.exitCode = 1;
  return {
    "terms, functions": `${basis.terms}, ${basis.size}`,
    "offline, s": rounded(measured.reducedBasis.bases[0].offline),
    "online, µs": rounded(1e6 * online.seconds),
    "64² solve, µs": rounded(1e6 * plain.seconds),
    [`times faster (${TARGET})`]: rounded(faster),
    "error/bound (at most 1)": basis.interpolation ? "" : rounded(overBound),
  };
}

export const SECTIONS = {
  reduced: [
    "Reduced basis: one online solve with its bound against one cell solve. The bound holds for affine materials",
    async () => {
      const rows = {};
      for (const [name, material] of Object.entries(MATERIALS)) rows[name] = await rowOf(material);
      return rows;
    },
  ],

  "reduced-growth": [
    "Whole runs on N² squares: over a kept basis, and by plain FE-HMM with cells of N² elements",
    async () => {
      const rows = {};
      await runCase(caseOf(SMOOTH, 32, {}));
      for (const cells of [16, 32, 64]) {
        const [reduced, plain] = [
          await timed(caseOf(SMOOTH, cells, {})),
          await timed(caseOf(SMOOTH, cells, undefined, cells)),
        ];
        rows[`N = ${cells}`] = { "reduced, s": rounded(reduced.seconds), "FE-HMM, s": rounded(plain.seconds) };
      }
      return rows;
    },
  ],
};
