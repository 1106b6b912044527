import { describe, expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { cantilever, HOMOGENEOUS, METAL, PORE8, stub, tested } from "../reference/fe2-cases.ts";
import { disc, expectClose, expectRefusal, image, refusal, run } from "../support.ts";

const plastic = (plasticity) => ({ ...HOMOGENEOUS, phases: [{ E: 100, nu: 0.3, plasticity }] });
const IDEAL = { ...plastic({ kind: "linear", yield: 1 }), plane: "stress" };

/** A bar of length 2 and height 1 in uniaxial stress. */
const bar = (end, solid, cell, macro = {}) =>
  stub(
    solid,
    {
      boundary: [
        { on: "left", value: [0, null] },
        { on: "bottom", value: [null, 0] },
        { on: "right", ...end },
      ],
      ...macro,
    },
    cell,
  );

describe("the test machine", () => {
  test("a leg under stress starts from the stress that was reached, and unloading leaves the plastic strain", async () => {
    const path = [{ strain: [0.05, null, null] }, { stress: [0, 0, 0], steps: 2 }];
    const { strain, stress } = await tested({ ...HOMOGENEOUS, plane: "stress" }, path);
    const peak = 1 + ((100 * 2) / 102) * 0.04;
    expectClose(
      stress.slice(-3),
      [
        [peak, 0, 0],
        [peak / 2, 0, 0],
        [0, 0, 0],
      ],
      1e-7,
    );
    expectClose(
      strain.at(-1),
      [1, -0.5, 0].map((share) => share * (0.05 - peak / 100)),
      1e-7,
    );
  });

  test("a load past the limit stops there, keeps its steps and says why", async () => {
    const { values, converged, warnings, times } = await run("cell", {
      ...IDEAL,
      test: { path: [{ stress: [1.5, 0, 0] }] },
    });
    expect([converged, values.test.complete]).toEqual([false, false]);
    expectClose(values.test.stress.at(-1)[0], 1, 1e-3);
    expect(times).toHaveLength(values.test.stress.length + 1);
    expect(warnings[0]).toMatch(/stopped at 66\.6\d % of leg 1: even in the shortest step .* converged steps are kept/);
  });

  test("layers with voids between them are pulled along themselves, and loose pieces are warned of", async () => {
    const layers = { ...PORE8, plane: "stress", micro: image("00", "11", "00", "11") };
    const { values, warnings } = await run("cell", { ...layers, test: { path: [{ strain: [0.005, null, null] }] } });
    expectClose(values.test.stress.at(-1), [0.25, 0, 0], 1e-9);
    expect(warnings.join()).toMatch(/2 separate pieces/);
  });

  test("a floating island changes nothing", async () => {
    const rows = (middle) => image("00000", "01110", `01${middle}10`, "01110", "00000");
    const [without, holding] = await Promise.all(
      [1, 0].map((middle) => tested({ ...PORE8, micro: rows(middle) }, [{ strain: [0.03, 0, 0.02] }])),
    );
    expectClose(holding.stress, without.stress, 1e-7);
  });

  test("the curve and the fields stream as they grow", async () => {
    const partials = [];
    const onProgress = () => {
      for (const start = performance.now(); partials.length === 0 && performance.now() - start < 30;);
    };
    await run("cell", { ...HOMOGENEOUS, test: {} }, { onProgress, onPartial: (partial) => partials.push(partial) });
    const [{ times, series, structure }] = partials;
    expect(times.length).toBeLessThan(11);
    expect([series[0].x.length, structure.fields[0].frames.length]).toEqual([times.length, times.length]);
  });

  test.each([
    [{ ...PORE8, physics: "conduction" }, {}, "test", /Choose elasticity/],
    [{ ...PORE8, coupling: "dirichlet" }, {}, "test", /periodic/],
    [PORE8, { scheme: "direct" }, "test", /no structure/],
    [PORE8, { finite: true, bBar: true }, "test", /small strain/],
    [PORE8, { path: [{ strain: [1, 0] }] }, "test.path.0.strain", /3 entries, for 11, 22, 12/],
    [PORE8, { path: [{ strain: [1, 0, 0], stress: [null, 0, null] }] }, "test.path.0.stress.1", /Row 22/],
    [plastic({ kind: "linear", yield: 0 }), {}, "phases.0.plasticity.yield", /above 0/],
    [plastic({ kind: "linear", yield: 1, h: -1 }), {}, "phases.0.plasticity.h", /softening/],
    [plastic({ kind: "table", points: [[0.1, 1]] }), {}, "phases.0.plasticity.points.0", /starts at plastic strain 0/],
    [
      plastic({
        kind: "table",
        points: [
          [0, 1],
          [0, 2],
        ],
      }),
      {},
      "phases.0.plasticity.points.1",
      /must rise/,
    ],
    [plastic({ kind: "ramberg-osgood", yield: 1, n: 1, alpha: 1 }), {}, "phases.0.plasticity.n", /above 1/],
    [
      {
        ...HOMOGENEOUS,
        phases: [{ stiffness: { kind: "cubic", C11: 3, C12: 1, C44: 1 }, plasticity: METAL.plasticity }],
      },
      {},
      "phases.0.plasticity",
      /isotropic/,
    ],
  ])("bad input %# is refused with its place", async (cell, keys, path, message) => {
    const error = await refusal(run("cell", { ...cell, test: keys }));
    expect(error.place.path.join(".")).toBe(path);
    expect(error.message).toMatch(message);
  });
});

describe("the structure", () => {
  test("a bar under force has the curve of the test machine", async () => {
    const cell = { ...PORE8, micro: image("000", "010", "000") };
    const { strain } = await tested(cell, [{ stress: [0.95, 0, 0] }, { stress: [0, 0, 0] }], { steps: 4 });
    const { solid } = (await run("hmm", bar({ traction: [0.95, 0] }, { path: [1, 0] }, cell, { thickness: 3 }))).values;
    expect(solid).toMatchObject({ driven: "force", factor: [0.25, 0.5, 0.75, 1, 0.75, 0.5, 0.25, 0] });
    expect(strain.at(-1)[0]).toBeGreaterThan(0.001);
    expectClose(
      solid.displacement,
      strain.map(([stretch]) => 2 * stretch),
      1e-6,
    );
    expectClose(
      solid.force,
      solid.factor.map((factor) => 3 * 0.95 * factor),
      1e-12,
    );
  });

  test("data that name t are their own history", async () => {
    const { solid } = (await run("hmm", bar({ value: ["0.04*t^2", null] }, {}, IDEAL))).values;
    expectClose(solid.displacement, [0.0025, 0.01, 0.0225, 0.04], 1e-12);
    expectClose(solid.force, [0.125, 0.5, 1, 1], 1e-7);
  });

  test("a load past the limit is cut back down to it", async () => {
    const { values, converged, warnings, structure, times } = await run("hmm", bar({ traction: [1.3, 0] }, {}, IDEAL));
    expect(converged).toBe(false);
    expect(values.solid.runs[0].cutBacks).toBeGreaterThan(3);
    expectClose(values.solid.force.at(-1), 1, 1e-3);
    expect(structure.fields.every(({ frames }) => frames.length === times.length)).toBe(true);
    expect(warnings[0]).toMatch(/stopped at load factor 0\.769/);
  });

  test("a step that is too hard is cut, and the run goes on to the end; easy steps may grow", async () => {
    const [cut, grown] = await Promise.all(
      [
        { steps: 1, maxIterations: 4 },
        { steps: 40, adaptive: true },
      ].map((keys) => run("hmm", stub(keys))),
    );
    expect(cut.values.solid.runs[0].cutBacks).toBeGreaterThan(0);
    expect(grown.values.solid.runs[0].steps).toBeLessThan(15);
    expect([cut, grown].map(({ times }) => times.at(-1))).toEqual([1, 1]);
    expectClose(cut.values.solid.force.at(-1), grown.values.solid.force.at(-1), 0.01);
  });

  test("a compared scheme keeps to the steps of the first, also where it would have cut them by itself", async () => {
    const cell = {
      ...PORE8,
      micro: disc(0.3),
      resolution: 16,
      phases: [{ ...METAL, plasticity: { kind: "linear", yield: 1 } }, { void: true }],
    };
    const path = [0.05, -0.05].map((stretch) => ({ strain: [stretch, null, null] }));
    const { runs } = await tested(cell, path, { bBar: true, compare: [{ scheme: "staggered" }] });
    expect(runs[1].steps).toBe(runs[0].steps);
    expect(runs[0].error).toBeLessThan(1e-5);
  });

  test("a graded cell and a plain region each keep their own law", async () => {
    const graded = { ...plastic({ kind: "linear", yield: "x1 < 1 ? 1 : 0.5", h: 10 }), plane: "stress" };
    graded.phases[0].nu = 0;
    const steel = { in: "end", plain: { E: 200, nu: 0 } };
    const macro = { mesh: { kind: "box", size: [3, 1e-3], cells: [3, 1] }, element: "Q1", regions: { end: "x1 > 2" } };
    const { values, structure } = await run("hmm", {
      ...bar({ traction: [0.4, 0] }, {}, graded, macro),
      materials: [steel],
      epsilon: 1e-5,
    });
    expectClose(values.solid.displacement.at(-1), 0.4 * (2 / 100 + 1 / 200), 1e-7);
    const loaded = await run("hmm", { ...bar({ traction: [0.8, 0] }, {}, graded, macro), materials: [steel] });
    expect([...structure.fields[0].values]).toEqual([0, 0, 0]);
    const [strong, weak, plain] = loaded.structure.fields[0].values;
    expect([strong, plain]).toEqual([0, 0]);
    expect(weak).toBeGreaterThan(0.01);
  });

  test.each(["full", "reduced"])(
    "eight-node elements with %s integration bend exactly, and carry their weight",
    async (serendipity) => {
      const elastic = {
        ...HOMOGENEOUS,
        plane: "stress",
        phases: [{ E: 100, nu: 0 }],
        probes: [
          [2, 0.5],
          [1.5, 0.5],
        ],
      };
      const solved = async (boundary, source) =>
        (
          await run(
            "hmm",
            stub(
              { serendipity, steps: 1 },
              { element: "Q2", source, boundary: [{ on: "left", value: [0, 0] }, ...boundary] },
              elastic,
            ),
          )
        ).values;
      const bent = await solved([{ on: "right", traction: ["0.5-x2", 0] }], 0);
      expectClose(
        bent.probes,
        [
          [0, 0.02],
          [0, 0.01125],
        ],
        1e-9,
      );
      expect(bent.windows.total).toBe(serendipity === "full" ? 18 : 8);
      expectClose(
        (await solved([], [1, 0])).probes,
        [
          [0.02, 0],
          [0.01875, 0],
        ],
        1e-9,
      );
    },
  );

  test("B-bar elements free a part that locks", async () => {
    const reaction = async (element, partBBar) => {
      const macro = { element, mesh: { kind: "box", size: [2, 1], cells: [6, 4] } };
      const materials = [{ in: "base", plain: { E: 1000, nu: 0.3, plasticity: { kind: "linear", yield: 1, h: 1 } } }];
      return (await run("hmm", { ...stub({ partBBar, steps: 10 }, macro), materials })).values.solid.force.at(-1);
    };
    const [locked, freed, quadratic] = [await reaction("Q1"), await reaction("Q1", true), await reaction("Q2", true)];
    expect(locked / quadratic).toBeGreaterThan(1.5);
    expect(freed / quadratic).toBeLessThan(1.25);
  });

  test.each([false, true])(
    "a point opens with the state that it had in the run (finite strain: %s)",
    async (finite) => {
      const keys = stub({ finite, path: [1, -0.5], scheme: "staggered" });
      const { structure, times } = await run("hmm", keys);
      const { coordinates, path } = structure.windows;
      const strains = path.strains.map((all) => [...all.subarray(0, finite ? 4 : 3)]);
      const focus = { at: [...coordinates.subarray(0, 2)], strain: [], history: { times: path.times, strains } };
      const point = await inspectCase(parseCase({ version: 1, study: "hmm", ...keys }), focus);
      const means = point.structure.fields[0].frames.map((frame) => frame.reduce((a, b) => a + b) / frame.length);
      expect(means).toHaveLength(times.length);
      expect(means.at(-1)).toBeGreaterThan(0.005);
      expectClose(
        means,
        structure.fields[0].frames.map((frame) => frame[0]),
        1e-5,
      );
    },
  );

  test("memory is forecast before any cell is made, and grows with what a cell keeps", async () => {
    const { values, measured } = await run(
      "hmm",
      stub({ steps: 1, keep: "nothing", compare: [{ keep: "vectors" }, { keep: "factor" }] }),
    );
    const [nothing, vectors, factor] = values.solid.runs.map(({ bytesPerPoint }) => bytesPerPoint);
    expect(vectors - nothing).toBe(8 * 4 * 30);
    expect(factor).toBeGreaterThan(vectors);
    expect(measured.solid.bytes[2] - measured.solid.bytes[0]).toBe(4 * (factor - nothing));
    const huge = cantilever(
      {},
      { mesh: { kind: "box", size: [8, 2], cells: [100, 50] } },
      { ...PORE8, resolution: 32 },
    );
    await expectRefusal(run("hmm", huge), /10,000 points would take 3\.\d+ GB, past the limit of 2 GB/);
  });

  test.each([
    [{ sampling: { size: 2 } }, /periodic, of size 1/],
    [{ compare: { resolved: true } }, /"compare" is for linear problems/],
    [{ micro: image("11", "11") }, /whole cell is void/],
    [{ micro: image("1111", "1001", "1001", "1111") }, /carries no load/],
    [{ micro: image("00", "11") }, /first load step has no solution.*does not hold together/],
  ])("a structure with %j is refused", async (keys, message) => {
    await expectRefusal(run("hmm", { ...stub(), ...keys }), message);
  });
});
