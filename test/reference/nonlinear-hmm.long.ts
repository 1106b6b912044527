import { expect, test } from "vitest";
import { expectClose, run } from "../support.ts";
import { ERRORS, manufactured, paperErrors } from "./nonlinear-cases.ts";

/** From near the solution, the tables need not cover the wide first steps. */
const near = (N, n) => {
  const keys = manufactured(N, n, { tabulate: true });
  return manufactured(N, n, { tabulate: true, initial: keys.exact.value, tolerance: 1e-6 });
};

test.each([32, 64])("test-errors: N = n = %i", async (N) => {
  (await paperErrors(near(N, N))).forEach((error, k) => expectClose(error, ERRORS[N][k], 0.02));
});

test.each([
  [4, 0.03783621],
  [8, 0.008775704],
  [16, 0.00237916],
  [32, 0.0007501595],
])("test-plateau: N = 64, n = %i", async (n, error) => {
  expectClose((await paperErrors(near(64, n)))[0], error, 0.02);
});

test("with each window solved at its own u, Newton's updates are those of the reference", async () => {
  const { updates } = (await run("hmm", manufactured(16, 16, { halving: false }))).values.nonlinear.runs[0];
  [2.42, 1.07, 0.624, 6.6e-2, 1.5e-3, 1.2e-6].forEach((update, k) => expectClose(updates[k], update, 0.04));
  expect(updates).toHaveLength(7);
  expect(updates[6]).toBeLessThan(1e-11);
});

test("h ∝ H gives order 2 in L², and h ∝ √H order 1 in H¹", async () => {
  const [coarse, alike, rooted] = [
    await paperErrors(near(4, 4)),
    await paperErrors(near(16, 16)),
    await paperErrors(near(16, 8)),
  ];
  expect(Math.log(coarse[0] / alike[0]) / Math.log(4)).toBeCloseTo(2, 0.6);
  expect(Math.log(coarse[1] / rooted[1]) / Math.log(4)).toBeCloseTo(1, 1);
});
