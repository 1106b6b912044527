import { describe, expect, test } from "vitest";
import { symmetricSpectrum, weightedSum } from "../../src/linalg/dense.ts";
import {
  diagonal,
  disc,
  expectClose,
  expectRefusal,
  formula,
  image,
  imageOf,
  randomNumbers,
  rectangle,
  run,
  tensorOf,
} from "../support.ts";

const COUPLINGS = ["neumann", "periodic", "dirichlet"];
const phases = [
  { a: 1, E: 1 },
  { a: 30, E: 30, nu: 0.1 },
];
const harmonicMean = (values) => values.length / values.reduce((total, value) => total + 1 / value, 0);

test.each(["conduction", "elasticity"])(
  "Reuss ≤ Neumann ≤ periodic ≤ Dirichlet ≤ Voigt as quadratic forms (%s)",
  async (physics) => {
    const next = randomNumbers(11);
    const keys = { physics, phases, micro: imageOf(41, 23, () => next() < 0.35) };
    const results = await Promise.all(COUPLINGS.map((coupling) => run("cell", { ...keys, coupling })));
    const { reuss, voigt } = results[0].values.bounds;
    const chain = [reuss, ...results.map(({ values }) => values.tensor), voigt];
    chain
      .slice(1)
      .forEach((upper, k) =>
        expect(symmetricSpectrum(weightedSum([upper, chain[k]], [1, -1])).values[0]).toBeGreaterThan(0),
      );
  },
);

test.each([
  [1, 1],
  [1, 500],
  [503, 1],
  [2, 3],
  [97, 89],
  [257, 13],
  [1009, 5],
])("layers on %i × %i pixels give the two means", async (nx, ny) => {
  const columns = Array.from({ length: nx }, randomNumbers(nx)).map((value) => Number(value < 0.5));
  const values = columns.map((phase) => phases[phase].a);
  const tensor = await tensorOf({ micro: imageOf(nx, ny, (i) => columns[i]), phases, tolerance: 1e-10 });
  expectClose(tensor, diagonal(harmonicMean(values), values.reduce((a, b) => a + b) / nx), 1e-9);
});

test.each(COUPLINGS)("in 1D, %s coupling gives the harmonic mean", async (coupling) => {
  expectClose(
    await tensorOf({ dimension: 1, coupling, micro: formula("1/(2+sin(2*pi*y1))"), resolution: 4001 }),
    [[0.5]],
    1e-6,
  );
  const bar = {
    dimension: 1,
    coupling,
    physics: "elasticity",
    phases,
    micro: { kind: "pixels", size: [3], data: [0, 1, 1] },
  };
  expectClose(await tensorOf(bar), [[harmonicMean([1, 30, 30])]], 1e-12);
});

test.each([
  ["conduction", { a: 1e3 }],
  ["conduction", { a: 1e6 }],
  ["conduction", { void: true }],
  ["elasticity", { E: 1e4 }],
  ["elasticity", { E: 1, nu: 0.4999 }],
  ["elasticity", { void: true }],
])("the default tolerance is met on noise (%s, %o)", async (physics, phase) => {
  const next = randomNumbers(5);
  const keys = { physics, phases: [phases[0], phase], micro: imageOf(61, 47, () => next() < 0.4) };
  expectClose(await tensorOf(keys), await tensorOf({ ...keys, tolerance: 1e-10 }), 1e-6);
});

test("multigrid needs no more iterations on a finer grid, prime or not", async () => {
  const iterationsAt = async (resolution) =>
    (await run("cell", { micro: disc(0.3), phases, resolution })).values.iterations;
  const coarse = await iterationsAt(64);
  for (const resolution of [257, 499]) expect(await iterationsAt(resolution)).toBeLessThanOrEqual(coarse + 4);
});

test.each(COUPLINGS)("the local fields average to the load and to the tensor's stress (%s)", async (coupling) => {
  const strain = [0.3, -0.2, 0.5];
  const keys = {
    physics: "elasticity",
    coupling,
    phases,
    micro: disc(0.3, [0.4, 0.3]),
    resolution: 24,
    tolerance: 1e-12,
  };
  const { values, micro } = await run("cell", keys, { focus: { strain } });
  const means = ["11", "22", "12"].map(
    (row) => micro.fields.find(({ id }) => id === `stress${row}`).values.reduce((a, b) => a + b) / 24 ** 2,
  );
  expectClose(
    means,
    values.tensor.map((row) => row.reduce((total, entry, j) => total + entry * strain[j], 0)),
    1e-5,
  );
});

describe("Neumann coupling with voids", () => {
  const holed = [{ a: 1, E: 1 }, { void: true }];

  test("an inner hole is the limit of a soft phase", async () => {
    const keys = { coupling: "neumann", physics: "elasticity", micro: disc(0.3), resolution: 32 };
    expectClose(
      await tensorOf({ ...keys, phases: holed }),
      await tensorOf({ ...keys, phases: [{ E: 1 }, { E: 1e-7 }] }),
      1e-5,
    );
  });

  test("a void on a face gives way in that direction, as a soft phase does in the limit, and says so", async () => {
    const keys = { coupling: "neumann", micro: disc(0.2, [0, 0.5]), resolution: 32 };
    const { values, warnings } = await run("cell", { ...keys, phases: holed });
    expectClose(values.tensor, await tensorOf({ ...keys, phases: [{ a: 1 }, { a: 1e-7 }] }), 1e-4);
    expect(warnings[0]).toMatch(/Neumann coupling .* along x/);
  });
});

