import { readFileSync } from "node:fs";
import demos from "virtual:demos";
import { expect, test } from "vitest";
import { readCase } from "../../src/io/case-file.ts";
import { runCase } from "../../src/studies/run.ts";

/** The thesis chose this T for a field whose peaks are far higher than its typical values. */
const FORESEEN = { "lognormal-field": [expect.stringContaining("T exceeds")] };

test.each(demos)("the demo $name converges, warns of nothing unforeseen, and passes its checks", async ({ name }) => {
  const { converged, warnings, checks } = await runCase(readCase(readFileSync(`public/demos/${name}.json`, "utf8")));
  expect({ converged, warnings, failed: checks.filter(({ pass }) => !pass) }).toEqual({
    converged: true,
    warnings: FORESEEN[name] ?? [],
    failed: [],
  });
});
