// The comparison of routes in a run, and what is read off one window or one element.
import { describe, expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { routeSecondsSchema, routeValuesSchema } from "../../src/io/stored/routes-schema.ts";
import { applyMatrix, inner } from "../../src/linalg/dense.ts";
import { physicsOf } from "../../src/materials/laws.ts";
import { inspectCase, runCase } from "../../src/studies/run.ts";
import { elementAt } from "../../src/ui/routes/element-at.ts";
import { figureOf } from "../../src/ui/routes/element-figure.ts";
import { presetsOf, stressRows, surfacePoints } from "../../src/ui/routes/element-pose.ts";
import { hmmCase } from "../micro/windows.ts";
import { disc, expectClose, expectRefusal, formula, image, run } from "../support.ts";

const BOX = { kind: "box", size: [3, 1], cells: [6, 2] };
const BEAM = {
  physics: "elasticity",
  micro: disc(0.3),
  phases: [{ E: 1 }, { E: 10, nu: 0.1 }],
  resolution: 8,
  epsilon: 0.05,
  sampling: { aligned: true },
  macro: {
    mesh: BOX,
    boundary: [
      { on: "left", value: [0, 0] },
      { on: "right", traction: [0.001, -0.001] },
    ],
  },
};
const PLATE = {
  micro: formula("2+x1*cos(2*pi*y1)/3"),
  resolution: 4,
  macro: { mesh: BOX, source: 1, boundary: [{ on: "left", value: "1+x2" }] },
};
const withMacro = (keys, macro) => ({ ...keys, macro: { ...keys.macro, ...macro } });
const fieldOf = ({ fields }, id) => fields.find((field) => field.id === id);

describe("comparing the routes", () => {
  test.each([
    ["a graded conductor on triangles", withMacro(PLATE, { element: "P1" })],
    [
      "degree 3 over degree 2",
      withMacro({ ...BEAM, micro: { ...disc(0.3), element: "Q2" }, resolution: 4 }, { element: "Q3" }),
    ],
    [
      "a plate that is cooled at its top",
      withMacro(PLATE, {
        boundary: [
          { on: "left", value: 300 },
          { on: "top", transfer: 2, ambient: "293+x1" },
        ],
      }),
    ],
    ["triangles of degree 4", withMacro(BEAM, { element: "P4", mesh: { ...BOX, cells: [2, 1] } })],
    [
      "periodic sides",
      withMacro(PLATE, {
        boundary: [
          { on: "left", value: 0 },
          { on: "top", periodic: "bottom" },
        ],
      }),
    ],
    [
      "a thick beam with windows in their true places",
      withMacro({ ...BEAM, sampling: { size: 1.5 } }, { thickness: 3 }),
    ],
    [
      "a part with a plain region and a second cell",
      {
        ...withMacro(BEAM, { regions: { tip: "x1>2", root: "x1<1" } }),
        materials: [
          { in: "tip", plain: { E: 5 } },
          { in: "root", micro: image("01"), phases: [{ E: 2 }, { E: 7 }] },
        ],
      },
    ],
  ])("each solves %s as the lab does", async (_, keys) => {
    const { values, warnings, measured } = await run("hmm", { ...keys, tolerance: 1e-12, routes: { elements: "all" } });
    expect(warnings).toEqual([]);
    for (const route of ["bulk", "transfer", "condensation"]) {
      const { energy, max, deviation } = values.routes[route];
      expectClose(energy, values.energy, 1e-9);
      expectClose(max, values.max, 1e-9);
      expect(deviation).toBeLessThan(1e-10);
    }
    expect(routeValuesSchema(values.routes.bulk.tensor.length).parse(values.routes)).toEqual(values.routes);
    expect(routeSecondsSchema.parse(measured.routes)).toEqual(measured.routes);
  });

  test("equal windows are factored once, and without reuse each is solved for all its columns", async () => {
    const counts = async (reuse) =>
      (await run("hmm", { ...BEAM, sampling: { aligned: true, reuse }, routes: {} })).values.routes;
    expect(await counts(true)).toMatchObject({ windows: 1, columns: 4 * 8, unknowns: 162, constraints: 2 * (17 + 1) });
    expect(await counts(false)).toMatchObject({ windows: 48, columns: 48 * 8 });
  });

  test("a sample says that it is one, and gives no solution of the structure", async () => {
    const { values, notes } = await run("hmm", { ...BEAM, routes: { elements: 3 } });
    expect(values.routes.elements).toEqual({ compared: 3, total: 12 });
    expect(values.routes.transfer.energy).toBeUndefined();
    expect(notes.at(-1)).toMatch(/a sample of 3 of 12 elements/);
  });

  test("a structure that would take long is sampled unasked, and forecast and cancelled if it is asked for", async () => {
    const keys = withMacro(
      { ...PLATE, micro: formula("2+x1*x2"), resolution: 32 },
      { mesh: { ...BOX, cells: [16, 16] } },
    );
    expect((await run("hmm", { ...keys, routes: {} })).values.routes.elements.compared).toBe(4);
    const controller = new AbortController();
    let seconds = 0;
    const cancelled = run(
      "hmm",
      { ...keys, routes: { elements: "all" } },
      {
        signal: controller.signal,
        onForecast: (forecast) => (seconds = forecast),
        onProgress: ({ label }) => /routes: window 2 of 1.024/.test(label) && controller.abort(),
      },
    );
    await expect(cancelled).rejects.toThrow(/abort/);
    expect(seconds).toBeGreaterThan(3);
  });

  test("windows of nothing but void, or of an island in it, add nothing by any route", async () => {
    const keys = {
      ...withMacro(BEAM, { boundary: [{ on: "all", value: ["x2", 0] }], mesh: { ...BOX, cells: [3, 1] } }),
      micro: {
        kind: "shapes",
        background: 1,
        shapes: [{ type: "circle", center: [0.5, 0.5], radius: "x1<1 ? 1 : x1<2 ? 0.3 : 0.01", phase: 0 }],
      },
      phases: [{ E: 1 }, { void: true }],
    };
    const { values, warnings } = await run("hmm", { ...keys, routes: {} });
    expectClose(values.routes.transfer.energy, Math.sqrt(1 / 2.6), 1e-10);
    expect(warnings.join()).not.toMatch(/differ/);
  });

  test("in time, the element matrices alone are compared", async () => {
    const { values, notes } = await run("hmm", { ...withMacro(PLATE, { time: { end: 1, step: 0.5 } }), routes: {} });
    expect(values.routes.transfer.energy).toBeUndefined();
    expect(notes.at(-1)).toMatch(/every element matrix/);
  });

  test.each([
    [{ ...PLATE, sampling: { method: { kind: "neumann" } } }, /periodic and Dirichlet/],
    [{ ...PLATE, materials: [{ in: "base", plain: { a: 1 } }] }, /no windows/],
    [
      {
        dimension: 3,
        micro: formula(1),
        resolution: 56,
        macro: { mesh: { kind: "box", size: [1, 1, 1], cells: [1, 1, 1] }, boundary: [{ on: "left", value: 1 }] },
      },
      /GB/,
    ],
    [{ ...BEAM, phases: [{ E: 1 }, { E: 1e9 }] }, /Rounding costs/],
  ])("what stands in their way is a warning beside the lab's own result (%#)", async (keys, reason) => {
    const { values, warnings } = await run("hmm", { ...keys, routes: {} });
    expect(values.max).toBeGreaterThan(0);
    expect(warnings.at(-1)).toMatch(reason);
  });
});

describe("the open window", () => {
  const STRAIN = [0.3, -0.1, 0.2];
  const open = (keys, strain = STRAIN) =>
    inspectCase(hmmCase(keys), { at: [0.31, 0.27, 0.2].slice(0, keys.dimension ?? 2), strain });

  test.each([
    ["pixels", BEAM, STRAIN],
    ["a held window", { ...BEAM, sampling: { size: 1.5, method: { kind: "dirichlet" } } }, STRAIN],
    ["a free window", { ...BEAM, sampling: { method: { kind: "neumann" } } }, STRAIN],
    ["fitted triangles", { ...BEAM, micro: { ...disc(0.3), element: "P2" } }, STRAIN],
    ["a formula", { ...BEAM, micro: { kind: "formula", E: "2+sin(2*pi*y1)*cos(2*pi*y2)" } }, STRAIN],
    ["degree 3", { ...BEAM, micro: { ...disc(0.3), element: "Q3" }, resolution: 4 }, STRAIN],
    ["heat", PLATE, [1, 2]],
    [
      "3D",
      { physics: "elasticity", dimension: 3, micro: disc(0.4, [0.5, 0.5, 0.5]), phases: BEAM.phases, resolution: 4 },
      [1, 2, 3, 4, 5, 6],
    ],
  ])("on %s, ⟨ε⟩ = ε, ⟨σ⟩ = A ε and ⟨σ : ε⟩ = ⟨σ⟩ : ⟨ε⟩", async (_, keys, strain) => {
    const { state, tensor } = (await open(keys, strain)).values;
    expectClose(state.meanStrain, strain, 1e-9);
    expectClose(state.meanStress, applyMatrix(tensor, strain), 1e-6);
    expectClose(state.microEnergy, inner(state.meanStress, state.meanStrain) / 2, 1e-6);
    expectClose(state.macroEnergy, state.microEnergy, 1e-6);
  });

  test("means are taken over the holes too", async () => {
    const { state, tensor } = (await open({ ...BEAM, micro: image("00", "01"), phases: [{ E: 1 }, { void: true }] }))
      .values;
    expect(state.solid).toBeCloseTo(0.75, 12);
    expectClose(state.meanStress, applyMatrix(tensor, STRAIN), 1e-6);
    expectClose(state.microEnergy, state.macroEnergy, 1e-6);
  });

  test.each(["pixels", "P1", "Q2"])("on %s, von Mises includes σ₃₃ in plane strain", async (element) => {
    const keys = { ...BEAM, micro: { ...disc(0.3), element }, phases: [0, 1].map(() => ({ E: 2.5, nu: 0.25 })) };
    const { micro, values } = await open(keys, [1, 0, 0]);
    // With λ = μ = 1 the stresses are (3, 1, 1), whose von Mises stress is 2; in the plane alone it is √7.
    for (const fields of [micro, micro.meshed ?? micro]) {
      expect(fieldOf(fields, "intensity").label).toBe("von Mises stress");
      expectClose(
        ["intensity", "stress33", "strain11"].map((id) => fieldOf(fields, id).values[5]),
        [2, 1, 1],
        1e-6,
      );
    }
    expect(values.state.meanStressAcross).toBeCloseTo(1, 10);
  });

  test.each(["pixels", "Q2"])("on %s, σ₃₃ takes the ν of its own phase", async (element) => {
    const { micro } = await open({ ...BEAM, micro: { ...image("01"), element }, resolution: 2 });
    const [xx, yy, zz] = ["11", "22", "33"].map((label) => fieldOf(micro, `stress${label}`).values);
    expectClose(
      [0, xx.length - 1].map((at) => zz[at] / (xx[at] + yy[at])),
      [0.3, 0.1],
      1e-6,
    );
  });

  test("a bare 3 × 3 matrix does not tell σ₃₃, and its von Mises stress says so", async () => {
    const C = [
      [3, 1, 0],
      [1, 3, 0],
      [0, 0, 1],
    ];
    const { micro } = await open({ ...BEAM, micro: { kind: "formula", C } }, [1, 0, 0]);
    expect(fieldOf(micro, "stress33")).toBeUndefined();
    expect(fieldOf(micro, "intensity").label).toBe("von Mises, in-plane");
    expect(fieldOf(micro, "intensity").values[0]).toBeCloseTo(Math.sqrt(7), 6);
  });

  test("the micro displacement holds the macro displacement and its rotation once", async () => {
    const held = { boundary: [{ on: "all", value: ["2 + 0.1*x1 + 0.4*x2", "-1 - 0.3*x1"] }] };
    const document = hmmCase(withMacro({ ...BEAM, phases: [{ E: 1 }, { E: 1 }] }, held));
    const { structure } = await runCase(document);
    const [x, y] = structure.windows.coordinates.subarray(2 * 17);
    const { micro } = await inspectCase(document, {
      at: [x, y],
      strain: [0.1, 0, 0.1],
      element: elementAt(structure, 17),
    });
    const corner = [x - 0.025, y - 0.025];
    expectClose(
      ["u1", "u2"].map((id) => fieldOf(micro, id).values[0]),
      [2 + 0.1 * corner[0] + 0.4 * corner[1], -1 - 0.3 * corner[0]],
      1e-6,
    );
  });
});

describe("the view of one element", () => {
  async function viewOf(keys) {
    const document = hmmCase(keys);
    const { structure } = await runCase(document);
    const physics = physicsOf(document);
    const at = [...structure.windows.coordinates.subarray(0, physics.dimension)];
    const strain = [...structure.windows.strain.subarray(0, physics.size)];
    const focus = { at, strain, element: elementAt(structure, 0) };
    const { values: response } = await inspectCase(document, { ...focus, transfer: true });
    const figure = figureOf(response);
    const poses = Object.fromEntries(
      presetsOf(figure, physics, response.element.values).map(({ name, pose }) => [name, pose]),
    );
    return { document, focus, physics, response, figure, poses };
  }

  test("T d gives the stress of the open window, and rigid motions give none", async () => {
    const { document, focus, figure, poses } = await viewOf(BEAM);
    const { micro } = await inspectCase(document, focus);
    const rows = stressRows(figure, poses["As solved"]).map((row) => [...row.subarray(0, 64)]);
    expectClose(
      rows,
      ["11", "22", "12", "33"].map((label) => [...fieldOf(micro, `stress${label}`).values]),
      1e-5,
    );
    for (const name of ["Shift", "Turn"])
      expect(Math.max(...stressRows(figure, poses[name]).flatMap((row) => [...row].map(Math.abs)))).toBeLessThan(1e-6);
  });

  test("a homogeneous window is drawn stretched just as its element is", async () => {
    const { figure, physics, poses } = await viewOf({ ...BEAM, phases: [{ E: 1 }, { E: 1 }] });
    const [rest, stretched] = ["At rest", "Stretch"].map((name) => [
      ...surfacePoints(figure, physics, poses[name].moves),
    ]);
    expectClose(
      stretched,
      rest.map((value, at) => (at % 2 ? value : 1.16 * value)),
      1e-6,
    );
  });

  test("fine windows are coarsened to a whole fraction, and a conductor's element matrix has no row sums", async () => {
    const { response } = await viewOf({
      ...PLATE,
      micro: formula("2+cos(2*pi*y1)"),
      resolution: 80,
      sampling: { aligned: true },
    });
    expect(response.coarsened).toBe(40);
    expect(response.matrix.map(sum)).toEqual(range(4).map(() => expect.closeTo(0, 10)));
  });

  test("a filtered window has no transfer matrix", () =>
    expectRefusal(
      viewOf({ ...PLATE, sampling: { size: 2, method: { kind: "oversampled" } } }),
      /periodic and Dirichlet/,
    ));
});
