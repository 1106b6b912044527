import { readdirSync, readFileSync } from "node:fs";
import { renderToString } from "katex";
import { describe, expect, test } from "vitest";
import { answers, differences, isCopy, samePosing } from "../../src/lessons/compare.ts";
import { LESSONS } from "../../src/lessons/course.ts";
import { casesOf, parseLesson } from "../../src/lessons/parse.ts";
import { parseParagraph } from "../../src/lessons/prose.ts";
import { evaluate, holds, parseQuantity, readingAt } from "../../src/lessons/quantity.ts";
import { readingsOf } from "../../src/lessons/readings.ts";
import { runCase } from "../../src/studies/run.ts";
import { expectRefusal } from "../support.ts";

/** The example of the manual. */
const SAMPLE = /```text\n(.*?)```/s.exec(readFileSync("docs/course.md", "utf8"))[1];

test("each file is a lesson with an address of its own", () => {
  const names = new Set(LESSONS.map(({ name }) => name));
  expect(names.size).toBe(readdirSync("src/lessons/text").length);
  for (const name of names) expect(name).toMatch(/^[a-z][a-z\d-]*$/);
});

describe.each(LESSONS)("the lesson $name", (lesson) => {
  test("has maths that typesets", () => {
    const ofTasks = lesson.tasks.flatMap(({ question, choices, instruction, answer }) => [
      question,
      instruction,
      ...answer,
      ...choices.map(({ text }) => text),
    ]);
    const maths = [...lesson.text, ...ofTasks].flat().filter(({ kind }) => kind === "maths" || kind === "display");
    expect(maths.length).toBeGreaterThan(0);
    for (const { kind, text } of maths)
      expect(renderToString(text, { displayMode: kind === "display", strict: "error" })).toContain("<math");
  });

  test("has no two cases alike, so that no run gives away another task", () => {
    const cases = casesOf(lesson);
    for (const own of cases) expect(cases.filter((other) => samePosing(own, other))).toEqual([own]);
  });
});

test("the manual's lesson is answered by its runs, also with Windows line ends", async () => {
  const lesson = parseLesson("sample", SAMPLE);
  expect(parseLesson("sample", `\uFEFF${SAMPLE.replaceAll("\n", "\r\n")}`)).toEqual(lesson);
  const [task] = lesson.tasks;
  expect(differences(task.before, task.after)).toEqual([["micro", "a"]]);
  const readings = readingsOf(task, (await runCase(task.after)).values, (await runCase(task.before)).values);
  // The harmonic mean of 2 + c cos is √(4 − c²).
  expect(readings["before.tensor.0.0"]).toBeCloseTo(Math.sqrt(3), 2);
  expect(readings["tensor.0.0"]).toBeCloseTo(Math.sqrt(1.75), 2);
  expect(task.choices.map(({ condition }) => holds(condition, readings))).toEqual([false, true]);
  expect(task.claims.map((claim) => holds(claim, readings))).toEqual([true, true]);
  await expectRefusal(() => readingsOf(task, {}, {}), /no number at "tensor.0.0"/);
});

test.each([
  ["---\ntitle", "title", /line 1: A lesson starts with/],
  ["summary:", "sumary:", /line 3: .*Did you mean "summary"/],
  ['"study": "cell"', '"study": "cell", "resolutoin": 3', /line 4: .*"resolution"/],
  ["## Deeper", "Deeper", /needs a task/],
  ["predict:", "answer:", /needs 1 of "predict:"/],
  ["predict:", "predict: $k\npredict:", /"predict:" is given twice/],
  ["try:", "try: $k", /mark \$ is not closed/],
  ["try:", "try: {{energy}}", /only in an answer/],
  [" [if", " [when", /ends in the condition/],
  ["expect: 2", "expect: 3", /from 1 to 2/],
  ["set: micro.a", "set: micro.b", /line 16: .*"b"/],
  ["set: micro.a", "set: phases.3.a", /has no entry 3/],
  ['= "2 + 1.5', "= 2 + 1.5", /a JSON value/],
  ['= "2 + 1.5*', '= "2 + ', /changes nothing/],
  ["claim: abs(", "claim: abs((", /line 19: /],
])("a lesson with %j changed to %j is refused with the place and cause", async (from, to, message) => {
  expect(SAMPLE).toContain(from);
  await expectRefusal(
    () =>
      parseLesson(
        "sample",
        SAMPLE.replace(from, () => to),
      ),
    message,
  );
});

test("markup is data, and anything else stays text", () => {
  expect(parseParagraph("<b>Set</b> **$a$**\n to `2*y1`: $$x$$ $y$")).toEqual([
    { kind: "text", text: "<b>Set</b> " },
    { kind: "strong", text: "$a$" },
    { kind: "text", text: " to " },
    { kind: "code", text: "2*y1" },
    { kind: "text", text: ": " },
    { kind: "display", text: "x" },
    { kind: "text", text: " " },
    { kind: "maths", text: "y" },
  ]);
});

test("a quantity tells paths from functions, constants and exponents, and selects entries of lists", () => {
  const values = { list: [1, 2].flatMap((m) => [2, 2.5].map((R) => ({ m, R, k: [m * R] }))), L2: 9, gap: NaN };
  const quantity = parseQuantity("list[m=2, R=2.5].k.0 * 1e-1 + sqrt(L2) + cos(pi)");
  const readings = Object.fromEntries(quantity.paths.map((path) => [path, readingAt(values, path)]));
  expect(evaluate(quantity, readings)).toBeCloseTo(0.5 + 3 - 1, 12);
  for (const path of ["list[m=3].R", "list", "gap", "L2[m=1]", "constructor"])
    expect(readingAt(values, path)).toBeUndefined();
});

test("a run answers a task whatever its title or spelling, but not on another mesh or to a looser tolerance", () => {
  const { after } = parseLesson("sample", SAMPLE).tasks[0];
  const retyped = { ...after, micro: { ...after.micro, a: "2+1.5*cos(2*pi*y1)" }, accuracy: false };
  expect(answers({ ...retyped, title: "Mine", tolerance: 1e-9 }, after)).toBe(true);
  expect(answers({ ...after, tolerance: 1e-2 }, after)).toBe(false);
  expect(answers({ ...after, resolution: 8 }, after)).toBe(false);
  expect([retyped, { ...after, notes: "Mine" }].map((own) => isCopy(own, after))).toEqual([true, false]);
});
