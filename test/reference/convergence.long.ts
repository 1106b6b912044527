import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { expectClose } from "../support.ts";
import { beam, converge, COOK_CELL, INCLUSION, laminatePlate, quasi1d } from "./convergence-cases.ts";

function expectWithin(value, least, greatest) {
  expect(value).toBeGreaterThanOrEqual(least);
  expect(value).toBeLessThanOrEqual(greatest);
}

test("E1: the corners of the inclusion hold the tensor's order down, and the map shows them", async () => {
  const { curves, localOrder } = await converge("cell", { ...INCLUSION, resolution: 16 }, { micro: [1, 2, 4, 8] });
  for (const measure of ["tensor", "A11", "A12", "A22", "A33"]) expectWithin(curves[0].fits[measure].slope, 1.55, 1.9);
  [46721.57, 46700.78, 46694.06].forEach((A11, k) => expectClose(curves[0].levels[k].tensor[0][0], A11, 2e-5));
  expect(localOrder.least).toBeLessThan(1);
  for (const y of localOrder.leastAt) expect(Math.abs(Math.abs(y - 0.5) - 0.125)).toBeLessThan(1 / 32);
});

test("E1: the beam has orders near 2 and 1, and its recovered stress has order 2 but for the clamp", async () => {
  const { curves, localOrder, result } = await converge("hmm", beam([25, 5]), {});
  expectWithin(curves[0].fits.L2.slope, 1.8, 2.05);
  expectWithin(curves[0].fits.energy.slope, 0.9, 1.05);
  expectClose(curves[0].levels[1].readings.energy, 1080.26, 2e-5);
  expectWithin(localOrder.median, 1.9, 2.1);
  expect(localOrder.least).toBeLessThan(0.7);
  expect(localOrder.leastAt[0]).toBeLessThan(100);
  const { axes, orders } = result.orderMap;
  const atShare = (across, up) =>
    orders[Math.floor(up * axes[1].pixels) * axes[0].pixels + Math.floor(across * axes[0].pixels)];
  expectWithin(atShare(0.49, 0.35), 1.9, 2.1);
  expect(atShare(0.01, 0.95)).toBeLessThan(0.7);
});

test("E2: the clamped corners limit the macro orders to 1.62 and 0.84", async () => {
  const [{ fits }] = (await converge("hmm", laminatePlate(10, 20), { finer: 4 })).curves;
  expectWithin(fits.L2.slope, 1.42, 1.82);
  expectWithin(fits.H1.slope, 0.64, 1.04);
  expectWithin(fits.energy.slope, 0.64, 1.04);
});

test("E2: the strategies pair the meshes as the paper does, and keep the macro orders", async () => {
  const { curves } = await converge("hmm", laminatePlate(16, 4), { macro: [1, 4, 9], strategies: true, finer: 1.5 });
  const [fixed, forL2, forH1] = curves;
  expect(forH1.levels.map(({ H, h }) => [Math.round(1 / H), Math.round(1 / h)])).toEqual([
    [16, 4],
    [64, 8],
    [144, 12],
  ]);
  expectWithin(forH1.fits.H1.slope, 0.8, 1.3);
  expectWithin(forL2.fits.L2.slope, 1.6, 2.2);
  expect(fixed.fits.L2.limit).toBe("plateau");
});

test.each([
  [16, 6.06e-3, 6.25e-2],
  [32, 1.48e-3, 3.13e-2],
  [64, 3.67e-4, 1.56e-2],
])(
  "B3: the L² strategy from N = N_mic = %i starts with the errors of Table 4.3, and has order 2",
  async (N, L2, H1) => {
    const settings = { macro: [1, 2], strategies: true, reference: "exact" };
    const { levels, fits } = (await converge("hmm", quasi1d(N, N - 1), settings)).curves[1];
    expectClose(levels[0].errors.L2, L2, 1e-2);
    expectClose(levels[0].errors.H1, H1, 1e-2);
    expectWithin(fits.L2.slope, 1.95, 2.05);
    expectWithin(fits.H1.slope, 0.98, 1.02);
  },
);

test("L1: Cook's membrane nears its energy norm, at less than the full orders", async () => {
  const outline = [
    [0, 0],
    [4800, 4400],
    [4800, 6000],
    [0, 4400],
  ];
  const boundary = [
    { on: "left", value: [0, 0] },
    { on: "right", traction: [0, 0.005] },
  ];
  const mesh = { kind: "drawing", shapes: [{ type: "path", name: "web", points: outline }], size: 600, mapped: [8, 8] };
  const micro = { ...COOK_CELL.micro, element: "Q3" };
  const keys = {
    ...COOK_CELL,
    micro,
    resolution: [8, 1],
    sampling: { aligned: true },
    macro: { mesh, element: "Q1", boundary },
  };
  const { curves, reference } = await converge("hmm", keys, { macro: [0.5, 1, 2, 4], macroDegrees: [1, 2] });
  expectClose(reference.readings.energy, 5.3098, 5e-3);
  expectWithin(curves[0].fits.L2.slope, 1.4, 2);
  expectWithin(curves[0].fits.energy.slope, 0.7, 1);
  curves[1].levels.forEach(({ errors }, k) =>
    expect(errors.energy).toBeLessThan(curves[0].levels[k].errors.energy / 2),
  );
});

test("B3: the H¹ strategy goes from 6 to 8 nodes as N goes from 32 to 64, with the errors of Table 4.3", async () => {
  const settings = { macro: [1, 2], strategies: true, reference: "exact" };
  const { levels } = (await converge("hmm", quasi1d(32, 5), settings)).curves.find(({ strategy }) => strategy === "H1");
  expect(levels.map(({ h }) => Math.round(1 / h) + 1)).toEqual([6, 8]);
  [1.98e-2, 1.09e-2].forEach((L2, k) => expectClose(levels[k].errors.L2, L2, 3e-2));
  [3.65e-2, 1.89e-2].forEach((H1, k) => expectClose(levels[k].errors.H1, H1, 3e-2));
});

test("L2: the table over mesh and degree nears the energy norm, and a resolved solution", async () => {
  const { micro, macro, physics } = JSON.parse(readFileSync("public/demos/holed-plate.json", "utf8"));
  const sampling = { aligned: true, interpolate: true };
  const keys = { physics, micro: { ...micro, element: "Q2" }, resolution: 6, epsilon: 0.1, sampling, macro };
  const { curves } = await converge("hmm", keys, { macro: [0.5, 1], macroDegrees: [1, 2, 3], reference: "resolved" });
  const onOwnMesh = curves.map(({ levels }) => levels[1]);
  [0.948, 0.9973, 0.9995].forEach((share, k) => expectClose(onOwnMesh[k].readings.energy, share * 12.54, 1e-2));
  // Degree 1 is too stiff by a tenth; beyond it, what is left is of order ε.
  expect(onOwnMesh[1].errors.L2).toBeLessThan(onOwnMesh[0].errors.L2 / 2);
  expect(onOwnMesh[2].errors.L2).toBeLessThan(0.1);
});
