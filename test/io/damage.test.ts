import { test } from "vitest";
import { SEEDED } from "../support.ts";
import { expectToSurviveDamage, SAMPLES } from "./damage.ts";

test.each(Object.keys(SAMPLES))("%s, cut short or changed, gives a case or a clear refusal", (name) =>
  expectToSurviveDamage(name, SAMPLES[name], SEEDED),
);
