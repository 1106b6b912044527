// The invariants of cells within cells, and what the cascade does with materials that have no published value.
import { describe, expect, test } from "vitest";
import { Space } from "../../src/fem/space.ts";
import { bytesInUse, withArena } from "../../src/kernels/heap.ts";
import { identity, symmetricSpectrum, transpose, weightedSum } from "../../src/linalg/dense.ts";
import { fluctuationAt } from "../../src/micro/box/correctors.ts";
import { buildMedium } from "../../src/micro/medium/build.ts";
import { forEachPoint } from "../../src/micro/mesh/mesh-system.ts";
import { linearField } from "../../src/micro/mesh/solve-mesh.ts";
import { levelRule } from "../../src/micro/nested/grid.ts";
import { microModelOf } from "../../src/studies/hmm/windows.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase, studyFor } from "../../src/studies/run.ts";
import { COUPLED, laminate, nested, square } from "../reference/multi-scale-cases.ts";
import { diagonal, disc, expectClose, expectRefusal, formula, refusal, run, tensorOf } from "../support.ts";

const DIRICHLET = { method: { kind: "dirichlet" } };
const tight = { tolerance: 1e-12 };
const plain = (cell) => ({ micro: { kind: "shapes" }, phases: [{ cell }], resolution: 1, ...tight });

async function loaded(study, keys) {
  const document = parseCase({ version: 1, study, ...keys });
  await studyFor(document);
  return document;
}

async function viewsOf(keys, picks = [], focus = {}) {
  const document = parseCase({ version: 1, study: "cell", ...keys });
  return (await inspectCase(document, { strain: [1, 0], nested: { picks }, ...focus })).values.views;
}

const leastEigenvalue = (a, b) => symmetricSpectrum(weightedSum([a, b], [1, -1])).values[0];

