import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { switchStudy } from "../../src/ui/edits/study.ts";
import { currentCase, edit, openCase, setValue } from "../../src/ui/state/case-store.ts";

const demoOf = (name) => parseCase(JSON.parse(readFileSync(`public/demos/${name}.json`, "utf8")));

function wordsIn(study) {
  edit((document) => switchStudy(document, study));
  return [currentCase().title, currentCase().notes];
}

test.each([
  ["welcome", "concrete"],
  ["ldpm", "cell"],
])("the words of the demo %s are not in the case, and so in no link, under the study %s", (name, other) => {
  const demo = demoOf(name);
  openCase(demo);
  expect(wordsIn(other)).toEqual([undefined, undefined]);
  expect(wordsIn(demo.study)).toEqual([demo.title, demo.notes]);
  setValue(["title"], "Mine");
  expect(wordsIn(other)).toEqual(["Mine", undefined]);
  expect(wordsIn(demo.study)).toEqual(["Mine", demo.notes]);
});

test("a case that is no demo never gets the words of an earlier one", () => {
  openCase(demoOf("welcome"));
  openCase(parseCase({ version: 1, study: "concrete" }));
  expect(wordsIn("cell")).toEqual([undefined, undefined]);
});
