import { expect, test } from "vitest";
import { copyAt, doublesAt, withArena } from "../../src/kernels/heap.ts";
import { conjugateGradients } from "../../src/linalg/conjugate-gradients.ts";
import { expectClose } from "../support.ts";

const SIZE = 64;

/** Solves diag(entries) x = load without preconditioning. */
function solve(entries, load, maxIterations) {
  return withArena((arena) => {
    const [x, residual, direction, product] = [0, 1, 2, 3].map(() => arena.doubles(SIZE));
    doublesAt(residual, SIZE).fill(load);
    const apply = (out, input) =>
      doublesAt(out, SIZE).set(doublesAt(input, SIZE).map((value, i) => entries(i) * value));
    const preconditioner = { apply: (out, input) => copyAt(out, input, 8 * SIZE) };
    const rule = { maxIterations, allowedError: (gained) => 1e-12 * gained };
    const report = conjugateGradients(
      { bytes: 8 * SIZE, apply, preconditioner, direction, product },
      x,
      residual,
      rule,
    );
    return { ...report, x: [...doublesAt(x, SIZE)] };
  });
}

test("it meets the asked error in the energy norm even when the matrix has small eigenvalues", () => {
  const entries = (i) => (i + 1) ** 2 * 1e-4;
  const { status, x } = solve(entries, 1, 500);
  expect(status).toBe("converged");
  expectClose(
    x,
    x.map((_, i) => 1 / entries(i)),
    1e-6,
  );
});

test("a zero load converges without an iteration", () =>
  expect(solve(() => 1, 0, 9)).toMatchObject({ status: "converged", iterations: 0 }));

test("it stops at its cap", () => expect(solve((i) => i + 1, 1, 3)).toMatchObject({ status: "limit", iterations: 3 }));

test.each([NaN, -1])("it stops at once on a matrix of %d", (entry) =>
  expect(solve(() => entry, 1, 99)).toMatchObject({ status: "breakdown", iterations: 0 }),
);
