import { expect, test } from "vitest";
import { blankFilm } from "../../src/studies/hmm/film.ts";
import { Instalments } from "../../src/studies/hmm/film-stream.ts";
import { complete, framed } from "../../src/studies/hmm/instalment.ts";
import { Memo } from "../../src/studies/memo.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { resultOf } from "../../src/studies/result.ts";
import { runCase } from "../../src/studies/run.ts";
import { serialPool } from "../../src/studies/study.ts";
import { Runner } from "../../workers/runner.ts";

const ring = (time, keys = {}) =>
  parseCase({
    version: 1,
    study: "hmm",
    dimension: 1,
    micro: { kind: "formula", a: "2 + sin(2*pi*y1)" },
    resolution: 8,
    macro: {
      mesh: { kind: "box", origin: [-1], size: [2], cells: [40] },
      boundary: [{ on: "left", periodic: "right" }],
      time: { scheme: "leapfrog", initial: "exp(-20*x1^2)", ...time },
    },
    ...keys,
  });

const numbersIn = (result) =>
  framed(result).reduce((n, { frames = [] }) => n + frames.length * (frames[0]?.length ?? 0), 0);

/** Runs as the page does. Each reading of the clock takes a millisecond, so that partial results are due on any machine. */
async function watch(document) {
  const seen = { sent: 0, partials: [] };
  const runner = new Runner(serialPool, new Memo(0), (update, transfer) => {
    const { partial } = structuredClone(update, { transfer });
    if (!partial?.times) return;
    seen.sent += numbersIn(partial);
    complete(partial, seen.partials.at(-1) ?? partial);
    seen.partials.push(partial);
  });
  const { now } = performance;
  let ticks = 0;
  performance.now = () => ticks++;
  try {
    return { outcome: await runner.run({ document, budget: Infinity }), seen };
  } finally {
    performance.now = now;
  }
}

test.each([
  ["a wave", {}, {}],
  ["heat", { scheme: "backward-euler" }, {}],
  [
    "an elastic wave",
    { initial: ["exp(-20*x1^2)"] },
    { physics: "elasticity", micro: { kind: "shapes", shapes: [] }, phases: [{ E: 1, nu: 0.3 }] },
  ],
])("%s arrives frame by frame, each frame once, and as in the final result", async (_, time, keys) => {
  const { outcome, seen } = await watch(ring({ end: 4, step: 0.01, ...time }, keys));
  const latest = seen.partials.at(-1);
  expect(seen.partials.length).toBeGreaterThan(3);
  expect(seen.sent).toBe(numbersIn(latest));
  expect(latest.times).toEqual(outcome.result.times);
  expect(latest.structure.mesh).toBe(seen.partials[0].structure.mesh);
  for (const { id, label, frames } of outcome.result.structure.fields.filter((field) => field.frames)) {
    const streamed = latest.structure.fields.find((field) => field.id === id);
    expect(streamed.label).toBe(label);
    expect(streamed.frames.length).toBeGreaterThan(90);
    expect(streamed.frames).toEqual(frames.slice(0, streamed.frames.length));
  }
});

test("a run ten times as long keeps and sends no more, and the library's film keeps its 121 frames", async () => {
  for (const end of [50, 500]) {
    const { outcome, seen } = await watch(ring({ end, step: 0.02 }));
    expect(numbersIn(outcome.result)).toBe(601 * 41);
    expect(seen.sent).toBeLessThanOrEqual(601 * 41);
  }
  expect((await runCase(ring({ end: 50, step: 0.02 }))).times).toHaveLength(121);
});

test("large frames are fewer, whatever the number of steps", () => {
  for (const steps of [1e3, 1e9]) expect(blankFilm(steps, 1, 1e6).times).toHaveLength(11);
});

test("curves may come, change places and begin anew between instalments, and their solver keeps its frames", () => {
  const curve = (name, ...values) => ({
    plot: "cut",
    name,
    x: [0],
    y: [0],
    frames: values.map((y) => Float32Array.of(y)),
  });
  const wholes = [
    [curve("a", 1)],
    [curve("b", 5, NaN), curve("a", 1, 2)],
    [curve("a", 7, 8, 9), curve("b", 5, NaN, 6)],
    [curve("a", 7)],
  ].map((series) => resultOf({}, { series }));
  const instalments = new Instalments();
  let before;
  const sent = wholes.map((whole) => {
    const next = structuredClone(instalments.next(whole));
    const count = numbersIn(next);
    complete(next, before ?? next);
    expect((before = next)).toEqual(whole);
    return count;
  });
  expect(sent).toEqual([1, 3, 4, 1]);
});

test("a field and its companion's namesake keep their own frames, even where their newest agree", () => {
  const field = (...values) => ({ id: "u1", label: "u", frames: values.map((y) => Float32Array.of(y)) });
  const [mesh, fine] = [{}, {}];
  const whole = (own, other) =>
    resultOf({}, { structure: { mesh, fields: [own], companion: { mesh: fine, field: field(), fields: [other] } } });
  const instalments = new Instalments();
  const first = structuredClone(instalments.next(whole(field(1, 0), field(2, 0))));
  const second = structuredClone(instalments.next(whole(field(1, 0, 3), field(2, 0, 4))));
  expect(numbersIn(second)).toBe(2);
  complete(second, first);
  expect(second).toEqual(whole(field(1, 0, 3), field(2, 0, 4)));
});

test("the meshes and frames of a breaking part are sent once each, also when earlier frames are dropped", () => {
  const [first, second] = [0, 1].map((stage) => ({ name: `stage ${stage}` }));
  const [a, b, c, d] = [0, 1, 2, 3].map((step) => ({ step }));
  const growing = [
    [{ stages: [first], frames: [a, b] }],
    [{ stages: [first, second], frames: [a, b, c] }],
    [
      { stages: [first, second], frames: [a, c, d] },
      { stages: [{ name: "direct" }], frames: [{ step: 0 }] },
    ],
  ];
  const instalments = new Instalments();
  let before;
  const sent = growing.map((films) => {
    const whole = resultOf({}, { fracture: { films, orientations: new Float32Array(1) } });
    const next = structuredClone(instalments.next(whole));
    const count = next.fracture.films.flatMap(({ stages, frames }) => [...stages, ...frames]).filter(Boolean).length;
    complete(next, before ?? next);
    expect(next).toEqual(whole);
    before = next;
    return count;
  });
  expect(sent).toEqual([3, 2, 3]);
});
