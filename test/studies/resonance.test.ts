import { expect, test } from "vitest";
import { disc, expectClose, formula, imageOf, randomNumbers, run, tensorOf } from "../support.ts";

const classical = ["periodic", "dirichlet", "neumann"].map((kind) => ({ kind }));
const phases = [
  { a: 1, E: 1 },
  { a: 10, E: 10 },
];

test.each([
  [
    "a formula, off centre",
    { micro: formula("3+sin(2*pi*y1)+cos(2*pi*(y1+y2))"), resolution: 8, center: [0.31, 0.07] },
  ],
  [
    "an elastic drawing",
    { micro: disc(0.3, [0.4, 0.45]), phases, physics: "elasticity", resolution: 10, center: [0.31, 0.07] },
  ],
  [
    "an image of prime size",
    {
      micro: imageOf(
        7,
        5,
        (
          (next) => () =>
            next() < 0.5
        )(randomNumbers(2)),
      ),
      phases,
    },
  ],
])("periodic coupling is exact at whole sizes only, for %s", async (_, keys) => {
  const { values } = await run("resonance", {
    ...keys,
    tolerance: 1e-10,
    sizes: [1, 2, 3, 2.4],
    methods: [{ kind: "periodic" }],
  });
  expect(values.estimates.slice(0, 3).map(({ R, error }) => [R, error < 1e-8])).toEqual([
    [1, true],
    [2, true],
    [3, true],
  ]);
  expect(values.estimates[3].error).toBeGreaterThan(1e-3);
});

test("the reference is the unit cell on the same mesh, and errors are Frobenius distances to it", async () => {
  const keys = { micro: disc(0.3), phases, resolution: 12 };
  const { values } = await run("resonance", { ...keys, sizes: [1.5], methods: classical });
  const cell = await tensorOf(keys);
  expectClose(values.reference, cell, 1e-6);
  for (const { tensor, error } of values.estimates)
    expectClose(error, Math.hypot(...tensor.flat().map((entry, at) => entry - cell.flat()[at])), 1e-4);
});

test("in 1D every coupling gives the harmonic mean over the box", async () => {
  const { values } = await run("resonance", {
    dimension: 1,
    micro: formula("abs(frac(y1)-0.5) < 0.25 ? 1 : 3"),
    resolution: 32,
    sizes: [3.25],
    methods: classical,
  });
  for (const { tensor } of values.estimates) expectClose(tensor, [[3.25 / (1.75 + 1.5 / 3)]], 1e-10);
});

test("a size between whole elements is moved, and the result says so", async () => {
  const { values, notes } = await run("resonance", {
    micro: formula("2+cos(2*pi*y1)"),
    resolution: 16,
    sizes: [1.3],
    methods: classical,
  });
  expect(values.estimates[0].R).toBe(1.25);
  expect(notes.join()).toMatch(/1.3 to 1.25/);
});