describe("media", () => {
  test("later shapes cover earlier ones, and shapes wrap", async () => {
    const shapes = [
      { type: "rectangle", center: [0, 0], size: [0.5, 0.25], angle: 90, phase: 1 },
      {
        type: "polygon",
        points: rectangle(0.125, 0.25),
        phase: 0,
      },
    ];
    const { values } = await run("cell", { micro: { kind: "shapes", shapes }, phases });
    expect(values.fractions[1]).toBe(0.125 - 0.125 * 0.25);
  });

  test("an ellipse and a stroke have their areas", async () => {
    const fractionOf = async (shape) =>
      (await run("cell", { micro: { kind: "shapes", shapes: [shape] }, phases, resolution: 300 })).values.fractions[1];
    expectClose(
      await fractionOf({ type: "ellipse", center: [0.9, 0.2], radii: [0.4, 0.1], angle: 30 }),
      0.04 * Math.PI,
      3e-3,
    );
    expectClose(
      await fractionOf({
        type: "stroke",
        points: [
          [0.2, 0.1],
          [0.35, 0.3],
          [0.5, 0.5],
        ],
        radius: 0.1,
      }),
      0.1 + 0.01 * Math.PI,
      3e-3,
    );
  });

  test("a resampled image says so, and a refined one does not", async () => {
    const keys = { micro: image("00001111", "00001111", "00001111", "00001111"), phases };
    const coarse = await run("cell", { ...keys, resolution: 4 });
    expect(coarse.warnings).toEqual([expect.stringMatching(/8 × 4 pixels is resampled to 4 × 2/)]);
    expectClose(coarse.values.tensor, diagonal(harmonicMean([1, 30]), 15.5), 1e-10);
    expect((await run("cell", { ...keys, resolution: 16 })).warnings).toEqual([]);
  });

  test("a formula without the declared period gets a warning, unless it is marked aperiodic", async () => {
    const warningsOf = async (micro) => (await run("cell", { micro, resolution: 8 })).warnings;
    expect(await warningsOf(formula("2+sin(y1)"))).toEqual([
      expect.stringMatching(/does not repeat with period 1 in y1/),
    ]);
    expect(await warningsOf(formula("2+sin(y1)", { aperiodic: true }))).toEqual([]);
    expect(await warningsOf(formula("2+sin(pi*y1)", { period: [2, 1] }))).toEqual([]);
    expect(await warningsOf(formula("1+sin(pi*y1)^2"))).toEqual([]);
  });

  const elastic = { physics: "elasticity", micro: disc(0.3), resolution: 16 };
  test.each([
    [{ ...elastic, phases: [{ E: 1, nu: 0.4999 }, { void: true }] }, /may lock/],
    [{ ...elastic, micro: { kind: "formula", E: "2+sin(2*pi*y1)", nu: 0.495 } }, /may lock/],
    [
      { micro: { kind: "shapes", shapes: [{ type: "rectangle", center: [0.5, 0.5], size: [0.015, 1] }] }, phases },
      /Shape 1 is thinner than one element/,
    ],
    [{ micro: imageOf(8, 8, (i, j) => i === j), phases: [{ a: 1 }, { void: true }] }, /corner to corner in 8 places/],
    [{ micro: formula("2+cos(2*pi*16*y1)"), resolution: 16 }, /does not resolve the formula/],
    [{ micro: formula("1+cos(2*pi*y1)") }, /does not resolve the formula/],
  ])("a mesh that cannot be trusted says so (%#)", async (keys, warning) => {
    expect((await run("cell", keys)).warnings).toEqual([expect.stringMatching(warning)]);
  });

  test("the Hashin-Shtrikman bounds are withheld from a tensor whose anisotropy exceeds their gap", async () => {
    const micro = { kind: "shapes", shapes: [{ type: "ellipse", center: [0.5, 0.5], radii: [0.4, 0.15] }] };
    expect(
      (await run("cell", { micro, phases: [{ a: 1 }, { a: 1.3 }] })).values.bounds.hashinShtrikman,
    ).toBeUndefined();
  });

  test.each([
    [{ micro: formula("0.999+cos(2*pi*y1)"), resolution: 16 }, /must be positive .* at y = \(0.[45]/],
    [{ micro: formula("cos(2*pi*y1)") }, /micro\.a: The conductivity must be positive .* is -0.\d+ at y = \(0.25/],
    [{ micro: formula("sqrt(y1-0.5)") }, /not a number at y = /],
    [
      {
        micro: formula([
          [1, 2],
          [2, 1],
        ]),
      },
      /positive definite/,
    ],
    [
      {
        micro: formula([
          [1, 0.1],
          [0.2, 1],
        ]),
      },
      /micro\.a\[1\]\[0\].*symmetric/,
    ],
    [{ micro: formula(1), physics: "elasticity" }, /needs "E"/],
    [{ micro: { kind: "formula", E: 1, nu: 0.5 }, physics: "elasticity" }, /micro\.nu: Poisson/],
    [
      { micro: image("01"), phases: [{ a: 1 }, { a: 0, name: "gap" }] },
      /phases\[1\]\.a: .* is 0 in phase 1 \(gap\)\. For a hole/,
    ],
    [{ micro: image("02"), phases }, /micro\.data\[1\]: There is no phase 2/],
    [{ micro: { ...image("01"), size: [3, 1] }, phases }, /needs 3 values, but there are 2/],
    [{ micro: image("0"), phases: [{ void: true }] }, /whole cell is void/],
    [{ micro: disc(30), phases }, /shapes\[0\].*limit of 16 periods/],
    [{ micro: formula(1), resolution: 100000 }, /past the limit/],
    [
      { micro: { kind: "formula", E: 1 }, physics: "elasticity", dimension: 3, resolution: 200 },
      /needs about .* GB.* would fit/,
    ],
  ])("refusal %#", (keys, message) => expectRefusal(run("cell", keys), message));
});
