import { describe, expect, test } from "vitest";
import { METHOD_NAMES } from "../../src/micro/methods.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { expectWithin, kirchhoff, square } from "../reference/nonlinear-cases.ts";
import { disc, expectClose, expectRefusal, formula, refusal, run } from "../support.ts";

const bar = (cells) => ({ kind: "box", size: [1], cells: [cells] });
const ENDS = [
  { on: "left", value: 0 },
  { on: "right", value: 2 },
];

/** Kirchhoff's case on a bar: the flux is 4.512598, and u(½) = 1.445702. */
function onBar(keys = {}, nonlinear = {}, cells = 16) {
  return {
    ...kirchhoff(1, 32, nonlinear, { mesh: bar(cells), element: "P2" }),
    dimension: 1,
    probes: [[0.5]],
    ...keys,
  };
}

/** A uniform bar with a source, held at 0. */
function heated(a, source, nonlinear = {}, value = 0) {
  const macro = {
    mesh: bar(32),
    element: "P2",
    solver: "nonlinear",
    nonlinear,
    source,
    boundary: [{ on: "all", value }],
  };
  return { dimension: 1, micro: formula(a), resolution: 1, macro, probes: [[0.5]] };
}

describe("windows of every kind", () => {
  test.each(Object.keys(METHOD_NAMES))("%s windows near Kirchhoff's solution", async (kind) => {
    const sampling = { aligned: true, size: 12, method: { kind } };
    const { values, converged } = await run("hmm", onBar({ sampling, resolution: 16 }, { tabulate: true }, 8));
    expect([converged, values.nonlinear.runs.length]).toEqual([true, 1]);
    expect(values.nonlinear.iterations).toBeLessThan(9);
    expectClose(values.nonlinear.inflow, 4.512598, 0.02);
  });

  test("nonconforming windows do too, and so do cells of degree 2", async () => {
    const keys = kirchhoff(4, 32, { tabulate: true }, { element: "Q2" });
    const nonconforming = await run("hmm", { ...keys, sampling: { aligned: true, model: "nonconforming" } });
    const raised = await run("hmm", { ...keys, micro: { ...keys.micro, element: "Q2" }, resolution: [8, 1] });
    for (const { values } of [nonconforming, raised]) expectClose(values.nonlinear.inflow, 4.512598, 0.003);
  });

  test("windows in which x moves differ from collocated ones by O(ε)", async () => {
    const flux = async (epsilon, frozen) => {
      const keys = onBar(
        { micro: formula("(1 + u)*(2 + x1 + sin(2*pi*y1))"), epsilon, sampling: { frozen, aligned: true } },
        {},
        4,
      );
      return (await run("hmm", keys)).values.nonlinear.inflow;
    };
    const collocated = await flux(0.02, true);
    expect(((await flux(0.02, false)) - collocated) / ((await flux(0.01, false)) - collocated)).toBeCloseTo(2, 1);
  });

  test("regions in series each follow their own law", async () => {
    // eᵘ falls linearly over the left half, and u over the right, with one flux: 2 (eᵐ − 1) = 2 (2 − m).
    const macro = { mesh: bar(32), element: "P2", solver: "nonlinear", regions: { hot: "x1 < 0.5" }, boundary: ENDS };
    const keys = { ...heated(1, 0), macro, materials: [{ in: "hot", plain: { a: "exp(u)" } }] };
    const [middle] = (await run("hmm", keys)).values.probes;
    expect(Math.exp(middle) + middle).toBeCloseTo(3, 6);
  });

  test("a 3D part with periodic sides has Kirchhoff's flux", async () => {
    const mesh = { kind: "box", size: [1, 1, 1], cells: [16, 1, 2] };
    const boundary = [...ENDS, { on: "bottom", periodic: "top" }];
    const keys = kirchhoff(1, [32, 1, 1], { tabulate: true }, { mesh, boundary });
    expectClose((await run("hmm", { ...keys, dimension: 3, probes: [] })).values.nonlinear.inflow, 4.512598, 0.003);
  });
});

