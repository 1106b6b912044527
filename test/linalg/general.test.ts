import fc from "fast-check";
import { expect, test } from "vitest";
import { withArena } from "../../src/kernels/heap.ts";
import { SparseLdl, SparseLu } from "../../src/linalg/sparse/general.ts";
import { entryIndex, multiplySparse, patternOf } from "../../src/linalg/sparse/pattern.ts";
import { analyse } from "../../src/linalg/sparse/symbolic.ts";
import { expectClose, randomNumbers, relativeError, SEEDED } from "../support.ts";

/** Solves A x = A · known for the matrix of these [row, column, value], and hands the outcome to `check`. */
function solveFor(Factor, places, triples, known, check) {
  const pattern = patternOf(places.length, (connect) => triples.forEach(([i, j]) => connect([i, j])));
  const entries = new Float64Array(pattern.columns.length);
  for (const [i, j, value] of triples) entries[entryIndex(pattern, i, j)] += value;
  const x = new Float64Array(places.length);
  multiplySparse(x, pattern, entries, Float64Array.from(known));
  return withArena((arena) => {
    const factor = new Factor(arena, analyse(pattern, { dimension: 2, coordinates: Float64Array.from(places.flat()) }));
    factor.factor(entries.map((value) => 3 * value + 1));
    factor.factor(entries);
    return check({ report: factor.solve(x), x: [...x], factor });
  });
}

const N = 40;
const grid = Array.from({ length: N * N }, (_, at) => [at % N, Math.floor(at / N)]);
const valuesFor = (places) => places.map(randomNumbers(7));

/** The five-point Laplacian with fixed sides, less a shift, with central convection along x. */
function fivePoint(shift = 0, drift = 0) {
  return grid.flatMap(([i, j], at) => [
    [at, at, 4 - shift],
    ...(i > 0
      ? [
          [at, at - 1, -1 - drift],
          [at - 1, at, -1 + drift],
        ]
      : []),
    ...(j > 0
      ? [
          [at, at - N, -1],
          [at - N, at, -1],
        ]
      : []),
  ]);
}

test.each([0.37, 2.9, 4.01])(
  "LDLᵀ solves Helmholtz's equation with shift %d, and counts the eigenvalues below it",
  (shift) => {
    const below = grid.filter(
      (mode) => mode.reduce((sum, k) => sum + 2 - 2 * Math.cos((Math.PI * (k + 1)) / (N + 1)), 0) < shift,
    );
    solveFor(SparseLdl, grid, fivePoint(shift), valuesFor(grid), ({ report, x, factor }) => {
      expect(report.converged).toBe(true);
      expectClose(x, valuesFor(grid), 1e-9);
      expect(factor.negativeCount()).toBe(below.length);
    });
  },
);

test.each([1, 1e-9, 1e9])(
  "LDLᵀ solves Stokes's equations on a staggered grid, whose pressures have no diagonal, at viscosity %d",
  (viscosity) => {
    const [u, v, p] = [0, 1, 2].map((block) => block * grid.length);
    const viscous = [u, v].flatMap((first) =>
      fivePoint().map(([i, j, value]) => [first + i, first + j, viscosity * value]),
    );
    const divergence = grid.flatMap(([i, j], at) =>
      [[u + at, 1], [v + at, 1], ...(i > 0 ? [[u + at - 1, -1]] : []), ...(j > 0 ? [[v + at - N, -1]] : [])].flatMap(
        ([other, value]) => [
          [p + at, other, value],
          [other, p + at, value],
        ],
      ),
    );
    const places = [...grid.map(([i, j]) => [i + 0.5, j]), ...grid.map(([i, j]) => [i, j + 0.5]), ...grid];
    const units = places.map((_, at) => (at < p ? 1 : viscosity));
    solveFor(
      SparseLdl,
      places,
      [...viscous, ...divergence],
      valuesFor(places).map((value, at) => value * units[at]),
      ({ report, x, factor }) => {
        expect(report.converged).toBe(true);
        expectClose(
          x.map((value, at) => value / units[at]),
          valuesFor(places),
          1e-8,
        );
        expect(factor.negativeCount()).toBe(grid.length);
      },
    );
  },
);

test.each([0.5, 20, 1e4])("LU solves convection and diffusion at a cell Péclet number of %d", (drift) => {
  solveFor(SparseLu, grid, fivePoint(0, drift), valuesFor(grid), ({ report, x }) => {
    expect(report.converged).toBe(true);
    expectClose(x, valuesFor(grid), 1e-10);
  });
});

/** By Bareiss's elimination in whole numbers. */
function isRegular(size, triples) {
  const a = Array.from({ length: size }, () => Array.from({ length: size }, () => 0n));
  for (const [i, j, value] of triples) a[i][j] += BigInt(value);
  for (let k = 0, previous = 1n; k < size; previous = a[k][k++]) {
    const pivot = a.findIndex((row, i) => i >= k && row[k] !== 0n);
    if (pivot < 0) return false;
    [a[k], a[pivot]] = [a[pivot], a[k]];
    for (let i = k + 1; i < size; i++) a[i] = a[i].map((entry, j) => (entry * a[k][k] - a[i][k] * a[k][j]) / previous);
  }
  return true;
}

test("any small regular matrix is solved, zeros on its diagonal included", () => {
  const triple = fc.tuple(fc.nat(11), fc.nat(11), fc.integer({ min: -9, max: 9 }));
  const places = grid.slice(0, 12);
  const problems = fc
    .sample(fc.array(triple, { minLength: 30, maxLength: 70 }), { ...SEEDED, numRuns: 400 })
    .flatMap((given) => [
      [SparseLu, given],
      [
        SparseLdl,
        given.flatMap(([i, j, value]) => [
          [i, j, value],
          [j, i, value],
        ]),
      ],
    ])
    .filter(([, triples]) => isRegular(12, triples));
  expect(problems.length).toBeGreaterThan(400);
  const failed = problems.filter(([Factor, triples]) =>
    solveFor(
      Factor,
      places,
      triples,
      valuesFor(places),
      ({ report, x }) => !report.converged || relativeError(x, valuesFor(places)) > 1e-8,
    ),
  );
  expect(failed.length).toBe(0);
});

test.each([SparseLdl, SparseLu])(
  "a singular system without a solution is reported, and no load gives zero",
  (Factor) => {
    const pattern = patternOf(2, (connect) => connect([0, 1]));
    withArena((arena) => {
      const factor = new Factor(arena, analyse(pattern, { dimension: 1, coordinates: Float64Array.of(0, 1) }));
      factor.factor(Float64Array.of(1, 1, 1, 1));
      expect(factor.solve(Float64Array.of(1, 0)).converged).toBe(false);
      expect(factor.solve(Float64Array.of(NaN, 0)).converged).toBe(false);
      const zero = new Float64Array(2);
      expect([factor.solve(zero).converged, ...zero]).toEqual([true, 0, 0]);
    });
  },
);