describe("invariants", () => {
  const a = "2 + x1*sin(2*pi*y1) + 0.5*cos(2*pi*(y1+y2))";

  test("depth 1 equals the two-scale FE-HMM", async () => {
    const keys = { resolution: 6, macro: square(3), sampling: { size: 1.5, ...DIRICHLET, frozen: false }, ...tight };
    const [one, two] = [formula(a, { nested: [] }), formula(a)].map((micro) => run("hmm", { ...keys, micro }));
    expectClose((await one).values.energy, (await two).values.energy, 1e-10);
  });

  test("a level on which nothing varies returns its input, with no corrector", async () => {
    const keys = { ...nested(a, [6, 3], {}, "Q1"), at: [0.5, 0], ...tight };
    expectClose(await tensorOf(keys), await tensorOf({ ...keys, micro: formula(a) }), 1e-10);
    const [first, finer] = await viewsOf(nested("2 + sin(2*pi*(z1+z2))", [3, 6]));
    expectClose(first.tensor, finer.tensor, 1e-13);
    expect(first.corrector.every((value) => Math.abs(value) < 1e-13)).toBe(true);
  });

  test("each level's tensor is symmetric, above λ and below its mean, and is the coefficient of the level above", async () => {
    const keys = nested(`${COUPLED} + 0.3*cos(2*pi*zz2)`, [4, 4, 4]);
    const views = await viewsOf(keys, [
      [0.8, 0.1],
      [0.4, 0.9],
    ]);
    expect(views).toHaveLength(3);
    views.forEach(({ tensor, mean, picked, elements, coefficient }, level) => {
      expect(tensor).toEqual(transpose(tensor));
      expect(leastEigenvalue(tensor, diagonal(0.2, 0.2))).toBeGreaterThan(0);
      expect(leastEigenvalue(mean, tensor)).toBeGreaterThan(-1e-12);
      const below = views[level + 1]?.tensor;
      expect(picked && coefficient[elements.indexOf(picked.element)]).toBe(
        below && Math.fround((below[0][0] + below[1][1]) / 2),
      );
    });
  });

  test.each(["P1", "P2", "Q2"])("the flux form equals the energy form on %s", async (element) => {
    const medium = buildMedium(await loaded("cell", nested(COUPLED, [2, 5], DIRICHLET, element)));
    const [{ cell }] = medium.filling.branches;
    const { tensor, system, tensors } = withArena((arena) =>
      cell.solve(arena, {
        variables: [
          [0, 0],
          [0.2, 0.7],
        ],
        scale: 1,
      }),
    );
    const mesh = cell.grid.mesh();
    const fields = identity(2).map((gradient, j) => {
      const corrector = system.correctorOn(mesh, j);
      return linearField(medium.physics, [gradient], mesh.coordinates).map((value, node) => value + corrector[node]);
    });
    const flux = [0, 0, 0, 0];
    const problem = { kinematics: medium.physics, rule: levelRule, laws: tensors, lawAt: (_, point) => point };
    forEachPoint(problem, new Space(mesh, medium.physics), fields, ({ values }, q, _, stresses) => {
      for (const entry of flux.keys()) flux[entry] += values.dOmega[q] * stresses[entry >> 1][entry & 1];
    });
    expectClose([...tensor], flux, 1e-12);
  });

  test("a slow factor scales the tensor and leaves the correctors", async () => {
    const keys = nested("(1+x1) * (2+sin(2*pi*y1)*cos(2*pi*y2)) * (2+cos(2*pi*(z1-z2)))", [4, 4], { reuse: false });
    const [before, after] = [await viewsOf(keys), await viewsOf({ ...keys, at: [2, 0] })];
    after.forEach(({ tensor, corrector }, level) => {
      expectClose(tensor, weightedSum([before[level].tensor], [3]), 1e-12);
      expect(corrector.every((value, pixel) => Math.abs(value - before[level].corrector[pixel]) < 1e-7)).toBe(true);
    });
  });

  test("Dirichlet coupling on any level gives a greater tensor", async () => {
    const periodic = await tensorOf(nested(COUPLED, [4, 4]));
    for (const keys of [nested(COUPLED, [4, 4], DIRICHLET), { ...nested(COUPLED, [4, 4]), coupling: "dirichlet" }]) {
      const tensor = await tensorOf(keys);
      expect(leastEigenvalue(tensor, periodic)).toBeGreaterThan(-1e-13);
      expect(tensor[0][0]).toBeGreaterThan(periodic[0][0] + 1e-3);
    }
  });

  test("collocated periodic results do not depend on the values of ε", async () => {
    const energyWith = async (epsilon, ratio) =>
      (
        await run("hmm", {
          ...nested(`${COUPLED} + x1`, [3, 3], { ratio }),
          epsilon,
          sampling: { aligned: true },
          macro: square(2),
        })
      ).values.energy;
    expect(await energyWith(1e-9, 1e-7)).toBe(await energyWith(0.013, 0.3));
  });
});

describe("a finer cell is the cell that the lab solves on its own", () => {
  const solids = [
    { a: 1, E: 1, nu: 0.3 },
    { a: 7, E: 7, nu: 0.2 },
  ];
  const drawn = { micro: disc(0.3), phases: solids, resolution: 6 };
  test.each([
    ["conduction with a hole", {}, { ...drawn, phases: [solids[0], { void: true }] }],
    ["plane stress", { physics: "elasticity", plane: "stress" }, drawn],
    ["1D elasticity", { physics: "elasticity", dimension: 1 }, drawn],
    ["3D conduction", { dimension: 3 }, { ...drawn, micro: disc(0.35, [0.5, 0.5, 0.5]), resolution: 4 }],
    ["3D elasticity", { physics: "elasticity", dimension: 3 }, { ...drawn, resolution: 3 }],
    [
      "an oblong formula of degree 2",
      {},
      { micro: formula("2+sin(pi*y1)*cos(2*pi*y2)", { period: [2, 1], element: "Q2" }), resolution: 4 },
    ],
  ])("%s", async (_, shared, cell) => {
    const resolution = cell.micro.period ? [4, 2] : cell.resolution;
    for (const kind of ["periodic", "dirichlet"]) {
      const own = await tensorOf({ ...shared, ...cell, resolution, coupling: kind, ...tight });
      expectClose(await tensorOf({ ...shared, ...plain({ ...cell, method: { kind } }) }), own, 1e-9);
    }
  });

  test("a phase's angle turns it, and fitted triangles and turned grains take it too", async () => {
    const cell = laminate([[1]], 2);
    const given = { a: [20 / 11, 5.5] };
    const grains = { kind: "generated", pattern: "voronoi", count: 4, oriented: true };
    for (const micro of [disc(0.3), { ...disc(0.3), element: "P2" }, grains, { ...grains, element: "P1" }]) {
      const withPhase = (phase) =>
        tensorOf({ micro, phases: [{ a: 2 }, { ...phase, angle: 30 }], resolution: 8, ...tight });
      expectClose(await withPhase({ cell }), await withPhase(given), 1e-9);
    }
  });
});

