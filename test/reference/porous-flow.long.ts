import { afterAll, describe, expect, test } from "vitest";
import { Arena } from "../../src/kernels/heap.ts";
import { CellDescription } from "../../src/micro/pores/description.ts";
import { Expansion, interpolateDrag } from "../../src/micro/pores/expansion.ts";
import { CellFamily } from "../../src/micro/pores/family.ts";
import { DirectModel, ReducedModel } from "../../src/micro/pores/models.ts";
import { indefiniteFamilyOf, innerProductOf, offlineStage } from "../../src/micro/pores/offline.ts";
import { infSupConstant } from "../../src/reduction/inf-sup.ts";
import { greedyCurves, tensorError } from "../../src/studies/flow/spot-check.ts";
import { Memo } from "../../src/studies/memo.ts";
import { expectClose, run } from "../support.ts";
import { column, sitesOf, stretchedBlock, threeScales } from "./porous-flow-cases.ts";

const arena = new Arena();
afterAll(() => arena.release());

function reduced(description, sites, finer, settings) {
  const direct = new DirectModel(new CellFamily(description, sites), finer);
  const offline = offlineStage(direct.family, sites, finer, { interpolation: 50, stability: "constant", ...settings });
  return { direct, offline, withSize: (size) => new ReducedModel(arena, offline, direct, size) };
}

const worstError = ({ direct }, model, sites) =>
  Math.max(...sites.map((site) => tensorError(model.tensorAt(site), direct.tensorAt(site))));

const paper = (keys, flow, options) =>
  run("hmm", { physics: "flow", ...keys, flow: { force: [0, -1], ...flow } }, options);

test("macro", async () => {
  const { values, converged, warnings } = await paper(
    { ...threeScales(), macro: column([8, 12], "P3") },
    { basis: 10, finerBasis: 6, interpolation: 25, training: 80 },
  );
  expect([converged, warnings]).toEqual([true, []]);
  expectClose(values.outflows[0], -0.00120727, 0.01);
  expectClose(values.gradient, 1.07057, 0.02);
});

test("the errors of both reduced bases and of the interpolation are within ten times those of an independent code", () => {
  const description = new CellDescription(threeScales());
  const micro = reduced(description.finer[1], sitesOf(200, 0, true), [], { size: 20 });
  expect(micro.offline.expansion.terms).toHaveLength(10);
  for (const [size, error] of [
    [4, 4e-3],
    [8, 9e-5],
    [12, 8e-7],
    [16, 5e-8],
    [20, 3e-9],
  ])
    expect(worstError(micro, micro.withSize(size), sitesOf(10, 500, true))).toBeLessThan(10 * error);

  const finer = [undefined, micro.withSize(12)];
  const meso = reduced(description, sitesOf(200), finer, { size: 20 });
  const { metric, drag } = meso.offline.expansion;
  expect(metric.basis).toHaveLength(15);
  [1e-1, 1e-2, 2e-3, 6e-4, 7e-5].forEach((error, at) => expect(drag.errors[10 * (at + 1)]).toBeLessThan(10 * error));
  const unseen = sitesOf(10, 500);
  const errors = [4, 8, 12, 16, 20].map((size) => worstError(meso, meso.withSize(size), unseen));
  [3e-2, 2e-2, 7e-4, 1e-4, 6e-5].forEach((error, at) => expect(errors[at]).toBeLessThan(10 * error));
});

