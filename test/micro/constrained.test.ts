// The exact invariants of the multiplier route and of static condensation.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { assembleMatrix, patternOfSpace } from "../../src/fem/assembly.ts";
import { addStiffness, kinematicsOf } from "../../src/fem/kinematics.ts";
import { stiffnessRule } from "../../src/fem/quadrature.ts";
import { Space } from "../../src/fem/space.ts";
import { cellTypeOf } from "../../src/geometry/cells.ts";
import { nodeAt } from "../../src/geometry/mesh.ts";
import { matrixOf, multiply, symmetricSpectrum, transpose, weightedSum } from "../../src/linalg/dense.ts";
import { condensedTensor } from "../../src/micro/constrained/condensation.ts";
import { nodeWeights } from "../../src/micro/constrained/constraints.ts";
import { tensorOfTransfer, transferMatrix } from "../../src/micro/constrained/transfer.ts";
import { fromCentre } from "../../src/micro/constrained/window-problem.ts";
import { linearField } from "../../src/micro/mesh/solve-mesh.ts";
import { gaussPointsOf, meshOfElement } from "../../src/studies/hmm/routes/gauss-points.ts";
import { disc, expectClose, formula, image, imageOf, randomNumbers, SEEDED } from "../support.ts";
import { elementMatrix, withWindow } from "./windows.ts";

const ELASTIC = { physics: "elasticity", phases: [{ E: 1 }, { E: 10, nu: 0.2 }], resolution: 6 };
const HEAT = { phases: [{ a: 1 }, { a: 10 }], resolution: 6 };
const HOLED = { ...ELASTIC, phases: [{ E: 1 }, { void: true }] };
const BALL = { dimension: 3, micro: disc(0.4, [0.5, 0.5, 0.5]), resolution: 3 };
const GIVEN = {
  kind: "mesh",
  nodes: [
    [0, 0],
    [0.4, 0],
    [1, 0],
    [0, 1],
    [0.4, 1],
    [1, 1],
    [0.7, 0.3],
  ],
  cells: [
    [0, 1, 4, 3],
    [1, 2, 6],
    [2, 5, 6],
    [5, 4, 6],
    [4, 1, 6],
  ],
  data: [0, 1, 0, 1, 1],
};
const sampled = (kind, size = 1, aligned = false) => ({ sampling: { size, aligned, method: { kind } } });
const fitted = (element) => ({ ...disc(0.3), element });

/** A distorted element of this many nodes. */
function elementOf(dimension, count, degree) {
  return cellTypeOf(dimension, count, degree).corners.map(([x, y = 0, z = 0]) =>
    [2 * x + 0.3 * y + 0.1 * x * y, y + 0.2 * x + 0.15 * x * x, z + 0.1 * x * z].slice(0, dimension),
  );
}

function plainMatrix(kinematics, tensor, nodes, degree) {
  const space = new Space(meshOfElement({ nodes, degree }), kinematics);
  return [
    ...assembleMatrix(space, patternOfSpace(space), stiffnessRule, (ke, { values }) => {
      for (let q = 0; q < values.pointCount; q++) addStiffness(ke, kinematics, values, q, tensor.flat());
    }),
  ];
}

function byProduct(system, linearisation = "gradient") {
  const { kinematics } = system.problem;
  const [{ slopes, offsets }] = gaussPointsOf(
    meshOfElement({ nodes: elementOf(kinematics.dimension, 2 ** kinematics.dimension) }),
  );
  const { energies, residual } = transferMatrix(system, slopes, linearisation);
  expect(residual).toBeLessThan(1e-11);
  return tensorOfTransfer(kinematics, energies, offsets);
}

function rowsOf({ constraints, unknowns }) {
  const G = matrixOf(constraints.rowCount, unknowns, () => 0);
  constraints.forEachEntry((row, unknown, entry) => (G[row][unknown] += entry));
  return G;
}

const stretch = ({ problem: { kinematics, cell } }, gradient) => linearField(kinematics, gradient, fromCentre(cell));
const GRADIENT = [
  [1, 0.7],
  [-0.2, 0.4],
];

