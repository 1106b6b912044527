import { describe, expect, test } from "vitest";
import { LESSONS } from "../../src/lessons/course.ts";
import { quantitiesOf } from "../../src/lessons/prose.ts";
import { evaluate, holds } from "../../src/lessons/quantity.ts";
import { readingsOf } from "../../src/lessons/readings.ts";
import { runCase } from "../../src/studies/run.ts";

/** The page runs an edited case unasked up to this forecast. */
const PROMPT_SECONDS = 5;

/** Tasks that break a method on purpose, and say that the lab warns. */
const FORESEEN = {
  "Beyond the samples": /leaves the network's training range/,
  "A scheme that disperses too": /own dispersion/,
  "A wall": /blocked along y/,
  "A narrower channel": /blocked along y/,
  "No functions": /too stiff by/,
  "Shapes that move": /too stiff by/,
  "Stop sooner": /far from settled/,
  "Wait longer before refining": /threshold of 2/,
  "A box that is too small": /reach the averaging window/,
};

/** Tasks whose run must fail, with the warning that says why. */
const UNCONVERGED = {
  "Too weak a penalty": /penalty is too small/,
  "The same penalty, a better conductor": /penalty is too small/,
};

test("each task that is meant to warn or fail is the only one with its title", () => {
  const titles = LESSONS.flatMap(({ tasks }) => tasks.map(({ title }) => title));
  const listed = Object.keys({ ...FORESEEN, ...UNCONVERGED });
  expect(titles.filter((title) => listed.includes(title)).toSorted()).toEqual(listed.toSorted());
});

const runs = new Map();

async function solve(document) {
  let forecast = 0;
  const result = await runCase(document, { onForecast: (seconds) => (forecast = Math.max(forecast, seconds)) });
  return { ...result, forecast };
}

function runOnce(document) {
  if (!runs.has(document)) runs.set(document, solve(document));
  return runs.get(document);
}

describe.each(LESSONS)("the lesson $name", ({ start, tasks }) => {
  test("starts on a case that is quick and free of warnings", async () => {
    const { converged, warnings, forecast } = await runOnce(start);
    expect({ converged, warnings }).toEqual({ converged: true, warnings: [] });
    expect(forecast).toBeLessThan(PROMPT_SECONDS);
  });

  test.each(tasks)("$title is quick, has one right choice, and claims only what its run shows", async (task) => {
    const before = await runOnce(task.before);
    const after = await runOnce(task.after);
    expect(after.converged).toBe(!UNCONVERGED[task.title]);
    expect(after.forecast).toBeLessThan(PROMPT_SECONDS);
    expect(after.warnings.join(" ")).toMatch(FORESEEN[task.title] ?? UNCONVERGED[task.title] ?? /^$/);

    const readings = readingsOf(task, after.values, before.values);
    const seen = JSON.stringify(readings);
    const right = task.choices.filter(({ condition }) => holds(condition, readings));
    expect(right, seen).toHaveLength(1);
    const wrong = task.claims.filter((claim) => !holds(claim, readings)).map(({ source }) => source);
    expect(wrong, seen).toEqual([]);
    const shown = task.answer.flatMap(quantitiesOf).map((quantity) => evaluate(quantity, readings));
    expect(shown.length).toBeGreaterThan(0);
    expect(shown.filter((value) => !Number.isFinite(value))).toEqual([]);
  });
});
