// The bar, beam and L-shape of Rezakhani, Zhou and Cusatis (2017), against both baselines.
import { expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { withArena } from "../../src/kernels/heap.ts";
import { FacetModel } from "../../src/micro/particles/facet-model.ts";
import { CellLoading } from "../../src/micro/particles/rve-loading.ts";
import { BAR, beam, lShape, SMALL_BEAM } from "../../src/studies/concrete/specimens.ts";
import { Setup } from "../../src/studies/concrete/structure/setup.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { expectClose, run } from "../support.ts";

async function loaded(specimen, baselines, keys = {}) {
  const result = await run("concrete", { experiment: "structure", structure: { specimen, baselines, ...keys } });
  expect(result.warnings).toEqual([]);
  for (const name of ["adaptive", ...baselines]) {
    expect(result.values[name].energy.imbalance).toBeLessThan(1e-6);
    expect(result.values[name].kineticShare).toBeLessThan(0.05);
  }
  return result;
}

function expectLikeEverywhere({ against, adaptive, elements }) {
  expect(Math.abs(against.everywhere.slope)).toBeLessThan(0.05);
  expect(Math.abs(against.everywhere.peak)).toBeLessThan(0.05);
  expect(adaptive.enriched).toBeLessThan(elements / 2);
  expect(against.everywhere.cost).toBeLessThan(0.5);
}

function expectLikeParticles({ against }) {
  expect(Math.abs(against.particles.slope)).toBeLessThan(0.1);
  expect(Math.abs(against.particles.peak)).toBeLessThan(0.2);
}

/** Of one cell alone, stretched along x and free of all other stress. */
function strengthOf(mesh, material) {
  return withArena((arena) => {
    const loading = new CellLoading(arena, new FacetModel(arena, mesh, material), [6e-4, null, null, null, null, null]);
    return Math.max(...range(300).map((step) => (loading.advanceTo((step + 1) / 300, 10), loading.stresses[0])));
  });
}

test("three-element bar: all get an RVE, the weakest softens at its own peak, and the others unload", async () => {
  const { values, concrete } = await loaded(BAR, ["everywhere", "particles"]);
  const setup = new Setup(parseCase({ version: 1, study: "concrete", structure: { specimen: BAR } }));
  const strengths = range(3).map((brick) => strengthOf(setup.cell(setup.realizationOf(brick)), setup.material));
  expect(new Set(strengths).size).toBe(3);
  expect(values.adaptive.enriched).toBe(3);
  expectClose(values.adaptive.peak / 25 ** 2, Math.min(...strengths), 0.05);
  const { frames } = concrete.hexahedra[0].fields.find(({ id }) => id === "strain");
  const atPeak = frames[Math.round((values.adaptive.peakAt / 0.04) * (frames.length - 1))];
  const grows = range(3).map((brick) => frames.at(-1)[brick] > atPeak[brick]);
  expect(grows).toEqual(strengths.map((own) => own === Math.min(...strengths)));
  expect(Math.abs(values.against.everywhere.peak)).toBeLessThan(0.05);
  expectLikeParticles(values);
});

test("four-point bending, 300 mm: against both baselines", async () => {
  const { values, notes } = await loaded(SMALL_BEAM, ["everywhere", "particles"]);
  expectLikeEverywhere(values);
  expectLikeParticles(values);
  for (const name of ["adaptive", "particles"]) expect(Math.abs(values[name].crack.at[0] - 150)).toBeLessThan(25);
  const [first] = values.insertions;
  expect([Math.abs(first.centre[0] - 150), first.centre[1]]).toEqual([12.5, 12.5]);
  // The hourglass control does not hold the crack shut.
  expect(values.adaptive.lastLoad).toBeLessThan(0.3 * values.adaptive.peak);
  expect(notes.join("\n")).toMatch(/^Adaptive: .* hold the specimen back .* tail/m);

  const slower = await loaded(SMALL_BEAM, [], { steps: 2 * values.adaptive.steps });
  expectClose(slower.values.adaptive.peak, values.adaptive.peak, 0.02);
});

test("under one load point, which cannot shear the crack, the beam's hexahedra let go of nearly all load", async () => {
  const { values } = await loaded({ ...SMALL_BEAM, grips: SMALL_BEAM.grips.toSpliced(2, 1) }, []);
  expect(values.adaptive.lastLoad).toBeLessThan(0.05 * values.adaptive.peak);
});

test("four-point bending, 500 mm: against both baselines", async () => {
  const { values } = await loaded(beam(500, 100, 50, 0.2), ["everywhere", "particles"]);
  expectLikeEverywhere(values);
  expectLikeParticles(values);
  expect(values.against.particles.crackDistance).toBeLessThan(25);
});

test("L-shape: insertion and the crack start at the inner corner, against both baselines", async () => {
  const { values } = await loaded(lShape(250, 0.25), ["everywhere", "particles"]);
  expectLikeEverywhere(values);
  expectLikeParticles(values);
  const fromCorner = ([x, y]) => Math.hypot(x - 125, y - 125);
  expect(fromCorner(values.insertions[0].centre)).toBeLessThan(25);
  for (const name of ["adaptive", "particles"]) expect(fromCorner(values[name].crack.at)).toBeLessThan(37.5);
});
