import { describe, expect, onTestFinished, test, vi } from "vitest";
import { sum } from "../../src/base/arrays.ts";
import { ottosen } from "../../src/materials/solid/ottosen.ts";
import { SIEVED_MIX } from "../../src/studies/concrete/settings.ts";
import { expectClose, run } from "../support.ts";
import { poolOf } from "../workers/pools.ts";

const paths = (keys, rest = {}) => run("concrete", { experiment: "paths", paths: keys, ...rest });

test.each(["wall-free", "paired"])("rve-strength: the mean peaks of six %s cells", async (kind) => {
  const keys = { loads: ["tension", "compression"], samples: 6, reach: 0.5, steps: 1000 };
  const { values, warnings } = await paths(keys, { rve: { kind } });
  expectClose(values.paths[0].peak, 3.821426, 0.08);
  expectClose(values.paths[1].peak, 47.29113, 0.12);
  expect(warnings).toEqual([]);
});

test("rve-hydrostatic holds for a paired cell too", async () => {
  const [{ x, y }] = (await paths({ loads: ["hydrostatic"] }, { rve: { kind: "paired" } })).series;
  expectClose(y[x.indexOf(0.01)], 335.2265, 0.06);
  expectClose(y[x.indexOf(0.02)], 697.7023, 0.06);
});

test.each([
  [6.7e-5, 2.35],
  [-5.7e-4, -20],
])("at a strain of %d, cells carry the paper's %d MPa", async (axial, stress) => {
  const { values } = await paths({ loads: ["custom"], strain: [axial, null, null, 0, 0, 0], samples: 6, steps: 500 });
  expectClose(values.paths[0].stress[0], stress, 0.06);
});

test("tensile curves of two sizes agree up to the peak, and then the larger is more brittle", async () => {
  const [small, large] = (await paths({ sizes: [25, 50], samples: 3, steps: 1500 })).values.paths;
  expectClose(large.peak, small.peak, 0.08);
  expect(large.last / small.last).toBeLessThan(0.7);
  expect(large.opening).toBeGreaterThan(1.5 * small.opening);
});

test("four times the steps change no peak by 0.5 %; confined and hydrostatic compression harden without one", async () => {
  const loads = ["tension", "compression", "bending", "confined", "hydrostatic"];
  const [usual, slow] = [await paths({ loads }), await paths({ loads: loads.slice(0, 3), steps: 12_000 })];
  slow.values.paths.forEach(({ peak }, at) => expectClose(usual.values.paths[at].peak, peak, 0.005));
  for (const { y } of usual.series.slice(3)) expect(y).toEqual(y.toSorted((a, b) => a - b));
  expect(usual.warnings).toEqual([]);
});

test("E and ν settle as the cell grows, while the couple stiffness grows as E D²/12", async () => {
  const keys = { experiment: "elastic", elastic: { sizes: [15, 25, 75], samples: 4 } };
  const { sizes, frozen } = (await run("concrete", keys)).values.elastic;
  const [small, usual, large] = sizes;
  expectClose(frozen.E, 38_824, 1e-4);
  expectClose(large.E, 36_036.85, 0.01);
  expect(usual.EDeviation / usual.E).toBeLessThan(0.01);
  expect(large.axialDeviation).toBeLessThan(small.axialDeviation / 4);
  expectClose(large.bending, (large.E * 75 ** 2) / 12, 0.25);
});

test("the surface of a cell of 50 mm, as in the paper, has nearly the paper's scaled constants", async () => {
  const { values, warnings } = await run("concrete", { experiment: "surface", rve: { size: 50 } });
  const { surface } = values;
  [4.775, 7.048, 0.88].forEach((constant, at) => expectClose(surface.scaled[at], constant, 0.1));
  expect(ottosen(surface, [-surface.compression, 0, 0, 0, 0, 0])).toBeCloseTo(0, 10);
  // Under the plane stresses that it was not fitted to, it is reached no later than the cell's own limit.
  expect(surface.probes).toHaveLength(10);
  for (const probe of surface.probes) expect(ottosen(surface, [...probe, 0, 0, 0, 0])).toBeGreaterThan(0);
  expect(warnings).toEqual([]);
});

describe("other concretes", () => {
  test("a mix scaled by three, with l_t, gives the same curves", async () => {
    const keys = { loads: ["tension", "compression"], steps: 750 };
    const scaled = await paths(keys, { mix: { d0: 12, da: 24 }, rve: { size: 75 }, facet: { lt: 1500 } });
    const usual = await paths(keys);
    usual.series.forEach(({ y }, at) => expectClose(scaled.series[at].y, y, 1e-3));
  });

  test.each([
    { title: "a sieved mix", mix: SIEVED_MIX, rve: { size: 48 } },
    {
      title: "a lean, coarse mix",
      mix: { cement: 300, waterCement: 0.55, d0: 5, da: 16, fuller: 0.5 },
      rve: { size: 50, kind: "paired" },
      seed: 9,
    },
  ])("$title softens, with a slope under that of frozen fluctuations", async (rest) => {
    const { values, warnings } = await paths({ steps: 1000 }, rest);
    const [{ slope, peak, last }] = values.paths;
    expect(slope / 38_824).toBeGreaterThan(0.8);
    expect(slope / 38_824).toBeLessThan(1.05);
    expect(last).toBeLessThan(peak / 2);
    expect(values.imbalance).toBeLessThan(1e-5);
    expect(warnings).toEqual([]);
  });

  test("a large and brittle cell says that it broke suddenly", async () => {
    const { notes } = await paths({ reach: 0.3, steps: 1000 }, { rve: { size: 50 }, facet: { lt: 25 } });
    expect(notes).toEqual([expect.stringMatching(/breaks suddenly/)]);
  });
});

test.each([
  { experiment: "elastic", elastic: { sizes: [15, 25, 35], samples: 4 } },
  { experiment: "paths", paths: { loads: ["tension", "bending"], sizes: [25, 30], samples: 2, steps: 750 } },
  { experiment: "surface", rve: { size: 35 } },
])("$experiment gives the same on three threads as on one, and shows parts of it on the way", async (keys) => {
  const pool = poolOf(3);
  const partials = [];
  // A clock that runs by its readings makes the partial results independent of the machine's speed.
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => (now += 50));
  onTestFinished(() => clock.mockRestore());
  const shared = await run("concrete", keys, { pool, onPartial: (result) => partials.push(result) });
  pool.close();
  const alone = await run("concrete", keys);
  expect([shared.values, shared.series]).toEqual([alone.values, alone.series]);
  const pointsOf = ({ series }) => sum(series.map(({ x }) => x.length));
  expect(partials[0].plots).toEqual(alone.plots);
  expect(pointsOf(partials[0])).toBeLessThan(pointsOf(alone));
});
