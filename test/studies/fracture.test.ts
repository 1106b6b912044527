import { describe, expect, onTestFinished, test, vi } from "vitest";
import { bytesInUse } from "../../src/kernels/heap.ts";
import { CohesiveLaw } from "../../src/materials/cohesive.ts";
import { CrackRuler } from "../../src/micro/grains/crack-length.ts";
import { Joints } from "../../src/micro/grains/joints.ts";
import { cellHistory } from "../../src/studies/hmm/fracture/cell-history.ts";
import { gapWarnings } from "../../src/studies/hmm/fracture/report.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { bar, broken, COHESIVE, DRAWN_OUT, GRAIN, partOf, strip } from "../reference/adaptive-fracture-cases.ts";
import { expectClose, refusal, run } from "../support.ts";

const BOX = { kind: "box", size: [100, 50], cells: [2, 1] };

describe("a run that cannot continue keeps its path and says why", () => {
  test("when its steps run out", async () => {
    const { values, converged, warnings, fracture } = await run("hmm", bar({ maxSteps: 4 }));
    const [{ outcome, path }] = values.fracture.runs;
    expect([converged, outcome, path.force.length, fracture.films[0].frames.length]).toEqual([false, "stopped", 5, 5]);
    expect(warnings.join()).toMatch(/stopped after 4 steps.*taken the 4 steps allowed/);
  });

  test("when a cell of plain FE² gives way", async () => {
    const { values, converged, warnings } = await run("hmm", partOf(BOX, { method: "fe2", cellGrains: 2, step: 0.5 }));
    expect(converged).toBe(false);
    expect(values.fracture.runs[0].peak.factor).toBeGreaterThan(0.8);
    expect(warnings.join()).toMatch(/FE² run stopped.*cell.*unstable/);
  });

  test("when its crack runs into the linear part", async () => {
    const mesh = { kind: "box", size: [100, 100], cells: [4, 4] };
    const keys = partOf(
      mesh,
      { method: "direct", zone: "skin", divisions: 1 },
      { regions: { skin: "x2 < 50" }, boundary: DRAWN_OUT },
    );
    const { converged, warnings } = await run("hmm", keys);
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/Widen the zone.*stopped after.*linear part beyond it cannot break/);
  });

  test("when there is no boundary to break", async () => {
    const { converged, warnings } = await run("hmm", bar({ sites: [[50, 5]] }));
    expect(converged).toBe(false);
    expect(warnings.join()).toMatch(/one grain.*no grain boundary that could open/);
  });

  test("when nothing is left to break, without a leap of the load and with no gap between peaks that are none", async () => {
    const mesh = { kind: "box", size: [50, 50], cells: [1, 1] };
    const boundary = [
      { on: "left", value: [0, 0] },
      { on: "right", value: [-1, 0] },
    ];
    const keys = { divisions: 1, cellGrains: 2, step: 0.5, compare: true };
    const { converged, warnings, values } = await run("hmm", partOf(mesh, keys, { boundary }));
    expect([converged, values.fracture.gap]).toEqual([false, undefined]);
    for (const { path } of values.fracture.runs) expect(Math.max(...path.displacement)).toBeLessThan(50);
    expect(warnings.join()).toMatch(/no longer small.*peak is only its last load/);
  });
});

test("with no other criterion, an unstable cell starts the zoom-in, and the part fails", async () => {
  const keys = { threshold: 1, margin: 0, cellGrains: 2, step: 0.5 };
  const [{ adaptations, outcome }] = (await broken(partOf(BOX, keys))).runs;
  expect([adaptations[0].cause, outcome]).toEqual(["unstable", "failed"]);
});

test("progress never falls, and a cancelled run frees its memory", async () => {
  const [controller, shares, before] = [new AbortController(), [], bytesInUse()];
  const onProgress = ({ share }) => shares.push(share) === 60 && controller.abort();
  const running = run("hmm", strip({ method: "adaptive", cellGrains: 2 }), { onProgress, signal: controller.signal });
  await expect(running).rejects.toThrow(/abort/i);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares.length, bytesInUse()]).toEqual([60, before]);
});

