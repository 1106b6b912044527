import { describe, expect, test } from "vitest";
import { expectClose, expectRefusal, formula, rectangle, run } from "../support.ts";

const line = (cells) => ({ kind: "box", size: [1], cells: [cells] });
const held = [{ on: "all", value: 0 }];
const bar = (macro, rest) => run("hmm", { dimension: 1, micro: formula(2), macro, probes: [[0.5]], ...rest });

describe("heat", () => {
  test.each([
    ["backward-euler", 1],
    ["crank-nicolson", 2],
  ])("%s is of order %i, with a source and an end value that vary in time", async (scheme, order) => {
    // u = x² sin 3t
    const errorAt = async (step) => {
      const boundary = [{ on: "all", value: "x1^2*sin(3*t)" }];
      const macro = {
        mesh: line(2),
        element: "P3",
        source: "3*x1^2*cos(3*t) - 4*sin(3*t)",
        boundary,
        time: { scheme, step, end: 1 },
      };
      return (await bar(macro, { exact: { value: "x1^2*sin(3*t)" } })).values.errors.L2;
    };
    expectClose(Math.log2((await errorAt(0.005)) / (await errorAt(0.0025))), order, 0.03);
  });

  test("backward Euler is the default, and damps a mode by 1/(1 + λΔt) per step", async () => {
    const { values } = await bar({
      mesh: line(16),
      element: "P3",
      boundary: held,
      time: { initial: "sin(pi*x1)", step: 0.005, end: 0.05 },
    });
    expectClose(values.probes, [(1 + 2 * Math.PI ** 2 * 0.005) ** -10], 1e-7);
  });

  test("on a rectangle between a hot and a cold side it follows the Fourier series", async () => {
    const macro = {
      mesh: {
        kind: "polygon",
        outline: rectangle(2, 1),
        size: 0.06,
      },
      boundary: [
        { on: "left", value: 1 },
        { on: "right", value: 0 },
      ],
      time: { scheme: "crank-nicolson", step: 0.002, end: 0.2 },
    };
    const { values } = await run("hmm", {
      micro: formula([
        [1.077775, 0],
        [0, 0.818573],
      ]),
      macro,
      probes: [[0.5, 0.3]],
    });
    const terms = [1, 2, 3, 4, 5, 6].map(
      (n) => (2 / (n * Math.PI)) * Math.sin((n * Math.PI) / 4) * Math.exp((-1.077775 * (n * Math.PI) ** 2 * 0.2) / 4),
    );
    expectClose(values.probes, [0.75 - terms.reduce((a, b) => a + b)], 3e-3);
  });

  test("it tends to the steady solution of the same windows", async () => {
    const keys = { micro: formula("2 + x1*cos(2*pi*y1)"), resolution: 8, probes: [[0.3, 0.6]] };
    const macro = {
      mesh: { kind: "box", size: [1, 1], cells: [6, 6] },
      source: 1,
      boundary: [
        { on: "left", value: "x2" },
        { on: "top", flux: 1 },
      ],
    };
    const [steady, late] = await Promise.all(
      [macro, { ...macro, time: { end: 50 } }].map(async (own) => (await run("hmm", { ...keys, macro: own })).values),
    );
    expectClose([late.energy, ...late.probes], [steady.energy, ...steady.probes], 1e-10);
  });

  test.each([
    ["tombstone-parabolic-N8", 7, [0.8491, 1.106]],
    ["tombstone-parabolic-N16", 15, [0.8525, 1.1117]],
    ["tombstone-parabolic-N32", 31, [0.8533, 1.113]],
  ])("%s", async (_, elements, expected) => {
    const a = "0.1*((1.5+sin(2*pi*y1))/(1.5+sin(2*pi*y2))+(1.5+sin(2*pi*y2))/(1.5+cos(2*pi*y1))+1+sin(4*x1*x2))";
    const time = { initial: "-20*(x1-0.5)*(x1+0.5)*(x2+1)", step: 0.1, end: 1 };
    const macro = { mesh: { kind: "tombstone" }, boundary: [{ on: ["left", "right", "bottom"], value: 0 }], time };
    const { values } = await run("hmm", { micro: formula(a), epsilon: 0.005, sampling: { elements }, macro });
    expectClose(values.energy, expected[0], 2e-3);
    expectClose(values.max, expected[1], 2e-3);
  });
});

