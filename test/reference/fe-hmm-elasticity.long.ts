// The larger examples of Eidel and Fischer (2018).
import { expect, test } from "vitest";
import { frobeniusDistance } from "../../src/linalg/dense.ts";
import { tensorOf } from "../support.ts";
import { beam, expectNorms, expectTensor, hooks, laminatePlate, nonuniformPlate } from "./fe-hmm-elasticity-cases.ts";

test("inclusion-tensor-64", () => expectTensor(beam([5, 1], 64), [46694.06, 11667.41, 46694.06, 17434.23], 2e-5));

test("laminate-tensor", async () => {
  await expectTensor(laminatePlate(2, 20), [100.235], 2e-5);
  await expectTensor(laminatePlate(2, 40), [100.059], 2e-5);
  await expectTensor(laminatePlate(2, 80), [100.015], 2e-5);
});

test("beam-50x10-micro64", () => expectNorms(beam([50, 10], 64), 11.8018, 1080.36, true));
test("beam-200x40-micro16", () => expectNorms(beam([200, 40], 16), 11.8545, 1082.68, true));
test("nonuniform-plate-20", () => expectNorms(nonuniformPlate(20), 0.0200246, 0.00415603, false));
test("nonuniform-plate-40", () => expectNorms(nonuniformPlate(40), 0.020198, 0.00416176, false));

function cellTensor({ physics, micro, phases, resolution, tolerance }) {
  return tensorOf({ physics, micro, phases, resolution, tolerance });
}

test("E1: the inclusion's corners hold the tensor's order between 1.55 and 1.9", async () => {
  const tensors = [];
  for (const resolution of [16, 32, 64, 128]) tensors.push(await cellTensor(beam([1, 1], resolution)));
  const steps = [0, 1, 2].map((at) => frobeniusDistance(tensors[at], tensors[at + 1]));
  for (const order of [Math.log2(steps[0] / steps[1]), Math.log2(steps[1] / steps[2])]) {
    expect(order).toBeGreaterThan(1.55);
    expect(order).toBeLessThan(1.9);
  }
});

test("E4: on fitted triangles the tensor converges with an order between 1.5 and 2.1", async () => {
  const fine = hooks(128);
  const reference = await cellTensor({ ...fine, micro: { ...fine.micro, element: "P2" } });
  const [coarse, finer] = [await cellTensor(hooks(28)), await cellTensor(hooks(112))];
  const order = Math.log2(frobeniusDistance(coarse, reference) / frobeniusDistance(finer, reference)) / 2;
  expect(order).toBeGreaterThan(1.5);
  expect(order).toBeLessThan(2.1);
});
