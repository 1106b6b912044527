import { expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { LineTransforms } from "../../src/linalg/line-transforms.ts";
import { randomNumbers } from "../support.ts";

const LINES = 19;

test.each([1, 2, 3, 4, 5, 9, 12, 16, 31, 45, 70])("both transforms of length %i are their defining sums", (n) => {
  const random = randomNumbers(n);
  const kinds = [
    ["hartley", n, (j, k) => Math.cos((2 * Math.PI * j * k) / n) + Math.sin((2 * Math.PI * j * k) / n)],
    ["sine", n - 1, (j, k) => Math.sin((Math.PI * (j + 1) * (k + 1)) / n)],
  ];
  for (const [kind, length, kernel] of kinds) {
    for (const [step, lineStep] of [
      [1, length],
      [LINES, 1],
    ]) {
      const given = new Float64Array(length * LINES).map(random);
      const found = given.slice();
      new LineTransforms(n)[kind](found, { count: LINES, step, lineStep });
      const gaps = range(LINES).flatMap((line) =>
        range(length).map((k) => {
          const expected = sum(range(length).map((j) => given[j * step + line * lineStep] * kernel(j, k)));
          return Math.abs(found[k * step + line * lineStep] - expected);
        }),
      );
      expect(Math.max(0, ...gaps)).toBeLessThan(1e-11);
    }
  }
});
