import { describe, expect, test } from "vitest";
import { expectClose, formula, run } from "../support.ts";
import { expectSmoothErrors, HELD, layers, plain, smooth, square } from "./dg-hmm-cases.ts";

const solve = async (keys) => (await run("hmm", keys)).values;

test("smooth-P1: the errors and the jumps on three meshes", () => expectSmoothErrors(1));
test("smooth-P2: the errors and the jumps on three meshes", () => expectSmoothErrors(2));
test("smooth-P3: the errors and the jumps on three meshes", () => expectSmoothErrors(3));

describe("the least penalty that makes the matrix positive definite", () => {
  test("alpha-min-identity", async () => {
    for (const [index, expected] of [2.964772, 7.133734, 13.14104].entries()) {
      const macro = { mesh: square(4), element: `P${index + 1}`, dg: { penalty: 1 }, source: 1, boundary: HELD };
      expectClose((await solve(plain(1, macro))).dg.threshold, expected, 0.005);
    }
  });

  test("alpha-min-smooth", async () => {
    for (const [index, expected] of [8.312997, 21.34982, 40.86345].entries())
      expectClose((await solve(smooth(index + 1, 4, { penalty: 1 }))).dg.threshold, expected, 0.01);
  });
});

test("resonance: Dirichlet windows err by a constant over δ/ε, and the macro flux with them", async () => {
  const boundary = [{ on: "all", value: "x1" }];
  // The one triangle has its centre, and so its window, at the origin.
  const mesh = {
    kind: "explicit",
    nodes: [
      [-1, -1],
      [2, -1],
      [-1, 2],
    ],
    cells: [[0, 1, 2]],
  };
  for (const [size, expected] of [
    [1, 0.08563276],
    [2, 0.04298802],
    [4, 0.02149434],
    [8, 0.01074732],
  ]) {
    const sampling = { size, method: { kind: "dirichlet" } };
    const { energy } = await solve({
      micro: formula("2+cos(2*pi*y1)"),
      resolution: 32,
      sampling,
      macro: { mesh, solver: "dg", boundary },
    });
    expect(Math.abs(energy ** 2 / 4.5 - Math.sqrt(3) - expected)).toBeLessThan(2e-3);
  }
});

test.each(["P1", "P2", "P3"])(
  "a tenfold jump of the material is exact with hanging nodes on it, by %s",
  async (element) => {
    const { dg, probes, energy } = await solve({
      ...layers(1),
      materials: [{ in: "right", micro: layers(10).micro, resolution: [8, 1] }],
      macro: {
        mesh: square(4),
        element,
        solver: "dg",
        dg: { refine: ["x1 > 0.5"] },
        regions: { right: "x1 > 0.5" },
        boundary: [
          { on: "left", value: 0 },
          { on: "right", value: 1 },
        ],
      },
      probes: [
        [0.5, 0.3],
        [0.25, 0.5],
        [0.75, 0.9],
      ],
    });
    expectClose(probes, [10 / 11, 5 / 11, 21 / 22], 1e-11);
    expectClose(energy ** 2, (20 * Math.sqrt(3)) / 11, 1e-7);
    expect(dg.hanging).toBe(8);
    expect(dg.jump).toBeLessThan(1e-11);
  },
);
