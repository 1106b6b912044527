import { describe, expect, it } from "vitest";
import { symmetricInverse } from "../../src/linalg/dense.ts";
import { disc, expectClose, expectRefusal, image, run } from "../support.ts";

const PHASES = [
  { E: 3.5, nu: 0.35, alpha: 60e-6 },
  { E: 73, nu: 0.22, alpha: 5e-6 },
];

async function solve(keys) {
  const { values, converged, notes } = await run("cell", { physics: "elasticity", phases: PHASES, ...keys });
  expect(converged).toBe(true);
  return { ...values, ...values.expansion, notes };
}

/** Levin (1967): a uniform pressure and a rise in temperature can strain both phases alike. */
function levin(tensor, dimension, plane) {
  const held = dimension === 2 && plane === "strain";
  const [first, second] = PHASES.map(({ E, nu, alpha }) => ({
    alpha: held ? (1 + nu) * alpha : alpha,
    yielding: (held ? (1 + nu) * (1 - 2 * nu) : 1 - (dimension - 1) * nu) / E,
  }));
  const pressure = (second.alpha - first.alpha) / (second.yielding - first.yielding);
  return symmetricInverse(tensor).map((row, i) => {
    const yielding = row.slice(0, dimension).reduce((a, b) => a + b);
    return pressure * yielding + (i < dimension ? first.alpha - pressure * first.yielding : 0);
  });
}

const ELLIPSE = {
  kind: "shapes",
  shapes: [{ type: "ellipse", center: [0.4, 0.5], radii: [0.4, 0.15], angle: 25, phase: 1 }],
};

describe("Levin's formula for two phases", () => {
  it.each([
    ["strain", "periodic", "pixels"],
    ["stress", "periodic", "pixels"],
    ["strain", "dirichlet", "pixels"],
    ["strain", "neumann", "pixels"],
    ["strain", "periodic", "P2"],
    ["stress", "neumann", "P1"],
    ["strain", "periodic", "Q2"],
  ])("holds in plane %s under %s coupling on %s", async (plane, coupling, element) => {
    const { tensor, alpha } = await solve({ plane, coupling, micro: { ...ELLIPSE, element }, resolution: 24 });
    expect(Math.abs(alpha[2])).toBeGreaterThan(1e-6);
    expectClose(alpha, levin(tensor, 2, plane), 1e-6);
  });

  it("holds in 3D", async () => {
    const micro = {
      kind: "shapes",
      shapes: [{ type: "cylinder", center: [0.5, 0.5, 0.5], radius: 0.2, axis: [1, 1, 0] }],
    };
    const { tensor, alpha } = await solve({ dimension: 3, micro, resolution: 12 });
    expectClose(alpha, levin(tensor, 3), 1e-6);
  });

  it("holds for a formula that jumps within elements", async () => {
    const either = (key) => `(y1-0.5)^2 + 2*(y2-0.4)^2 < 0.1 ? ${PHASES[1][key]} : ${PHASES[0][key]}`;
    const micro = { kind: "formula", E: either("E"), nu: either("nu"), alpha: either("alpha") };
    const { tensor, alpha } = await solve({ micro, resolution: 20 });
    expectClose(alpha, levin(tensor, 2, "strain"), 1e-6);
  });
});

it("adds up the expansions along a bar", async () => {
  const { alpha } = await solve({ dimension: 1, micro: { kind: "pixels", size: [4], data: [0, 1, 1, 1] } });
  expectClose(alpha, [0.25 * 60e-6 + 0.75 * 5e-6], 1e-9);
});

it("weights three layers by their stiffness along them, and by their thickness across", async () => {
  const phases = [1, 2, 7].map((E) => ({ E, nu: 0, alpha: 1 / E ** 2 }));
  const { alpha } = await solve({ phases, micro: image("012", "012") });
  expectClose(alpha, [(1 + 1 / 4 + 1 / 49) / 3, (1 + 1 / 2 + 1 / 7) / 10, 0], 1e-7);
});

it.each([1e-6, 1e6])("converges at a contrast of %d", async (E) => {
  const phases = [1, E].map((own) => ({ E: own, nu: 0.3, alpha: 2 }));
  expectClose((await solve({ phases, plane: "stress", micro: disc(0.35) })).alpha, [2, 2, 0], 1e-5);
});

it("lets a perforated sheet expand like its solid", async () => {
  const { alpha } = await solve({ plane: "stress", phases: [PHASES[0], { void: true }], micro: disc(0.35) });
  expectClose(alpha, [60e-6, 60e-6, 0], 1e-6);
});

it("turns principal expansions with their phase, and holds them along z in plane strain", async () => {
  const keys = { phases: [{ E: 1, nu: 0.25, alpha: [3, 1, 8], angle: 45 }], micro: image("0"), resolution: 2 };
  expectClose((await solve({ ...keys, plane: "stress" })).alpha, [2, 2, 2], 1e-12);
  expectClose((await solve(keys)).alpha, [4, 4, 2], 1e-12);
});

it("gives a polycrystal's grains the same turns on pixels and on triangles", async () => {
  const phases = [{ E: 1, nu: 0.3, alpha: [1, 0, 0] }];
  const grains = { kind: "generated", pattern: "voronoi", count: 5, seed: 2, kinds: 1, oriented: true };
  const [pixels, fitted] = await Promise.all(
    ["pixels", "P1"].map((element) =>
      solve({ phases, plane: "stress", micro: { ...grains, element }, resolution: 64 }),
    ),
  );
  expect(fitted.alpha[1]).toBeGreaterThan(0.1);
  expectClose(fitted.alpha[0] + fitted.alpha[1], 1, 1e-9);
  expectClose(pixels.alpha, fitted.alpha, 2e-2);
});

it("says why there is no expansion", async () => {
  const lacking = await solve({ phases: [PHASES[0], { E: 1, name: "Filler" }], micro: disc(0.3), resolution: 8 });
  expect([lacking.alpha, lacking.notes.join()]).toEqual([undefined, expect.stringMatching(/Filler needs an α/)]);
  const loose = await solve({ phases: [PHASES[0], { void: true }], micro: image("01", "01") });
  expect([loose.alpha, loose.notes.join()]).toEqual([undefined, expect.stringMatching(/loose/)]);
  await expectRefusal(solve({ micro: { kind: "formula", E: 1, alpha: "log(y1-0.5)" } }), /not a finite number/);
});