describe("the fine scale", () => {
  const layered = {
    epsilon: 1 / 16,
    sampling: {},
    cut: { from: [0], to: [1] },
    compare: { resolved: true, elements: 64 },
  };
  const phases = {
    micro: { kind: "pixels", size: [2], data: [0, 1] },
    phases: [{ a: "0.2 + u^2" }, { a: 2 }],
    resolution: 2,
  };

  test.each([
    ["a formula", {}],
    ["phases", phases],
  ])("the reconstruction follows the resolved solution of %s", async (_name, keys) => {
    const { series, values } = await run("hmm", onBar({ ...layered, epsilon: 1 / 64, ...keys }, {}, 32));
    const [resolved, fine, macro] = ["Resolved u", "Reconstructed u", "Macro u"].map(
      (name) => series.find((own) => own.name === name).y,
    );
    // Slopes, since a corrector of zero mean does not meet the boundary values.
    const gap = (y) => Math.hypot(...y.slice(1).map((value, k) => value - y[k] - resolved[k + 1] + resolved[k]));
    expect(gap(fine)).toBeLessThan(0.3 * gap(macro));
    expect(values.comparison.resolved.L2).toBeLessThan(0.01);
  });

  test("ordinary elements that each span whole periods see one point of them", async () => {
    const keys = onBar(layered, { unresolved: true });
    const compare = {
      ...layered.compare,
      homogenized: true,
      tensor: "sqrt((1.2 + u^2)^2 - 1)",
      harmonic: true,
      arithmetic: true,
    };
    const { values, structure } = await run("hmm", { ...keys, compare, macro: { ...keys.macro, element: "P1" } });
    const { homogenized, harmonic, arithmetic, resolved } = values.comparison;
    // The middle of a period has the arithmetic mean, 1.2 + u².
    expectClose(values.nonlinear.unresolved.energy, arithmetic.energy, 1e-8);
    expect(values.nonlinear.unresolved.resolvedL2).toBeGreaterThan(2 * resolved.L2);
    expect(Math.max(homogenized.L2, harmonic.L2)).toBeLessThan(1e-3);
    expect(structure.fields.map(({ id }) => id)).toContain("unresolved");
  });

  test("an opened window is taken at the u of its point, and has its tensor against u", async () => {
    const document = parseCase({ version: 1, study: "hmm", ...onBar({ resolution: 256 }) });
    const element = { nodes: [[0], [1]], values: [1, 2] };
    const { values, series } = await inspectCase(document, { at: [0.5], strain: [1], element, span: [0, 2] });
    const exact = (u) => Math.sqrt((1.2 + u * u) ** 2 - 1);
    expectClose([values.nonlinear.u, values.tensor], [1.5, exact(1.5)], 1e-4);
    expectClose(series[0].y, series[0].x.map(exact), 1e-4);
  });

  test("a convergence study takes the resolved nonlinear solution as its reference", async () => {
    const convergence = { macro: [1, 2], reference: "resolved" };
    const { converged, series } = await run("hmm", onBar({ ...layered, cut: undefined, convergence }, {}, 4));
    expect(converged).toBe(true);
    expect(Math.min(...series.filter(({ plot }) => plot.includes("L2")).flatMap(({ y }) => y))).toBeLessThan(0.02);
  });
});