test("a partial result is the start of the whole", async () => {
  const partials = [];
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 50));
  onTestFinished(() => clock.mockRestore());
  const { values } = await run("hmm", bar(), { onPartial: (partial) => partials.push(partial) });
  const [{ path, outcome }] = partials.findLast((partial) => partial.values.fracture).values.fracture.runs;
  expect(outcome).toBe("running");
  expect(values.fracture.runs[0].path.force.slice(0, path.force.length)).toEqual(path.force);
});

test("an opened cell has the stress that the part carries, and a resolved point has no cell", async () => {
  const keys = partOf(BOX, { method: "fe2", limit: 0.5, skip: 0 });
  const [film] = (await run("hmm", keys)).fracture.films;
  const at = [30, 10];
  const history = cellHistory(film, film.frames.length - 1, at);
  const { values, fracture } = await inspectCase(parseCase({ version: 1, study: "hmm", ...keys }), {
    at,
    strain: [],
    history,
  });
  expectClose(values.stress.at(-1), [0.5, 0, 0], 1e-5);
  expectClose(values.damage.at(-1), film.frames.at(-1).coarse.damage[0], 1e-5);
  expect(fracture.films[0].frames).toHaveLength(film.frames.length);
  expect(cellHistory((await run("hmm", bar())).fracture.films[0], 1, [30, 5])).toBeUndefined();
});

test("thickness scales forces and energies, and a probe reads the broken part", async () => {
  const thin = await run("hmm", { ...bar({ limit: 0.5 }), probes: [[100, 5]] });
  const [thick] = (await broken(bar({ limit: 0.5 }, { thickness: 3 }))).runs;
  const [own] = thin.values.fracture.runs;
  expectClose([thick.peak.force, thick.dissipated / own.dissipated], [15, 3], 1e-9);
  expectClose(thin.values.probes[0][0], own.peak.displacement, 1e-6);
});

test("a plain region is linear with its own modulus, and a body force reaches the grains", async () => {
  const macro = { regions: { grip: "x1 > 75" }, source: [0.01, 0], boundary: [{ on: "left", value: [0, 0] }] };
  const keys = bar({ sites: [[30, 5]], limit: 1, pins: [] }, macro);
  const materials = [{ in: "grip", plain: { E: GRAIN.E / 4, nu: 0 } }];
  const { probes } = (await run("hmm", { ...keys, materials, probes: [[100, 5]] })).values;
  // u(L) = ∫ f (L − x)/E dx
  expectClose(probes[0][0], (0.01 * (100 ** 2 + 3 * 25 ** 2)) / (2 * GRAIN.E), 0.01);
});

test("constants that are left out are the paper's, scaled, so that the units do not matter", async () => {
  const inUnits = async (length, modulus) => {
    const mesh = { kind: "box", size: [75 * length, 50 * length], cells: [2, 1] };
    const keys = { method: "direct", grainSize: 25 * length, strength: undefined, energy: undefined, until: 0.9 };
    const values = await broken(partOf(mesh, keys, {}, { phases: [{ ...GRAIN, E: GRAIN.E * modulus }] }));
    return [
      values.settings.strength / modulus,
      values.settings.energy / modulus / length,
      values.runs[0].peak.factor / modulus,
    ];
  };
  const [paper, metric] = [await inUnits(1, 1), await inUnits(1e-6, 1e9)];
  expectClose(paper.slice(0, 2), [1, 0.035], 1e-12);
  expectClose(metric, paper, 1e-5);
});

test("of four boundaries in a row that are nearly alike, only one breaks", async () => {
  const sites = [10, 30, 50, 70, 90].map((x, k) => [x, 5 + 0.3 * k * k]);
  const [{ outcome, path }] = (await broken(bar({ sites }))).runs;
  expect(outcome).toBe("failed");
  // Up to its peak traction a boundary dissipates 0.134 G_c.
  expectClose(path.damageWork.at(-1), 0.035 * 10 * (1 + 3 * 0.134), 0.1);
});