describe("the constraints", () => {
  test.each([
    [2, "periodic", 5 + 1],
    [3, "periodic", 19 + 1],
    [2, "dirichlet", 8],
    [3, "dirichlet", 26],
  ])("on 3 nodes a side in %iD, %s coupling has %i rows, and they are independent", (dimension, kind, rows) => {
    const G = withWindow({ dimension, micro: formula(1), resolution: 2, ...sampled(kind) }, rowsOf);
    expect(G).toHaveLength(rows);
    expect(symmetricSpectrum(multiply(G, transpose(G))).values[0]).toBeGreaterThan(1e-3);
  });

  test("the mean row integrates the shape functions: a quadratic triangle has its area on its sides", () => {
    const nodes = cellTypeOf(2, 6).corners;
    expectClose([...nodeWeights(meshOfElement({ nodes }))], [0, 0, 0, 1 / 6, 1 / 6, 1 / 6], 1e-14);
  });

  test("the multipliers of the means are zero, and the others are forces that are opposite on partners", () => {
    withWindow(
      { ...ELASTIC, micro: disc(0.3), ...sampled("periodic", 1, true) },
      (system, { solution: { tensor } }) => {
        const macro = stretch(system, GRADIENT);
        const { field, forces, multipliers } = system.solve(macro);
        const { ties, tieRows, weights } = system.constraints;
        expect([...multipliers.subarray(tieRows)]).toEqual([expect.closeTo(0, 12), expect.closeTo(0, 12)]);
        expect(sum(weights.map((b, node) => b * (field[2 * node] - macro[2 * node])))).toBeCloseTo(0, 13);
        let pull = 0;
        ties.forEach(({ node, partner }, tie) => {
          const [place, facing] = [node, partner].map((own) => nodeAt(system.problem.cell.mesh, own));
          expect(multipliers[2 * tie]).toBeCloseTo(-forces[2 * node], 12);
          pull -= multipliers[2 * tie] * (place[0] - facing[0]);
          const others = ties.filter((other) => other.partner === partner).map((other) => forces[2 * other.node]);
          expect(forces[2 * partner]).toBeCloseTo(-sum(others), 12);
        });
        expectClose(pull, tensor[0][0] + 0.4 * tensor[0][1] + 0.5 * tensor[0][2], 1e-10);
      },
    );
  });

  test("an island in a void has mean rows of its own, and stays where the macro field puts it", () => {
    const micro = image("00000", "01110", "01010", "01110", "00000");
    withWindow({ ...HOLED, micro, resolution: 5, ...sampled("periodic", 1, true) }, (system) => {
      const macro = stretch(system, [
        [1, 0],
        [0, 2],
      ]).map((value) => value + 3);
      const { field, forces } = system.solve(macro);
      const island = system.constraints.pieces[1];
      expect(island).toHaveLength(4);
      expect(sum(island.map((node) => field[2 * node])) / 4).toBeCloseTo(3, 10);
      for (const node of island) expect(forces[2 * node]).toBeCloseTo(0, 10);
    });
  });
});

describe("the routes agree", () => {
  test.each([
    ["a bar", { dimension: 1, micro: formula("2+cos(2*pi*y1)"), resolution: 8 }],
    ["heat", { ...HEAT, micro: disc(0.3) }],
    ["a window of one element", { micro: formula("2+cos(2*pi*y1)*sin(y2)"), resolution: 1 }],
    [
      "a formula that is not frozen",
      { micro: formula("2+x1+sin(2*pi*y1)"), resolution: 5, sampling: { frozen: false } },
    ],
    ["5/3 periods", { ...ELASTIC, micro: disc(0.3), ...sampled("periodic", 5 / 3) }],
    ["3/2 periods under Dirichlet coupling", { ...ELASTIC, micro: disc(0.3), ...sampled("dirichlet", 1.5) }],
    ["plane stress in an oblong cell", { ...ELASTIC, plane: "stress", micro: { ...disc(0.3), period: [2, 1] } }],
    ["moduli in pascals", { ...ELASTIC, phases: [{ E: 3e9 }, { E: 2e11 }], micro: disc(0.3) }],
    ["holes across the faces", { ...HOLED, micro: disc(0.35, [0, 0.1]), resolution: 10 }],
    ["linear triangles", { ...ELASTIC, micro: fitted("P1") }],
    ["curved triangles round a hole", { ...HOLED, micro: fitted("P2"), resolution: 4 }],
    ["held triangles", { ...ELASTIC, micro: fitted("P2"), resolution: 4, ...sampled("dirichlet", 1, true) }],
    ["curved triangles of degree 4", { ...ELASTIC, micro: fitted("P4"), resolution: 2 }],
    ["Q2 with holes", { ...HOLED, micro: { ...disc(0.3), element: "Q2" } }],
    [
      "Q3 on 3/2 held periods",
      { ...ELASTIC, micro: { ...disc(0.3), element: "Q3" }, resolution: 2, ...sampled("dirichlet", 1.5) },
    ],
    ["Q4 on a formula", { micro: formula("2+sin(2*pi*y1)*cos(2*pi*y2)", { element: "Q4" }), resolution: 2 }],
    ["a given mesh of triangles and a quad", { ...ELASTIC, micro: GIVEN }],
    ["a ball", { ...ELASTIC, ...BALL }],
    ["a held pore", { ...HOLED, ...BALL, ...sampled("dirichlet") }],
    ["heat round a ball", { ...HEAT, ...BALL }],
  ])("on %s, and the factor has a negative pivot for each multiplier and moves none", (_, keys) => {
    withWindow(keys, (system, open, arena) => {
      const tensor = byProduct(system);
      expectClose(tensor, open.solution.tensor, 1e-10);
      expectClose(byProduct(system, "strain"), tensor, 1e-12);
      expectClose(condensedTensor(arena, system.problem, keys.sampling?.method?.kind ?? "periodic"), tensor, 1e-12);
      expect([system.factor.movedPivots, system.factor.negativeCount()]).toEqual([0, system.constraints.tieRows]);
    });
  });

  test("on any porous image, with its islands and hinges", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 1e6 }),
      fc.constantFrom("periodic", "dirichlet"),
      (seed, kind) => {
        const random = randomNumbers(seed * 7919);
        const micro = imageOf(8, 8, (i, j) => i > 0 && j > 0 && random() < 0.55);
        withWindow({ ...HOLED, micro, resolution: 8, ...sampled(kind) }, (system, open, arena) => {
          expectClose(byProduct(system), condensedTensor(arena, system.problem, kind), 1e-10);
          expectClose(byProduct(system), open.solution.tensor, 1e-8);
        });
      },
    );
    fc.assert(property, { ...SEEDED, numRuns: 20 });
  });
});

