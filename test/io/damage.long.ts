import { test } from "vitest";
import { expectToSurviveDamage, SAMPLES } from "./damage.ts";

test.each(Object.keys(SAMPLES))("%s survives 1500 kinds of damage", (name) =>
  expectToSurviveDamage(name, SAMPLES[name], { seed: 7, numRuns: 1500 }),
);
