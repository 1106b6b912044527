import { expect, test } from "vitest";
import { MATERIALS } from "../../src/materials/library.ts";
import { moduliUnit } from "../../src/materials/units.ts";
import { buildMedium, phaseRasterOf, variesWithPosition } from "../../src/micro/medium/build.ts";
import { sampledScales } from "../../src/micro/medium/scales.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { diagonal, disc, expectClose, expectRefusal, image, run, tensorOf } from "../support.ts";

const cellOf = (keys) => parseCase({ version: 1, study: "cell", ...keys });
const uniform = (phase, rest = {}) => ({ micro: { kind: "shapes" }, phases: [phase], resolution: 2, ...rest });
const elastic = { physics: "elasticity" };
const ply = { kind: "transverse", E1: 140, E2: 10, nu12: 0.3, nu23: 0.4, G12: 5 };
const cubic = { kind: "cubic", C11: 168, C12: 121, C44: 75 };

test("principal conductivities turn anticlockwise, about x, then y, then z", async () => {
  const off = (3 * Math.sqrt(3)) / 4;
  expectClose(await tensorOf(uniform({ a: [4, 1], angle: 30 })), [3.25, off, off, 1.75], 1e-12);
  expectClose(
    await tensorOf(uniform({ a: [1, 2, 3], angle: [90, 0, 90] }, { dimension: 3 })),
    diagonal(3, 1, 2),
    1e-12,
  );
  expectClose(await tensorOf(uniform({ a: [9, 1, 1], angle: [0, 90, 0] })), diagonal(1, 1), 1e-12);
});

test("a turned ply in plane stress has the stiffness of lamination theory", async () => {
  const scale = 1 - (0.09 * 10) / 140;
  const [Q11, Q22, Q12, Q66] = [140 / scale, 10 / scale, 3 / scale, 5];
  const [c, s] = [Math.sqrt(3) / 2, 0.5];
  const C = await tensorOf(uniform({ stiffness: ply, angle: 30 }, { ...elastic, plane: "stress" }));
  expectClose(C[0][0], Q11 * c ** 4 + 2 * (Q12 + 2 * Q66) * (s * c) ** 2 + Q22 * s ** 4, 1e-12);
  expectClose(C[0][2], (Q11 - Q12 - 2 * Q66) * s * c ** 3 + (Q12 - Q22 + 2 * Q66) * s ** 3 * c, 1e-12);
  expectClose(C[2][2], (Q11 + Q22 - 2 * Q12 - 2 * Q66) * (s * c) ** 2 + Q66 * (s ** 4 + c ** 4), 1e-12);
  const Q = diagonal(Q11, Q22, Q66);
  Q[0][1] = Q[1][0] = Q12;
  expectClose(await tensorOf(uniform({ stiffness: { kind: "matrix", C: Q }, angle: 30 }, elastic)), C, 1e-12);
  const compliance = c ** 4 / 140 + (1 / 5 - 0.6 / 140) * (s * c) ** 2 + s ** 4 / 10;
  expectClose(
    await tensorOf(uniform({ stiffness: ply, angle: 30 }, { ...elastic, dimension: 1 })),
    1 / compliance,
    1e-12,
  );
});

test("a cubic crystal turned by 45° swaps its two shear moduli, and orthotropic constants come back", async () => {
  const turned = [219.5, 69.5, 0, 69.5, 219.5, 0, 0, 0, 23.5];
  expectClose(await tensorOf(uniform({ stiffness: cubic, angle: 45 }, elastic)), turned, 1e-12);
  const C = await tensorOf(uniform({ stiffness: cubic, angle: [45, 0, 0] }, { ...elastic, dimension: 3 }));
  expectClose([C[0][0], C[1][1], C[3][3], C[5][5]], [168, 219.5, 23.5, 75], 1e-12);
  const wood = { E1: 12, E2: 1, E3: 0.6, nu12: 0.4, nu13: 0.45, nu23: 0.5, G12: 0.8, G13: 0.7, G23: 0.1 };
  const keys = uniform({ stiffness: { kind: "orthotropic", ...wood } }, { ...elastic, dimension: 3 });
  const { constants } = (await run("cell", keys)).values;
  for (const [name, value] of Object.entries(wood)) expectClose(constants[name], value, 1e-10);
});

