import { describe, expect, test } from "vitest";
import { MODEL, small, SQUARE, windowOf } from "../reference/wave-fe-hmm-cases.ts";
import { disc, expectClose, formula, run } from "../support.ts";

describe("FE-HMM-L takes m from", () => {
  const layers = { dimension: 2, macro: SQUARE, resolution: 32, micro: formula(`(1 + x1) * (${MODEL})`) };
  test.each([
    ["a reduced basis", { model: "reduced-basis", aligned: true }, 0.02],
    ["nonconforming windows", { model: "nonconforming", aligned: true }, 0.02],
    ["windows that were to be interpolated", { interpolate: true, aligned: true }, 0.02],
  ])("%s", async (_, sampling, tolerance) => {
    expectClose((await windowOf({ ...layers, sampling })).m, [9.0963e-3, 0, 0, 0], tolerance);
  });

  test("fitted triangles as from pixels, and from the solid alone", async () => {
    const holed = { dimension: 2, macro: SQUARE, phases: [{ a: 1 }, { void: true }] };
    const fitted = await windowOf({ ...holed, micro: { ...disc(0.3), element: "P2" }, resolution: 16 });
    const pixels = await windowOf({ ...holed, micro: disc(0.3), resolution: 128, sampling: { aligned: true } });
    expectClose(pixels.m, fitted.m, 0.05);
  });
});

test("against δ/ε, whole periodic windows are exact, Dirichlet ones miss m at any size, and a kernel needs no period", async () => {
  const { series } = await run(
    "hmm",
    small({ resolution: 12, time: { end: 0.1 }, wave: { studies: { sizes: true } } }),
  );
  const at = (plot: string, name: string, size: number): number => {
    const { x, y } = series.find((own) => own.plot === `wave-${plot}-error` && own.name === name)!;
    return y[x.indexOf(size)];
  };
  expect(Math.max(at("tensor", "Periodic", 7), at("moment", "Periodic", 7))).toBeLessThan(1e-8);
  expectClose(at("tensor", "Periodic", 2.5) / at("tensor", "Periodic", 7.5), 3, 0.1);
  expect(at("moment", "Dirichlet", 10)).toBeGreaterThan(1);
  expect(Math.max(at("tensor", "Flux averaging", 10), at("moment", "Kernel, whole wave", 10))).toBeLessThan(5e-4);
});