test("eight scales of layers in 1D give the product of their harmonic means", async () => {
  const letters = ["y", "z", "zz", "zzz", "zzzz", "zzzzz", "zzzzzz"];
  const keys = nested(
    letters.map((own) => `(2+cos(2*pi*${own}1))`).join("*"),
    letters.map(() => 24),
    {},
    "Q3",
  );
  const { values } = await run("cell", { ...keys, dimension: 1 });
  expectClose(values.tensor[0][0], Math.sqrt(3) ** 7, 1e-6);
  expect(values.nested).toMatchObject({ scales: 8, solved: 7 });
});

test("tetrahedra give the nested laminate in 3D", async () => {
  const keys = { ...nested("y3 < 0.5 && z1 < 0.5 ? 10 : 1", [2, 2]), dimension: 3 };
  expectClose(await tensorOf(keys), diagonal(31 / 22, 13 / 4, 22 / 13), 1e-12);
});

test("without collocation the slower variables drift through the cell, and the error falls with ε₂/ε₁", async () => {
  // In 1D a periodic cell gives the harmonic mean of a^ε over its true place.
  const ratio = 0.3;
  const a = (y) => 3 + Math.sin(2 * Math.PI * y) + Math.cos((2 * Math.PI * y) / ratio);
  const source = "3 + sin(2*pi*y1) + cos(2*pi*z1)";
  const keysOf = (level) => ({ ...nested(source, [16, 32], level, "Q3"), dimension: 1 });
  const medium = buildMedium(await loaded("cell", keysOf({ collocated: false, ratio })));
  const samples = Array.from({ length: 4000 }, (_, k) => 1 / a(5.37 + ratio * ((k + 0.5) / 4000 - 0.5)));
  const [[found]] = medium.moduliAt([Float64Array.of(5.37)], [Float64Array.of(0)]);
  expectClose(found, 4000 / samples.reduce((total, value) => total + value), 1e-6);

  const [[limit]] = await tensorOf(keysOf({}));
  const gapAt = async (own) => Math.abs((await tensorOf(keysOf({ collocated: false, ratio: own })))[0][0] - limit);
  expect(await gapAt(0.0031)).toBeLessThan((await gapAt(0.31)) / 30);
});