test("successive constraints bound the inf-sup constant from below, and so Δ the error from above", () => {
  const description = new CellDescription(stretchedBlock(4), [], true);
  const { offline, direct } = reduced(description, sitesOf(60, 0, true), [], { size: 8, stability: "scm" });
  const { expansion, bound, gram } = offline;
  const family = indefiniteFamilyOf(expansion, innerProductOf(arena, direct.family.space, gram));
  const unseen = sitesOf(8, 500, true);
  const shares = unseen.map((site) => {
    const theta = expansion.thetaAt(site, []);
    return bound.lower(theta) / infSupConstant(family, theta);
  });
  expect(Math.max(...shares)).toBeLessThanOrEqual(1);
  expect(shares.filter((share) => share > 0.1).length).toBeGreaterThanOrEqual(6);
  for (const site of unseen.filter((_, at) => shares[at] > 0)) {
    const { estimates, errors } = greedyCurves(offline, [], [site], 8);
    errors.forEach((error, size) => expect(estimates[size]).toBeGreaterThanOrEqual(error));
  }
});

test("the interpolated drag is exact at the magic entries of any site, and everywhere at the chosen sites", () => {
  const description = new CellDescription(threeScales(8, 4));
  const finer = [undefined, reduced(description.finer[1], sitesOf(30, 0, true), [], { size: 4 }).withSize(4)];
  const sites = sitesOf(6);
  const family = new CellFamily(description, sitesOf(40));
  const none = { basis: [], entries: [], lower: [], errors: [] };
  const expansion = new Expansion(family, none, interpolateDrag(family, sites, finer, 6));
  const dragsAt = (site) => [
    expansion.coefficientsOf(expansion.thetaAt(site, finer)).drag,
    family.dragOf(family.pose(site), finer),
  ];
  for (const site of sites) expectClose(...dragsAt(site).map((drag) => [...drag]), 1e-11);
  expectClose(...dragsAt([0.3, 2.2]).map((drag) => expansion.drag.entries.map((entry) => drag[entry])), 1e-11);
});

test("the direct nested method and the reduced one give the same flow", async () => {
  const keys = {
    ...threeScales(4, 2),
    macro: {
      ...column([1, 1], "P1"),
      boundary: [
        { on: "top", value: 0 },
        { on: "bottom", value: 0 },
      ],
    },
  };
  const [direct, reducedRun] = await Promise.all(
    ["direct", "reduced"].map((method) => paper(keys, { method, training: 80, interpolation: 35 })),
  );
  expect(direct.values.levels.map(({ basis }) => basis)).toEqual([undefined, undefined]);
  expect(direct.values.levels[1].solved).toBeGreaterThan(500);
  expectClose(reducedRun.values.outflows, direct.values.outflows, 1e-3);
});

describe("saturation", () => {
  const memo = new Memo(0);
  const study = async (element, cells, saturation) => {
    const keys = { ...threeScales(saturation.vary === "mesh" ? 16 : 8, 8), macro: column(cells, element) };
    const flow = { basis: 8, finerBasis: 4, interpolation: 14, training: 30, saturation };
    return (await paper(keys, flow, { memo })).values.saturation;
  };

  test.each([
    ["basis", [2]],
    ["interpolation", [4]],
    ["finerBasis", [1]],
    ["mesh", [8]],
    ["finerMesh", [2]],
  ])("the error's level drops as the %s improves", async (vary, values) => {
    const { curves } = await study("P3", [2, 3], { vary, values, levels: 2 });
    const levels = curves.map(({ errors }) => errors.at(-1));
    levels.slice(1).forEach((level, at) => expect(level).toBeLessThan(levels[at]));
  });

  test.each([1, 2, 3])("with fine cells the error of degree %i falls like N^(−ℓ/2)", async (degree) => {
    const { slope } = await study(`P${degree}`, [6, 9], { vary: "basis", values: [8], levels: 2 });
    expect(Math.abs(slope + degree / 2)).toBeLessThan(0.15);
  });
});

test("the cell with its pores resolved is like the Brinkman cell", async () => {
  const { values, converged } = await run("cell", {
    physics: "flow",
    ...threeScales(),
    at: [0.5, 0.5],
    flow: { resolved: true, finerBasis: 6 },
  });
  expect(converged).toBe(true);
  expectClose(values.resolved.tensor, values.tensor, 0.1);
});
