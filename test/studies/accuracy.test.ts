// How far a tensor can be trusted, against cells whose true tensor is known.
import { expect, test } from "vitest";
import { symmetricSpectrum, weightedSum } from "../../src/linalg/dense.ts";
import { meshCell } from "../micro/meshes.ts";
import { diagonal, disc, expectClose, formula, image, relativeError, run } from "../support.ts";

const R = 0.309019362;
const inclusion = (a) => [{ a: 1 }, a ? { a } : { void: true }];
const isotropic = (k) => diagonal(k, k);
const centred = (point) => point.every((x) => Math.abs(x - 0.5) < 0.25);
const accuracyOf = async (keys) => (await run("cell", { resolution: 16, ...keys, accuracy: true })).values;
const leastExcess = (a, b) => symmetricSpectrum(weightedSum([a, b], [1, -1])).values[0];

/** The case, its true tensor, what the bounds are for, and how wide they may be. */
const KNOWN = {
  "a checkerboard": [
    { micro: image("01", "10"), phases: inclusion(10), resolution: 32 },
    isotropic(Math.sqrt(10)),
    "pixels",
    0.11,
  ],
  "a square hole on the corner of the cell": [
    { micro: image("1001", "0000", "0000", "1001"), phases: inclusion(0) },
    isotropic(Math.sqrt(1 / 3)),
    "pixels",
    0.02,
  ],
  "a self-dual formula": [{ micro: formula("exp(2*sin(2*pi*y1)*sin(2*pi*y2))") }, isotropic(1), "formula", 0.02],
  "a slanted laminate": [
    { micro: formula("2+cos(2*pi*(y1+2*y2))") },
    [
      [1.94641, -0.1071797],
      [-0.1071797, 1.785641],
    ],
    "formula",
    0.02,
  ],
  "an anisotropic formula": [
    {
      micro: formula([
        ["2+cos(2*pi*y1)", 0],
        [0, "5+cos(2*pi*y1)"],
      ]),
    },
    diagonal(Math.sqrt(3), 5),
    "formula",
    0.01,
  ],
  "a disc on pixels": [{ micro: disc(R), phases: inclusion(10), resolution: 27 }, isotropic(1.652036), "drawing", 1e-4],
  "a fitted hole across the sides": [
    { micro: { ...disc(R, [0.1, 0.93]), element: "P1" }, phases: inclusion(0), resolution: 12 },
    isotropic(0.53758),
    "drawing",
    1e-4,
  ],
  "a disc under Dirichlet coupling": [
    { micro: disc(R), phases: inclusion(10), coupling: "dirichlet", resolution: 32 },
    isotropic(1.671433),
    "drawing",
    1e-4,
  ],
  "a disc under Neumann coupling": [
    { micro: disc(R), phases: inclusion(10), coupling: "neumann", resolution: 32 },
    isotropic(1.631473),
    "drawing",
    1e-4,
  ],
  "a mesh with a hole left out": [
    { micro: meshCell(2, 6, 8, (point) => (centred(point) ? undefined : 0)), phases: inclusion(0) },
    isotropic(Math.sqrt(1 / 3)),
    "mesh",
    0.02,
  ],
};

test.each(Object.entries(KNOWN))(
  "%s lies between its guaranteed bounds, and its mesh error is told within a factor of 2",
  async (_, [keys, truth, of, width]) => {
    const { tensor, accuracy } = await accuracyOf(keys);
    const { lower, upper } = accuracy.guaranteed;
    // The published values have six or seven digits.
    expect(leastExcess(truth, lower)).toBeGreaterThan(-5e-7);
    expect(leastExcess(upper, truth)).toBeGreaterThan(-5e-7);
    expectClose(lower, upper, width);
    expect(accuracy.guaranteed.of).toBe(of);
    const error = relativeError(tensor, truth);
    expect(accuracy.error / error).toBeGreaterThan(0.95);
    expect(accuracy.error / error).toBeLessThan(2);
    expect(relativeError(accuracy.extrapolated, truth)).toBeLessThan(error / 3);
  },
);

