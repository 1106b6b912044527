import { describe, expect, test } from "vitest";
import { withArena } from "../../src/kernels/heap.ts";
import { inner } from "../../src/linalg/dense.ts";
import { multiplySparse } from "../../src/linalg/sparse/pattern.ts";
import { CellDescription } from "../../src/micro/pores/description.ts";
import { combined } from "../../src/micro/pores/expansion.ts";
import { CellFamily } from "../../src/micro/pores/family.ts";
import { DirectModel, ReducedModel } from "../../src/micro/pores/models.ts";
import { innerProductOf, offlineStage } from "../../src/micro/pores/offline.ts";
import { pullBack } from "../../src/micro/pores/pull-back.ts";
import { TaylorHood } from "../../src/micro/pores/taylor-hood.ts";
import { PetrovSolver } from "../../src/reduction/petrov-solver.ts";
import { Memo } from "../../src/studies/memo.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import {
  block,
  column,
  cylinders,
  drawn,
  entriesOf,
  PORES,
  sitesOf,
  stretchedBlock,
} from "../reference/porous-flow-cases.ts";
import { diagonal, expectClose, expectRefusal, image, imageOf, refusal, run, tensorOf } from "../support.ts";

const flow = (micro, rest = {}) => ({ physics: "flow", micro, phases: PORES, resolution: 8, ...rest });
const cell = (micro, rest) => run("cell", flow(micro, rest), { focus: { strain: [1, 0] } });
const uniform = (permeability) => flow(drawn([]), { phases: [{ permeability }], resolution: 2 });
const box = (cells, element, boundary, rest) => ({
  mesh: { kind: "box", size: [1, 1], cells },
  element,
  boundary,
  ...rest,
});
const ENDS = [
  { on: "left", value: 1 },
  { on: "right", value: 0 },
];

