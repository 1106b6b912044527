import { readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import { expose } from "comlink";
import { describe, expect, test } from "vitest";
import { GENERATOR_SCHEMAS } from "../../src/case/micro-schema.ts";
import { readCase } from "../../src/io/case-file.ts";
import { Memo } from "../../src/studies/memo.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { numbersOf } from "../../src/studies/vary/numbers.ts";
import { switchStudy } from "../../src/ui/edits/study.ts";
import { firstRange, firstSweep, numberChoices } from "../../src/ui/vary/choices.ts";
import { Helper } from "../../workers/helper.ts";
import { WorkerPool } from "../../workers/pool.ts";
import { disc, expectClose, expectRefusal, formula, image, imageOf, run } from "../support.ts";

const RADIUS = "micro.shapes.0.radius";
const phases = [
  { a: 1, E: 1 },
  { a: 10, E: 10, nu: 0.2 },
];
const discs = { micro: disc(0.3), phases, resolution: 32 };
const layers = { micro: image("01", "01"), phases };
const bar = {
  dimension: 1,
  micro: formula("2"),
  resolution: 4,
  macro: { mesh: { kind: "box", size: [1], cells: [4] }, source: "1", boundary: [{ on: "all", value: 0 }] },
  probes: [[0.5]],
};

async function sweep(keys, vary, options, study = "cell") {
  const result = await run(study, { ...keys, vary }, options);
  return { ...result, ...result.values.vary, curve: result.values.vary.curves[0], own: result.values };
}

describe("the swept number", () => {
  test("a laminate's contrast gives the harmonic and arithmetic means, beside the case's own tensor", async () => {
    const vary = {
      path: "phases[1].a",
      from: 0.01,
      to: 100,
      count: 5,
      scale: "log",
      outputs: ["tensor.0.0", "tensor.1.1"],
    };
    const { values, curves, own, series } = await sweep(layers, vary);
    expect(values).toEqual([0.01, 0.1, 1, 10, 100]);
    const harmonic = values.map((a) => (2 * a) / (1 + a));
    for (const column of [curves[0].values, curves[0].reuss, series[0].y]) expectClose(column, harmonic, 1e-6);
    for (const column of [curves[1].values, curves[1].voigt])
      expectClose(
        column,
        values.map((a) => (1 + a) / 2),
        1e-6,
      );
    expectClose(own.tensor[0][0], 20 / 11, 1e-6);
  });

  test("numbers that the case leaves to their defaults can be swept, and whole ones stay whole", async () => {
    const uniform = { physics: "elasticity", plane: "stress", micro: image("0"), phases };
    const { curve } = await sweep(uniform, { path: "phases.0.nu", values: [0, 0.25], outputs: ["constants.G12"] });
    expectClose(curve.values, [0.5, 0.4], 1e-9);
    const fine = await sweep(
      { micro: disc(0.3), phases },
      { path: "resolution", from: 2, to: 6, count: 12, outputs: ["elements.1"] },
    );
    expect([fine.values, fine.curve.values]).toEqual([
      [2, 3, 4, 5, 6],
      [2, 3, 4, 5, 6],
    ]);
    const strip = { kind: "shapes", shapes: [{ type: "rectangle", center: [0.5, 0.5], size: [0.5, 1] }] };
    const wide = await sweep({ micro: strip, phases, resolution: 16 }, { path: "micro.period.0", values: [1, 2] });
    expect(wide.fractions).toEqual([0.5, 0.25]);
  });

  test("a star or a list moves several numbers together", async () => {
    for (const path of ["phases.*.a", ["phases.0.a", "phases.1.a"]]) {
      expectClose((await sweep(discs, { path, values: [3, 7] })).curve.values, [3, 7], 1e-9);
    }
  });

  test("a two-scale case sweeps its numeric formulas, and solves for a probe", async () => {
    const vary = { path: "micro.a", values: [1, 2, 4], outputs: ["probes.0"], target: 0.05 };
    const { curve, solve } = await sweep(bar, vary, {}, "hmm");
    expectClose(curve.values, [1 / 8, 1 / 16, 1 / 32], 1e-9);
    expectClose(solve.solutions[0].value, 2.5, 2e-6);
  });

  test("the bulk of an image and the moduli of the other physics are not numbers to sweep", () => {
    const paths = numbersOf(parseCase({ version: 1, study: "cell", ...layers })).map(({ path }) => path.join("."));
    expect(paths).toEqual(expect.arrayContaining(["phases.1.a", "resolution", "tolerance"]));
    expect(paths.filter((path) => /data|size|\.E|\.nu|version/.test(path))).toEqual([]);
  });

  test.each([
    [{ path: "micro.shapes.0.raduis", values: [1] }, `Did you mean "${RADIUS}"?`],
    [{ path: "radius", values: [1] }, `Did you mean "${RADIUS}"?`],
    [{ path: "phases.1.E", values: [1] }, 'Did you mean "phases.1.a"?'],
    [{ path: "__proto__.x", values: [1] }, "no number"],
    [{ path: RADIUS, values: [0.1], outputs: ["tensr.0.0"] }, 'Did you mean "tensor.0.0"?'],
    [{ path: RADIUS, values: [0.1], outputs: ["constants.E1"] }, 'Did you mean "constants.k1"?'],
    [{ path: RADIUS, from: 0.1 }, 'needs "from" and "to"'],
    [{ path: RADIUS, from: 0, to: 1, scale: "log" }, "above 0"],
    [{ path: RADIUS, from: 0.1, values: [0.2] }, "not both"],
    [{ path: RADIUS, from: 0.1, to: 0.2, count: 5000 }, "at most 1000"],
    [{ path: RADIUS, values: [-1, -2] }, "No point of the sweep has an answer"],
  ])("%j is refused", (vary, message) => expectRefusal(() => sweep(discs, vary), message));

  test("a point that fails is explained, and the rest are kept", async () => {
    const { curve, problems, warnings } = await sweep(layers, { path: "phases.1.a", values: [-1, 1, 3] });
    expect(curve.values).toEqual([null, 1, expect.closeTo(1.5, 6)]);
    expect(problems).toEqual([{ value: -1, message: expect.stringContaining("must be positive") }]);
    expect(warnings).toEqual([expect.stringContaining("Conductivity of phase 1 = -1: ")]);
  });

  test("a point that does not converge is set apart, and the run says so", async () => {
    const { converged, problems, series } = await sweep(
      { ...discs, physics: "elasticity" },
      { path: "phases.1.E", values: [10, 1e18] },
    );
    expect([converged, problems]).toEqual([
      false,
      [{ value: 1e18, message: expect.stringContaining("Not converged") }],
    ]);
    expect([series[0].y[1], series[1].name, series[1].x]).toEqual([NaN, "Not converged", [1e18]]);
  });

  test("a stored link gives its sweep and its solution", async () => {
    const { link } = JSON.parse(readFileSync("test/case/frozen/v1-swept-cell.json", "utf8"));
    const { curves, solve } = (await runCase(readCase(link))).values.vary;
    expectClose([curves[0].values, solve.solutions[0].value], [[1, 1.5, 1.8], 4], 1e-5);
  });

  test("the sweep stays with its study's draft", () => {
    const document = parseCase({ version: 1, study: "cell", ...discs, vary: { path: RADIUS, values: [0.1] } });
    const away = switchStudy(document, "hmm");
    expect([away.vary, switchStudy(away, "cell").vary]).toEqual([undefined, document.vary]);
  });

  test("every number that the page offers has its own name, and a first range that its schema allows", () => {
    const cell = parseCase({ version: 1, study: "cell", physics: "elasticity", ...discs });
    expect(firstSweep(cell).path).toBe(RADIUS);
    const generated = Object.keys(GENERATOR_SCHEMAS).map((pattern) =>
      parseCase({ version: 1, study: "cell", micro: { kind: "generated", pattern }, phases }),
    );
    expect(firstSweep(generated[0]).path).toBe("micro.fraction");
    const random = parseCase({ version: 1, study: "cell", micro: { kind: "random" } });
    for (const document of [cell, switchStudy(cell, "hmm"), random, ...generated]) {
      const choices = numberChoices(document);
      expect(new Set(choices.map(({ label }) => label)).size).toBe(choices.length);
      for (const { path } of choices) {
        const { from, to } = firstRange(document, path);
        const [{ schema }] = numbersOf(document, path.split("."));
        expect([path, from < to, schema.safeParse(from).success, schema.safeParse(to).success]).toEqual([
          path,
          true,
          true,
          true,
        ]);
      }
    }
  });
});

describe("running", () => {
  const vary = { path: RADIUS, from: 0.05, to: 0.45, count: 30, target: 2 };

  test("helpers give the same answer to the last digit", async () => {
    let helped = 0;
    const spawn = () => {
      const { port1, port2 } = new MessageChannel();
      const helper = new Helper(new Memo(0));
      expose({ open: (document) => helper.open(document), perform: (job) => (helped++, helper.perform(job)) }, port2);
      return { endpoint: port1, death: new Promise(() => undefined), terminate: () => port1.close() };
    };
    const pool = new WorkerPool(3, { spawn, breathe: () => setTimeout(2) });
    const spread = await sweep(discs, vary, { pool }).finally(() => pool.close());
    expect(helped).toBeGreaterThan(0);
    expect(spread).toEqual(await sweep(discs, vary));
  });

  test("a cancelled sweep stops, and the next solves only the points that are left", async () => {
    const [controller, memo, labels] = [new AbortController(), new Memo(0), []];
    const onProgress = ({ label }) => label.startsWith("Sweep") && labels.push(label) === 3 && controller.abort();
    const focus = { strain: [], curve: true };
    await expect(sweep(discs, vary, { memo, focus, onProgress, signal: controller.signal })).rejects.toThrow(/abort/);
    await sweep({ ...discs, micro: disc(0.1) }, vary, { memo, focus, onProgress });
    expect(labels).toHaveLength(30);
    await sweep({ ...discs, resolution: 8 }, vary, { memo, focus, onProgress });
    expect(labels).toHaveLength(60);
  });
});

describe("bounds and Mori-Tanaka", () => {
  const at = (curve, k = 0) => ["reuss", "lower", "upper", "voigt"].map((name) => curve[name][k]);

  test("the bulk modulus of any cell has the Hashin-Shtrikman bounds; its other moduli need isotropy", async () => {
    const keys = { physics: "elasticity", micro: imageOf(10, 10, (i, j) => i < 6 && j < 5), phases };
    const outputs = ["constants.K", "constants.G12", "constants.nu12"];
    const { curves, fractions, notes } = await sweep(keys, { path: "phases.1.E", values: [10], outputs });
    expect(fractions).toEqual([0.3]);
    expectClose(at(curves[0]), [1.2966805, 1.3981289, 1.94954128, 2.75641026], 1e-8);
    expectClose([curves[1].reuss, curves[1].moriTanaka, curves[1].voigt], [0.528541226, 0.593761078, 1.51923077], 1e-8);
    expect([curves[1].lower, curves[2].voigt]).toEqual([undefined, undefined]);
    expect(notes.join(" ")).toMatch(/isotropic result.*do not bound Poisson's ratio.*unknown shape as discs/);
  });

  test("the bounds follow the achieved fraction, which can be the axis", async () => {
    const { curve, fractions, series } = await sweep(discs, { path: RADIUS, values: [0.2, 0.4], against: "fraction" });
    expect(series[0].x).toEqual(fractions);
    fractions.forEach((f, k) => {
      expect(f * 1024).toBe(Math.round(f * 1024));
      const lower = (11 + 9 * f) / (11 - 9 * f);
      expectClose(at(curve, k), [1 / (1 - 0.9 * f), lower, (10 * (2 + 9 * f)) / (20 - 9 * f), 1 + 9 * f], 1e-12);
      expectClose(curve.moriTanaka[k], lower, 1e-12);
    });
  });

  test("where the contrast is 1, all bounds meet", async () => {
    const { curve } = await sweep(discs, { path: "phases.1.a", values: [1] });
    expectClose(at(curve), [1, 1, 1, 1], 1e-12);
  });

  test("other couplings have no Hashin-Shtrikman bounds", async () => {
    const { curve, notes } = await sweep({ ...discs, coupling: "dirichlet" }, { path: RADIUS, values: [0.2] });
    expect([curve.lower, notes[0]]).toEqual([undefined, expect.stringContaining("only under periodic")]);
  });

  test("a generator's fraction is swept: discs follow Maxwell Garnett, and one that jams is left out", async () => {
    const micro = { kind: "generated", pattern: "discs", count: 4 };
    const { curve, fractions, problems } = await sweep(
      { micro, phases, resolution: 64 },
      { path: "micro.fraction", values: [0.1, 0.55, 0.95] },
    );
    expectClose(fractions.slice(0, 2), [0.1, 0.55], 0.02);
    expectClose(
      curve.moriTanaka.slice(0, 2),
      fractions.slice(0, 2).map((f) => (11 + 9 * f) / (11 - 9 * f)),
      1e-12,
    );
    expect(problems.map(({ value }) => value)).toEqual([0.95]);
  });

  test("the estimate is exact for layers, also of turned anisotropic phases that vary with x", async () => {
    const micro = { kind: "generated", pattern: "laminate", normal: [0, 1] };
    const keys = { micro, phases: [{ a: [1, 5], angle: 20 }, { a: [9, "2+x1"] }], at: [1, 0], resolution: 16 };
    const outputs = ["tensor.0.0", "tensor.0.1", "tensor.1.1"];
    const { curves } = await sweep(keys, { path: "phases.1.angle", values: [0, 50], outputs });
    expectClose(
      curves.map(({ moriTanaka }) => moriTanaka),
      curves.map(({ values }) => values),
      1e-6,
    );
    expect(curves[0].upper).toBeUndefined();
  });

  const tilted = { type: "ellipse", center: [0.5, 0.5], radii: [0.15, 0.06], angle: 30 };
  test.each([
    ["an ellipse in conduction", { resolution: 256 }, tilted, ["0.0", "0.1", "1.1"]],
    [
      "an ellipse in plane stress",
      { physics: "elasticity", plane: "stress", resolution: 192 },
      tilted,
      ["0.0", "1.1", "2.2", "0.2"],
    ],
    [
      "a spheroid",
      { dimension: 3, resolution: 48 },
      { ...tilted, center: [0.5, 0.5, 0.5], radii: [0.3, 0.15, 0.15] },
      ["0.0", "0.1", "2.2"],
    ],
    [
      "a fibre along x",
      { dimension: 3, resolution: [2, 96, 96] },
      { type: "cylinder", center: [0.5, 0.5, 0.5], radius: 0.15, axis: [1, 0, 0] },
      ["0.0", "1.1"],
    ],
  ])("the solver meets the estimate for %s when it is dilute", async (_, keys, shape, entries) => {
    const path = keys.physics ? "phases.1.E" : "phases.1.a";
    const outputs = entries.map((entry) => `tensor.${entry}`);
    const cell = { ...keys, micro: { kind: "shapes", shapes: [shape] }, phases: [phases[0], phases[0]] };
    const { curves } = await sweep(cell, { path, values: [1, 3], outputs });
    const gains = (name) => curves.map((curve) => curve[name][1] - curve[name][0]);
    expectClose(gains("values"), gains("moriTanaka"), 0.04);
  });
});

describe("solving for a target", () => {
  test("a smooth output is met to the tolerance", async () => {
    const { solve } = await sweep(layers, { path: "phases.1.a", from: 1, to: 100, count: 3, target: 1.6 });
    expect(solve.solutions).toEqual([expect.objectContaining({ met: true, value: expect.closeTo(4, 4) })]);
  });

  test("on a staircase the nearer step is taken, and the miss and the step are told", async () => {
    const micro = { kind: "shapes", shapes: [{ type: "rectangle", center: [0.5, 0.5], size: [0.5, 1] }] };
    const vary = { path: "micro.shapes.0.size.0", from: 0.1, to: 0.9, count: 2, outputs: ["tensor.1.1"], target: 5 };
    const { solve, notes } = await sweep({ micro, phases, resolution: 10 }, vary);
    const [{ value, achieved, miss, step, met }] = solve.solutions;
    expectClose([achieved, miss, step], [4.6, -0.4, 1.8], 1e-9);
    expect([met, value > 0.3 && value < 0.5]).toEqual([false, true]);
    expect(notes.at(-1)).toMatch(/0\.4 too low.*step of 1\.8/);
  });

  test("a target out of reach is told with the range", async () => {
    const { solve, warnings } = await sweep(layers, { path: "phases.1.a", from: 1, to: 3, target: 2 });
    expect([solve.solutions, warnings]).toEqual([[], [expect.stringMatching(/out of reach.*from 1 to 1\.5/)]]);
  });

  test.each([0.5, 0.99])("both solutions of sin πx = %d are found, even between two points", async (sine) => {
    const keys = { dimension: 1, micro: formula("2+sin(pi*x1)"), resolution: 2 };
    const { solve, warnings } = await sweep(keys, { path: "at.0", from: 0, to: 1, count: 4, target: 2 + sine });
    const first = Math.asin(sine) / Math.PI;
    expectClose(
      solve.solutions.map(({ value }) => value),
      [first, 1 - first],
      2e-5,
    );
    expect(warnings).toEqual([expect.stringContaining("met 2 times")]);
  });

  test("a whole number is solved for among whole numbers", async () => {
    const { solve } = await sweep(discs, {
      path: "resolution",
      values: [4, 40],
      outputs: ["elements.0"],
      target: 17.3,
    });
    expect(solve.solutions).toEqual([expect.objectContaining({ value: 17, step: 1 })]);
  });
});
