import { expect, test } from "vitest";
import { march } from "../../src/linalg/step-control.ts";

const RULE = { stops: [1], first: 0.25, longest: 1, shortest: 0.001, cut: 0.25, growth: () => 1, maxSteps: 100 };

/** `fails(step)` says which attempts fail. */
async function marched(rule, fails = () => false) {
  const log = [];
  const outcome = await march(
    {
      attempt: async (step) => ({ iterations: 1, failure: fails(step) ? "it was too long" : undefined }),
      commit: async ({ time }) => void log.push(time),
      rollBack: async () => void log.push("back"),
    },
    { ...RULE, ...rule },
  );
  return { ...outcome, log };
}

test("steps end on every stop exactly, and rounding leaves no sliver", async () => {
  const stops = Array.from({ length: 30 }, (_, k) => (k + 1) / 10);
  expect((await marched({ stops, first: 0.1, longest: 0.1 })).log).toEqual(stops);
});

test("easy steps grow, and what is left before a stop is shared by two", async () => {
  expect((await marched({ first: 0.125, growth: () => 2 })).log).toEqual([0.125, 0.375, 0.6875, 1]);
});

test("a step that fails is rolled back and cut", async () => {
  const { log, cutBacks, reached } = await marched({ first: 1 }, ({ length }) => length > 0.3);
  expect({ log, cutBacks, reached }).toEqual({ log: ["back", 0.25, 0.5, 0.75, 1], cutBacks: 1, reached: 1 });
});

test("a run that cannot go on gets as near as its shortest step allows, and says why", async () => {
  const { reached, failure, log } = await marched({}, ({ time }) => time > 0.6);
  expect(0.6 - reached).toBeGreaterThanOrEqual(0);
  expect(0.6 - reached).toBeLessThanOrEqual(0.001);
  expect(failure).toBe("even in the shortest step it was too long");
  expect(log.at(-1)).toBe("back");
  expect((await marched({ maxSteps: 2 })).failure).toMatch(/2 steps allowed/);
});