test.each(["dirichlet", "neumann"])(
  "the bounds of a hole under %s coupling close in on each other",
  async (coupling) => {
    const { lower, upper } = (
      await accuracyOf({ micro: image("0000", "0110", "0110", "0000"), phases: inclusion(0), coupling, resolution: 64 })
    ).accuracy.guaranteed;
    expect(leastExcess(upper, lower)).toBeGreaterThan(0);
    expectClose(lower, upper, 3e-3);
  },
);

test("a void that runs through the medium leaves only the trivial lower bound, and says so", async () => {
  const { accuracy } = await accuracyOf({ micro: image("01", "01"), phases: inclusion(0) });
  expect(accuracy.guaranteed.lower).toEqual(isotropic(0));
  expectClose(accuracy.guaranteed.upper, diagonal(0, 0.5), 1e-12);
  expect(accuracy.remarks).toEqual([expect.stringMatching(/lower bound is only zero/)]);
});

test("elasticity and 3D get the estimate, with the order of their elements, and no bounds", async () => {
  const micro = { kind: "formula", E: "3+sin(2*pi*y1)+cos(2*pi*(y1+y2))", nu: 0.3 };
  const elastic = await accuracyOf({ physics: "elasticity", micro });
  const truth = [
    [3.59044, 1.562863, -0.05551293],
    [1.562863, 3.794414, -0.05625815],
    [-0.05551293, -0.05625815, 1.061426],
  ];
  expectClose(elastic.accuracy.error, 1.25 * relativeError(elastic.tensor, truth), 0.05);
  expectClose(elastic.accuracy.order, 2, 0.03);
  const solid = await accuracyOf({ dimension: 3, micro: formula("2+cos(2*pi*y3)"), resolution: 8 });
  expectClose(solid.accuracy.extrapolated, diagonal(2, 2, Math.sqrt(3)), 1e-4);
  expect([elastic.accuracy.guaranteed, solid.accuracy.guaranteed]).toEqual([undefined, undefined]);
});

const layers = (share) => diagonal(1 / (1 - 0.9 * share), 1 + 9 * share);

test.each([
  ["a jump within an element", { micro: formula("frac(y1)<0.31 ? 10 : 1"), resolution: 8 }, layers(0.31), 0.31],
  ["a jump past the last Gauss point", { micro: formula("frac(y1)<0.249 ? 10 : 1") }, layers(0.249), 0.2],
  ["a jump between elements", { micro: formula("frac(y1)<0.25 ? 10 : 1") }, layers(0.25), 0.2],
  [
    "an image that is resampled",
    { micro: image("010"), phases: inclusion(10), resolution: [8, 8] },
    layers(1 / 3),
    1e-9,
  ],
])("the bounds hold for %s", async (_, keys, truth, width) => {
  const { lower, upper } = (await accuracyOf(keys)).accuracy.guaranteed;
  expect(leastExcess(truth, lower)).toBeGreaterThan(-1e-9);
  expect(leastExcess(upper, truth)).toBeGreaterThan(-1e-9);
  expectClose(lower, upper, width);
});

test("a pattern that is not made of shapes gets bounds on its pixels", async () => {
  const { accuracy } = await accuracyOf({ micro: { kind: "generated", pattern: "gyroid" }, phases: inclusion(10) });
  expect(accuracy.guaranteed.of).toBe("pixels");
});

test.each([1, 2, 3])("a layer that falls on the same stair at every level has an error in %iD", async (dimension) => {
  const micro = { kind: "generated", pattern: "laminate", fraction: 0.26 };
  const { tensor, accuracy } = await accuracyOf({ dimension, micro, phases: inclusion(10), resolution: 4 });
  const truth = diagonal(...[layers(0.26)[0][0], 3.34, 3.34].slice(0, dimension));
  expect(accuracy.error / relativeError(tensor, truth)).toBeGreaterThan(0.95);
  expect(accuracy.error / relativeError(tensor, truth)).toBeLessThan(2);
  expect(accuracy.steady).toBe(false);
});