describe("the element matrix", () => {
  const [lambda, mu] = [0.3 / (1.3 * 0.4), 1 / 2.6];
  const hooke = (d, size) =>
    matrixOf(size, size, (i, j) => (i < d && j < d ? lambda : 0) + (i !== j ? 0 : i < d ? 2 * mu : mu));

  test.each([
    ["P1", 2, 3, 1, "periodic"],
    ["Q1", 2, 4, 1, "dirichlet"],
    ["P2", 2, 6, 2, "dirichlet"],
    ["Q3", 2, 16, 3, "periodic"],
    ["P4", 2, 15, 4, "periodic"],
    ["a hexahedron", 3, 8, 1, "periodic"],
  ])("of %s with a homogeneous cell is the standard one", (_, dimension, count, degree, kind) => {
    const keys = {
      dimension,
      physics: "elasticity",
      micro: { kind: "formula", E: 1, element: degree === 2 ? "Q3" : "Q1" },
      resolution: 2,
      ...sampled(kind, 1.5),
    };
    const kinematics = kinematicsOf("elasticity", dimension);
    const nodes = elementOf(dimension, count, degree);
    const expected = plainMatrix(kinematics, hooke(dimension, kinematics.size), nodes, degree);
    expectClose(elementMatrix(keys, nodes, "gradient", degree), expected, 1e-11);
  });

  test.each([
    ["heat", { ...HEAT, micro: disc(0.3) }, 1],
    ["the plane", { ...ELASTIC, micro: disc(0.3) }, 3],
    ["space", { ...ELASTIC, ...BALL }, 6],
  ])("for %s is symmetric, the same by both linearisations, and zero only on rigid motions", (_, keys, rigid) => {
    const d = keys.dimension ?? 2;
    const matrix = elementMatrix(keys, elementOf(d, 2 ** d));
    expectClose(matrix, transpose(matrix), 1e-12);
    expectClose(elementMatrix(keys, elementOf(d, 2 ** d), "strain"), matrix, 1e-12);
    const { values } = symmetricSpectrum(weightedSum([matrix, transpose(matrix)], [0.5, 0.5]));
    expect(values.filter((value) => Math.abs(value) < 1e-11)).toHaveLength(rigid);
    expect(values[rigid]).toBeGreaterThan(1e-3);
  });

  test("Reuss ≤ periodic ≤ Dirichlet ≤ Voigt", () => {
    const keys = {
      ...ELASTIC,
      phases: [{ E: 1 }, { E: 10 }],
      micro: image("0000", "0110", "0010", "0100"),
      resolution: 4,
    };
    const [periodic, dirichlet] = ["periodic", "dirichlet"].map((kind) =>
      withWindow({ ...keys, ...sampled(kind) }, (system) => byProduct(system)),
    );
    const [reuss, voigt] = [1 / (0.75 + 0.025), 0.75 + 2.5].map((E) => weightedSum([hooke(2, 3)], [E]));
    const chain = [reuss, periodic, dirichlet, voigt];
    for (const at of range(3))
      expect(symmetricSpectrum(weightedSum([chain[at + 1], chain[at]], [1, -1])).values[0]).toBeGreaterThan(1e-4);
  });

  test("a laminate on fitted triangles is exact", () => {
    const micro = {
      kind: "shapes",
      element: "P1",
      shapes: [{ type: "rectangle", center: [0.4, 0.5], size: [0.5, 2] }],
    };
    const A = withWindow({ ...ELASTIC, phases: [{ E: 1 }, { E: 10 }], micro }, (system) => byProduct(system));
    const [M, harmonic] = [lambda + 2 * mu, 2 / 1.1];
    const along = 5.5 * (M - lambda ** 2 / M) + (harmonic * lambda ** 2) / M;
    expectClose([A[0][0], A[0][1], A[1][1], A[2][2]], [harmonic * M, harmonic * lambda, along, harmonic * mu], 1e-11);
  });
});
