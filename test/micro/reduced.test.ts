import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { FormulaEvaluator } from "../../src/formula/evaluate.ts";
import { parseFormula } from "../../src/formula/parse.ts";
import { Arena } from "../../src/kernels/heap.ts";
import { inner, matrixOf, multiply, spectralFunction, symmetricSpectrum, symmetrise } from "../../src/linalg/dense.ts";
import { fluctuationAt } from "../../src/micro/box/correctors.ts";
import { findForm } from "../../src/micro/reduced/find-form.ts";
import { splitFormula } from "../../src/micro/reduced/split-formula.ts";
import { Truth } from "../../src/micro/reduced/truth.ts";
import { GalerkinBasis } from "../../src/reduction/galerkin-basis.ts";
import { ReducedSolver } from "../../src/reduction/reduced-solver.ts";
import { finish } from "../../src/reduction/steps.ts";
import { BLOCKS, square, withModel } from "../reference/reduced-basis-cases.ts";
import { disc, expectClose, formula, image, randomNumbers } from "../support.ts";

const FEW = { training: 40 };
const GRADED = [{ a: "1 + x2" }, { a: "0.1 + 30*x1^2" }];
const ELASTIC = { physics: "elasticity", phases: [{ E: 2e11 }, { E: "1e10*(1 + 50*x1)", nu: "0.1 + 0.3*x2" }] };
const SIGNED = formula("2 + x1*sin(2*pi*y1)*cos(2*pi*y2) + 0.5*x2*cos(2*pi*(y1 + y2))");
const box = (dimension) => ({ mesh: { kind: "box", size: Array(dimension).fill(1), cells: Array(dimension).fill(1) } });

function cell(micro, resolution, rest = {}, settings = {}, sampling = {}) {
  const keys = square(micro, resolution, { ...FEW, ...settings }, { tolerance: 1e-13, ...rest });
  return { ...keys, sampling: { ...keys.sampling, ...sampling }, macro: box(rest.dimension ?? 2), probes: [] };
}

const CELLS = {
  "blocks on triangles": (size) => cell(BLOCKS, 6, {}, { size, simplices: true }),
  "a signed formula": (size) => cell(SIGNED, 8, {}, { size }),
  "a Dirichlet window of 1.5 periods": (size) =>
    cell(SIGNED, 6, {}, { size }, { size: 1.5, method: { kind: "dirichlet" } }),
  "quadratic triangles": (size) => cell({ ...SIGNED, element: "Q2" }, 4, {}, { size, simplices: true }),
  "an oblong cell": (size) => cell({ ...disc(0.3), period: [2, 1] }, 8, { phases: GRADED }, { size }),
  "a fitted mesh": (size) => cell({ ...disc(0.3), element: "P2" }, 4, { phases: GRADED }, { size }),
  "voids with a loose pixel": (size) =>
    cell(image("01010", "02220", "12121", "02220", "00110"), 5, { phases: [...GRADED, { void: true }] }, { size }),
  elasticity: (size) => cell(disc(0.3), 6, ELASTIC, { size }),
  "an elastic formula": (size) =>
    cell(
      { kind: "formula", E: "2 + x1*sin(2*pi*y1)*sin(2*pi*y2)", nu: "0.2 + 0.2*x2" },
      6,
      { physics: "elasticity", plane: "stress" },
      { size },
    ),
  "a turning phase": (size) => cell(disc(0.3), 6, { phases: [{ a: 1 }, { a: [9, 1], angle: "80*x1" }] }, { size }),
  "3D": (size) => cell(disc(0.4, [0.5, 0.5, 0.5]), 4, { dimension: 3, phases: GRADED }, { size }),
  "1D": (size) => cell(formula("2 + x1*cos(2*pi*y1)"), 16, { dimension: 1 }, { size }),
};

test.each(Object.keys(CELLS))(
  "at unseen points the error is positive, within its bound, and falls: %s",
  async (name) => {
    const dimension = CELLS[name]().dimension ?? 2;
    const random = randomNumbers(12345);
    const points = range(3).map(() => range(dimension).map(random));
    let before;
    for (const size of [0, 1, 3, undefined]) {
      const found = await withModel(CELLS[name](size), (model) => {
        expect(model.online.basis.interpolation).toBeUndefined();
        return points.flatMap((x) => {
          const { tensor, bounds, route, relative } = model.certifiedAt(x);
          expect(route).not.toBe("full");
          expect(relative).toBeLessThan(size === undefined ? 1e-5 : Infinity);
          return model.inFull.tensorAt(x).tensor.map((row, i) => {
            expect(tensor[i][i] - row[i]).toBeGreaterThan(-1e-11 * row[i]);
            expect(tensor[i][i] - row[i]).toBeLessThanOrEqual(bounds[i]);
            return tensor[i][i];
          });
        });
      });
      found.forEach((entry, at) => expect(entry).toBeLessThanOrEqual((1 + 1e-13) * (before?.[at] ?? Infinity)));
      before = found;
    }
  },
);

