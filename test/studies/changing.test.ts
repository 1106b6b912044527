// The heat equation with a material that depends on t.
import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { atMoment } from "../../src/studies/hmm/moment.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { expectClose, expectRefusal, formula, run } from "../support.ts";

/** The harmonic mean of a is k = (1 + t)/10, so the sine decays by exp(−π² ∫ k). */
const bar = (time, keys = {}) => ({
  dimension: 1,
  micro: formula("0.1*(1+t)/(1+0.5*cos(2*pi*y1))"),
  resolution: 128,
  macro: {
    mesh: { kind: "box", size: [1], cells: [128] },
    boundary: [{ on: "all", value: 0 }],
    time: { initial: "sin(pi*x1)", end: 1, ...time },
  },
  sampling: { aligned: true },
  ...keys,
});

test("backward Euler takes the tensor at the end of each step", async () => {
  const { values, structure, times, notes } = await run("hmm", bar({ step: 0.25 }));
  const decay = [1.25, 1.5, 1.75, 2].reduce((u, k) => u / (1 + 0.025 * k * Math.PI ** 2), 1);
  expectClose(values.max, decay, 3e-4);
  expectClose(values.energy, (decay * Math.PI * Math.sqrt(0.2)) / Math.SQRT2, 3e-4);
  expect(values.windows).toMatchObject({ solved: 5, times: 5 });
  expect(notes.join(" ")).toMatch("anew at each of 5 times");
  const { frames } = structure.fields.find(({ id }) => id.startsWith("tensor"));
  expectClose(
    frames.map((frame) => frame[0]),
    times.map((t) => (1 + t) / 10),
    1e-4,
  );
});

test("Crank-Nicolson stays of second order", async () => {
  const ends = [];
  for (const step of [1 / 16, 1 / 32, 1 / 64])
    ends.push((await run("hmm", bar({ scheme: "crank-nicolson", step }))).values.max);
  expectClose((ends[0] - ends[1]) / (ends[1] - ends[2]), 4, 0.03);
  expectClose(ends[2], Math.exp(-0.15 * Math.PI ** 2), 1e-3);
});

test("every comparison follows the time too", async () => {
  const compare = { homogenized: true, harmonic: true, arithmetic: true, resolved: true, split: true };
  const { comparison } = (await run("hmm", bar({ step: 0.25 }, { compare, epsilon: 1 / 32 }))).values;
  expect(comparison.harmonic.L2).toBeLessThan(1e-4);
  expect(comparison.homogenized.L2).toBeLessThan(1e-8);
  expect(comparison.resolved.L2).toBeLessThan(0.02);
  expect(comparison.split.macro).toBeLessThan(1e-3);
  const decay = [1.25, 1.5, 1.75, 2].reduce((u, k) => u / (1 + (0.025 * k * Math.PI ** 2) / Math.sqrt(0.75)), 1);
  expectClose(comparison.arithmetic.max, decay, 3e-4);
  const given = { homogenized: true, tensor: "(1+t)/10" };
  expect((await run("hmm", bar({ step: 0.25 }, { compare: given }))).values.comparison.homogenized.L2).toBeLessThan(
    1e-4,
  );
});

test("only the materials that change are solved again", async () => {
  const keys = bar({ step: 0.25 }, { micro: formula("2+cos(2*pi*y1)") });
  const macro = { ...keys.macro, regions: { far: "x1 > 0.5" } };
  const withPlain = (a) => run("hmm", { ...keys, macro, materials: [{ in: "far", plain: { a } }] });
  const [changing, constant] = [await withPlain("t > 0 ? 3 : 1"), await withPlain(3)];
  expect(changing.values.windows.solved).toBe(1);
  expectClose(changing.values.max, constant.values.max, 1e-12);
});

test("a window opens as it is at the end, or at the moment that is asked for", async () => {
  const document = parseCase({ version: 1, study: "hmm", ...bar({ step: 0.25 }) });
  const tensorOf = async (own) => (await inspectCase(own, { at: [0.3], strain: [1] })).values.tensor;
  expectClose([await tensorOf(document), await tensorOf(atMoment(document, 0.5))], [0.2, 0.15], 1e-4);
});

test("only the variable t is replaced", () => {
  const { micro } = atMoment({ micro: formula("tan(t)+2πt*sqrt(t)^t"), phases: [] }, 0.5);
  expect(micro.a).toBe("tan((0.5))+2π(0.5)*sqrt((0.5))^(0.5)");
});

test("the forecast counts the steps, progress names the time, and a run can be cancelled", async () => {
  const forecastOf = async (step) => {
    const [controller, labels] = [new AbortController(), []];
    let seconds;
    const onProgress = ({ label }) => labels.push(label) > 4 && controller.abort();
    const options = { signal: controller.signal, onForecast: (own) => (seconds = own), onProgress };
    await expect(run("hmm", bar({ step }), options)).rejects.toThrow(/abort/i);
    expect(labels).toContain(`At t = ${step}: Window 1 of 1`);
    return seconds;
  };
  expectClose((await forecastOf(0.001)) / (await forecastOf(0.01)), 10, 0.1);
});

test("a fault says when it happens, and a wave is refused", async () => {
  await expectRefusal(
    run("hmm", bar({ step: 0.25 }, { micro: formula("abs(t-0.5)") })),
    "At t = 0.5: The conductivity",
  );
  await expectRefusal(run("hmm", bar({ scheme: "leapfrog" })), "not under a wave");
});
