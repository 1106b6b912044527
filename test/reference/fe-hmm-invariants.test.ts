// What holds exactly in FE-HMM, whatever the mesh.
import fc from "fast-check";
import { expect, test } from "vitest";
import { assembleMass, patternOfSpace } from "../../src/fem/assembly.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { Space } from "../../src/fem/space.ts";
import { meshOf } from "../../src/geometry/mesh.ts";
import { withArena } from "../../src/kernels/heap.ts";
import { inner, symmetricSpectrum, transpose, weightedSum } from "../../src/linalg/dense.ts";
import { multiplySparse } from "../../src/linalg/sparse/pattern.ts";
import { assembleStiffness, materialPointsOf } from "../../src/macro/continuous/steady.ts";
import { fluctuationAt } from "../../src/micro/box/correctors.ts";
import { Materials } from "../../src/studies/hmm/materials.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { expectClose, formula, run, SEEDED } from "../support.ts";
import { TOMBSTONE_CELL } from "./fe-hmm-cases.ts";

const macro = { mesh: { kind: "box", size: [1, 1], cells: [4, 4] }, source: 1, boundary: [{ on: "left", value: 0 }] };
const GAUSS = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
const FEW = { ...SEEDED, numRuns: 20 };
const between = (min, max) => fc.double({ min, max, noNaN: true });
/** A window: its place, its size in periods and its elements per side. */
const windows = [fc.tuple(between(0, 1), between(0, 1)), between(1, 3), fc.integer({ min: 2, max: 9 })];

function withMaterials(a, sampling, work) {
  const document = parseCase({ version: 1, study: "hmm", micro: formula(a), tolerance: 1e-12, macro, sampling });
  return withArena((arena) => work(new Materials(document, arena)));
}

const tensorAt = (a, x, sampling) => withMaterials(a, sampling, (materials) => materials.tensorAt(0, x).tensor);
const alongWindow = (x, size, elements) =>
  Array.from({ length: elements }, (_, i) => GAUSS.map((g) => x / 0.01 + size * ((i + g) / elements - 0.5)));
const mean = (values) => values.reduce((total, value) => total + value) / values.length;

function elementMatrix(nodes, tensorOf) {
  const space = new Space(meshOf(nodes, [nodes.map((_, node) => node)]), kinematicsOf("conduction", 2));
  const { count, coordinates } = materialPointsOf(space);
  const tensors = Array.from({ length: count }, (_, q) => tensorOf([...coordinates.subarray(2 * q, 2 * q + 2)]));
  const entries = [...assembleStiffness(space, patternOfSpace(space), Float64Array.from(tensors.flat(2)))];
  return nodes.map((_, row) => entries.slice(row * nodes.length, (row + 1) * nodes.length));
}

test("a constant tensor gives the ordinary element matrix for every δ, micro mesh and coupling", () => {
  const [a, triangle] = [
    [
      [3, 1],
      [1, 2],
    ],
    [
      [0, 0],
      [1, 0],
      [0, 1],
    ],
  ];
  const expected = [
    [3.5, -2, -1.5],
    [-2, 1.5, 0.5],
    [-1.5, 0.5, 1],
  ];
  fc.assert(
    fc.property(...windows.slice(1), fc.constantFrom("periodic", "dirichlet", "neumann"), (size, elements, kind) =>
      expectClose(
        elementMatrix(triangle, (x) => tensorAt(a, x, { size, elements, method: { kind } })),
        expected,
        1e-10,
      ),
    ),
    FEW,
  );
});

test("an element matrix is symmetric, with rows that add up to zero", () => {
  const quad = [
    [0, 0],
    [1, 0.1],
    [1.2, 0.9],
    [-0.1, 0.7],
  ];
  const matrix = elementMatrix(quad, (x) => tensorAt(`${TOMBSTONE_CELL}+x1`, x, { size: 1.3, elements: 7 }));
  expectClose(matrix, transpose(matrix), 1e-14);
  for (const row of matrix) expect(Math.abs(mean(row))).toBeLessThan(1e-14);
});

