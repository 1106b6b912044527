// The steady benchmarks of Abdulle and Nonnenmacher (2009).
import { describe, expect, test } from "vitest";
import { patternOfSpace } from "../../src/fem/assembly.ts";
import { kinematicsOf } from "../../src/fem/kinematics.ts";
import { Space } from "../../src/fem/space.ts";
import { meshOf } from "../../src/geometry/mesh.ts";
import { assembleStiffness } from "../../src/macro/continuous/steady.ts";
import { diagonal, expectClose, formula, run, tensorOf } from "../support.ts";
import { quasi1d, tombstone, TOMBSTONE_CELL } from "./fe-hmm-cases.ts";

describe("B1, the tombstone", () => {
  test.each([
    ["tombstone-elliptic-N8", 8, 0.2124, 0.072289],
    ["tombstone-elliptic-N16", 16, 0.2128, 0.0725326],
    ["tombstone-elliptic-N32", 32, 0.2129, 0.0725888],
  ])("%s", async (_, nodes, energy, max) => {
    const computed = await tombstone(nodes);
    expectClose(computed[0], energy, 2e-3);
    expectClose(computed[1], max, 2e-3);
  });

  test.each([
    ["tombstone-delta-5-3-periodic", "periodic", 8, 0.2119, 0.072],
    ["tombstone-delta-5-3-dirichlet", "dirichlet", 8, 0.2107, 0.0714],
    ["Table 4.2, periodic, 16 nodes", "periodic", 16, 0.213, 0.0726],
    ["Table 4.2, Dirichlet, 16 nodes", "dirichlet", 16, 0.2117, 0.0719],
    ["Table 4.2, periodic, 32 nodes", "periodic", 32, 0.2133, 0.0728],
    ["Table 4.2, Dirichlet, 32 nodes", "dirichlet", 32, 0.2119, 0.072],
  ])("%s", async (_, kind, nodes, energy, max) => {
    const computed = await tombstone(nodes, { size: 5 / 3, method: { kind } });
    expectClose(computed[0], energy, 3e-3);
    expectClose(computed[1], max, 3e-3);
  });

  test("tombstone-tensor", async () => {
    expectClose(await tensorOf({ micro: formula(TOMBSTONE_CELL), resolution: 32 }), diagonal(3.379707, 3.628577), 1e-3);
  });

  test("tombstone-unit-coefficient", async () => {
    const macro = { mesh: { kind: "tombstone" }, source: 1, boundary: [{ on: "all", value: 0 }] };
    expectClose((await run("hmm", { micro: formula(1), macro })).values.energy, 0.2587, 2e-3);
  });

  test("element-matrix", async () => {
    const tensor = await tensorOf({ micro: formula(TOMBSTONE_CELL), resolution: 4 });
    const space = new Space(
      meshOf(
        [
          [0, 0],
          [1, 0],
          [0, 1],
        ],
        [[0, 1, 2]],
      ),
      kinematicsOf("conduction", 2),
    );
    const matrix = assembleStiffness(space, patternOfSpace(space), Float64Array.from(tensor.flat()));
    expectClose(
      [...matrix],
      [3.57791192, -1.7376964, -1.84021552, -1.7376964, 1.7376964, 0, -1.84021552, 0, 1.84021552],
      1e-8,
    );
  });
});

describe("B3, the quasi-1D rates", () => {
  test.each([
    [16, 6.06e-3, 6.25e-2],
    [32, 1.48e-3, 3.13e-2],
    [64, 3.67e-4, 1.56e-2],
    [128, 9.13e-5, 7.8e-3],
  ])("quasi-1d-errors, N = N_mic = %i", async (N, L2, H1) => {
    const errors = await quasi1d(N, { sampling: { elements: N - 1 } });
    expectClose(errors.L2, L2, 1e-2);
    expectClose(errors.H1, H1, 1e-2);
  });

  test.each([
    [32, 6, 1.98e-2, 3.65e-2],
    [64, 8, 1.09e-2, 1.89e-2],
  ])("the H¹ strategy, N = %i with N_mic = %i", async (N, nodes, L2, H1) => {
    const errors = await quasi1d(N, { sampling: { elements: nodes - 1, aligned: true } });
    expectClose(errors.L2, L2, 3e-2);
    expectClose(errors.H1, H1, 3e-2);
  });

  test("quasi-1d-reconstruction", async () => {
    const exact = { gradient: ["(0.5-x1)/(2+cos(2*pi*y1))", 0], oscillating: true };
    const errors = await quasi1d(16, { epsilon: 1 / 256, resolution: 32, exact });
    expectClose(errors.H1, 0.371, 5e-2);
    expectClose(errors.reconstructed.H1, 0.0665, 5e-2);
  });
});

describe("B4, one window at y = 0", () => {
  test.each([
    [
      "resonance-laminate",
      "2+cos(2*pi*y1)",
      [1.7321, 1.5507, 1.5589, 1.7321, 1.8558, 1.7321, 1.7321],
      [1.8177, 1.63, 1.6123, 1.775, 1.9006, 1.7535, 1.7428],
    ],
    [
      "resonance-tombstone",
      TOMBSTONE_CELL,
      [3.3797, 3.5521, 3.5779, 3.3797, 3.2766, 3.3797, 3.3797],
      [3.4789, 3.6399, 3.6484, 3.432, 3.3143, 3.4042, 3.3913],
    ],
  ])("%s", async (_, a, periodic, dirichlet) => {
    const sizes = [1, 1.25, 1.5, 2, 2.5, 4, 8];
    const { values } = await run("resonance", {
      micro: formula(a),
      resolution: 32,
      sizes,
      methods: [{ kind: "periodic" }, { kind: "dirichlet" }],
    });
    expect(values.estimates.map(({ method, R }) => [method, R])).toEqual(
      [0, 1].flatMap((method) => sizes.map((R) => [method, R])),
    );
    [...periodic, ...dirichlet].forEach((expected, index) =>
      expectClose(values.estimates[index].tensor[0][0], expected, 2e-3),
    );
    expectClose(values.reference[0][0], periodic[0], 2e-3);
  });
});

test("heat-sink-tensor", async () => {
  const a = [
    ["500/(5+3.5*sin(2*pi*y1))", 35, 0],
    [35, "500/(5+3.5*cos(2*pi*y1))", 0],
    [0, 0, 200],
  ];
  const tensor = await tensorOf({ dimension: 3, micro: formula(a), resolution: [15, 2, 2] });
  expectClose(
    tensor,
    [
      [100, 35, 0],
      [35, 140.028008, 0],
      [0, 0, 200],
    ],
    6e-3,
  );
});