describe("a cell", () => {
  const rows = ["00000000", "01100000", "01110000", "00111000", "00011100", "00000100", "00000000", "00000000"];

  test("turns and mirrors its tensor with it", async () => {
    const [[a11, a12], [, a22]] = await tensorOf(flow(image(...rows)));
    expect(a12).toBeGreaterThan(0.05 * a11);
    expect(a11 * a22).toBeGreaterThan(a12 ** 2);
    expectClose(entriesOf(await tensorOf(flow(image(...rows.toReversed())))), [a11, -a12, a22], 1e-10);
    expectClose(
      entriesOf(await tensorOf(flow(imageOf(8, 8, (i, j) => rows[7 - i][j] === "1")))),
      [a22, -a12, a11],
      1e-10,
    );
  });

  test("scales its permeability with the square of its size", async () => {
    const [small, large] = await Promise.all(
      [1e-3, 1].map((side) => tensorOf(flow({ ...image(...rows), period: [side, side] }))),
    );
    expectClose(
      small.flat().map((entry) => 1e6 * entry),
      large,
      1e-9,
    );
  });

  test("loses permeability to more solid or more drag", async () => {
    const phases = [{ permeability: 0.1 }, { permeability: 1e-3 }, { flow: "solid" }];
    const tensors = await Promise.all(phases.map((phase) => tensorOf(flow(cylinders(0.2), { phases: [{}, phase] }))));
    const entries = [...tensors, await tensorOf(flow(cylinders(0.25)))].map(([[a11]]) => a11);
    expect(entries).toEqual(entries.toSorted((a, b) => b - a));
  });

  test("that is porous throughout has (ε₂/ε₁)² times the permeability of its finer cell", async () => {
    const finer = { micro: image(...rows), phases: PORES, resolution: 8 };
    const tensor = await tensorOf(flow(drawn([]), { phases: [{ cell: { ...finer, ratio: 0.1 } }], resolution: 2 }));
    expectClose(
      tensor.flat().map((entry) => 100 * entry),
      await tensorOf(flow(finer.micro)),
      1e-10,
    );
  });

  test("with blocked pores has no permeability across them, and says so", async () => {
    const { values, warnings } = await cell(drawn([block([0.2, 1]), cylinders(0.1).shapes[0]]));
    expect([values.tensor[0][0], values.tensor[0][1], values.pores.directions]).toEqual([0, 0, 1]);
    expect(values.tensor[1][1]).toBeGreaterThan(0.01);
    expect(warnings).toEqual([expect.stringMatching(/blocked along x/)]);
  });

  test("with a slanted channel lets g³/12 pass along it", async () => {
    const band = {
      type: "polygon",
      points: [
        [0, 0],
        [0.5, 0],
        [1.5, 1],
        [1, 1],
      ],
      phase: 1,
    };
    const { values, warnings } = await cell(drawn([band]));
    const along = (Math.SQRT2 * (0.5 / Math.SQRT2) ** 3) / 12;
    expectClose(entriesOf(values.tensor), [along / 2, along / 2, along / 2], 1e-9);
    expect(warnings[0]).toMatch(/open along \(0.7071, 0.7071\) only/);
  });

  test("does not leak where pores touch in a point", async () => {
    const { values, warnings, micro } = await cell(image("01", "10"));
    expect(values.tensor).toEqual(diagonal(0, 0));
    expect(values.pores).toEqual({ directions: 0, pockets: 2 });
    expect([warnings[0], micro.streamlines]).toEqual([expect.stringMatching(/blocked in all directions/), []]);
  });

  test("is not changed by a closed pocket", async () => {
    const solid = ["00000", "01110", "01110", "01110", "00000"];
    const { values, notes, converged } = await cell(image(...solid.with(2, "01010")), { resolution: 5 });
    expect([converged, notes]).toEqual([true, ["The fluid in 1 closed pocket is at rest."]]);
    expectClose(values.tensor, await tensorOf(flow(image(...solid), { resolution: 5 })), 1e-12);
  });

  test("with a round pool in a very tight matrix follows Rayleigh's formula for a perfect conductor", async () => {
    const pool = drawn([{ ...cylinders(0.2).shapes[0], phase: 0 }], 1);
    const [[a11]] = await tensorOf(flow(pool, { phases: [{}, { permeability: 1e-13 }], resolution: 24 }));
    expectClose(a11, 1e-13 * (1 + 0.4 / (0.8 - 0.3058 * 0.2 ** 4)), 0.03);
  });

  test("may be an imported mesh, whose gaps are solid", async () => {
    const nodes = [0.2, 0.5, 0.8].flatMap((y) => [0, 0.5, 1].map((x) => [x, y]));
    const cells = [0, 1, 3, 4].map((first) => [first, first + 1, first + 4, first + 3]);
    const tensor = await tensorOf(flow({ kind: "mesh", nodes, cells, data: [0, 0, 0, 0] }, { phases: [{}] }));
    expectClose(tensor, diagonal(0.018, 0), 1e-11);
  });

  test("has streamlines that run with the flow", async () => {
    const { micro } = await cell(drawn([block([1, 0.4])]));
    expect(micro.streamlines.length).toBeGreaterThan(8);
    for (const line of micro.streamlines) expectClose([line.at(-2) - line[0], line.at(-1) - line[1]], [1, 0], 0.02);
  });

  test.each([
    [flow(drawn([])), /no solid and no porous phase/],
    [flow(drawn([block([0.5, 0.5], [0.5, 0.5], 0)])), /no solid and no porous phase/],
    [flow(cylinders(3)), /whole cell is solid/],
    [flow(drawn([], 1)), /whole cell is solid/],
    [flow({ kind: "formula", a: 1 }), /^micro.kind: Flow needs/],
    [flow(cylinders(0.1), { dimension: 3 }), /^dimension: /],
    [flow(cylinders(0.1), { coupling: "dirichlet" }), /^coupling: /],
    [flow(cylinders(0.1), { resolution: 900 }), /^resolution: .*past the limit/],
    [flow(cylinders(0.1), { flow: { resolved: true } }), /^flow.resolved: /],
    [flow(cylinders(0.1), { phases: [{}, { flow: "porous" }] }), /^phases\[1\]: A porous phase needs/],
    [flow(cylinders(0.1), { phases: [{}, { permeability: -1 }] }), /^phases\[1\].permeability: /],
    [
      flow(cylinders(0.1), { phases: [{}, { cell: { micro: image("0", "1"), phases: PORES } }] }),
      /^phases\[1\].cell: .*blocked/,
    ],
    [
      flow(cylinders(0.1), { phases: [{}, { cell: { micro: drawn([]), phases: PORES } }] }),
      /^phases\[1\].cell.phases: /,
    ],
  ])("is refused with the reason, %#", (keys, message) => expectRefusal(run("cell", keys), message));
});

