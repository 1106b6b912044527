import { setImmediate, setTimeout } from "node:timers/promises";
import { expose } from "comlink";
import { expect, test } from "vitest";
import { InputError, toFailure } from "../../src/base/errors.ts";
import { WorkerPool } from "../../workers/pool.ts";
import { expectRefusal } from "../support.ts";

/** A pool whose helpers live on this thread and answer with `perform(job, die)`. */
function poolOf(threads, perform) {
  const spawn = () => {
    const { port1, port2 } = new MessageChannel();
    let die;
    const death = new Promise((_, reject) => (die = reject));
    expose({ open: () => undefined, perform: (job) => perform(job, die) }, port2);
    return { endpoint: port1, death, terminate: () => port1.close() };
  };
  return new WorkerPool(threads, { spawn, breathe: () => setTimeout(1) });
}

const jobs = Array.from({ length: 200 }, (_, job) => job);

async function answersOf(pool, signal, onAnswer = () => undefined) {
  const answers = [];
  const receive = (answer, job) => onAnswer(answers.push({ job, ...answer }));
  await pool.run({ jobs, signal, receive, handler: (job) => ({ square: job * job }) }).finally(() => pool.close());
  return answers.toSorted((a, b) => a.job - b.job);
}

test("every job is answered once, and helpers take their share", async () => {
  const answers = await answersOf(poolOf(3, (job) => ({ answer: { square: job * job, helper: true } })));
  expect(answers.map(({ square }) => square)).toEqual(jobs.map((job) => job * job));
  expect(answers.some(({ helper }) => helper)).toBe(true);
});

test("the jobs of a helper that dies are done by the others", async () => {
  const answers = await answersOf(poolOf(2, (_, die) => new Promise(() => die(new Error("gone")))));
  expect(answers.map(({ square }) => square)).toEqual(jobs.map((job) => job * job));
});

test("a helper's refusal reaches the caller as one", async () => {
  const failure = toFailure(new InputError("Not positive.", { path: ["micro", "a"] }));
  await expectRefusal(answersOf(poolOf(2, () => ({ failure }))), "micro.a: Not positive.");
});

test("cancelling does not wait for a helper that is stuck", async () => {
  const controller = new AbortController();
  const abortLater = (count) => count === 150 && setImmediate().then(() => controller.abort());
  await expect(
    answersOf(
      poolOf(2, () => new Promise(() => undefined)),
      controller.signal,
      abortLater,
    ),
  ).rejects.toThrow(/abort/);
});