const layers = [
  [4, -1.5, 2],
  [1, 0.5, 3],
];
const mean = (of) => (of(layers[0]) + of(layers[1])) / 2;
const k11 = 1 / mean(([a]) => 1 / a);
const k12 = k11 * mean(([a, b]) => b / a);
const laminated = [k11, k12, k12, mean(([a, b, c]) => c - (b * b) / a) + k12 ** 2 / k11];
const anisotropicLayers = {
  micro: image("0011", "0011", "0011", "0011"),
  phases: layers.map(([a, b, c]) => ({
    a: [
      [a, b],
      [b, c],
    ],
  })),
};

test("an anisotropic laminate has its closed form, in the cell and in a sweep", async () => {
  expectClose(await tensorOf(anisotropicLayers), laminated, 1e-6);
  const methods = [{ kind: "periodic" }, { kind: "parabolic" }];
  const { estimates } = (await run("resonance", { ...anisotropicLayers, sizes: [16], methods })).values;
  expectClose(estimates[0].tensor, laminated, 1e-6);
  expectClose(estimates[1].tensor, laminated, 5e-3);
});

test("a ±30° stack in 3D keeps no coupling of stretch and shear", async () => {
  const keys = { ...elastic, dimension: 3, resolution: 4 };
  const phases = [30, -30].map((angle) => ({ stiffness: ply, angle }));
  const one = await tensorOf(uniform(phases[0], keys));
  const C = await tensorOf({ ...keys, micro: { kind: "generated", pattern: "laminate", normal: [0, 0, 1] }, phases });
  expectClose([C[0][0], C[2][2], C[0][5]], [one[0][0], one[2][2], 0], 1e-6);
  expectClose(C[5][5], one[5][5] - one[2][5] ** 2 / one[2][2], 1e-6);
  expectClose(C[3][3], one[3][3] - one[3][4] ** 2 / one[4][4], 1e-6);
});

test("the scales of an anisotropic solid are its least and greatest wave moduli", () => {
  const medium = buildMedium(cellOf(uniform({ stiffness: cubic }, elastic)));
  const { alpha, beta } = sampledScales(medium, { origin: [0, 0], size: [1, 1] }, { at: [0, 0], slope: 0 }, 10);
  expectClose([alpha, beta], [23.5, 219.5], 1e-9);
});

test("holes in an anisotropic solid, and negative entries that differ, are solved for", async () => {
  const holed = await tensorOf({
    micro: image("01"),
    phases: [
      {
        a: [
          [2, -1],
          [-1, 2],
        ],
      },
      { void: true },
    ],
  });
  expectClose(holed, diagonal(0, 0.75), 1e-6);
  const phases = [-1, -0.5].map((b) => ({
    a: [
      [2, b],
      [b, 2],
    ],
  }));
  expectClose((await tensorOf({ micro: image("01"), phases }))[1][1], 2 - 0.0625 / 2, 1e-6);
});

test("a 2D polycrystal conducts with the geometric mean of its crystal's values", async () => {
  const micro = { kind: "generated", pattern: "voronoi", count: 60, kinds: 1, oriented: true };
  const [[a, b], [, c]] = await tensorOf({ micro, phases: [{ a: [4, 1] }] });
  // By duality the determinant is that of the crystal, whatever the grains are (Dykhne 1971).
  expectClose(Math.sqrt(a * c - b * b), 2, 0.01);
  expectClose([a, c], [2, 2], 0.15);
});