test("softened boundaries are a crack only where they hang together with one that is spent", () => {
  const law = new CohesiveLaw(COHESIVE);
  // A chain of elements 1, 2 and 4 long, and one of 8 apart from it. Each grain has its own nodes.
  const points = [0, 1, 1, 3, 3, 7, 20, 28].map((x) => [x, 0]);
  const interfaces = [0, 2, 4, 6].map((start) => ({ nodes: [start, start + 1, start, start + 1] }));
  const ruler = new CrackRuler(new Joints(law, interfaces, points, (node) => [[node, 1]]), { interfaces, points });
  const lengthAt = (...shares) => ruler.lengthAt(Float64Array.from(shares, (share) => share * law.finalOpening));
  expect(lengthAt(0.7, 0.7, 0.7, 0.7, 0.7, 0.7, 0.7, 0.7)).toBe(0);
  expect(lengthAt(1, 0.7, 0.7, 0.7, 0.7, 0.6, 0.7, 0.7)).toBe(1 + 2 + 4 / 2);
  expect(lengthAt(1, 0.7, 0.7, 0.6, 0.7, 0.7, 0.99, 0.7)).toBe(1 + 2 / 2 + 8);
});

test("a small bar says how far it is from the direct run, whose crack is as long as the bar is wide", async () => {
  const mesh = { kind: "box", size: [200, 50], cells: [4, 1] };
  const boundary = [
    { on: "left", value: [0, 0] },
    { on: "right", traction: [1, 0] },
  ];
  const keys = { seed: 3, threshold: 0.003, step: 0.3, divisions: 1, pins: [] };
  const { values, warnings } = await run("hmm", partOf(mesh, { ...keys, compare: true }, { boundary }));
  expect(warnings).toEqual([expect.stringMatching(/adaptive one is 3\d % too high in its dissipation/)]);
  const { crackLength, path } = values.fracture.runs[1];
  expectClose(crackLength, 50, 0.05);
  expect(path.softenedLength.at(-1)).toBeGreaterThan(1.15 * 50);
});

test("runs that agree as far as both cracks go are still warned of if one dissipates far more before it fails", () => {
  const own = { method: "adaptive", outcome: "failed", dissipated: 3, crackLength: 60 };
  const beside = (dissipated) =>
    gapWarnings({ runs: [own, { outcome: "failed", dissipated, crackLength: 90 }], gap: { peak: 0, dissipated: 0 } });
  expect(beside(4).join()).toMatch(/25 % too low in its dissipation D at failure, with a crack of 60 against 90/);
  expect(beside(3.5)).toEqual([]);
});

test("jumps that make a fifth of D are warned of, with no direct run to show the gap", async () => {
  const plate = { type: "rectangle", name: "plate", corner: [0, 0], size: [175, 100] };
  const hole = { type: "circle", name: "hole", role: "cut", center: [87, 50], radius: 20 };
  const keys = { seed: 3, threshold: 0.003, step: 0.3, divisions: 1 };
  const { warnings } = await run("hmm", partOf({ kind: "drawing", shapes: [plate, hole], size: 40 }, keys));
  expect(warnings).toEqual([expect.stringMatching(/D = .* is likely too high/)]);
});

const held = (on, x) => ({ on, value: [x, null] });
const pulled = (on, x) => ({ on, traction: [x, 0] });

test.each([
  ["both ends are pulled", [pulled("left", -1), pulled("right", 1)]],
  ["both ends move", [held("left", -1), held("right", 1)]],
  ["both ends move the same way", [held("left", 5), held("right", 6)]],
  ["an end moves, beside a slight load", [...DRAWN_OUT, pulled("top", 1e-9)]],
])("a bar's peak force is its strength times its section when %s", async (_, boundary) => {
  const pins = boundary[0].value
    ? [{ at: [0, 0], along: "y" }]
    : [
        { at: [0, 0], along: "xy" },
        { at: [100, 0], along: "y" },
      ];
  const [{ peak, path, outcome }] = (await broken(bar({ step: 1 / 12, pins }, { boundary }))).runs;
  expect(outcome).toBe("failed");
  // The third step opens the boundary to a quarter of κ_f.
  expectClose([peak.force / 10, path.force[3] / 10, path.displacement[3]], [1, 0.5625, 0.15888539], 1e-6);
});