describe("waves", () => {
  test("a standing wave keeps its phase and its discrete energy, with a step chosen for it", async () => {
    const time = { scheme: "leapfrog", initial: "sin(pi*x1)", velocity: "sin(pi*x1)", end: 3 };
    const { values } = await bar({ mesh: line(40), element: "P3", boundary: held, time });
    const omega = Math.SQRT2 * Math.PI;
    expectClose(values.probes, [Math.cos(3 * omega) + Math.sin(3 * omega) / omega], 1e-4);
    expect(values.time.energyDrift).toBeLessThan(1e-11);
  });

  test("a pulse goes once round a periodic strip", async () => {
    const pulse = "exp(-60*(x1-0.5)^2)";
    const time = { scheme: "leapfrog", initial: pulse, velocity: `240*(x1-0.5)*${pulse}`, end: 0.5 };
    const boundary = [
      { on: "left", periodic: "right" },
      { on: "top", periodic: "bottom" },
    ];
    const macro = { mesh: { kind: "box", size: [1, 0.1], cells: [300, 2] }, boundary, time };
    expect((await run("hmm", { micro: formula(4), macro, exact: { value: pulse } })).values.errors.L2).toBeLessThan(
      3e-3,
    );
  });

  test("a driven end sends its signal along an elastic bar", async () => {
    const macro = {
      mesh: line(40),
      element: "P3",
      boundary: [{ on: "left", value: ["sin(4*t)^4"] }],
      time: { scheme: "leapfrog", end: 0.45 },
    };
    const { values } = await bar(macro, { physics: "elasticity", micro: { kind: "formula", E: 4 } });
    expectClose(values.probes, [Math.sin(4 * 0.2) ** 4], 1e-3);
  });

  test("an unstable step is refused beforehand, with the limit h/(√3 c) of the consistent mass", async () => {
    const macro = { mesh: line(50), boundary: held, time: { scheme: "leapfrog", step: 0.01, end: 1 } };
    await expectRefusal(bar(macro), /macro\.time\.step: A step of 0.01 is unstable: .* under 0.00(?:79|80|81)/);
  });
});

test("cubic elements converge at orders 4 and 3", async () => {
  const exact = { value: "sin(pi*x1)", gradient: ["pi*cos(pi*x1)"] };
  const errorsAt = async (n) =>
    (await bar({ mesh: line(n), element: "P3", source: "2*pi^2*sin(pi*x1)", boundary: held }, { exact })).values.errors;
  const [coarse, fine] = [await errorsAt(8), await errorsAt(16)];
  expectClose([Math.log2(coarse.L2 / fine.L2), Math.log2(coarse.H1 / fine.H1)], [4, 3], 0.01);
});

test("a steady problem can be periodic in one direction", async () => {
  const boundary = [
    { on: "left", periodic: "right" },
    { on: ["top", "bottom"], value: 0 },
  ];
  const macro = {
    mesh: { kind: "box", size: [1, 1], cells: [48, 48] },
    source: "5*pi^2*sin(2*pi*x1+1)*sin(pi*x2)",
    boundary,
  };
  expectClose(
    (
      await run("hmm", {
        micro: formula(1),
        macro,
        probes: [
          [0, 0.5],
          [1, 0.5],
        ],
      })
    ).values.probes,
    [Math.sin(1), Math.sin(1)],
    2e-3,
  );
});

test("pitfall 8: periodic sides that do not match are refused at the unpaired node", async () => {
  const mesh = {
    kind: "explicit",
    nodes: [
      [0, 0],
      [1, 0],
      [1, 0.4],
      [0, 0.5],
      [1, 1],
      [0, 1],
    ],
    cells: [
      [0, 1, 2, 3],
      [3, 2, 4, 5],
    ],
  };
  await expectRefusal(
    run("hmm", { micro: formula(1), macro: { mesh, boundary: [{ on: "left", periodic: "right" }] } }),
    /node at \(0, 0.5\) has no partner/,
  );
});

test("the error of a two-scale solution splits into the parts that were put in", async () => {
  const macro = { mesh: line(16), source: "pi^2*sin(pi*x1)", boundary: held };
  const keys = {
    micro: formula("2 + cos(2*pi*y1)"),
    resolution: 16,
    epsilon: 1 / 64,
    sampling: { size: 1.5, aligned: true },
  };
  const { comparison } = (await bar(macro, { ...keys, compare: { split: true, resolved: true, elements: 32 } })).values;
  // Interpolating sin πx errs by (πH)²/√120; aligned windows of a period and a half hold the harmonic mean exactly.
  expectClose(comparison.split.macro, (Math.PI / 16) ** 2 / Math.sqrt(120), 0.12);
  const [[onMesh]] = (await run("cell", { dimension: 1, micro: keys.micro, resolution: 16 })).values.tensor;
  expectClose(comparison.split.micro, 1 - Math.sqrt(3) / onMesh, 0.02);
  expect(comparison.split.modelling).toBeLessThan(1e-7);
  expect(comparison.resolved.L2).toBeLessThan(0.01);
});
