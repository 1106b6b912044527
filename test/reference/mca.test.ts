import { describe, expect, test } from "vitest";
import { expectClose, expectRefusal, image, randomNumbers, refusal, run } from "../support.ts";
import { cantilever, PORE8, stub, tested } from "./fe2-cases.ts";
import { layers, MATRIX, PARTICLE, plate, RANK_2, solved, square } from "./mca-cases.ts";

const MCA = { model: "mca" };
const SPECKLED = {
  physics: "elasticity",
  micro: image("00000", "01100", "01000", "00010", "00000"),
  phases: [MATRIX, PARTICLE],
};
const lastStress = async (cell, strain, keys = {}) =>
  (await tested(cell, [{ strain }], { ...MCA, ...keys, mca: { check: false, ...keys.mca } })).stress.at(-1);
const plain = (mca, solid = {}, macro = {}) => stub({ ...MCA, mca: { scales: 1, ...mca }, ...solid }, macro);

test.each([false, true])(
  "rank-2-laminate: one cluster for each layer is exact, self-consistent: %s",
  async (selfConsistent) => {
    const mca = { clusters: [[1, 1]], selfConsistent };
    const columns = [];
    for (const strain of [
      [1e-4, 0, 0],
      [0, 1e-4, 0],
      [0, 0, 1e-4],
    ])
      columns.push((await lastStress(RANK_2, strain, { mca, steps: 1 })).map((entry) => entry / 1e-4));
    const found = [
      columns[0][0],
      columns[1][1],
      columns[0][1],
      columns[2][2],
      ...(await lastStress(RANK_2, [0, 0.03, 0.02], { mca, steps: 10 })),
    ];
    [1780.776463, 1722.965749, 568.336836, 534.188034, 20.026578, 45.102211, 5.555793].forEach((listed, k) =>
      expectClose(found[k], listed, 1e-6),
    );
  },
);

test("unknown-count: 6, 20 and 20 clusters of six strains each", async () => {
  const random = randomNumbers(7);
  const micro = { kind: "pixels", size: [4, 4, 4], data: Array.from({ length: 64 }, () => Number(random() < 0.5)) };
  const cell = { micro, phases: [MATRIX, PARTICLE] };
  const compare = [2, 3].map((scales) => ({ mca: { scales } }));
  const { mca } = await solved({
    physics: "elasticity",
    dimension: 3,
    micro,
    phases: [{ cell }, { cell: { micro, phases: [PARTICLE, { ...PARTICLE, E: 5000 }] } }],
    macro: {
      mesh: { kind: "box", size: [2, 1, 1], cells: [2, 1, 1] },
      boundary: [
        { on: "left", value: [0, 0, 0] },
        { on: "right", value: [1e-3, 2e-4, 1e-4] },
      ],
      solver: "solid",
      solid: {
        ...MCA,
        steps: 1,
        mca: { part: 6, clusters: [[10, 10]], scales: 1, selfConsistent: false, check: false },
        compare,
      },
    },
  });
  expect(mca.runs.map(({ scales, unknowns }) => [scales, unknowns])).toEqual([
    [1, 36],
    [2, 756],
    [3, 15156],
  ]);
});