describe("a family of cells", () => {
  const sites = sitesOf(30, 0, true);
  const family = new CellFamily(new CellDescription(stretchedBlock(4), [], true), sites);
  const { space } = family;
  const offline = offlineStage(family, sites, [], { size: 6, interpolation: 1, stability: "constant" });
  const { expansion, system, gram } = offline;
  const site = [0.7, 0.4, 0.2, 0.9];

  test("has the same matrix by pull-back, on the moved mesh, and as an affine sum", () => {
    const { values, metric } = family.pose(site);
    const displacement = family.displacementFor(values);
    const coordinates = space.cell.mesh.coordinates.map((y, at) => y + displacement[at]);
    const moved = new TaylorHood({ ...space.cell, mesh: { ...space.cell.mesh, coordinates } }, ["fluid", "solid"]);
    const expected = [...moved.assemble(pullBack(moved))];
    expectClose([...space.assemble({ metric })], expected, 1e-12);
    const terms = expansion.terms.map((term) => space.assemble(term));
    expectClose([...combined(terms, expansion.thetaAt(site, []), expected.length)], expected, 1e-12);
  });

  test("has a basis that reproduces its snapshots, and whose residual never grows", () =>
    withArena((arena) => {
      const direct = new DirectModel(family, []);
      const model = new ReducedModel(arena, offline, direct, 6);
      for (const pick of system.bases[0].picks)
        expectClose(model.tensorAt(sites[pick])[0], direct.tensorAt(sites[pick])[0], 1e-9);
      for (const { bounds } of system.bases) expect(bounds).toEqual(bounds.toSorted((a, b) => b - a));
    }));

  test("has the assembled residual online, and a corrected output that beats the plain one", () =>
    withArena((arena) => {
      const theta = expansion.thetaAt(site, []);
      const solver = new PetrovSolver(arena, system, 5);
      solver.solve(theta);
      const coefficients = family.pose(site);
      const residual = new Float64Array(space.size);
      const solution = combined(system.bases[1].functions.slice(0, 5), solver.equations[1].amounts, space.size);
      multiplySparse(residual, space.pattern, space.assemble(coefficients), solution);
      space.loads(coefficients)[1].forEach((load, at) => (residual[at] -= load));
      const representer = residual.slice();
      innerProductOf(arena, space, gram).represent(representer);
      expectClose(solver.residuals[1], Math.sqrt(inner(residual, representer)), 1e-8);
      const truth = family.solve(site, []).tensor[2];
      expect(Math.abs(solver.corrected[3] - truth)).toBeLessThan(0.2 * Math.abs(solver.plain[3] - truth));
    }));

  test.each([
    ["a growing disc on the corners", { type: "circle", center: [0, 0], radius: "0.1+0.15*x1", phase: 1 }],
    ["a turning ellipse", { type: "ellipse", center: [0.5, 0.5], radii: [0.3, 0.15], angle: "20*x1", phase: 1 }],
  ])("follows %s as a mesh of its own does", async (_, shape) => {
    const keys = flow(drawn([shape]), { resolution: 12 });
    const own = new CellFamily(new CellDescription(keys), sitesOf(10));
    expect(own.morph.modes).toHaveLength(6);
    expect(own.pose([1.7, 0]).space).toBe(own.space);
    expectClose(own.solve([1.7, 0], []).tensor, entriesOf(await tensorOf({ ...keys, at: [1.7, 0] })), 0.01);
  });
});

