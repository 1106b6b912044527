import fc from "fast-check";
import { expect, test } from "vitest";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { stiffnessRule } from "../../src/fem/quadrature.ts";
import { cellTypeOf, withDegree } from "../../src/geometry/cells.ts";
import { withArena } from "../../src/kernels/heap.ts";
import { inner } from "../../src/linalg/dense.ts";
import { entryIndex } from "../../src/linalg/sparse/pattern.ts";
import { materialPointsOf } from "../../src/macro/continuous/steady.ts";
import { fluxInterpolation } from "../../src/macro/dg/face-values.ts";
import { assembleForms, matrixAt } from "../../src/macro/dg/forms.ts";
import { DgProblem } from "../../src/macro/dg/problem.ts";
import { buildMesh } from "../../src/macro/mesh-spec.ts";
import { expectClose, randomNumbers, run, SEEDED } from "../support.ts";
import { HELD, plain, smooth } from "./dg-hmm-cases.ts";

const solve = async (keys) => (await run("hmm", keys)).values;
const TENSOR = [
  [2, 0.5],
  [0.5, 1],
];
const ELL = {
  kind: "polygon",
  outline: [
    [0, 0],
    [1, 0],
    [1, 0.4],
    [0.6, 0.5],
    [0.5, 1],
    [0, 1],
  ],
  size: 0.4,
};

test.each([1, 2, 3])(
  "the matrix of degree %i is symmetric, and definite under the safe penalty, for any tensors",
  (degree) => {
    withArena((arena) => {
      const mesh = buildMesh({ ...ELL, holes: [] }, 2, `P${degree}`);
      const options = { refine: ["x1 < 0.3", "x1 + x2 < 0.3"] };
      const { setting, system } = new DgProblem(
        arena,
        mesh,
        kinematicsOf("conduction", 2),
        { source: 0, boundary: HELD },
        options,
      );
      const random = randomNumbers(degree);
      const tensors = Float64Array.from(
        Array.from({ length: materialPointsOf(setting.space).count }).flatMap(() => {
          const [a, b] = [10 ** (3 * random()), 10 ** (3 * random())];
          const across = (1.9 * random() - 0.95) * Math.sqrt(a * b);
          return [a, across, across, b];
        }),
      );
      const forms = assembleForms(setting, tensors);
      const { size, rowStart, columns } = setting.pattern;
      const matrix = matrixAt(forms, 1);
      const mirrored = matrix.slice();
      for (let row = 0; row < size; row++) {
        for (let at = rowStart[row]; at < rowStart[row + 1]; at++)
          mirrored[entryIndex(setting.pattern, columns[at], row)] = matrix[at];
      }
      expectClose([...mirrored], [...matrix], 1e-14);
      expect(system.breakdownAt(forms, 1)).toBeUndefined();
    });
  },
);

/** By degree: a polynomial, and its source under TENSOR. */
const POLYNOMIALS = [
  ["1 + 2*x1 - x2", 0],
  ["x1^2 + 3*x1*x2 - x2^2 + x1", -5],
  ["x1^3 + x1*x2^2 + x2", "-14*x1 - 2*x2"],
];

test("a polynomial of the elements' degree is reproduced, wherever the mesh has hanging nodes", async () => {
  const spot = fc.tuple(fc.integer({ min: 0, max: 10 }), fc.integer({ min: 0, max: 10 }));
  const property = fc.asyncProperty(
    fc.integer({ min: 1, max: 3 }),
    fc.array(spot, { maxLength: 4 }),
    async (degree, spots) => {
      const [value, source] = POLYNOMIALS[degree - 1];
      const refine = spots.map(([x, y]) => `(x1 - ${x / 10})^2 + (x2 - ${y / 10})^2 < 0.07`);
      const macro = { mesh: ELL, element: `P${degree}`, dg: { refine }, source, boundary: [{ on: "all", value }] };
      const { dg } = await solve(plain(TENSOR, macro, { exact: { value } }));
      expect(Math.max(dg.errors.L2, dg.jump)).toBeLessThan(1e-11);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 12 });
});

test.each([20, 80, 2e4])(
  "every element balances its source at α = %d, which the mean flux alone does not",
  async (penalty) => {
    const { values, structure } = await run("hmm", smooth(1, 4, { penalty, refine: ["x1 < x2"] }));
    expect(values.dg.imbalance).toBeLessThan(1e-11);
    expect(values.dg.imbalanceOfMean).toBeGreaterThan(0.01);
    // ∫ f over the square is the flux of a⁰∇u⁰ out through its four sides.
    const outflow = structure.fields.find(({ id }) => id === "outflow").values.reduce((total, own) => total + own);
    expectClose(outflow, 5 * (Math.sqrt(3) + 2), 1e-3);
  },
);

test.each([1, 2])(
  "at degree %i the solution tends to the continuous one, and the jumps fall like 1/α",
  async (degree) => {
    const probes = [
      [0.3, 0.4],
      [0.8, 0.55],
    ];
    const [loose, tight] = await Promise.all(
      [1e5, 1e7].map((penalty) => solve({ ...smooth(degree, 3, { penalty }), probes })),
    );
    const keys = smooth(degree, 3);
    const continuous = await solve({ ...keys, macro: { ...keys.macro, solver: "continuous" }, probes });
    expectClose([...tight.probes, tight.energy], [...continuous.probes, continuous.energy], 2e-6);
    expectClose(loose.dg.jump / tight.dg.jump, 100, 1e-3);
  },
);

test.each([
  [2, 1],
  [2, 2],
  [2, 3],
  [3, 2],
])("in %iD at degree %i, Π keeps a flux of one degree less everywhere", (dimension, degree) => {
  const type = withDegree(cellTypeOf(dimension, dimension + 1), degree);
  const flux = (xi) => (1 + inner(xi, [2, -3, 5])) ** (degree - 1);
  const atWindows = stiffnessRule(type).points.map(flux);
  expectClose(
    type.corners.map((xi) => inner(fluxInterpolation(type)(xi), atWindows)),
    type.corners.map(flux),
    1e-13,
  );
});

test("scaling a, f and α by one factor leaves u unchanged", async () => {
  const scaledBy = (factor, dg) => {
    const macro = { mesh: ELL, element: "P2", dg, source: `${factor}*x1`, boundary: [{ on: "all", value: "x2^3" }] };
    return solve(plain(`${factor}*(1 + x1)`, macro, { probes: [[0.2, 0.3]] }));
  };
  for (const factor of [1e-9, 1e9]) {
    expectClose(
      (await scaledBy(factor, { penalty: 90 * factor })).probes,
      (await scaledBy(1, { penalty: 90 })).probes,
      1e-11,
    );
    expectClose((await scaledBy(factor, {})).probes, (await scaledBy(1, {})).probes, 1e-11);
  }
});

test.each([
  [1, 1],
  [2, 3],
  [3, 6],
])("an element of degree %i has %i windows, and its sides have none", async (degree, count) => {
  const keys = { ...smooth(degree, 1, { refine: ["x1 > x2"] }), sampling: { reuse: false } };
  const { windows, mesh } = await solve(keys);
  expect([mesh.cells, windows.solved]).toEqual([5, 5 * count]);
});