describe("an iteration that goes astray", () => {
  // (eᵘ)″ = −800, so u(½) = ln 101.
  const steep = (nonlinear) => heated("exp(u)", 800, nonlinear);
  const bump = (nonlinear) => {
    const keys = heated("1 + 30*exp(-30*(u - 0.5)^2)", 0, nonlinear);
    return { ...keys, macro: { ...keys.macro, boundary: ENDS } };
  };

  test("is brought back by shorter steps", async () => {
    const { values } = await run("hmm", steep({}));
    expect(values.nonlinear.runs[0].fractions[0]).toBeLessThan(1);
    expect(values.probes[0]).toBeCloseTo(Math.log(101), 1);
  });

  test("without them is reported first, with its cause and what to try", async () => {
    const { converged, warnings, values } = await run("hmm", steep({ halving: false, fallback: false }));
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/^Newton's method diverged.*moved u by as much as 100\./);
    expect(warnings[1]).toMatch(/no solution.*halve its steps.*fallback/);
    expect(values.nonlinear.failure).toBe(warnings[0]);
  });

  test("is followed by the fixed-point iteration", async () => {
    const { converged, notes, values } = await run("hmm", bump({ halving: false }));
    expect(converged).toBe(true);
    expect(values.nonlinear.runs.map(({ purpose }) => purpose)).toEqual(["main", "fallback"]);
    expect(notes.join(" ")).toMatch(/Newton's method diverged.*took over/);
    expectClose(values.nonlinear.inflow, 2 + 30 * Math.sqrt(Math.PI / 30), 0.02);
  });

  test("names the u at which the material fails, where the load has no solution", async () => {
    // ∫ a du is at most 2, and the load needs 20/8.
    const { converged, warnings } = await run("hmm", heated("2 - u", 20));
    expect(converged).toBe(false);
    expect(warnings.join(" ")).toMatch(/must be positive.*u = 2.*no solution at all/);
  });

  test("that runs out of steps says whether more would do", async () => {
    const { converged, warnings } = await run("hmm", onBar({}, { method: "fixed-point", maxIterations: 4 }, 4));
    expect(converged).toBe(false);
    expect(warnings[0]).toMatch(/did not converge in 4 steps.*more steps may do/);
  });

  test("is told from a start that the material refuses", async () => {
    const keys = (nonlinear) => heated("u", 8, nonlinear);
    await expectRefusal(run("hmm", keys({})), /micro\.a.*u = 0\..*another initial guess/);
    expect((await run("hmm", keys({ initial: 1 }))).values.probes[0]).toBeCloseTo(Math.SQRT2, 1);
  });

  test("starts from the boundary values, so a law need not hold at 0", async () => {
    // (3000 ln u)″ = −6000.
    const { values } = await run("hmm", heated("3000/u", 6000, { tabulate: true }, 300));
    expectClose(values.probes[0], 300 * Math.exp(0.25), 1e-6);
  });
});

test("the table spares most solves, follows a kink, and owns up to a feature that it has missed", async () => {
  const solve = (a, tabulate) => run("hmm", onBar({ micro: formula(a), resolution: 8 }, { tabulate }, 64));
  const kinked = "1.2 + abs(u - 0.7) + sin(2*pi*y1)";
  const [direct, table] = [await solve(kinked, false), await solve(kinked, true)];
  expectClose(table.values.nonlinear.inflow, direct.values.nonlinear.inflow, 1e-5);
  expect(table.values.windows.solved).toBeLessThan(direct.values.windows.solved / 5);
  expect((await solve("2 + sin(64*pi*u)^4", true)).warnings.join()).toMatch(/table of the tensor misses/);
});

test("strips that conduct along x only have the flux of their share, and an exact table", async () => {
  const strips = { micro: { kind: "pixels", size: [1, 2], data: [0, 1] }, phases: [{ a: "1 + u" }, { void: true }] };
  const { values, warnings } = await run("hmm", { ...kirchhoff(4, 4, { tabulate: true }), ...strips });
  expectClose(values.nonlinear.inflow, 2, 1e-8);
  expect(warnings).toEqual([expect.stringContaining("Nothing connects along y")]);
});

test("a run streams its iterates, and can be cancelled", async () => {
  const controller = new AbortController();
  const labels = [];
  const onPartial = ({ values }) => values.nonlinear?.runs[0].updates.length > 0 && controller.abort();
  const keys = kirchhoff(16, 32, { method: "fixed-point", tolerance: 1e-300 });
  const running = run("hmm", keys, {
    signal: controller.signal,
    onPartial,
    onProgress: ({ label }) => labels.push(label),
  });
  await expect(running).rejects.toThrow(/abort/i);
  expect(labels.join()).toMatch(/fixed-point iteration, step 1: window \d+ of/);
});

describe("refusals", () => {
  const keys = kirchhoff(2, 4);
  const linear = { ...keys, macro: { mesh: square(2), boundary: ENDS } };

  test.each([
    [{ macro: { ...keys.macro, time: { end: 1 } } }, /is for steady problems/],
    [{ physics: "elasticity" }, /is for conduction/],
    [{ compare: { split: true } }, /does not split/],
    [{ sampling: { model: "reduced-basis" } }, /needs a linear material/],
    [
      {
        micro: formula([
          [1, "u"],
          [0, 1],
        ]),
        sampling: { method: { kind: "neumann" } },
      },
      /unsymmetric tensor/,
    ],
    [
      {
        micro: formula([
          [1, 3],
          [0, 1],
        ]),
      },
      /positive definite/,
    ],
    [{ micro: disc("0.3 + 0.01*u"), phases: [{ a: 1 }, { a: 2 }] }, /micro\.shapes\[0\]\.radius.*not its shape/],
    [{ macro: { ...keys.macro, source: "u" } }, /macro\.source.*Unknown name "u"/],
    [{ macro: { ...keys.macro, boundary: [] } }, /macro\.boundary/],
    [{ micro: disc(0.3), phases: [{ void: true }, { a: "1 + u^2" }] }, /no unique solution.*Nothing connects/],
  ])("%j", (changes, message) => expectRefusal(run("hmm", { ...keys, ...changes }), message));

  test("a linear solver takes such a material only at a given u", async () => {
    expect((await refusal(run("hmm", linear))).place.path).toEqual(["macro", "solver"]);
    const { values } = await run("hmm", { ...linear, resolution: 64, u: 1 });
    expectWithin([values.energy ** 2 / 4], [Math.sqrt(2.2 ** 2 - 1)], 1e-3);
  });

  test("a cell without a value of u says which it took", async () => {
    expect((await run("cell", { micro: keys.micro })).warnings.join()).toMatch(/taken at u = 0/);
  });
});