test("at a selected pair the bound is rounding, and the entry is the truth", () =>
  withModel(CELLS["a signed formula"](), (model) => {
    for (const { at, load } of model.online.basis.picks) {
      const { tensor, bounds } = model.certifiedAt(at);
      expect(bounds[load]).toBeLessThan(3e-12);
      expectClose(tensor[load][load], model.inFull.tensorAt(at).tensor[load][load], 1e-12);
    }
  }));

test("with no basis the tensor is the arithmetic mean", () =>
  withModel(cell(image("0011"), undefined, { phases: GRADED }, { size: 0 }), (model) =>
    expectClose(
      model.tensorAt([0.5, 1]).tensor,
      [
        [4.8, 0],
        [0, 4.8],
      ],
      1e-14,
    ),
  ));

test("a product θ(x) b(y) needs one term and d functions, and a laminate's zero corrector is skipped", async () => {
  const sizes = (a) =>
    withModel(cell(formula(a), 8), ({ online: { basis } }) => [basis.system.terms.length, basis.system.size]);
  expect(await sizes("exp(x1 + x2)*(2 + sin(2*pi*y1)*sin(2*pi*y2))")).toEqual([1, 2]);
  expect(await sizes("(1 + x1)*(2 + sin(2*pi*y1))")).toEqual([1, 1]);
});

test("a direction that voids block has exactly no conductivity, and says so", () =>
  withModel(cell(image("022", "122"), undefined, { phases: [...GRADED, { void: true }] }), (model) => {
    const { tensor, warnings } = model.tensorAt([0.3, 0.6]);
    expect(tensor[0][0]).toBe(0);
    expectClose(tensor[1][1], 2 / (1 / 1.6 + 1 / 2.8) / 3, 1e-8);
    expect(warnings.join()).toContain("Nothing connects along x");
  }));

test.each(["a signed formula", "a Dirichlet window of 1.5 periods", "elasticity"])(
  "both reconstructions give the full corrector: %s",
  (name) =>
    withModel(CELLS[name](), (model) => {
      const [x, strain] = [
        [0.7, 0.2],
        [1, -2, 0.5],
      ];
      const places = [
        [0.3, 0.4],
        [3.81, -0.27],
        [0.55, 0.9],
      ];
      const values = (read) => places.map((y) => read(y).value);
      const full = values((y) => fluctuationAt(model.inFull.correctorsAt(x), strain, y));
      expectClose(
        values((y) => fluctuationAt(model.correctorsAt(x), strain, y)),
        full,
        1e-3,
      );
      expectClose(
        values((y) => model.fluctuationAt(x, strain, y)),
        full,
        1e-3,
      );
    }),
);

/** The truth of a model's cell, with its weights. */
async function withTruth(keys, work) {
  const arena = new Arena();
  await withModel(keys, ({ family, online: { basis } }) => {
    const reference = family.referenceCell([0.5, 0.5]);
    const training = [
      [0.1, 0.9],
      [1, 1],
      [0.6, 0.3],
    ];
    const { fields, weigh } = finish(findForm({ family, reference, training, tolerance: 1e-6, absolute: false }));
    const truth = new Truth(arena, family, reference);
    for (const field of fields) truth.addTerm(field, 1);
    const thetaAt = (x, weights = weigh) => {
      const theta = new Float64Array(fields.length);
      weights(x, theta);
      return theta;
    };
    const imageOf = (apply, vector) => {
      const out = new Float64Array(vector.length);
      apply(out, vector);
      return out;
    };
    const stiffness = (theta) => (out, vector) =>
      truth.terms.forEach((term, q) =>
        imageOf(term.apply, vector).forEach((value, at) => (out[at] += theta[q] * value)),
      );
    work({ arena, truth, thetaAt, imageOf, stiffness, basis });
  }).finally(() => arena.release());
}

