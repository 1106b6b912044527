import { expect, test } from "vitest";
import { withArena } from "../../src/kernels/heap.ts";
import { SparseCholesky } from "../../src/linalg/sparse/cholesky.ts";
import { entryIndex, multiplySparse, patternOf } from "../../src/linalg/sparse/pattern.ts";
import { analyse } from "../../src/linalg/sparse/symbolic.ts";
import { expectClose, randomNumbers } from "../support.ts";

/** An n × n grid of springs, with some long ones. */
function network(n, longSprings, next) {
  const springs = [];
  for (let node = 0; node < n * n; node++) {
    if (node % n > 0) springs.push([node - 1, node]);
    if (node >= n) springs.push([node - n, node]);
  }
  for (let k = 0; k < longSprings; k++) springs.push([k, Math.floor(n * n - 1 - next() * n * (n / 2))]);
  const pattern = patternOf(n * n, (connect) => springs.forEach((spring) => connect(spring)));
  const coordinates = Float64Array.from({ length: 2 * n * n }, (_, at) =>
    at % 2 ? Math.floor(at / (2 * n)) : (at / 2) % n,
  );
  const matrix = (grounding) => {
    const values = new Float64Array(pattern.columns.length);
    values[0] = grounding;
    for (const ends of springs) {
      const stiffness = 0.1 + next();
      for (const a of ends) for (const b of ends) values[entryIndex(pattern, a, b)] += a === b ? stiffness : -stiffness;
    }
    return values;
  };
  return { pattern, symbolic: analyse(pattern, { dimension: 2, coordinates }), matrix };
}

test.each([
  [1, 0],
  [2, 0],
  [7, 3],
  [31, 40],
  [110, 0],
])("one analysis solves several matrices (%i² unknowns, %i long springs)", (n, long) => {
  const next = randomNumbers(n);
  const { pattern, symbolic, matrix } = network(n, long, next);
  withArena((arena) => {
    const cholesky = new SparseCholesky(arena, symbolic);
    for (const values of [matrix(1), matrix(5)]) {
      const expected = Float64Array.from({ length: n * n }, next);
      const x = new Float64Array(n * n);
      multiplySparse(x, pattern, values, expected);
      cholesky.factor(values);
      cholesky.solve(x);
      expect(cholesky.droppedUnknowns()).toEqual([]);
      expectClose([...x], [...expected], 1e-9);
    }
  });
});

test("a floating network drops exactly one pivot, and a balanced load is still solved", () => {
  const { pattern, symbolic, matrix } = network(20, 0, randomNumbers(1));
  const values = matrix(0);
  const load = new Float64Array(400).with(3, 1).with(377, -1);
  withArena((arena) => {
    const cholesky = new SparseCholesky(arena, symbolic);
    const [x, back] = [load.slice(), load.slice()];
    cholesky.factor(values);
    cholesky.solve(x);
    multiplySparse(back, pattern, values, x);
    expect(cholesky.droppedUnknowns()).toHaveLength(1);
    expectClose([...back], [...load], 1e-11);
  });
});

test("the fill stays within the 31/4 n² log₂ n of nested dissection, far below the n³ of a band", () => {
  expect(network(200, 0, randomNumbers(1)).symbolic.valueCount).toBeLessThan((31 / 4) * 200 ** 2 * Math.log2(200));
});
