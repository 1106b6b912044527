// The prism of 40 × 40 × 80 mm without inertia. The expected values are of another packing of the same mix.
import { beforeAll, expect, test } from "vitest";
import { cleanValues, expectNear } from "./strain-rate-cases.ts";

let values;
beforeAll(async () => {
  const prism = { rate: 3.3e-5, inertia: false };
  values = await cleanValues("dif", { prism, dif: { rates: [0.2], inertia: false } });
}, 120_000);

test("prism-modulus: nominal stress over nominal strain", () => {
  expectNear(values.prism.modulus, 21867.7, 0.12);
});

test("prism-strength: the slow peaks in tension and compression", () => {
  expectNear(values.dif.tension.strength, 1.710185, 0.2);
  expectNear(values.dif.compression.strength, 18.03254, 0.2);
  expect(values.prism.inertiaFree.peak).toBe(values.dif.tension.strength);
});

test("prism-intrinsic-dif: the peaks at 0.2 /s over the slow ones", () => {
  expect(Math.abs(values.dif.tension.points[0].intrinsic - 1.295388)).toBeLessThan(0.06);
  expect(Math.abs(values.dif.compression.points[0].intrinsic - 1.26608)).toBeLessThan(0.06);
});
