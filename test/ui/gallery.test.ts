import { readdirSync } from "node:fs";
import demos from "virtual:demos";
import { expect, test } from "vitest";
import { demoText, FOLDER, isCurrent, stampOf } from "../../scripts/thumbnails/stamp.ts";
import { readCase } from "../../src/io/case-file.ts";
import { descriptionOf, matches } from "../../src/ui/dialogs/gallery-search.ts";

const names = demos.map(({ name }) => name);

test("each demo has a thumbnail of its present case, and no other is left", () => {
  const advice = "Run: node scripts/thumbnails.js";
  expect(
    names.filter((name) => !isCurrent(name)),
    advice,
  ).toEqual([]);
  expect(readdirSync(FOLDER).toSorted(), advice).toEqual(names.map((name) => `${name}.png`).toSorted());
});

test("a thumbnail is outdated by a change of the problem, but not of its words", () => {
  const text = demoText("bar");
  const stampWith = (keys) => stampOf(JSON.stringify({ ...JSON.parse(text), ...keys }));
  expect(stampWith({ title: "Other", notes: "Words" })).toBe(stampOf(text));
  expect(stampWith({ epsilon: 0.5 })).not.toBe(stampOf(text));
});

test.each([
  ["", "gyroid", undefined],
  ["3d FIBERS", "fibres-in-space", "glass-epoxy"],
  ["poisson negative", "auxetic", "perforated-sheet"],
  ["elastic porous", "bracket", "welcome"],
  ["regularized", "all-correctors", "three-couplings"],
  ["(Rayleigh", "sphere-array", "bar"],
])("a search for %j finds %s", (query, wanted, unwanted) => {
  const found = names.filter((name) => matches(query, descriptionOf(readCase(demoText(name)))));
  expect(found).toContain(wanted);
  expect(found).not.toContain(unwanted);
});