test.each([
  [
    {
      a: [
        [1, 2],
        [2, 1],
      ],
    },
    {},
    /positive definite/,
  ],
  [
    {
      a: [
        [1, 0.1],
        [0.2, 1],
      ],
    },
    {},
    /symmetric/,
  ],
  [{ a: [1, -2] }, {}, /a\[1\].*positive/],
  [{ a: [1, 2] }, { dimension: 3 }, /3 principal values/],
  [{ a: [1, 2], angle: [10, 0, 0] }, {}, /tensor in 3D/],
  [{ stiffness: { ...ply, nu12: 4 } }, elastic, /Poisson's ratios/],
  [{ stiffness: { ...cubic, C12: 200 } }, elastic, /stable cubic/],
  [{ stiffness: cubic, E: 1 }, elastic, /not both/],
  [{ a: "1+y1" }, {}, /phases\[0\]\.a.*y1/],
  [{ a: "x1-1" }, { at: [0.5, 0] }, /At x = \(0.5, 0\).*positive/],
])("the phase %j is refused", (phase, rest, message) => expectRefusal(run("cell", uniform(phase, rest)), message));

test("library values never mix with bare numbers in silence", () => {
  for (const { group: _group, ...phase } of MATERIALS) {
    const physics = phase.E || phase.stiffness ? "elasticity" : "conduction";
    expect(buildMedium(cellOf(uniform(phase, { physics, dimension: 3 }))).warnings).toEqual([]);
  }
  const mixed = { micro: disc(0.3), phases: [{ a: 1 }, { name: "Steel", material: "Steel", a: 50 }] };
  expect(buildMedium(cellOf(mixed)).warnings).toEqual([
    expect.stringMatching(/"Steel" is in W.*"Phase 0" has no unit/),
  ]);
  expect(moduliUnit(cellOf(mixed))).toBeUndefined();
  expect(buildMedium(cellOf({ ...mixed, units: { conductivity: "W/(m K)" } })).warnings).toEqual([]);
  expect(moduliUnit(cellOf({ ...mixed, phases: mixed.phases.with(0, { void: true }) }))).toBe("W/(m K)");
});

test("a graded cell is the plain cell of its values at x", async () => {
  const graded = { micro: disc("0.15+0.2*x1"), phases: [{ a: "1+x2" }, { a: 10 }], resolution: 32 };
  const plain = { micro: disc(0.25), phases: [{ a: 3 }, { a: 10 }], resolution: 32 };
  expectClose(await tensorOf({ ...graded, at: [0.5, 2] }), await tensorOf(plain), 1e-12);
  expect(phaseRasterOf(cellOf(graded), [9, 9], [0.5, 0])).toEqual(phaseRasterOf(cellOf(plain), [9, 9]));
  expect([graded, plain].map((keys) => variesWithPosition(cellOf(keys)))).toEqual([true, false]);
  const fitted = buildMedium(cellOf({ ...graded, micro: { ...graded.micro, element: "P2" } })).meshable([1, 1]);
  expectClose([fitted.source.shapes[0].radius, fitted.moduli[0][0]], [0.35, 2], 1e-12);
});

test.each([true, false])("a bar of graded layers follows its closed form (frozen: %s)", async (frozen) => {
  // 1/k = 1 − 0.9 f with f = 0.2 + 0.6 x, so under a unit flux u = 0.82 x − 0.27 x².
  const boundary = [
    { on: "left", value: 0 },
    { on: "right", flux: 1 },
  ];
  const { values } = await run("hmm", {
    dimension: 1,
    micro: { kind: "generated", pattern: "laminate", fraction: "0.2+0.6*x1" },
    phases: [{ a: 1 }, { a: 10 }],
    resolution: 2000,
    epsilon: 0.001,
    sampling: { frozen },
    macro: { mesh: { kind: "box", size: [1], cells: [32] }, boundary },
    probes: [[0.5], [1]],
  });
  expectClose(values.probes, [0.3425, 0.55], 1e-3);
});

test("an isotropic solid that is written as a turned crystal gives the same estimate under every method", async () => {
  const kinds = ["dirichlet", "neumann", "oversampled", "filtered", "regularised", "parabolic", "modified", "wave"];
  const methods = kinds.map((kind) => ({ kind }));
  const crystal = { stiffness: { kind: "cubic", C11: 3, C12: 1, C44: 1 }, angle: [10, 20, 30] };
  const [plain, general] = await Promise.all(
    [{ E: 2.5, nu: 0.25 }, crystal].map(async (phase) => {
      const keys = { ...elastic, micro: disc(0.3), phases: [phase, { E: 9 }], resolution: 4, sizes: [4.5], methods };
      return (await run("resonance", keys)).values.estimates.map(({ tensor }) => tensor);
    }),
  );
  expectClose(general, plain, 1e-5);
});

test("a plate whose layers conduct better to the right follows its closed form", async () => {
  // Along the layers k = 2 + 2 x, so under a unit flux u = ln(1 + x)/2.
  const boundary = [
    { on: "left", value: 0 },
    { on: "right", flux: 1 },
  ];
  const { values } = await run("hmm", {
    micro: image("00", "11"),
    phases: [{ a: 1 }, { a: ["3+4*x1", 7] }],
    macro: { mesh: { kind: "box", size: [1, 1], cells: [32, 2] }, boundary },
    probes: [[1, 0.5]],
  });
  expectClose(values.probes, [Math.LN2 / 2], 1e-4);
});
