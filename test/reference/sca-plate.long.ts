// Parts that break: the notched plate, and the means by which it is measured.
import { describe, expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { inspectCase } from "../../src/studies/run.ts";
import { expectClose, expectRefusal, run } from "../support.ts";
import { along, clustered, DAMAGE, discs, loaded, notchedPlate } from "./sca-cases.ts";

const off = (actual, expected) => Math.abs(actual / expected - 1);
const CELL = discs("hard", DAMAGE, 15);

describe("a cell in uniaxial strain, pulled through a long spring", () => {
  const bar = (solid, end = { value: [0.22, 0] }) => ({
    ...CELL,
    materials: [{ in: "spring", plain: { E: 100, nu: 0 } }],
    macro: {
      mesh: { kind: "box", size: [5, 1], cells: [5, 1] },
      element: "Q1",
      regions: { spring: "x1 > 1" },
      boundary: [
        { on: "left", value: [0, 0] },
        { on: ["bottom", "top"], value: [null, 0] },
        { on: "right", ...end },
      ],
      solver: "solid",
      solid: { ...clustered(1, { medium: "lagged" }), follow: true, steps: 150, tolerance: 1e-6, ...solid },
    },
  });
  const alone = async (keys) => (await loaded(CELL, along("uniaxial", 0.09), 300, keys)).values.damage[0];

  test("takes the work that breaks the cell alone, where equal steps add the energy of the spring", async () => {
    const cell = await alone(clustered(1, { medium: "lagged" }));
    const { values } = await run("hmm", bar({ compare: [{ follow: false }] }));
    const [followed, stepped] = values.damage;
    expect(values.solid.runs.map(({ complete }) => complete)).toEqual([true, true]);
    expect(off(followed.peak, cell.peak)).toBeLessThan(0.02);
    expect(off(followed.work, cell.work)).toBeLessThan(0.04);
    expect(values.solid.displacement.at(-1)).toBeLessThan(0.6 * Math.max(...values.solid.displacement));
    expect(stepped.work).toBeGreaterThan((4 * cell.peak ** 2) / (2 * 100));
  });

  test("is not followed under a force, and says so if a force tears it apart", async () => {
    const pulled = { traction: [5, 0] };
    await expectRefusal(() => run("hmm", bar({}, pulled)), "a support that moves");
    expect((await run("hmm", bar({ follow: false, steps: 40 }, pulled))).warnings.join()).toContain("has come apart");
  });

  test("ends at the full load if nothing breaks", async () => {
    const { values } = await run("hmm", bar({ steps: 7, path: [-0.1] }));
    expectClose(values.solid.factor.at(-1), -0.1, 1e-12);
    expect(values.solid.runs[0]).toMatchObject({ steps: 7, complete: true });
  });

  test.each([
    [{ path: [1, 0] }, "Give one load factor"],
    [{ model: "deflated" }, "To follow a crack takes"],
    [{ alternatives: [{ size: 1 }] }, "has an element size to change"],
  ])("refuses %j", (solid, message) => expectRefusal(() => run("hmm", bar(solid)), message));
});

describe("the notched plate", () => {
  const plate = (size, solid, pull = 0.11) => ({
    ...notchedPlate(size, { follow: true, steps: 30, tolerance: 1e-4, nonlocal: 2, ...solid }, "hard", pull),
    resolution: 31,
  });

  test("has a nonlocal peak and work that hardly depend on the mesh", async () => {
    const { values } = await run("hmm", plate(0.5, { averaged: "plastic", alternatives: [{ size: 0.35 }] }));
    const [coarse, fine] = values.alternatives.map(({ runs }) => runs[0]);
    expect(values.alternatives.map(({ label }) => label)).toEqual(["H = 0.5", "H = 0.35"]);
    expect(off(coarse.peak, fine.peak)).toBeLessThan(0.03);
    expect(off(coarse.work, fine.work)).toBeLessThan(0.1);
  });

  test("has a local crack whose work keeps falling with the element size", async () => {
    const { values } = await run("hmm", plate(1, { nonlocal: 0, alternatives: [{ size: 0.7 }, { size: 0.5 }] }));
    const works = values.alternatives.map(({ runs }) => runs[0].workOnDamaged);
    expect(works[1]).toBeLessThan(works[0]);
    expect(works[2]).toBeLessThan(works[1]);
  });

  test("cracks elsewhere with soft inclusions", async () => {
    const { values } = await run("hmm", plate(1, { averaged: "plastic", alternatives: [{ inclusions: 1 }] }, 0.25));
    const [hard, soft] = values.alternatives.map(({ runs }) => runs[0].crack.map((percent) => percent > 90));
    const both = hard.filter((isBroken, pixel) => isBroken && soft[pixel]).length;
    for (const crack of [hard, soft]) expect(both).toBeLessThan(0.5 * crack.filter(Boolean).length);
  });

  test("opens a point with the damage that its neighbours have given it", async () => {
    const keys = plate(1, { nonlocal: 3 });
    const { fields, windows } = (await run("hmm", keys)).structure;
    const { times, strains, damage } = windows.path;
    const field = (id) => fields.find((own) => own.id === id).values;
    const index = field("damage").findIndex((own) => own > 0.1);
    const ownOf = (rows) => (all) => [...all.subarray(rows * index, rows * (index + 1))];
    const opened = (history) =>
      inspectCase(parseCase({ version: 1, study: "hmm", ...keys }), { strain: [], at: [5, 5], history });
    const history = { times, strains: strains.map(ownOf(3)) };
    const [averaged, own] = [await opened({ ...history, damage: damage.map(ownOf(6)) }), await opened(history)];
    expect(off(averaged.values.stress.at(-1)[1], field("stress22")[index])).toBeLessThan(0.01);
    expect(off(own.values.stress.at(-1)[1], field("stress22")[index])).toBeGreaterThan(0.05);
    expect([averaged, own].map(({ warnings }) => warnings.length)).toEqual([0, 1]);
  });
});
