// Sums in real space against a closed form: the mean Green operator of a box, in an infinite medium.
import { expect, test } from "vitest";
import { product, range, sum } from "../../../src/base/arrays.ts";
import { physicsOf } from "../../../src/materials/laws.ts";
import { realSpaceInteraction } from "../../../src/micro/multiresolution/real-space.ts";
import { expectClose, relativeError } from "../../support.ts";

const { atan, hypot, log, PI } = Math;

/** ⟨n_i²⟩ over the spectrum of a rectangle or box, which is its demagnetising factor along axis i. */
function squared(sides, i) {
  const [c, a, b] = [sides[i], ...sides.toSpliced(i, 1)];
  if (b === undefined) {
    const p = c / a;
    return (((1 - p * p) / (2 * p)) * log(1 + p * p) + p * log(p) + 2 * atan(1 / p)) / PI;
  }
  const [all, ab, bc, ac] = [hypot(a, b, c), hypot(a, b), hypot(b, c), hypot(a, c)];
  const logOf = (r, x) => log((r - x) / (r + x));
  const terms = [
    ((b * b - c * c) * logOf(all, a)) / (2 * b * c) + ((a * a - c * c) * logOf(all, b)) / (2 * a * c),
    -(b * logOf(ab, a) + a * logOf(ab, b)) / (2 * c) + (c * logOf(bc, b)) / (2 * a) + (c * logOf(ac, a)) / (2 * b),
    2 * atan((a * b) / (c * all)) + (c * (ac + bc)) / (a * b),
    (a ** 3 + b ** 3 - 2 * c ** 3 + (a * a + b * b - 2 * c * c) * all - ab ** 3 - bc ** 3 - ac ** 3) / (3 * a * b * c),
  ];
  return sum(terms) / PI;
}

/** ⟨n_i² n_j²⟩: stretching side j shrinks the spectrum along j, so a_j ∂⟨n_i²⟩/∂a_j is twice it. */
function mixed(sides, i, j) {
  if (i === j) return squared(sides, i) - sum(sides.map((_, k) => (k === i ? 0 : mixed(sides, i, k))));
  const stretched = (by) => squared(sides.with(j, sides[j] * (1 + by)), i);
  return (stretched(1e-4) - stretched(-1e-4)) / 4e-4;
}

/** The means of 4 B Bᵀ and of −(B n)(B n)ᵀ, in Voigt order with engineering shear. */
function boxOperator(sides, labels) {
  const pairs = labels.map((label) => [...label].map((axis) => axis - 1));
  const entries = (of) => pairs.flatMap((row) => pairs.map((column) => of(row, column, row === column)));
  return [
    ...entries(([i, j], _, same) => (same ? 4 * (squared(sides, i) + (i === j ? 0 : squared(sides, j))) : 0)),
    ...entries(([i, j], [k, l], same) =>
      i === j && k === l ? -mixed(sides, i, k) : same ? -4 * mixed(sides, i, j) : 0,
    ),
  ];
}

test("the closed form gives a cube a third along each axis, and any box one in all", () => {
  expectClose(squared([1, 1, 1], 0), 1 / 3, 1e-12);
  for (const sides of [
    [1, 3],
    [1, 2, 5],
  ])
    expectClose(sum(sides.map((_, i) => squared(sides, i))), 1, 1e-12);
});

test.each([
  [
    [3, 2],
    [4, 8, 16],
  ],
  [
    [2, 1, 1],
    [2, 4, 8],
  ],
])("on the two halves of a box of %j, the sums reach the closed form at first order", (period, refinements) => {
  const physics = physicsOf({ physics: "elasticity", dimension: period.length, plane: "strain" });
  const { size } = physics;
  // A polarisation of +1 in one half and −1 in the other has no mean. Its energy is twice that of each half alone, less
  // that of the whole; and since D's rows and columns have no mean either, it is twice D[0,0].
  const [half, whole] = [period.with(1, period[1] / 2), period].map((sides) => boxOperator(sides, physics.labels));
  const expected = half.map((entry, at) => entry - whole[at] / 2);
  const errors = refinements.map((n) => {
    const shape = period.map((side) => side * n);
    const labels = Int32Array.from(range(product(shape)), (at) => Math.floor(at / shape[0]) % shape[1] >= shape[1] / 2);
    const { first, second } = realSpaceInteraction({ shape, period }, physics, {
      labels,
      fractions: Float64Array.of(0.5, 0.5),
    });
    const block = (D) => range(size * size).map((at) => D[Math.floor(at / size) * 2 * size + (at % size)]);
    return relativeError([...block(first), ...block(second)], expected);
  });
  // Only pixels along the faces are summed inexactly, and their share falls as their size does.
  errors.slice(1).forEach((error, k) => expect(Math.log2(errors[k] / error)).toBeGreaterThan(0.9));
});
