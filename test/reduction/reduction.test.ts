import fc from "fast-check";
import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { withArena } from "../../src/kernels/heap.ts";
import { inner } from "../../src/linalg/dense.ts";
import { minThetaBound, successiveConstraints } from "../../src/reduction/coercivity.ts";
import {
  interpolationBasis,
  interpolationWeights,
  selectInterpolation,
} from "../../src/reduction/empirical-interpolation.ts";
import { greedySearch } from "../../src/reduction/greedy.ts";
import { leastMode } from "../../src/reduction/least-mode.ts";
import { BoxProgram } from "../../src/reduction/linear-program.ts";
import { OrthonormalSet } from "../../src/reduction/orthonormal-set.ts";
import { ResidualNorm } from "../../src/reduction/residual-norm.ts";
import { finish } from "../../src/reduction/steps.ts";
import { expectClose, randomNumbers, SEEDED } from "../support.ts";

const sampled = (f) => Float64Array.from(range(101), (at) => f(at / 100));
const euclidean = (out, vector) => out.set(vector);

function interpolated(family, tolerance) {
  const snapshots = () => range(41).map((step) => sampled((y) => family(step / 40, y)));
  const { picks, points } = finish(selectInterpolation(snapshots(), { tolerance, most: 30 }));
  const { basis, lower } = interpolationBasis(
    picks.map((pick) => snapshots()[pick]),
    points,
  );
  const at = (x) => {
    const theta = Float64Array.from(points, (point) => family(x, point / 100));
    interpolationWeights(lower, theta);
    return range(101).map((site) => basis.reduce((total, term, q) => total + theta[q] * term[site], 0));
  };
  return { points, at };
}

test("interpolation stops within Q terms on an affine family, and is then exact", () => {
  const family = (x, y) => 1 + x * Math.sin(6 * y) + Math.exp(x) * y ** 2;
  const { points, at } = interpolated(family, 1e-12);
  expect(points).toHaveLength(3);
  expectClose(at(0.317), [...sampled((y) => family(0.317, y))], 1e-13);
});

test("interpolation is exact at its own points, and within its tolerance elsewhere", () => {
  const family = (x, y) => 1 / (1.2 + x * Math.sin(6 * y));
  const { points, at } = interpolated(family, 1e-4);
  const found = at(0.83);
  for (const point of points) expect(found[point]).toBeCloseTo(family(0.83, point / 100), 12);
  expectClose(found, [...sampled((y) => family(0.83, y))], 1e-4);
});

test("a linear program in the plane has the value of its best vertex", () => {
  const entry = fc.integer({ min: -5, max: 5 });
  const pair = fc.tuple(entry, entry);
  const box = [
    { least: -1, greatest: 2 },
    { least: 0, greatest: 3 },
  ];
  const program = new BoxProgram(box, 5);
  const property = fc.property(pair, fc.array(fc.tuple(pair, fc.nat(4)), { maxLength: 5 }), (cost, rows) => {
    // Each constraint holds at (0.5, 1).
    const constraints = rows.map(([row, slack]) => ({ row, least: inner(row, [0.5, 1]) - slack }));
    const sides = box.flatMap(({ least, greatest }, j) => [
      { row: [1 - j, j], least },
      { row: [j - 1, -j], least: -greatest },
    ]);
    const all = [...constraints, ...sides];
    const vertices = all.flatMap(({ row: [a, b], least: e }) =>
      all.map(({ row: [c, d], least: f }) => [(e * d - b * f) / (a * d - b * c), (a * f - e * c) / (a * d - b * c)]),
    );
    const feasible = vertices.filter((t) => all.every(({ row, least }) => inner(row, t) >= least - 1e-9));
    expect(program.minimum(Float64Array.from(cost), constraints)).toBeCloseTo(
      Math.min(...feasible.map((t) => inner(cost, t))),
      9,
    );
  });
  fc.assert(property, SEEDED);
});

