import { expect, test } from "vitest";
import { concreteSchema } from "../../src/io/stored/concrete-schema.ts";
import { prism } from "../../src/studies/concrete/specimens.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { mergeShares, runShard } from "../../src/studies/sharding.ts";
import { concrete, expectNear } from "../reference/strain-rate-cases.ts";

const SMALL = prism(20, 40);
const FEW = { steps: 800 };

test("a sweep that is sharded merges to the same values, and these can be stored", async () => {
  const keys = { dif: { rates: [5], directions: ["tension"] }, prism: { specimen: SMALL, rate: 5 }, lattice: FEW };
  const document = parseCase({ version: 1, study: "concrete", experiment: "dif", ...keys });
  const shares = await Promise.all([1, 2].map((index) => runShard(document, { index, count: 2 })));
  const merged = await mergeShares(document, JSON.parse(JSON.stringify(shares)));
  expect(merged.values).toEqual((await concrete("dif", keys)).values);
  expect(concreteSchema("dif").parse(merged).values).toEqual(merged.values);
});

test("a long travel hides neither the peak nor the crack there, and work that no crack took is reported", async () => {
  const pulled = (travel, specimen = SMALL) =>
    concrete("notched", { notched: { specimen, speeds: [1], travel }, lattice: { creep: "none" } });
  const [near, far, snapping] = [await pulled(0.3), await pulled(2), await pulled(0.1, prism(20, 240))];
  const [{ peak }] = near.values.notched.runs;
  const [run] = far.values.notched.runs;
  expectNear(run.peak, peak, 1e-3);
  expectNear(Math.max(...far.series[0].y), peak, 0.05);
  expectNear(far.values.notched.crack.opening, near.values.notched.crack.opening, 1e-3);
  expectNear((run.work / 1000) * 400, run.energy.dissipated + run.energy.stored, 0.05);
  expect(far.warnings).toEqual([]);
  expect(snapping.warnings.join()).toMatch(/went into motion and not into cracks/);
});
