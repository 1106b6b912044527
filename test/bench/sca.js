// Online clustering analysis against the baseline and the full cell, and the notched plate on three meshes.
import { readFileSync } from "node:fs";
import { parseCase, runCase } from "../../dist/node/library.js";
import { rounded, takingTurns, workload } from "./runners.js";

const demo = (name) => JSON.parse(readFileSync(`${import.meta.dirname}/../../public/demos/${name}.json`, "utf8"));

/** The 25 steps of the demo sca-shear, without the offline stage. */
async function path(keys) {
  const { test, ...cell } = demo("sca-shear");
  const document = parseCase({ ...cell, test: { path: test.path, steps: 25, ...keys } });
  const { measured, values } = await runCase(document);
  return {
    seconds: measured.solid.seconds[0],
    offline: measured.solid.prepareSeconds[0],
    stress: values.test.stress[24][0],
  };
}

async function online(baseline) {
  const document = workload("conduction 2 512 100");
  const [theirs, full, ...clustered] = await takingTurns(5, [
    () => baseline.solve(document),
    () => path({ bBar: true, tolerance: 1e-4 }),
    ...[4, 16, 64].map((clusters) => () => path({ model: "sca", sca: { clusters } })),
  ]);
  const row = ({ seconds, offline, stress }) => ({
    "online, s": rounded(seconds),
    "offline, s": rounded(offline),
    "baseline solves (16: at most 0.1)": rounded(seconds / theirs.seconds),
    "speed-up over the full cell": rounded(full.seconds / seconds),
    "error, %": rounded(100 * (stress / full.stress - 1)),
  });
  return {
    ...Object.fromEntries([4, 16, 64].map((k, at) => [`${k} clusters`, row(clustered[at])])),
    "full cell": row(full),
  };
}

async function plate() {
  const { macro, ...rest } = demo("sca-meshes");
  const solid = {
    ...macro.solid,
    steps: 40,
    compare: [{ averaged: "damage" }, { nonlocal: 0 }],
    alternatives: [{ size: 0.35 }, { size: 0.25 }],
  };
  const { values } = await runCase(parseCase({ ...rest, macro: { ...macro, solid } }));
  const rows = ["strain averaged", "damage averaged", "local"].flatMap((name, k) =>
    values.alternatives.map(({ label, runs }) => [
      `${name}, ${label}`,
      {
        peak: rounded(runs[k].peak),
        work: rounded(runs[k].work),
        "on damaged points": rounded(runs[k].workOnDamaged),
        "after the peak": rounded(runs[k].workAfterPeak),
      },
    ]),
  );
  return Object.fromEntries(rows);
}

export const scaSections = (baseline) => ({
  sca: ["25 plastic steps by clusters, against conduction 2 512 100 and the full cell", () => online(baseline)],
  "sca-plate": ["The notched plate on three meshes, with and without the nonlocal length", plate],
});