test("the basis is orthonormal, and the stored norm is that of the assembled residual", () =>
  withTruth(CELLS["blocks on triangles"](), ({ arena, truth, thetaAt, imageOf, stiffness }) => {
    const basis = new GalerkinBasis(arena, truth.terms, truth.product);
    for (const x of [
      [0, 0],
      [1, 0.5],
      [0.4, 1],
    ])
      for (const load of [0, 1]) basis.extend(truth.solve(thetaAt(x), load));
    const { functions } = basis;
    const gram = functions.map((u) => functions.map((v) => inner(imageOf(truth.product.apply, u), v)));
    expectClose(
      gram,
      matrixOf(6, 6, (i, j) => Number(i === j)),
      1e-13,
    );

    const theta = thetaAt([0.8, 0.1]);
    const solver = new ReducedSolver(arena, basis.system, 6);
    solver.solve(theta);
    const chi = functions[0].map((_, at) =>
      functions.reduce((total, xi, n) => total + solver.amounts[2 * n + 1] * xi[at], 0),
    );
    const residual = imageOf(stiffness(theta), chi).map((value, at) =>
      truth.terms.reduce((total, { forces }, q) => total + theta[q] * forces[1][at], value),
    );
    const representer = residual.slice();
    truth.product.represent(representer);
    expectClose(solver.residual(1), Math.sqrt(inner(residual, representer)), 1e-9);
  }));

test.each([
  ["conduction", cell(SIGNED, 4, {}, { coercivity: "scm" })],
  ["elasticity", cell(disc(0.3), 4, ELASTIC, { coercivity: "scm" })],
])("successive constraints enclose the least eigenvalue of the cell's matrices: %s", (_, keys) =>
  withTruth(keys, ({ truth, thetaAt, imageOf, stiffness, basis }) => {
    const units = range(truth.space.size).map((j) => new Float64Array(truth.space.size).fill(1, j, j + 1));
    const free = units.filter((unit) => inner(unit, imageOf(stiffness(thetaAt([0.5, 0.5])), unit)) > 0);
    const dense = (apply) => free.map((u) => free.map((v) => inner(u, imageOf(apply, v))));
    const root = spectralFunction(symmetricSpectrum(dense(truth.product.apply)), (value) => value ** -0.5);
    for (const x of [
      [0.93, 0.21],
      [0.08, 0.77],
    ]) {
      const [least] = symmetricSpectrum(
        symmetrise(multiply(multiply(root, dense(stiffness(thetaAt(x)))), root)),
      ).values;
      const theta = thetaAt(x, basis.weigh);
      expect(basis.stability.source.lower(theta)).toBeLessThanOrEqual(least * (1 + 1e-10));
      expect(basis.stability.source.lower(theta)).toBeGreaterThan(0.3 * least);
      expect(basis.stability.source.upper(theta)).toBeGreaterThanOrEqual(least * (1 - 1e-10));
    }
  }),
);

test.each([
  ["(1 + x1)/(2 + sin(y1))", 1],
  ["exp(x1 - 2*y1)", 1],
  ["2 - sin(2*pi*(y1 + x1))", 3],
  ["cos(x1 - y2)", 2],
  ["(x1 + y1)^2", 3],
  ["sqrt((1 + x1)*(2 + y2))", 1],
  ["y1 < 0.5 ? x1 + y2 : (x2 > 0.5 ? y1 : 3)", 4],
  ["-(x1*y1) + x2*y1", 1],
  ["1/(2 + x1*y1)", undefined],
  ["y1 < x1 ? 1 : 2", undefined],
  ["exp(x1*y1)", undefined],
])("the formula %s splits into %s products", (source, count) => {
  const names = ["x1", "x2", "y1", "y2"];
  const random = randomNumbers(777);
  const points = Object.fromEntries(names.map((name) => [name, Float64Array.from(range(20), random)]));
  const valuesOf = (expression) => [...new FormulaEvaluator(expression).atPoints(20, points)];
  const whole = parseFormula(source, names);
  const products = splitFormula(whole);
  expect(products?.length).toBe(count);
  if (!products) return;
  const total = range(20).map((at) =>
    products.reduce((sum, { slow, fast }) => sum + valuesOf(slow)[at] * valuesOf(fast)[at], 0),
  );
  expectClose(total, valuesOf(whole), 1e-14);
});

test("a split that does not hold is found out, and the formula is interpolated instead", () =>
  withModel(cell(formula("sqrt((x1 - 2)*(sin(2*pi*y1) - 2))"), 8), (model) => {
    expect(model.online.basis.interpolation.terms).toEqual([1]);
    expectClose(model.tensorAt([0.3, 0]).tensor, model.inFull.tensorAt([0.3, 0]).tensor, 1e-10);
  }));

test("a change that the training points miss is met by a full solve", () =>
  withModel(cell(disc(0.3), 8, { phases: [{ a: 1 }, { a: "abs(x1 - 0.123) < 1e-9 ? 50 : 2" }] }), (model) => {
    expect([0.2, 0.123].map((x) => model.certifiedAt([x, 0]).route)).toEqual(["online", "full"]);
    expect(model.tensorAt([0.123, 0]).tensor).toEqual(model.inFull.tensorAt([0.123, 0]).tensor);
  }));