describe("a part", () => {
  test("in layers passes the harmonic mean of their permeabilities", async () => {
    const macro = box([4, 2], "Q1", ENDS, { regions: { tight: "x1 > 0.5" }, thickness: 3 });
    const { values } = await run("hmm", {
      ...uniform(4),
      macro,
      materials: [{ in: "tight", plain: { permeability: 1 } }],
      probes: [[0.5, 0.3]],
    });
    expectClose([...values.outflows, ...values.probes], [-3 * 1.6, 3 * 1.6, 0.8], 1e-10);
  });

  test("has the velocity ε² a / viscosity if a viscosity is given", async () => {
    const { values } = await run("hmm", {
      ...uniform(4),
      macro: box([2, 2], "P1", ENDS),
      epsilon: 0.1,
      flow: { viscosity: 2 },
    });
    expectClose(values.meanVelocity, [0.02, 0], 1e-12);
  });

  test("is at rest under a force that is a gradient", async () => {
    const { values, structure } = await run("hmm", {
      ...uniform("1+x1"),
      macro: box([2, 2], "P2", []),
      flow: { force: ["2*x1", 1] },
    });
    expect(values.energy).toBeLessThan(1e-12);
    expectClose([values.min, values.max], [-5 / 6, 7 / 6], 1e-12);
    expect(structure.streamlines).toEqual([]);
  });

  test("balances its flows, also where open sides meet", async () => {
    const boundary = [
      { on: "left", value: "x2" },
      { on: "bottom", value: "-x1" },
      { on: "right", flux: -2 },
      { on: "top", flux: 2 },
    ];
    const { values } = await run("hmm", { ...uniform(2), macro: box([3, 3], "P1", boundary) });
    expectClose(values.outflows, [-2, 2, 2, -2], 1e-6);
  });

  test("has the same flow by a reduced basis as by solving each cell, and keeps the basis for another mesh", async () => {
    const keys = flow(drawn([block(["0.3+0.3*x1", "0.3+0.2*x2"])]), { resolution: 4, macro: box([3, 3], "P1", ENDS) });
    const memo = new Memo(0);
    const labels = [];
    const reduced = { ...keys, flow: { method: "reduced", basis: 8, training: 30 } };
    const [direct, first] = [await run("hmm", keys), await run("hmm", reduced, { memo })];
    expect([direct, first].map(({ values }) => values.levels[0].solved)).toEqual([18, 0]);
    expectClose(first.values.outflows, direct.values.outflows, 1e-4);
    await run(
      "hmm",
      { ...reduced, macro: box([2, 5], "P2", ENDS) },
      { memo, onProgress: ({ label }) => labels.push(label) },
    );
    expect(labels.filter((label) => !label.startsWith("Cell "))).toEqual([]);
  });

  test("says so if bending the mesh spoils a cell", async () => {
    const pool = drawn([{ type: "circle", center: [0.5, 0.5], radius: "0.2+0.1*x1", phase: 0 }], 1);
    const keys = flow(pool, {
      phases: [{}, { permeability: 1e-12 }],
      macro: box([1, 1], "P1", ENDS),
      flow: { training: 20 },
    });
    expect((await run("hmm", keys)).warnings).toEqual([expect.stringMatching(/^On the mapped mesh a cell differs/)]);
  });

  test("solves each cell where shapes cross, and says why", async () => {
    const discs = [0.4, 0.6].map((x) => ({ type: "circle", center: [x, 0.5], radius: "0.15+0.1*x1", phase: 1 }));
    const { values, notes } = await run(
      "hmm",
      flow(drawn(discs), { macro: box([1, 1], "P1", ENDS), flow: { method: "reduced", training: 20 } }),
    );
    expect([values.levels[0].solved, notes[0]]).toEqual([2, expect.stringMatching(/^No map carries/)]);
  });

  test.each([1, 2])("of degree %i regains its order at a corner by refinement", async (degree) => {
    const outline = [
      [0, 0],
      [1, 0],
      [1, 1],
      [-1, 1],
      [-1, -1],
      [0, -1],
    ];
    const angle = "mod(atan2(x2,x1)+pi/4,2*pi)-pi/4";
    const value = `hypot(x1,x2)^(2/3)*cos(2/3*(${angle}))`;
    const gradient = ["cos", "sin"].map((wave) => `2/3*hypot(x1,x2)^(-1/3)*${wave}((${angle})/3)`);
    const boundary = [{ on: [2, 3, 4, 5].map((edge) => `outline:${edge}`), value }];
    const keys = {
      ...uniform(1),
      macro: { mesh: { kind: "polygon", outline, size: 0.5 }, element: `P${degree}`, boundary },
      exact: { gradient },
    };
    const [coarse, fine] = await Promise.all(
      [6, 12].map(async (adapt) => (await run("hmm", { ...keys, flow: { adapt } })).values),
    );
    const slope = Math.log(fine.errors.H1 / coarse.errors.H1) / Math.log(fine.mesh.unknowns / coarse.mesh.unknowns);
    // Uniform meshes give −⅓.
    expect(slope).toBeLessThan(-0.85 * (degree / 2));
    const [first, second] = [coarse, fine].map(({ adaptation, errors }) => adaptation.at(-1).estimate / errors.H1);
    expectClose(first, second, 0.35);
  });

  test("passes nothing where its pores are blocked, and says so", async () => {
    const micro = drawn([block([1, "x2 < 0.5 ? 0.4 : 0.6"]), block(["x2 < 0.5 ? 0.1 : 0.2", "x2 < 0.5 ? 0.4 : 2"])]);
    const { values, warnings, converged } = await run("hmm", flow(micro, { macro: box([4, 4], "Q1", ENDS) }));
    expectClose(values.outflows, [-0.018 / 2, 0.018 / 2], 1e-6);
    expect([converged, warnings]).toEqual([
      true,
      [expect.stringMatching(/are blocked/), expect.stringMatching(/continued/)],
    ]);
  });

  test("stays periodic under refinement", async () => {
    const keys = {
      ...uniform([1, "1/(2+sin(2*pi*x2/3+1))"]),
      macro: column([2, 3], "P2"),
      flow: { force: [0, -1], adapt: 4 },
    };
    const { values } = await run("hmm", keys);
    expect(values.mesh.cells).toBeGreaterThan(24);
    expectClose(values.outflows, [-1], 2e-3);
  });

  test("zooms to a finer cell whose mean velocity is that of its place", async () => {
    const phases = [{ cell: { micro: cylinders(0.3), phases: PORES, resolution: 8, ratio: 0.1 } }];
    const document = parseCase({
      version: 1,
      study: "hmm",
      ...flow(drawn([]), { phases, resolution: 2 }),
      macro: box([1, 1], "P1", ENDS),
    });
    const { values, finer } = await inspectCase(document, {
      at: [0.5, 0.5],
      strain: [0, 3],
      nested: { picks: [[0.2, 0.8]] },
    });
    const pixels = finer.fields.find(({ id }) => id === "velocity2").values;
    expectClose(pixels.reduce((total, own) => total + (own || 0), 0) / pixels.length, (3 * 0.01) / 102.9, 0.02);
    expectClose(values.finer.at, [0.2, 0.8], 0.2);
  });

  test.each([
    [{ macro: box([2, 2], "P1", [{ on: "left", flux: 1 }]) }, "macro.boundary", /no outlet/],
    [{ macro: box([2, 2], "P1", [{ on: "left", transfer: 1 }]) }, "macro.boundary.0", /Under flow/],
    [{ macro: box([2, 2], "P1", ENDS, { time: { end: 1 } }) }, "macro.time", /steady/],
    [{ macro: box([2, 2], "P1", ENDS, { solver: "dg" }) }, "macro.solver", /continuous/],
    [{ macro: box([2, 2], "Q1", ENDS), flow: { adapt: 1 } }, "flow.adapt", /triangles/],
    [
      { macro: box([2, 2], "P1", ENDS), flow: { saturation: { vary: "basis" } } },
      "flow.saturation.vary",
      /no reduced basis/,
    ],
    [
      { macro: box([2, 2], "P1", ENDS, { source: 1 }), micro: image("01", "10"), phases: PORES },
      undefined,
      /cut off from any outlet/,
    ],
  ])("is refused with the reason, %#", async (keys, path, message) => {
    const { place, reason } = await refusal(run("hmm", { ...uniform(1), ...keys }));
    expect([place.path?.join("."), reason]).toEqual([path, expect.stringMatching(message)]);
  });
});