test("on one window, harmonic mean ≤ periodic ≤ Dirichlet ≤ arithmetic mean", () => {
  const a = [
    [`${TOMBSTONE_CELL}+1`, "sin(2*pi*(y1+y2))"],
    ["sin(2*pi*(y1+y2))", "3+cos(2*pi*y1)"],
  ];
  fc.assert(
    fc.property(...windows.slice(0, 2), fc.integer({ min: 2, max: 4 }), (x, wanted, perPeriod) => {
      const elements = Math.round(wanted * perPeriod);
      const sampling = { size: elements / perPeriod, elements };
      const meanOf = (kind) => withMaterials(a, sampling, (materials) => materials.meanAt(0, x, kind).tensor);
      const coupled = ["periodic", "dirichlet"].map((kind) => tensorAt(a, x, { ...sampling, method: { kind } }));
      const chain = [meanOf("harmonic"), ...coupled, meanOf("arithmetic")];
      for (let k = 1; k < chain.length; k++)
        expect(symmetricSpectrum(weightedSum([chain[k], chain[k - 1]], [1, -1])).values[0]).toBeGreaterThan(-1e-10);
    }),
    FEW,
  );
});

test("under periodic coupling, a window of k whole periods gives what one does", () => {
  const of = (size) => tensorAt(TOMBSTONE_CELL, [0.3137, 0.7211], { size, elements: 6 * size });
  for (const size of [2, 3, 5]) expectClose(of(size), of(1), 1e-10);
});

test("layers give the harmonic and the arithmetic mean of their elements' averages, for any δ", () => {
  fc.assert(
    fc.property(...windows, (x, size, elements) => {
      const averages = alongWindow(x[0], size, elements).map((ys) =>
        mean(ys.map((y) => 2 + Math.cos(2 * Math.PI * y))),
      );
      const expected = [
        [1 / mean(averages.map((value) => 1 / value)), 0],
        [0, mean(averages)],
      ];
      expectClose(tensorAt("2+cos(2*pi*y1)", x, { size, elements }), expected, 1e-10);
    }),
    FEW,
  );
});

test.each(["periodic", "dirichlet"])(
  "the %s energy form is the mean flux, and the mean gradient is the unit vector",
  (kind) => {
    const [x, size, elements] = [[0.3137, 0.7211], 1.4, 7];
    const a = ([y1, y2]) => 3 + Math.sin(2 * Math.PI * y1) + Math.cos(2 * Math.PI * (y1 + y2));
    const [across, up] = x.map((own) => alongWindow(own, size, elements).flat());
    const points = across.flatMap((y1) => up.map((y2) => [y1, y2]));
    withMaterials("3+sin(2*pi*y1)+cos(2*pi*(y1+y2))", { size, elements, method: { kind } }, (materials) => {
      const { model } = materials.get(0);
      const [{ tensor }, correctors] = [model.tensorAt(x), model.correctorsAt(x)];
      [
        [1, 0],
        [0, 1],
      ].forEach((unit, j) => {
        const gradients = points.map((y) => fluctuationAt(correctors, unit, y).gradient[0].map((g, i) => g + unit[i]));
        const averaged = (weight) => [0, 1].map((i) => mean(points.map((y, at) => weight(y) * gradients[at][i])));
        expectClose(
          averaged(() => 1),
          unit,
          1e-10,
        );
        expectClose(averaged(a), tensor[j], 1e-6);
      });
    });
  },
);

test("without a source, backward Euler lowers UᵀMU at every step", async () => {
  const time = { initial: "sign(sin(9*x1))*x2", end: 0.2, step: 0.01 };
  const keys = { micro: formula(`${TOMBSTONE_CELL}+sin(9*t)`), resolution: 4, macro: { ...macro, source: 0, time } };
  const { mesh, fields } = (await run("hmm", keys)).structure;
  const space = new Space(mesh, kinematicsOf("conduction", 2));
  const pattern = patternOfSpace(space);
  const norms = fields[0].frames.map((u) => {
    const product = new Float64Array(u.length);
    multiplySparse(product, pattern, assembleMass(space, pattern), u);
    return inner(u, product);
  });
  expect(norms).toHaveLength(21);
  norms.slice(1).forEach((norm, step) => expect(norm).toBeLessThan(norms[step]));
});
