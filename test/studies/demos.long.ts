import { readFileSync } from "node:fs";
import demos from "virtual:demos";
import { expect, test } from "vitest";
import { readCase } from "../../src/io/case-file.ts";
import { storedKeys, storedResultOf } from "../../src/io/stored/stored-result.ts";
import { runCase } from "../../src/studies/run.ts";

const FORESEEN = {
  // That run is there to overshoot.
  "adaptive-steps": [expect.stringContaining("50 constant steps")],
  // The thesis chose this T for a field whose peaks are far higher than its typical values.
  "lognormal-field": [expect.stringContaining("T exceeds")],
  // The strain at a clamped corner is singular.
  "neural-cook": [expect.stringContaining("leaves the network's training range")],
  // Its local runs are there to show just that.
  "sca-meshes": [expect.stringContaining("No nonlocal length")],
  // These two are there to be worse.
  "neural-sobolev": ["Stress only", "NN-2"].map((name) => expect.stringContaining(`"${name}" is off by`)),
};

/** The keys of a part's result that a merged file would not bring back, or why the file would be refused. */
function lostInStorage(document, result) {
  if (document.study !== "hmm" || document.vary || document.convergence) return [];
  const stored = storedResultOf(storedKeys(document, result, { release: "1", shards: 1, seconds: 0 }), document);
  if (typeof stored === "string") return [stored];
  return ["values", "measured"].flatMap((part) =>
    Object.keys(result[part] ?? {}).filter((key) => result[part][key] !== undefined && !(key in stored.result[part])),
  );
}

test.each(demos)("the demo $name converges, warns of nothing unforeseen, and passes its checks", async ({ name }) => {
  const document = readCase(readFileSync(`public/demos/${name}.json`, "utf8"));
  const result = await runCase(document);
  const { converged, warnings, checks } = result;
  expect({ converged, warnings, failed: checks.filter(({ pass }) => !pass) }).toEqual({
    converged: true,
    warnings: FORESEEN[name] ?? [],
    failed: [],
  });
  expect(lostInStorage(document, result)).toEqual([]);
});
