import { expect, test } from "vitest";
import { expectClose, run } from "../support.ts";
import { beam, converge, COOK_CELL, cookTensor, laminatePlate } from "./convergence-cases.ts";

test.each([
  [[25, 5], -3.063055, -1.353429],
  [[50, 10], -3.105566, -1.418057],
  [[100, 20], -3.116379, -1.434495],
  [[200, 40], -3.119094, -1.438623],
])("beam-patch-recovery on %j", async (cells, bending, shear) => {
  const { values } = await run("hmm", { ...beam(cells), probes: [[2400, 400]], recovery: true });
  expectClose(values.recovery.probes[0][0], bending, 1e-5);
  expectClose(values.recovery.probes[0][2], shear, 1e-5);
});

test("E2: the micro error has order 2 in all norms and in the tensor", async () => {
  const [{ fits }] = (await converge("hmm", laminatePlate(10, 20), { micro: [0.5, 1, 2] })).curves;
  for (const measure of ["L2", "H1", "energy", "tensor", "A11"]) {
    expect(fits[measure].expected).toBe(2);
    expect(Math.abs(fits[measure].slope - 2)).toBeLessThan(0.1);
  }
});

test("L1: the tensor has order 2q", async () => {
  const settings = { micro: [1, 2], microDegrees: [1, 2, 3, 4], reference: "exact", tensor: cookTensor() };
  const { curves } = await converge("cell", { ...COOK_CELL, resolution: [8, 1] }, settings);
  const errors = [
    [1.84e-2, 4.62e-3],
    [2.7e-4, 1.77e-5],
    [1.25e-6, 2.01e-8],
    [8.69e-9, 3.65e-11],
  ];
  expect(curves.map(({ fits }) => fits.A11.expected)).toEqual([2, 4, 6, 8]);
  curves.forEach(({ levels, fits }, k) => {
    levels.forEach((level, step) => expectClose(level.errors.A11, errors[k][step], 5e-2));
    expect(Math.abs(fits.A11.slope - fits.A11.expected)).toBeLessThan(0.15);
  });
});
