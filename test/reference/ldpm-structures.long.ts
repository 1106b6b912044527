// The bar, beam and L-shape of Rezakhani, Zhou and Cusatis (2017), against both baselines.
import { expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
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

/** Of one cell alone, stretched along x and free of all other stress, unless its `shear` is held. */
function stressesOf(mesh, material, strain, shear = null) {
  return withArena((arena) => {
    const loading = new CellLoading(arena, new FacetModel(arena, mesh, material), [
      strain,
      null,
      null,
      shear,
      shear,
      shear,
    ]);
    return range(300).map((step) => (loading.advanceTo((step + 1) / 300, 10), loading.stresses[0]));
  });
}

test("three-element bar: all get an RVE, the weakest softens at its own peak, and the others unload", async () => {
  const { values, concrete, notes } = await loaded(BAR, ["everywhere", "particles"]);
  expect(notes.join()).not.toMatch(/Far beyond the peak/);
  const setup = new Setup(parseCase({ version: 1, study: "concrete", structure: { specimen: BAR } }));
  const strengths = range(3).map((brick) =>
    Math.max(...stressesOf(setup.cell(setup.realizationOf(brick)), setup.material, 6e-4)),
  );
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
  for (const { gripLoads, lastLoad } of [values.adaptive, values.everywhere, values.particles]) {
    expectClose(gripLoads, [0, 0, lastLoad / 2, lastLoad / 2], 0.01);
  }
  expect(notes.join()).not.toMatch(/hold the specimen back/);
  expect(notes.join()).toMatch(/Far beyond the peak/);

  const slower = await loaded(SMALL_BEAM, [], { steps: 2 * values.adaptive.steps });
  expectClose(slower.values.adaptive.peak, values.adaptive.peak, 0.02);

  // Two rigid halves turn by δ/50 about the centre of the top element, so only the two RVEs under it hold them.
  // That element keeps them from shearing.
  const setup = new Setup(parseCase({ version: 1, study: "concrete" }));
  const { crack, lastLoad } = slower.values.adaptive;
  const moments = [50, 25].map((lever) => {
    const brick = setup.bricks.centres.findIndex(([x, y]) => Math.hypot(x - crack.at[0], y - 62.5 + lever) < 1);
    const strain = ((0.25 / 50) * lever) / 25;
    return 25 ** 2 * lever * stressesOf(setup.cell(setup.realizationOf(brick)), setup.material, strain, 0).at(-1);
  });
  expectClose(lastLoad, sum(moments) / 50, 0.25);
});

test("without a spreader one load point comes to pull, and the run says so", async () => {
  const grips = SMALL_BEAM.grips.map(({ at, move }) => ({ at, move }));
  const { values, notes } = await loaded({ ...SMALL_BEAM, grips }, []);
  expect(Math.min(...values.adaptive.gripLoads)).toBeLessThan(-0.5 * values.adaptive.peak);
  expect(notes.join("\n")).toMatch(/^Adaptive: .* hold the specimen back .* tail .* spreader/m);
  expect(notes.join()).not.toMatch(/Far beyond the peak/);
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