describe("the clusters of a part", () => {
  const held = { on: "left", value: [0, 0] };
  const LOADS = {
    "a moved support": {},
    "a traction": { boundary: [held, { on: "right", traction: [0.6, 0.5] }] },
    "a moved support and a body force": { source: [0.5, 0] },
    "loads that are not proportional": { boundary: [held, { on: "right", value: ["0.03*t^2", "0.08*t"] }] },
  };

  test.each([1, 3])("%i of them give the reaction of finite elements while the part is elastic", async (part) => {
    const { solid } = await solved(plain({ part }, { path: [0.05], compare: [{ mca: { part: 0 } }] }));
    expect(solid.greatest.plastic).toBe(0);
    expect(solid.runs[0].error).toBeLessThan(1e-9);
  });

  describe.each([false, true])("one for each triangle, rescaled: %s", (rescale) => {
    test.each(Object.keys(LOADS))("is the nonlinear finite element solution under %s", async (name) => {
      const solid = { path: [1, 0.2], tolerance: 1e-11, maxIterations: 30 };
      const [clustered, meshed] = await Promise.all(
        [4, 0].map((part) => solved(plain({ part, rescale }, solid, LOADS[name]))),
      );
      expect(meshed.solid.greatest.plastic).toBeGreaterThan(1e-3);
      for (const key of ["force", "displacement"]) expectClose(clustered.solid[key], meshed.solid[key], 1e-7);
      expectClose(clustered.max, meshed.max, 1e-7);
    });
  });

  test("one for each triangle is exact at finite strain too, and with cells beneath", async () => {
    const keys = {
      ...MCA,
      finite: true,
      maxIterations: 30,
      mca: { part: 4, selfConsistent: false },
      compare: [{ mca: { part: 0 } }],
    };
    expect((await solved(stub({ ...keys, path: [3] }))).solid.runs[0].error).toBeLessThan(1e-6);
  });

  test("each region has its own, and a plain one has no cell beneath", async () => {
    const document = plate(SPECKLED, { part: 5 }, { steps: 4, compare: [{ mca: { part: 0 } }] }, 2.5);
    document.macro.mesh.shapes.push({
      type: "rectangle",
      name: "grip",
      role: "region",
      corner: [0, 17],
      size: [10, 3],
    });
    const { mca } = await solved({ ...document, materials: [{ in: "grip", plain: PARTICLE }] });
    expect(mca.runs[0].partClusters).toBe(10);
    expect(mca.nodes[0].beneath.filter((node) => node < 0)).toHaveLength(5);
    expect(Math.abs(mca.runs[0].endError)).toBeLessThan(0.05);
  });

  test("runs with fewer scales are another material, and are not measured against the rest", async () => {
    const compare = [{ mca: { scales: 1 } }, { model: "cell" }];
    const { solid } = await solved(stub({ ...MCA, compare }));
    expect(solid.runs.map(({ error }) => error !== undefined)).toEqual([true, false, false]);
  });
});

describe("cells within cells", () => {
  const strain = [0.02, -0.005, 0.015];

  test("cells of identical phases change nothing, at any depth of four scales", async () => {
    const same = (phase) => ({ cell: { micro: SPECKLED.micro, phases: [phase, phase] } });
    const mca = { clusters: [[3, 1]], selfConsistent: false };
    const direct = await lastStress(SPECKLED, strain, { mca });
    const below = { ...SPECKLED, phases: [same(same(MATRIX)), same(PARTICLE)] };
    const { micro, phases } = SPECKLED;
    const above = { ...SPECKLED, phases: same(same({ cell: { micro, phases } })).cell.phases };
    for (const cell of [below, above]) expectClose(await lastStress(cell, strain, { mca }), direct, 1e-8);
  });

  test("finite strain tends to small strain as the load vanishes", async () => {
    const mca = { clusters: [[1, 1]] };
    const [s11, s22, s12] = await lastStress(RANK_2, [1e-6, 3e-6, 2e-6], { mca, steps: 1 });
    expectClose(
      await lastStress(RANK_2, [1e-6, 1e-6, 1e-6, 3e-6], { mca, steps: 1, finite: true }),
      [s11, s12, s12, s22],
      2e-5,
    );
  });

  test.each([
    [2, [0.3, 0.2, -0.1, -0.15]],
    [3, [0.2, 0.1, 0, -0.05, -0.1, 0.1, 0, 0, -0.05]],
  ])("at finite strain in %iD, layers of clusters are the layers of the full cell", async (dimension, H) => {
    const micro = { kind: "pixels", size: [3, 1, 1].slice(0, dimension), data: [0, 0, 1] };
    const cell = { physics: "elasticity", dimension, micro, phases: [MATRIX, PARTICLE] };
    const keys = { finite: true, steps: 8, maxIterations: 30 };
    expectClose(await lastStress(cell, H, keys), await lastStress(cell, H, { ...keys, model: "cell" }), 1e-6);
  });
});

