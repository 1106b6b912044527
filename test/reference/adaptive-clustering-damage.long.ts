// Deng, Apelian and Bostanabad (2023): the stand-in cell against independent computations, and the plate's targets.
import { expect, test } from "vitest";
import { expectClose, run } from "../support.ts";
import { BRITTLE, DUCTILE, LISTED_STEPS, plate, porousCube, stepped, twoPores } from "./adaptive-clustering-cases.ts";

const NEWTON = { clusters: "none", integrator: "newton" };

/** The undamaged σ₁₁ at the end, the damaged peak, and the toughness. */
async function strength(deflated) {
  const [plastic, damaged] = [
    await stepped(twoPores(), deflated, { path: LISTED_STEPS }),
    await stepped(twoPores(40, BRITTLE), deflated, { path: LISTED_STEPS }),
  ];
  const [{ peak, work }] = damaged.values.damage;
  return [plastic.values.test.stress.at(-1)[0], peak, work];
}

let known;
const fullField = () => (known ??= strength(NEWTON));

test("cell-full-field", async () => {
  const [last, peak, toughness] = await fullField();
  expectClose(last, 101.64, 0.03);
  expectClose(peak, 85.648, 0.05);
  expectClose(toughness, 8.0223, 0.08);
});

test.each(["position", "stress"])("cell-reduced: by %s", async (start) => {
  const full = await fullField();
  for (const [clusters, within] of [
    [100, 0.15],
    [400, 0.08],
  ]) {
    const own = await strength({ ...NEWTON, clusters, start });
    own.forEach((value, k) => expectClose(value, full[k], within));
  }
});

test("cell-impl-exp", async () => {
  const listed = [
    [{ integrator: "constant", steps: 50 }, 50, 45.73, 0.051],
    [{ integrator: "constant", steps: 100 }, 100, 19.56, 0.008],
    [{ integrator: "constant", steps: 200 }, 200, 8.2, 0.001],
    [{ integrator: "constant", steps: 400 }, 400, 3.57, 0],
    [{ tolerance: 1e-3 }, 45, 5.51, 0.008],
    [{ tolerance: 1e-4 }, 107, 0.85, 0.063],
  ];
  const compare = [...listed.slice(0, -1).map(([deflated]) => ({ deflated })), { deflated: NEWTON }];
  const { values, series } = await stepped(twoPores(), { clusters: "none", tolerance: 1e-4 }, { compare });
  const { runs } = values.test;
  const lastOf = (k) => Math.abs(series.find(({ plot, group }) => plot === "load" && group === k).y.at(-1));
  listed.forEach(([, steps, greatest, final], row) => {
    const k = (row + 1) % listed.length;
    expectClose(runs[k].steps, steps, 0.3);
    expect(runs[k].factorisations).toBe(1);
    expect(100 * runs[k].error).toBeLessThanOrEqual(1.5 * greatest + 0.2);
    expect(100 * Math.abs(lastOf(k) / lastOf(6) - 1)).toBeLessThanOrEqual(1.5 * final + 0.2);
  });
  // About 100 adaptive steps beat 200 constant ones, and so do half as many again.
  expect(runs[0].error).toBeLessThan(runs[3].error / 5);
  expect(runs[5].error).toBeLessThan(runs[3].error);
});

test("splitting from 100 to 200 clusters beats a fixed 100 in peak and toughness, in the mean over starts", async () => {
  // From start to start the peak's gain scatters by twice its mean, so three starts would miss it one time in five.
  const STARTS = 12;
  const damaged = async (deflated) => (await stepped(twoPores(40, BRITTLE), deflated)).values.damage[0];
  // On adaptive steps too, so that their lag is not counted against the clusters.
  const full = await damaged({ clusters: "none" });
  const meanErrors = async (most) => {
    const errors = { peak: 0, work: 0 };
    for (let seed = 1; seed <= STARTS; seed++) {
      const own = await damaged({ clusters: 100, most, added: 10, seed });
      for (const key of ["peak", "work"]) errors[key] += Math.abs(own[key] / full[key] - 1) / STARTS;
    }
    return errors;
  };
  const [fixed, split] = [await meanErrors(100), await meanErrors(200)];
  expect(split.peak).toBeLessThan(fixed.peak);
  expect(split.work).toBeLessThan(fixed.work);
});

test("clusters that nothing measures say so", async () => {
  const notesOf = async (keys) =>
    (await stepped(twoPores(8), { clusters: 9, integrator: "newton" }, keys)).notes.join();
  expect(await notesOf({})).toMatch(/No run here measures/);
  expect(await notesOf({ compare: [{ deflated: NEWTON }] })).not.toMatch(/No run here measures/);
});

test("the two-pore cube loses strength and toughness as its pores grow", async () => {
  const path = [{ strain: [0.1, -0.05, -0.05, 0, 0, 0] }];
  let before = { peak: Infinity, work: Infinity };
  for (const radius of [8, 15, 22, 30]) {
    const [own] = (await stepped(porousCube(radius), { clusters: 60, boundary: "periodic" }, { path })).values.damage;
    expect(own.peak).toBeLessThan(before.peak);
    expect(own.work).toBeLessThan(before.work);
    before = own;
  }
});

test("the plate tears through on two meshes that agree, and sooner with a porous rim", async () => {
  const torn = async (size, cell) => {
    const solid = { nonlocal: 1.5, path: [0.4], bBar: true, deflated: { tolerance: 2e-3, clusters: 25 } };
    const { values, converged } = await run("hmm", plate(size, solid, cell));
    const [{ peak, work }] = values.damage;
    const { force, displacement } = values.solid;
    expect(converged).toBe(true);
    expect(force.at(-1)).toBeLessThan(0.05 * peak);
    return { peak, work, halved: displacement[force.findLastIndex((load) => load > peak / 2)] };
  };
  const [coarse, fine, porous] = [await torn(0.35), await torn(0.25), await torn(0.6, twoPores(16, DUCTILE))];
  expectClose(coarse.peak, fine.peak, 0.03);
  expectClose(coarse.work, fine.work, 0.1);
  expect(porous.peak).toBeLessThan(0.95 * fine.peak);
  expect(porous.halved).toBeLessThan(fine.halved);
});
