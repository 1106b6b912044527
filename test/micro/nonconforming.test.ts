import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { withArena } from "../../src/kernels/heap.ts";
import { matrixOf, symmetricSpectrum, weightedSum } from "../../src/linalg/dense.ts";
import { fluctuationAt } from "../../src/micro/box/correctors.ts";
import { NonconformingGrid } from "../../src/micro/nonconforming/grid.ts";
import { dimensionOf, windowSpace } from "../../src/micro/nonconforming/spaces.ts";
import { loadKits } from "../../src/studies/hmm/choices/kits.ts";
import { microModelOf } from "../../src/studies/hmm/windows.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { onSquare, windowOf } from "../reference/nonconforming-cases.ts";
import { diagonal, disc, expectClose, formula, image, imageOf, randomNumbers, SEEDED, tensorOf } from "../support.ts";

const SOLVERS = ["cg", "multipliers", "q1-multipliers"];
const COUPLINGS = ["periodic", "dirichlet"];
const SMOOTH = formula([
  ["3 + sin(2*pi*y1)*cos(2*pi*y2)", "0.5*sin(2*pi*(y1+y2))"],
  ["0.5*sin(2*pi*(y1+y2))", "2 + cos(2*pi*y1)"],
]);

async function solved(keys, solver, kind = "periodic", sampling = {}) {
  const result = await windowOf(
    { tolerance: 1e-10, ...keys },
    { method: { kind }, nonconforming: { solver }, ...sampling },
  );
  expect(result.converged).toBe(true);
  return result.values.tensor;
}

async function withModel(keys, sampling, work) {
  const document = parseCase({ version: 1, study: "hmm", ...onSquare(1, {}, sampling, { tolerance: 1e-12, ...keys }) });
  await loadKits(document);
  return withArena((arena) => work(microModelOf(document, arena).model));
}

test.each([
  [4, 17],
  [5, 25],
  [6, 37],
])("the periodic space of %i² squares has dimension %i, and only constants have no energy", (n, dimension) =>
  withModel({ micro: SMOOTH }, { elements: n }, (model) => {
    const grid = new NonconformingGrid(model.assembledAt([0, 0]));
    const space = windowSpace(grid, "periodic");
    const fields = range(space.size).map((k) => {
      const field = new Float64Array(grid.vertexCount);
      space.expand(field, new Float64Array(space.size).with(k, 1));
      return field;
    });
    const rankOf = (rows) => {
      const gram = matrixOf(rows.length, rows.length, (i, j) => sum(rows[i].map((value, at) => value * rows[j][at])));
      return symmetricSpectrum(gram).values.filter((value) => value > 1e-9).length;
    };
    const midpoints = fields.map((c) =>
      range(n * n).flatMap((e) => [1, n + 1].map((step) => c[e + Math.floor(e / n)] + c[e + Math.floor(e / n) + step])),
    );
    const fluxes = fields.map((c) => grid.response(c, [0, 0]).flux.flatMap((part) => [...part]));
    expect([rankOf(midpoints), dimensionOf([n, n], "periodic"), rankOf(fluxes)]).toEqual([
      dimension,
      dimension,
      dimension - 1,
    ]);
  }),
);

describe.each(SOLVERS)("%s", (solver) => {
  test.each(COUPLINGS)("returns a constant tensor unchanged under %s coupling, on any grid", async (kind) => {
    const a = [
      [3, 0.7],
      [0.7, 2],
    ];
    for (const elements of [1, 2, 3, 8])
      expectClose(await solved({ micro: formula(a) }, solver, kind, { elements }), a, 1e-12);
  });

  test("gives a laminate the harmonic mean of its elements, on even, odd and mixed grids", async () => {
    const phases = [1, 4, 9].map((a) => ({ a }));
    for (const rows of [["0121", "0121"], ["012", "012", "012"], ["012", "012"], ["0122"]]) {
      const layers = Array.from(rows[0], (phase) => phases[phase].a);
      const expected = diagonal(layers.length / sum(layers.map((a) => 1 / a)), sum(layers) / layers.length);
      expectClose(await solved({ micro: image(...rows), phases }, solver), expected, 1e-9);
    }
  });

  test("finds a direction that a void blocks, and passes over an island in it", async () => {
    const micro = imageOf(12, 12, (i, j) => i >= 6 && !(i === 9 && j === 4));
    const result = await windowOf({ micro, phases: [{ a: 1 }, { void: true }] }, { nonconforming: { solver } });
    expect(result.converged).toBe(true);
    expect(result.values.tensor[0][0]).toBe(0);
    expect(result.values.tensor[1][1]).toBeCloseTo(0.5, 6);
    expect(result.warnings.join()).toMatch(/Nothing connects along x/);
  });

  test.each([
    [{ a: 1e6 }, 1.732048],
    [{ void: true }, 0.57735],
  ])("meets Obnosov's square of %o", async (phase, expected) => {
    const keys = {
      micro: image("0000", "0110", "0110", "0000"),
      phases: [{ a: 1 }, phase],
      resolution: 64,
      tolerance: 1e-6,
    };
    expectClose(await solved(keys, solver), diagonal(expected, expected), 3e-3);
  });
});