describe("what cannot be done is said", () => {
  test("more clusters than distinct points are cut to those", async () => {
    const { notes, values } = await run(
      "hmm",
      stub({ ...MCA, mca: { part: 50 } }, {}, layers(0, [2, 1], [PORE8.phases[0], { E: 200 }])),
    );
    expect(values.mca.runs[0].partClusters).toBe(4);
    expect(notes.join(" ")).toMatch(/4 clusters in place of 50/);
    expect(notes.join(" ")).toMatch(/2 clusters in place of 8/);
  });

  test("a phase without pixels has no cluster", async () => {
    const unused = { ...SPECKLED, phases: [MATRIX, PARTICLE, { cell: layers(0, [1, 1], [MATRIX, PARTICLE]) }] };
    const { notes, values } = await run("cell", { ...unused, test: { ...MCA, path: [{ strain: [0.02, 0, 0] }] } });
    expect(values.test.stress.at(-1)).toEqual(await lastStress(SPECKLED, [0.02, 0, 0]));
    expect(notes.join()).toMatch(/phase 2 fills no pixel/);
  });

  test("a part without a load stays at rest", async () => {
    const { solid } = await solved(stub({ ...MCA, path: [0] }));
    expect(solid.force.map(Math.abs)).toEqual([0, 0, 0, 0]);
  });

  test("too few clusters for bending are a warning", async () => {
    const { warnings } = await run("hmm", cantilever({ ...MCA, steps: 2, mca: { part: 1, scales: 1 } }));
    expect(warnings.join(" ")).toMatch(/hold only \d+ % of the part's elastic energy/);
  });

  test.each([false, true])("flow without hardening is a warning, rescaled: %s", async (rescale) => {
    const cell = { ...SPECKLED, phases: [{ ...MATRIX, plasticity: { kind: "linear", yield: 6, h: 0 } }, PARTICLE] };
    const { warnings } = await run("hmm", plate(cell, { scales: 1, part: 6, rescale }, { steps: 5 }, 2.5));
    expect(warnings.join(" ")).toMatch(/flows with little hardening/);
  });

  test("a load past the limit stops the run, with numbers for the steps before", async () => {
    const perfect = { phases: [{ ...MATRIX, plasticity: { kind: "linear", yield: 6, h: 0 } }, { void: true }] };
    const boundary = [
      { on: "left", value: [0, 0] },
      { on: "right", traction: [20, 0] },
    ];
    const { converged, warnings, values } = await run(
      "hmm",
      stub({ ...MCA, mca: { scales: 1 } }, { boundary }, { ...perfect, plane: "stress" }),
    );
    expect(converged).toBe(false);
    expect(warnings.join(" ")).toMatch(/past what the solid can carry/);
    expect(JSON.stringify(values)).not.toMatch(/null/);
  });

  test("a cell without stiffness, and a fault in a finer cell, are named", async () => {
    const island = { micro: image("000", "010", "000"), phases: [{ void: true }, MATRIX] };
    await expectRefusal(run("hmm", stub(MCA, {}, island)), /carry no load/);
    const empty = layers(0, [1, 1], [{ void: true }, { void: true }]);
    const error = await refusal(run("hmm", plate(square(empty), {}, {}, 2.5)));
    expect(error.message).toMatch(/^phases\[0\]\.cell.*The cell of Matrix: .*void/);
  });

  test("other models refuse finer cells, and clusters refuse a graded material", async () => {
    await expectRefusal(run("hmm", stub({}, {}, RANK_2)), /only "Multiresolution clusters"/);
    await expectRefusal(
      run("hmm", stub(MCA, {}, { phases: [{ E: "1 + x1" }, { void: true }] })),
      /must not vary with x/,
    );
  });
});