describe("reuse", () => {
  const solvesOf = ({ branches }) => branches.flatMap(({ cell }) => [cell.solves, ...solvesOf(cell.filling)]);
  const graded = laminate([[0, 1], [1], [0, 1]], 2, {}, [{ a: 1 }, { a: "5 + x2" }]);
  test.each([
    ["a product", nested("(1+x1)*(2+sin(2*pi*y1))/(2+cos(2*pi*z2))*(2+cos(2*pi*zz1))", [3, 2, 2]), [1, 1]],
    ["negative factors", nested("-(x1-3)*(sin(2*pi*y1)-2)*(cos(2*pi*z2)-2)", [3, 3]), [1]],
    ["one axis of y", nested("3 + x1*cos(2*pi*y2) + 0*z2 + sin(2*pi*z1)", [3, 3]), [4 * 6]],
    ["Dirichlet cells of 1.5 periods", nested(COUPLED, [2, 2], { size: 1.5, ...DIRICHLET }, "Q1"), [16]],
    ["no collocation", nested("(1+x1)*(2+sin(2*pi*y1))*(2+cos(2*pi*z1))", [2, 3], { collocated: false }), [4 * 8]],
    ["a graded drawing", graded, [4, 4]],
  ])("changes nothing for %s, and the count is known beforehand", async (_, material, solves) => {
    const keys = { ...material, macro: square(2), sampling: { aligned: true }, ...tight };
    const { values } = await run("hmm", keys);
    const full = await run("hmm", { ...keys, sampling: { aligned: true, reuse: false } });
    expectClose(values.energy, full.values.energy, 1e-11);
    expect(full.values.nested.solved).toBe(full.values.nested.cells);
    expect(values.nested.levels.slice(1).map(({ solved }) => solved)).toEqual(solves);

    const document = await loaded("hmm", keys);
    withArena((arena) => {
      const { medium, model } = microModelOf(document, arena);
      const centres = [0, 3].flatMap((i) => [0, 3].flatMap((j) => [1, 2].map((k) => [(i + k) / 6, (j + 3 - k) / 6])));
      for (const x of new Map(centres.map((centre) => [model.keyAt(centre), centre])).values()) model.tensorAt(x);
      expect(solvesOf(medium.filling)).toEqual(solves);
    });
  });

  test("an answer does not depend on earlier questions, equal keys have equal correctors, and no memory is kept", async () => {
    const before = bytesInUse();
    const document = await loaded("hmm", { ...nested(COUPLED, [4, 3]), epsilon: 0.1, macro: square(2) });
    const [first, shifted] = [
      [0.31, 0.47],
      [0.335, 0.67],
    ];
    const ask = (work) => withArena((arena) => work(microModelOf(document, arena).model));
    const corrector = (model) => fluctuationAt(model.correctorsAt(shifted), [1, 2], [3.4, 6.8]).value;
    ask((model) => {
      expect(model.keyAt(shifted)).toBe(model.keyAt(first));
      model.correctorsAt(first);
      expect(model.tensorAt(shifted).tensor).toEqual(ask((fresh) => fresh.tensorAt(shifted).tensor));
      expectClose(corrector(model), ask(corrector), 1e-6);
    });
    expect(bytesInUse()).toBe(before);
  });
});

describe("faults name their cause and place", () => {
  test.each([
    [nested("2 + zz1", [2, 2]), /Unknown name "zz1"/, ["micro", "a"]],
    [nested("(2+y1)*cos(2*pi*z1)", [2, 4]), /must be positive.* at y = .*, z = /, ["micro", "a"]],
    [nested("(y1-0.5)*(2+cos(2*pi*z1))", [2, 4]), /must be positive and finite, but is -0\.\d+ at y/, ["micro", "a"]],
    [
      nested("2", [2, 4000]),
      /too many for a cell on level 2. About \d+ per period/,
      ["micro", "nested", 0, "resolution"],
    ],
    [{ micro: formula("2", { element: "P1" }) }, /triangles only with "nested"/, ["micro", "element"]],
    [
      plain({ micro: disc(0.3), phases: [{ a: 1 }, { a: -1 }] }),
      /The cell of phase 0: .* positive/,
      ["phases", 0, "cell", "phases", 1, "a"],
    ],
    [
      plain({ ...laminate([[1]], 2), phases: [{ a: 1 }, { void: true }] }),
      /falls apart. Nothing connects along x/,
      ["phases", 0, "cell"],
    ],
    [plain({ micro: disc(0.3), phases: [{ a: 1 }, { a: 1e14 }] }), /contrast/, ["phases", 0, "cell"]],
    [plain({ micro: { kind: "random" } }), /random field has no period/, ["phases", 0, "cell"]],
    [plain({ micro: disc(0.3), sise: 2 }), /Unknown key "sise".*"size"/, ["phases", 0, "cell"]],
  ])("%#", async (keys, message, path) => {
    const error = await refusal(() => run("cell", keys));
    expect(error.message).toMatch(message);
    expect(error.place.path).toEqual(path);
  });

  test("cells that nest without end", async () => {
    let keys = laminate([[1]], 2);
    for (let depth = 0; depth < 5000; depth++) keys = { micro: disc(0.3), phases: [{ cell: keys }] };
    await expectRefusal(() => run("cell", keys), /nest at most 32 deep/);
  });

  test("a finer variable that does not repeat gets a warning", async () => {
    expect((await run("cell", nested("2 + z1", [2, 2]))).warnings.join()).toMatch(
      /does not repeat with period 1 in z1/,
    );
  });
});