test.each([
  [{ strength: 0.01, energy: 3.5e-6, threshold: 0.001 }, {}, /Keep the threshold under 1.3/],
  [{ energy: 35 }, {}, /Check the unit of the fracture energy/],
  [{ step: 1 }, {}, /may pass over the peak/],
  [{}, { phases: [{ ...GRAIN, nu: 0.4999 }] }, /incompressible/],
])("settings that spoil the peak are warned of: %j %j", async (fracture, rest, message) => {
  const { warnings } = await run("hmm", partOf(BOX, { cellGrains: 2, limit: 1e-4, ...fracture }, {}, rest));
  expect(warnings.join()).toMatch(message);
});

test("a threshold that is left out follows the strain at which the grains break", async () => {
  for (const strength of [1, 0.01]) {
    const keys = { cellGrains: 2, limit: 1e-4, strength, energy: 0.035 * strength ** 2 };
    const { values, warnings } = await run("hmm", partOf(BOX, keys));
    expectClose(values.fracture.settings.threshold, 0.001 * strength, 1e-12);
    expect(warnings.join()).not.toMatch(/Keep the threshold/);
  }
});

const twice = [10, 10];

test.each([
  [{ zone: "midle" }, { regions: { middle: "x1 > 50" } }, {}, /Did you mean "middle"/, "macro.fracture.zone"],
  [{ grainSize: 0.01 }, {}, {}, /limit is 20,000/, "macro.fracture.grainSize"],
  [{ grainSize: 0.8, compare: true }, {}, {}, /direct run .* may have 5,000 grains/, "macro.fracture.grainSize"],
  [{ cellGrains: 8, divisions: 12 }, {}, {}, /cell would be too large/, "macro.fracture.cellGrains"],
  [{ sites: [twice, twice] }, {}, {}, /Two sites/, "macro.fracture.sites.1"],
  [{ sites: [[500, 0]] }, {}, {}, /outside the box/, "macro.fracture.sites.0"],
  [{ pins: [{ at: [900, 0], along: "y" }] }, {}, {}, /none is near/, "macro.fracture.pins.0"],
  [{ pins: [] }, {}, {}, /can slide along y/, "macro.boundary"],
  [{}, { boundary: [{ on: "left", value: [0, 0] }] }, {}, /Nothing loads/, "macro.boundary"],
  [{}, { boundary: [held("left", 1), held("right", 1)] }, {}, /move as one body/, "macro.boundary"],
  [{}, { boundary: [{ on: "all", value: ["-x2", "x1"] }] }, {}, /move as one body/, "macro.boundary"],
  [{}, { boundary: [held("left", 0), pulled("right", 1e200)] }, {}, /too large or too small/, "macro.boundary"],
  [{ strength: 1e9 }, {}, {}, /same unit/, "macro.fracture.strength"],
  [{ strength: 1e-300 }, {}, {}, /same unit/, "macro.fracture.strength"],
  [{ energy: 1e-20 }, {}, {}, /out of all proportion/, "macro.fracture.energy"],
  [{}, { element: "Q1" }, {}, /linear triangles/, "macro.solver"],
  [{}, {}, { physics: "conduction" }, /elasticity in 2D/, "macro.solver"],
  [{}, {}, { phases: [] }, /first phase/, "phases"],
  [{}, {}, { phases: [{ E: "1 + x1", nu: 0.3 }] }, /cannot depend on x/, "phases.0"],
  [{}, {}, { materials: [{ in: "base", plain: GRAIN }] }, /No element is left/, "macro.fracture.zone"],
  [{}, {}, { materials: [{ in: "base", micro: { kind: "shapes" } }] }, /must be plain/, "materials.0"],
])("bad input is refused with its cause: %j %j %j", async (fracture, macro, rest, message, path) => {
  const error = await refusal(run("hmm", partOf(BOX, fracture, macro, rest)));
  expect(error.message).toMatch(message);
  expect(error.place.path.join(".")).toBe(path);
});