test("both nonconforming solvers agree, and Dirichlet coupling is the stiffer, on any image", async () => {
  const sides = fc.integer({ min: 1, max: 9 });
  const property = fc.asyncProperty(
    sides,
    sides,
    fc.integer({ min: 1, max: 1e6 }),
    fc.boolean(),
    async (nx, ny, seed, porous) => {
      const random = randomNumbers(seed);
      const phases = [
        { a: 1 },
        {
          a: [
            [30, 8],
            [8, 5],
          ],
        },
        porous ? { void: true } : { a: 0.01 },
      ];
      const keys = { micro: imageOf(nx, ny, (i, j) => (i + j === 0 ? 0 : Math.floor(3 * random()))), phases };
      const tensors = [];
      for (const kind of COUPLINGS) {
        const [iterated, direct] = [await solved(keys, "cg", kind), await solved(keys, "multipliers", kind)];
        expect(Math.max(...weightedSum([iterated, direct], [1, -1]).flat().map(Math.abs))).toBeLessThan(1e-7);
        expect(direct[0][1]).toBeCloseTo(direct[1][0], 14);
        tensors.push(direct);
      }
      expect(symmetricSpectrum(weightedSum(tensors, [-1, 1])).values[0]).toBeGreaterThan(-1e-9);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 40 });
});

test.each(COUPLINGS)("Q1 with multipliers is the conforming cell under %s coupling", async (coupling) => {
  for (const keys of [{ micro: SMOOTH }, { micro: disc(0.3), phases: [{ a: 1 }, { void: true }] }]) {
    const expected = await tensorOf({ ...keys, resolution: 12, coupling, tolerance: 1e-10 });
    expectClose(await solved({ ...keys, resolution: 12 }, "q1-multipliers", coupling), expected, 1e-8);
  }
});

test("conjugate gradients keep to the tolerance at a high contrast", async () => {
  for (const a of [1e-4, 1e2, 1e4]) {
    const keys = { micro: disc(0.42), phases: [{ a: 1 }, { a }], resolution: 24, tolerance: 1e-6 };
    for (const kind of COUPLINGS)
      expectClose(
        await solved(keys, "cg", kind, { size: 1.5 }),
        await solved(keys, "multipliers", kind, { size: 1.5 }),
        1e-6,
      );
  }
});

test.each(COUPLINGS)("%s correctors are linear on each element, meet at the midpoints, and give the tensor", (kind) =>
  withModel(
    { micro: formula("(frac(y1) < 0.5) == (frac(y2) < 0.5) ? 1 : 10") },
    { elements: 6, aligned: true, method: { kind } },
    (model) => {
      const correctors = model.correctorsAt([0, 0]);
      const at = (i, j) => fluctuationAt(correctors, [1, 0], [i / 6, j / 6]);
      const tiny = 1e-9;
      let [flux, jump] = [0, 0];
      for (const [i, j] of range(36).map((e) => [e % 6, Math.floor(e / 6)])) {
        expect(at(i - tiny, j + 0.5).value[0]).toBeCloseTo(at(i + tiny, j + 0.5).value[0], 8);
        expect(at(i + 0.5, j - tiny).value[0]).toBeCloseTo(at(i + 0.5, j + tiny).value[0], 8);
        expect(at(i + 0.1, j + 0.2).gradient).toEqual(at(i + 0.8, j + 0.7).gradient);
        jump = Math.max(jump, Math.abs(at(i - tiny, j + 0.9).value[0] - at(i + tiny, j + 0.9).value[0]));
        flux += ((i < 3 === j < 3 ? 1 : 10) * (1 + at(i + 0.5, j + 0.5).gradient[0][0])) / 36;
      }
      expect(jump).toBeGreaterThan(0.01);
      expect(flux).toBeCloseTo(model.tensorAt([0, 0]).tensor[0][0], 5);
    },
  ),
);

test("an opened window meets Hill-Mandel, and its boundary layer fades inwards", async () => {
  const keys = { micro: formula("2 + cos(2*pi*y1)"), resolution: 16, tolerance: 1e-10 };
  const { values, micro } = await windowOf(keys, { size: 4, method: { kind: "dirichlet" } });
  expect(values.state.microEnergy).toBeCloseTo(values.tensor[0][0] / 2, 9);
  expectClose(values.state.meanStress, values.state.stress, 1e-6);
  const layer = micro.fields.find(({ id }) => id === "layer").values;
  const inRow = (j) => Math.max(...layer.subarray(64 * j, 64 * (j + 1)).map(Math.abs));
  expect(inRow(32)).toBeLessThan(inRow(0) / 20);
});