test("successive constraints and min-Θ enclose the least eigenvalue of diagonal matrices", () => {
  const random = randomNumbers(5);
  const rows = range(60).map(() => Float64Array.of(1 + random(), random(), random()));
  const least = (theta) => Math.min(...rows.map((row) => inner(row, theta)));
  const draw = () => Float64Array.of(1, 5 * random() - 0.5, 0.1 + 3 * random());
  const box = [1, 0, 0].map((start) => ({ least: start, greatest: start + 1 }));
  const anchorAt = (theta) => ({
    row: theta,
    least: least(theta),
    quotients: rows.find((row) => inner(row, theta) === least(theta)),
  });
  const training = range(100).map(draw);
  const bounds = finish(successiveConstraints(box, training, anchorAt, { gap: 0.02, most: 50 }));
  for (const theta of training) expect(bounds.lower(theta)).toBeGreaterThan(0.9 * least(theta));
  for (const theta of range(100).map(draw)) {
    expect(bounds.lower(theta)).toBeLessThanOrEqual(least(theta) + 1e-12);
    expect(bounds.upper(theta)).toBeGreaterThanOrEqual(least(theta) - 1e-12);
    expect(minThetaBound(anchorAt(Float64Array.of(1, 1, 1)), theta)).toBeLessThanOrEqual(least(theta) + 1e-12);
  }
});

test("the Lanczos method finds the least mode", () => {
  const mode = leastMode(
    (vector) => vector.map((value, at) => value * (1 + Math.abs(at - 3))),
    euclidean,
    new Float64Array(9).fill(1),
    9,
  );
  expect(Math.abs(mode[3])).toBeCloseTo(1, 10);
});

test("the stored norm keeps its digits where the functionals nearly cancel", () =>
  withArena((arena) => {
    const set = new OrthonormalSet(arena, 3, euclidean);
    const functionals = [
      [1, 2, 3],
      [1, 2, 3 + 2 ** -40],
      [2, 4, 6],
    ];
    const norm = new ResidualNorm(
      arena,
      functionals.map((own) => set.add(Float64Array.from(own), 1e-14)),
    );
    expect(set.size).toBe(2);
    expectClose(norm.of(Float64Array.of(1, -1, 0)), 2 ** -40, 0.01);
  }));

test("with slack, the stored norm is still no less than the true one, and at most twice the slack more", () =>
  withArena((arena) => {
    const random = randomNumbers(7);
    const set = new OrthonormalSet(arena, 70, euclidean);
    const functionals = range(90).map(() => Float64Array.from(range(70), () => random() - 0.5));
    const norm = new ResidualNorm(
      arena,
      functionals.map((own) => set.add(own, 1e-12)),
    );
    const weights = Float64Array.from(range(90), () => (random() - 0.5) * 10 ** (-8 * random()));
    const exact = Math.hypot(
      ...range(70).map((i) => functionals.reduce((sum, own, m) => sum + weights[m] * own[i], 0)),
    );
    expectClose(norm.of(weights), exact, 1e-11);
    expect(norm.of(weights, 0.01) - exact).toBeGreaterThan(1e-6);
    expect(norm.of(weights, 0.01) - exact).toBeLessThan(0.02);
  }));

test("the greedy search takes the worst first, and says why it stopped", () => {
  const search = (settings, takes = true) => {
    const bounds = Float64Array.of(1, 100, 0.01, 10);
    return finish(greedySearch({ sweep: () => bounds, enrich: (pick) => takes && (bounds[pick] = 0) === 0 }, settings));
  };
  expect(search({ tolerance: 0.1, most: 9 })).toEqual({
    picks: [1, 3, 0],
    bounds: [100, 10, 1, 0.01],
    stop: "tolerance",
  });
  expect(search({ tolerance: 0.1, most: 1 })).toMatchObject({ picks: [1], stop: "size" });
  expect(search({ tolerance: 0.1, most: 9 }, false)).toMatchObject({ picks: [], stop: "rounding" });
});
