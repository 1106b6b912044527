// The finest reference meshes, the benchmark of adaptive against direct fracture, and parts of other shapes.
import { beforeAll, describe, expect, test } from "vitest";
import { DamagingCells } from "../../src/micro/grains/damaging-cells.ts";
import { loadTo } from "../micro/solid/cells.ts";
import { expectClose, run } from "../support.ts";
import { beam, broken, fallsOfDissipation, partOf, strip } from "./adaptive-fracture-cases.ts";
import { nineGrains, ORTHOTROPIC } from "./adaptive-fracture-parts.ts";

test("notched-strip-peak: with 8 elements along each boundary, and with 4", async () => {
  const peakOf = async (divisions) => (await broken(strip({ divisions, step: 0.05, until: 0.9 }))).runs[0].peak.factor;
  expectClose(await peakOf(8), 0.26231791, 0.01);
  expectClose(await peakOf(4), 0.26231791, 0.04);
});

test("voronoi9-fine: on the reference's own mesh", () => {
  const { stress } = loadTo(new DamagingCells(nineGrains(12), 1), [[0.002, 0, 0]], 4);
  expectClose([...stress], [0.70486087, 0.18441159, -0.00069916088], 1e-5);
});

function expectBroken(own) {
  expect([own.outcome, own.reason]).toEqual(["failed", undefined]);
  expect(fallsOfDissipation(own)).toEqual([]);
}

describe("B6: a notched beam of 250 grains", () => {
  let result, adaptive, direct, gap;
  beforeAll(async () => {
    result = await run("hmm", beam({ compare: true }));
    ({ gap } = result.values.fracture);
    [adaptive, direct] = result.values.fracture.runs;
  }, 900_000);

  test("the adaptive run is within 10 % of the direct one in its peak, and within 20 % in its dissipation", () => {
    [adaptive, direct].forEach(expectBroken);
    expect(result.warnings).toEqual([]);
    expectClose(adaptive.peak.force, direct.peak.force, 0.1);
    expect(gap.crackLength).toBeGreaterThan(300);
    expect(Math.abs(gap.dissipated)).toBeLessThan(0.2);
  });

  test("the region starts during the run, grows at least twice, and is under half of the zone at the peak", () => {
    expect(adaptive.path.resolved[0]).toBe(0);
    expect(adaptive.growths).toBeGreaterThanOrEqual(2);
    expect(adaptive.peak.resolved).toBeLessThan(0.5);
    expect(adaptive.peak.unknowns).toBeLessThan(direct.unknowns / 2);
  });

  test("after every step e_h is within the threshold, and η is too or marks only the smallest triangles", () => {
    expect(Math.max(...adaptive.path.indicator)).toBeLessThanOrEqual(0.001);
    const { stages, frames } = result.fracture.films[0];
    const inexact = frames.filter(({ step }) => adaptive.path.meshError[step] > 0.05);
    const sides = inexact.flatMap(({ stage, coarse }) => {
      const { coordinates: xy, triangles } = stages[stage].coarse;
      return Array.from(triangles, (a, at) => {
        const b = triangles[at % 3 === 2 ? at - 2 : at + 1];
        return coarse.error[Math.floor(at / 3)] > 0.05
          ? Math.hypot(xy[2 * a] - xy[2 * b], xy[2 * a + 1] - xy[2 * b + 1])
          : 0;
      });
    });
    expect(sides.filter((side) => side > 2 * 25 + 1e-3)).toEqual([]);
  });

  test("the gap shrinks with the threshold", async () => {
    const gaps = [];
    for (const threshold of [0.01, 0.002, 0.0005]) {
      const [{ peak }] = (await broken(beam({ threshold, until: 0.5 }))).runs;
      gaps.push(Math.abs(peak.force / direct.peak.force - 1));
    }
    gaps.splice(2, 0, Math.abs(gap.peak));
    expect(gaps).toEqual(gaps.toSorted((a, b) => b - a));
  });

  test.each([2, 3, 4, 5])("with the seed %i it runs to failure too", async (seed) => {
    const [own] = (await broken(beam({ seed }))).runs;
    expectBroken(own);
    expect(own.crackLength).toBeGreaterThan(280);
  });
});

const cut = (x, y, radius, name = "hole") => ({ type: "circle", name, role: "cut", center: [x, y], radius });
const drawn = (...shapes) => ({ kind: "drawing", shapes, size: 40 });
const plate = (...size) => ({ type: "rectangle", name: "plate", corner: [0, 0], size });
const polygon = (...flat) => ({
  kind: "polygon",
  outline: flat.flatMap((x, k) => (k % 2 ? [] : [[x, flat[k + 1]]])),
  size: 40,
});
const loaded = (mesh, boundary, fracture = {}, macro = {}) =>
  partOf(mesh, { pins: [], ...fracture }, { boundary, ...macro });
const clamped = (on) => ({ on, value: [0, 0] });
const SLIT_BLOCK = polygon(0, 0, 200, 0, 200, 200, 0, 200, 0, 102, 100, 100, 0, 98);

/** Each with its narrowest section. At 2 % of the peak load a hinge is left of that, under a fifth of it. */
const PARTS = {
  "a plate with a hole": [partOf(drawn(plate(250, 150), cut(125, 75, 30))), 90],
  "a plate that is drawn out, with a hole inside one grain": [
    loaded(drawn(plate(200, 125), cut(100, 50, 20), cut(62, 90, 3, "pore")), [
      clamped("left"),
      { on: "right", value: [1, 0] },
    ]),
    85,
  ],
  "an L whose arm is lifted": [
    loaded(polygon(0, 0, 100, 0, 100, 100, 200, 100, 200, 200, 0, 200), [
      clamped("bottom"),
      { on: "right", value: [null, 1] },
    ]),
    100,
  ],
  "a cantilever under its own weight": [
    loaded({ kind: "box", size: [300, 100], cells: [6, 2] }, [clamped("left")], {}, { source: [0, -1] }),
    100,
  ],
  "a beam of orthotropic grains": [
    { ...beam({}, 150), phases: [{ stiffness: { kind: "matrix", C: ORTHOTROPIC } }] },
    100,
  ],
};

test.each(Object.entries(PARTS))("%s breaks as its direct simulation does", async (_, [keys, ligament]) => {
  const { runs, gap } = await broken({
    ...keys,
    macro: { ...keys.macro, fracture: { ...keys.macro.fracture, compare: true } },
  });
  runs.forEach(expectBroken);
  expect(gap.crackLength).toBeGreaterThan(0.8 * ligament);
  expect(Math.abs(gap.peak)).toBeLessThan(0.1);
  expect(Math.abs(gap.dissipated)).toBeLessThan(0.2);
});

test.each([
  ["a path that forks", { method: "direct" }],
  ["grains that come loose", { seed: 4, threshold: 0.003, margin: 0, step: 0.3 }],
])("a sheared block runs to failure through %s", async (_, fracture) => {
  const [own] = (await broken(loaded(SLIT_BLOCK, [clamped("bottom"), { on: "top", value: [1, 0] }], fracture))).runs;
  expectBroken(own);
  expect(own.secantSteps).toBeGreaterThan(0);
});

test("a part whose last step leaves forces no greater than rounding has failed", async () => {
  const fracture = { seed: 5, divisions: 1, cellGrains: 2, threshold: 0.002, exponent: 0.3 };
  const mesh = { kind: "box", size: [300, 100], cells: [6, 2] };
  expect((await broken(loaded(mesh, [clamped("left")], fracture, { source: [0, -1] }))).runs[0].outcome).toBe("failed");
});
