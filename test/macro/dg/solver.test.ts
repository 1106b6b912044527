import { describe, expect, test } from "vitest";
import { HELD, plain, square } from "../../reference/dg-hmm-cases.ts";
import { expectClose, expectRefusal, formula, refusal, run } from "../../support.ts";

const solve = async (keys) => (await run("hmm", keys)).values;
const ENDS = [
  { on: "left", value: 0 },
  { on: "right", value: 1 },
];

describe("boundary data", () => {
  test("Dirichlet, Neumann and Robin data together reproduce a parabola, and the heat balances", async () => {
    // u = 300 + x − x² + y under a = 2.
    const value = "300 + x1 - x1^2 + x2";
    const boundary = [
      { on: "all", flux: 7 },
      { on: "left", value },
      { on: "bottom", flux: -9 },
      { on: "top", flux: -5 },
      { on: "right", flux: -7, transfer: 4, ambient: "299.5 + x2" },
    ];
    const macro = { mesh: square(2), element: "P2", dg: { refine: ["x1 > x2"] }, source: 4, boundary, thickness: 3 };
    const { dg, balance } = await solve(plain(2, macro, { exact: { value } }));
    expect(dg.errors.L2).toBeLessThan(1e-11);
    expectClose([balance.source, balance.held, balance.lost], [12, -6, 6], 1e-11);
    expect(balance.flux).toBeCloseTo(0, 11);
  });

  test("periodic sides are interfaces, also with hanging nodes on them", async () => {
    const boundary = [
      { on: "left", periodic: "right" },
      { on: ["bottom", "top"], value: 0 },
    ];
    const [value, source] = [1, "5*pi^2"].map((times) => `${times}*sin(2*pi*x1 + 1)*sin(pi*x2)`);
    const macro = { mesh: square(6), element: "P3", dg: { refine: ["x1 < 0.17"] }, source, boundary };
    const { errors, dg } = await solve(plain(1, macro, { exact: { value } }));
    expect(errors.L2).toBeLessThan(1e-3);
    expect(dg.hanging).toBe(24);
    await expectRefusal(
      solve(plain(1, { ...macro, boundary: [boundary[0], ...HELD] })),
      /periodic side is an interface/,
    );
  });

  test("a part with no value and no Robin condition is refused", () =>
    expectRefusal(solve(plain(1, { mesh: square(2), boundary: [{ on: "all", flux: 1 }] })), /has no support/));

  test("a material that blocks the way to the support is not blamed on the penalty", async () => {
    const keys = plain(1, { mesh: square(2), source: 1, boundary: [ENDS[0]] });
    const blocked = {
      micro: { kind: "pixels", size: [2, 1], data: [0, 1] },
      phases: [{ a: 1 }, { void: true }],
      resolution: 2,
    };
    await expectRefusal(solve({ ...keys, ...blocked, sampling: { aligned: true } }), /no unique solution/);
  });
});

