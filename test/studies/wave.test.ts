import { describe, expect, test } from "vitest";
import { storedKeys, storedResultOf } from "../../src/io/stored/stored-result.ts";
import { bytesInUse } from "../../src/kernels/heap.ts";
import { framed } from "../../src/studies/hmm/instalment.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { asWave, microProblemOf, withMicroProblem } from "../../src/ui/wave/edits.ts";
import { withMacroEquation } from "../../src/ui/edits/time.ts";
import { expectWithin, MODEL, small, SQUARE, waveOf } from "../reference/wave-fe-hmm-cases.ts";
import { expectClose, expectRefusal, formula, refusal, run } from "../support.ts";

describe("the time step", () => {
  test("is chosen under the stability limit, and one past it is refused with that limit", async () => {
    const keys = { degree: 1, wave: { method: "plain", mass: "lumped" } };
    const { values } = await run("hmm", small({ ...keys, time: { end: 20 } }));
    expectClose(values.wave.stepLimit, 1 / 16, 0.04);
    expect(values.time.step / values.wave.stepLimit).toBeGreaterThan(0.6);
    expect(values.time.step / values.wave.stepLimit).toBeLessThanOrEqual(0.8);
    const error = await refusal(run("hmm", small({ ...keys, time: { end: 7, step: 0.07 } })));
    expect(error.message).toMatch(/0.07 is unstable.*under 0.06/);
    expect(error.place.path).toEqual(["macro", "time", "step"]);
  });

  test("has its dispersion weighed against the medium's, as has the mesh", async () => {
    const { values, warnings } = await run("hmm", small({ cells: 400, degree: 1, time: { end: 2, step: 0.002 } }));
    const medium = 0.05 ** 2 * 9.0963e-3;
    expectClose(values.wave.dispersion.mesh, -(0.005 ** 2) / 12 / medium, 1e-3);
    expectClose(values.wave.dispersion.step, -(0.002 ** 2) / 12 / medium, 1e-3);
    expect(warnings).toEqual([expect.stringMatching(/own dispersion is 11% of the medium's.*Refine the macro mesh/)]);
  });

  test("is not blamed in a run that is too short for either dispersion to show", async () => {
    const { values, warnings } = await run("hmm", small({ cells: 400, degree: 1, time: { end: 0.02, step: 0.002 } }));
    expect(Math.abs(values.wave.dispersion.mesh)).toBeGreaterThan(0.05);
    expect(warnings).toEqual([]);
  });
});

test("layers that miss their pixels are named as the cause of a wrong speed", async () => {
  const { values, warnings } = await run("hmm", {
    ...small({ time: { end: 4 } }),
    micro: { kind: "generated", pattern: "laminate", fraction: 0.3 },
    phases: [{ a: 1 }, { a: 9 }],
    resolution: 8,
  });
  expect(values.wave.microError).toBeGreaterThan(0.01);
  expect(warnings.join()).toMatch(/pixels miss the layers' edges/);
  expect(warnings.join()).not.toMatch(/degree of the micro elements/);
});

test("a run that blows up stops there, and says so", async () => {
  const { converged, warnings, values, times, series } = await run(
    "hmm",
    small({ macro: { source: "t > 1 ? 1e308 : 0" } }),
  );
  expect(converged).toBe(false);
  expect(warnings[0]).toMatch(/"FE-HMM-L" blew up, so the run was stopped at t = 1\.0/);
  expect(values.wave.stoppedAt).toBe(times!.at(-1));
  expect(series[0].frames).toHaveLength(times!.length);
});

test.each([
  ["at rest at a level", { time: { initial: 5, end: 2 } }],
  ["that is nothing", { time: { initial: 0, end: 2 } }],
  ["that drifts", { time: { initial: 0, velocity: 1, end: 2 } }],
  ["that is driven late", { macro: { boundary: [{ on: "left", value: "t > 1" }] }, time: { initial: 0, end: 2 } }],
])("a wave %s has not blown up", async (_, keys) => {
  for (const method of ["long-time", "cubic"]) {
    const sampling = method === "cubic" ? { method: { kind: "wave-kernel", p: 9, q: 9, eta: 8 } } : {};
    expect((await waveOf(small({ ...keys, sampling, wave: { method } }))).stoppedAt).toBeUndefined();
  }
});

test.each([
  [
    "a macro mesh finer than the medium needs",
    { cells: 400, epsilon: 0.1, time: { end: 0.01 } },
    /windows save nothing/,
  ],
  [
    "a micro mesh that shifts the wave",
    { micro: formula(MODEL), resolution: 10, time: { end: 10 } },
    /moves the wave by/,
  ],
  ["a medium without a period", { micro: { kind: "random" } }, /has no period/],
  ["windows that spoil m", { sampling: { method: { kind: "dirichlet" }, aligned: true } }, /spoil the mass correction/],
])("warns of %s", async (_, keys, message) => {
  expect((await run("hmm", small(keys))).warnings.join()).toMatch(message);
});

test.each([
  [{ macro: { time: undefined } }, /is for waves/],
  [{ physics: "elasticity", micro: { kind: "formula", E: 1 } }, /scalar waves/],
  [{ degree: 2, wave: { method: "cubic" } }, /degree 3 or 4/],
  [{ a: "2 + t*sin(2*pi*y1)" }, /not under a wave/],
  [{ a: "sin(2*pi*y1)" }, /positive/],
  [{ epsilon: 1e-6, compare: { resolved: true } }, /past the limit/],
  [{ micro: formula(MODEL, { points: "lobatto" }) }, /degree 2 to 4/],
  [{ micro: formula(MODEL, { aperiodic: true }), wave: { beside: { boussinesq: true } } }, /no unit cell/],
  [{ wave: { moment: "whole" }, sampling: { method: { kind: "wave-kernel", p: 1, eta: 5 } } }, /p ≥ 2/],
  [{ dimension: 2, macro: { ...SQUARE, element: "P2" }, wave: { mass: "lumped" } }, /no lumped mass/],
])("refuses %j", (keys, message) => expectRefusal(run("hmm", small(keys)), message));

describe("waves in lockstep", () => {
  const beside = { plain: true, boussinesq: true, underResolved: true };
  const compare = { resolved: true, homogenized: true, arithmetic: true, harmonic: true };

  test("each has its own speed, and a frame at every time", async () => {
    const time = { initial: "cos(pi*x1)", end: 0.4 };
    const { values, series, times } = await run(
      "hmm",
      small({ time, wave: { beside, order: 4 }, compare, probes: [[0]] }),
    );
    const { arithmetic, underResolved, ...others } = values.wave.beside;
    expectWithin(arithmetic.probes, [Math.cos(0.4 * Math.PI * 2 ** 0.25)], 1e-5);
    for (const { probes } of [values, ...Object.values(others)]) expectWithin(probes, [Math.cos(0.4 * Math.PI)], 2e-3);
    expect(underResolved.fromResolved).toBeGreaterThan(2 * values.wave.fromResolved);
    const cut = series.filter(({ plot }) => plot === "cut");
    expect(cut.map(({ frames }) => frames!.length)).toEqual(Array(8).fill(times!.length));
    const trace = series.findLast(({ plot }) => plot === "wave-receivers")!;
    expectWithin(
      trace.y,
      trace.x.map((t) => Math.cos(Math.PI * t)),
      1e-3,
    );
  });

  test("a drawn medium whose interfaces miss the resolved mesh keeps its speed over many laps", async () => {
    const layers = {
      micro: { kind: "pixels", size: [7], data: [0, 0, 1, 0, 1, 1, 0] },
      phases: [{ a: 1 }, { a: 30 }],
      resolution: undefined,
    };
    const time = { initial: "cos(pi*x1)", end: 20.1 };
    const wave = await waveOf(
      small({ ...layers, time, wave: { order: 4 }, compare: { resolved: true }, probes: [[0]] }),
    );
    const expected = Math.cos((20.1 * Math.PI) / Math.sqrt(4 / 7 + 3 / 210));
    expectWithin([...wave.probes, ...wave.beside.resolved.probes], [expected, expected], 0.03);
  });

  test("frames stream with all the film's times, and the run can be cancelled between them", async () => {
    const controller = new AbortController();
    const partials = [];
    const onPartial = (partial) => partial.times && partials.push(partial) === 2 && controller.abort();
    const keys = small({ time: { end: 1e4 }, wave: { beside: { plain: true } } });
    await expect(run("hmm", keys, { onPartial, signal: controller.signal })).rejects.toThrow(/abort/i);
    const counts = partials.map((partial) => new Set(framed(partial).flatMap(({ frames }) => frames?.length ?? [])));
    expect(counts.map(({ size }) => size)).toEqual([1, 1]);
    expect([...counts[1]][0]).toBeGreaterThan([...counts[0]][0]);
    expect(partials[0].times.at(-1)).toBe(1e4);
  });

  test("a run ten times as long keeps no more", async () => {
    const keptBy = async (end: number): Promise<number[]> => {
      let heap = 0;
      const onProgress = () => (heap = Math.max(heap, bytesInUse()));
      const { series } = await run("hmm", small({ cells: 8, time: { end, step: 0.02 }, probes: [[0]] }), {
        onProgress,
      });
      return [heap, ...series.map(({ y, frames = [] }) => y.length + frames.length)];
    };
    expect(await keptBy(600)).toEqual(await keptBy(60));
  });
});

test("a plain region takes ordinary elements, with no window and no correction", async () => {
  const materials = [{ in: "all of it", plain: { a: 4 } }];
  const keys = {
    materials,
    macro: { regions: { "all of it": "1" } },
    time: { initial: "cos(pi*x1)", end: 0.4 },
    probes: [[0]],
  };
  const { values } = await run("hmm", small({ ...keys, wave: { order: 4 }, compare: { resolved: true } }));
  expect([values.windows.total, values.wave.correction]).toEqual([0, 0]);
  expectWithin([...values.probes, ...values.wave.beside.resolved.probes], Array(2).fill(Math.cos(0.8 * Math.PI)), 1e-5);
});

test("the page's choices lead from a steady bar to each variant, and back", async () => {
  const steady = parseCase({
    version: 1,
    study: "hmm",
    dimension: 1,
    micro: formula(MODEL),
    macro: { mesh: { kind: "box", size: [1], cells: [10] }, source: 1, boundary: [{ on: "all", value: 0 }] },
    compare: { split: true },
  });
  const wave = asWave({ ...steady, macro: { ...steady.macro, solver: "wave" } }, { min: [0], max: [1] }, 1);
  expect(asWave(wave, { min: [0], max: [1] }, 1)).toEqual(wave);
  const short = { ...wave, macro: { ...wave.macro, time: { ...wave.macro.time, end: 0.1 } } };
  expectClose((await waveOf(short)).window.m, 9.0963e-3, 1e-4);
  for (const problem of ["flux", "hyperbolic", "elliptic"])
    expect(microProblemOf(parseCase(withMicroProblem(withMicroProblem(wave, "flux"), problem)))).toBe(problem);
  expect(withMacroEquation(wave, "steady", { min: [0], max: [1] }, 1).macro.solver).toBeUndefined();
});

test("a result can be stored and read again", async () => {
  const keys = small({
    time: { end: 0.1 },
    wave: { beside: { plain: true }, studies: { epsilon: true } },
    compare: { resolved: true },
  });
  const whole = await run("hmm", keys);
  const document = parseCase({ version: 1, ...keys });
  const { result } = storedResultOf(storedKeys(document, whole, { release: "1", shards: 1, seconds: 0 }), document);
  expect(result.values.wave).toEqual(whole.values.wave);
  expect(result.measured).toEqual(whole.measured);
});