describe("meshes", () => {
  const ring = {
    kind: "drawing",
    size: 0.6,
    shapes: [
      { type: "circle", name: "rim", center: [0, 0], radius: 2 },
      { type: "circle", name: "core", role: "region", center: [0, 0], radius: 1.5 },
      { type: "circle", name: "bore", role: "cut", center: [0, 0], radius: 1 },
    ],
  };

  test("a ring of two materials, split along their curved border, conducts as two resistances in series", async () => {
    const boundary = [
      { on: "bore", value: 0 },
      { on: "rim", value: 1 },
    ];
    const macro = { mesh: ring, element: "P3", dg: { refine: ["x1^2 + x2^2 < 2.25 && x1 > 0"] }, boundary };
    const { energy, dg } = await solve(plain(1, macro, { materials: [{ in: "core", plain: { a: 50 } }] }));
    expectClose(energy ** 2, (2 * Math.PI) / (Math.log(1.5) / 50 + Math.log(2 / 1.5)), 1e-5);
    expect(dg.hanging).toBeGreaterThan(10);
    expect(dg.imbalance).toBeLessThan(1e-10);
  });

  // Two squares that were meshed apart: the right one has a node in the middle of their common side.
  const nodes = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
    [1, 0],
    [2, 0],
    [2, 1],
    [1, 1],
    [1, 0.4],
  ];
  const cells = [
    [0, 1, 2],
    [0, 2, 3],
    [4, 5, 8],
    [8, 5, 6],
    [8, 6, 7],
  ];

  test("a given mesh with a hanging node is joined there, unless the sides are named", async () => {
    const macro = { mesh: { kind: "explicit", nodes, cells }, dg: { refine: ["x1 < 1"] }, boundary: ENDS };
    const joined = await run("hmm", plain(3, macro, { probes: [[1, 0.7]] }));
    expectClose([joined.values.energy ** 2, ...joined.values.probes], [1.5, 0.5], 1e-12);
    expect(joined.warnings).toEqual([]);
    const cracked = await run("hmm", plain(3, { ...macro, mesh: { ...macro.mesh, boundaries: { crack: [[1, 2]] } } }));
    expect(cracked.values.energy).toBeLessThan(1e-6);
    expect(cracked.warnings.join()).toMatch(/cracked/);
  });

  test("a side that only partly touches another is refused", () => {
    const mesh = { kind: "explicit", nodes, cells: cells.slice(0, 4) };
    return expectRefusal(solve(plain(1, { mesh, boundary: ENDS })), /partly on another element/);
  });

  test.each([
    ["P1", "x1 - 2*x2 + x3", 0],
    ["P2", "x1*x2 + x3^2", -6],
  ])("tetrahedra %s reproduce %s", async (element, value, source) => {
    const mesh = { kind: "box", size: [1, 2, 1], cells: [2, 2, 1] };
    const macro = { mesh, element, source, boundary: [{ on: "all", value }] };
    const { dg } = await solve(plain(3, macro, { dimension: 3, exact: { value } }));
    expect(Math.max(dg.errors.L2, dg.imbalance)).toBeLessThan(1e-11);
  });

  test("a polygon splits the elements whose centres it holds, on any mesh, and one that holds none is noted", async () => {
    const refine = [
      [
        [0, 0],
        [0.5, 0],
        [0.5, 0.5],
      ],
      [
        [5, 5],
        [6, 5],
        [6, 6],
      ],
    ];
    const on = (count) => run("hmm", plain(1, { mesh: square(count), dg: { refine }, boundary: ENDS }));
    const [coarse, fine] = [await on(2), await on(4)];
    expect([coarse.values.mesh.cells, fine.values.mesh.cells]).toEqual([8 + 3, 32 + 12]);
    expect(coarse.notes.join()).toMatch(/1 zone to refine holds no element/);
  });

  test("splitting past the limit is refused at the zone that does it", async () => {
    const macro = { mesh: square(60), element: "P3", dg: { refine: ["1"] }, boundary: ENDS };
    expect((await refusal(solve(plain(1, macro)))).message).toMatch(/^macro.dg.refine\[0\]: 28.800 disc/);
  });
});

describe("the penalty", () => {
  const at = (dg, rest) => run("hmm", plain(1, { mesh: square(4), dg, source: 1, boundary: HELD }, rest));

  test("just under the threshold the run is flagged and explained, and well over it is not", async () => {
    const [under, over] = [await at({ penalty: 2.95 }), await at({ penalty: 3.8 })];
    expect([under.converged, over.converged]).toEqual([false, true]);
    expect(under.warnings).toEqual([
      expect.stringMatching(/too small: α = 2.95 .* α = 2.96\d.*negative eigenvalue.*polluted/),
    ]);
    expect(under.structure.fields[0].label).toMatch(/polluted/);
    expect(under.values.dg.imbalance).toBeLessThan(1e-9);
    expect(over.warnings).toEqual([]);
  });

  test.each([{ penalty: 2.965 }, { penalty: 3.6 }, { safety: 0.27 }])(
    "just over the threshold, at %o, it is stable but warns that the jumps may be magnified",
    async (dg) => {
      const { converged, warnings, values } = await at(dg);
      expect([converged, values.dg.stable]).toEqual([true, true]);
      expect(warnings).toEqual([expect.stringMatching(/barely enough: .* just above the threshold/)]);
      if (dg.penalty) expectClose(values.dg.threshold, 2.964772, 2e-4);
    },
  );

  test("one that swamps the conductivity is refused", () =>
    expectRefusal(at({ penalty: 1e16 }), /penalty: .*so large/));

  test("one that holds the solution but not its comparison is refused", () => {
    const keys = {
      micro: formula("1 + 99*(frac(y1) < 0.5)*(frac(y2) < 0.5)"),
      resolution: 4,
      compare: { arithmetic: true },
    };
    return expectRefusal(at({ penalty: 10 }, keys), /too small for what it is compared with/);
  });

  test("in a sweep the least eigenvalue changes sign at the threshold, and the solution nears its limit like 1/α", async () => {
    const { values, series } = await at({ penalty: 10, sweep: true });
    const curve = (name) => series.find((own) => own.name.startsWith(name));
    const { x, y } = curve("Least eigenvalue");
    expectClose(values.dg.threshold, 2.964772, 2e-4);
    expect(y.map((value) => value > 0)).toEqual(x.map((alpha) => alpha > 2.964772));
    expect(y).toEqual(y.toSorted((a, b) => a - b));
    expect(y.at(-1)).toBeGreaterThan(0.9);
    const gaps = curve("Off the limit").y;
    expectClose(gaps.at(-2) / gaps.at(-1), x.at(-1) / x.at(-2), 0.02);
  });
});
