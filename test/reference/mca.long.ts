// The three-holed plate, which stands in for that of Yu, Kafka and Liu (2021). Its values were computed independently.
import { describe, expect, test } from "vitest";
import { Memo } from "../../src/studies/memo.ts";
import { Shelf } from "../../src/studies/solid/mca/shelf.ts";
import { disc, run } from "../support.ts";
import { METAL, stub } from "./fe2-cases.ts";
import { DISC, ellipse, ellipsoid, MATRIX, PARTICLE, plate, solved, square } from "./mca-cases.ts";

const reactionOf = async (document) => (await solved(document)).solid.force.at(-1);
const allowed = (listed) => 1.5 * listed + 0.3;
const excesses = ({ mca }) => mca.runs.flatMap(({ endError }) => (endError === undefined ? [] : [100 * endError]));

test("plate-fe: plain finite elements on the matrix alone", async () => {
  const { force, displacement } = (await solved(plate(square(), { scales: 1, part: 0 }))).solid;
  expect(Math.abs(force[0] / displacement[0] / 452.5 - 1)).toBeLessThan(0.025);
  expect(Math.abs(force.at(-1) / 104.05 - 1)).toBeLessThan(0.025);
});

test.each([
  ["fixed", false, [6.37, 2.59, 1.49, 0.52]],
  ["rescaled", true, [3.14, 0.73, 0.39, 0.11]],
])("plate-single-scale: with a %s reference the clusters close in on finite elements", async (_, rescale, listed) => {
  const compare = [1, 6, 16, 64].map((part) => ({ mca: { part } }));
  const values = await solved(plate(square(), { scales: 1, part: 0, rescale }, { compare }));
  const errors = excesses(values).map(Math.abs);
  expect(errors).toHaveLength(4);
  errors.forEach((error, k) => expect(error).toBeLessThan(Math.min(allowed(listed[k]), errors[k - 1] ?? Infinity)));
  // The reaction is within 1 % long before the peak strain is.
  expect(values.mca.runs[3].peakError).toBeLessThan(-0.05);
});

test("plate-two-scale: against FE-SCA on the same mesh", async () => {
  const compare = [6, 16].map((part) => ({ mca: { part } }));
  const values = await solved(plate(square(), { part: 0 }, { compare }, 0.6));
  const matrix = await reactionOf(plate(square(), { part: 0, scales: 1 }, {}, 0.6));
  expect(Math.abs(values.solid.force.at(-1) / matrix / 1.0485 - 1)).toBeLessThan(0.01);
  const errors = excesses(values).map(Math.abs);
  expect(errors[0]).toBeLessThan(allowed(0.69));
  expect(errors[1]).toBeLessThan(allowed(0.26));
});

test("plate-three-scale: discs, and ellipses at four angles", async () => {
  const single = await reactionOf(plate(square(), { scales: 1 }));
  const ratios = [];
  for (const cell of [DISC, ...[90, 30, 15, 0].map(ellipse)])
    ratios.push((await reactionOf(plate(square(cell)))) / single);
  [1.2634, 1.308, 1.2439, 1.3002, 1.3607].forEach((listed, k) =>
    expect(Math.abs(ratios[k] / listed - 1)).toBeLessThan(0.025),
  );
  const [round, , at30, at15, at0] = ratios;
  expect([at0 > at15, at15 > at30, at0 > round]).toEqual([true, true, true]);
});

test("in 3D, strength rises steadily as the ellipsoids of scale 3 turn towards the load (Fig. 10b)", async () => {
  const cube = { type: "rectangle", center: [0.4375, 0.4375, 0.4375], size: [0.375, 0.375, 0.375] };
  const memo = new Memo(0);
  const reactions = [];
  for (const phi of [90, 30, 15, 0]) {
    const bar = {
      physics: "elasticity",
      dimension: 3,
      micro: { kind: "shapes", shapes: [cube] },
      resolution: 8,
      phases: [{ cell: ellipsoid(phi) }, PARTICLE],
      macro: {
        mesh: { kind: "box", size: [2, 6, 1], cells: [2, 6, 1] },
        boundary: [
          { on: "bottom", value: [0, 0, 0] },
          { on: "top", value: [null, 0.12, null] },
        ],
        solver: "solid",
        solid: { model: "mca", steps: 3, mca: { part: 4, selfConsistent: false, check: false } },
      },
    };
    const { values, converged } = await run("hmm", bar, { memo });
    expect([converged, values.mca.runs[0].scales]).toEqual([true, 3]);
    reactions.push(values.solid.force.at(-1));
  }
  reactions.slice(1).forEach((reaction, k) => expect(reaction).toBeGreaterThan(reactions[k]));
});

const pulled = (phases, keys = {}, cell = {}) =>
  run("cell", {
    physics: "elasticity",
    micro: disc(0.3),
    resolution: 13,
    phases,
    ...cell,
    test: { path: [{ strain: [0.04, null, 0.02] }], steps: 6, model: "mca", ...keys },
  });

test("sums in real space and a smoothed training keep within the paper's band of the full cell", async () => {
  const compare = [{ mca: { smooth: true, realSpace: false } }, { model: "cell", bBar: true }];
  const { runs } = (await pulled([MATRIX, PARTICLE], { mca: { realSpace: true }, compare })).values.test;
  expect(runs[0].error).not.toBe(runs[1].error);
  for (const { error } of runs.slice(0, 2)) expect(error).toBeLessThan(0.05);
});

describe("the offline stage is kept", () => {
  const coarse = { ...DISC, resolution: 5 };
  const caseOf = ({ matrix = MATRIX, particle = PARTICLE, radius = 0.25, mca, pin = 0 }) => {
    const cell = { ...coarse, micro: disc(radius), phases: [matrix, particle] };
    const document = plate(
      { ...coarse, phases: [{ cell }, particle] },
      { part: 5, clusters: [[3, 1]], ...mca },
      { steps: 2 },
      2.5,
    );
    document.macro.boundary[0].value[0] = pin ? 0 : null;
    return document;
  };
  const harder = { matrix: { ...MATRIX, plasticity: { kind: "linear", yield: 9, h: 300 } } };
  const stiffer = { particle: { ...PARTICLE, E: 7000 } };

  test.each([
    ["another yield curve", {}, harder, { cells: true, part: true }],
    ["other moduli", {}, stiffer, { cells: false, part: false }],
    ["other moduli, trained on hard inclusions", { training: "hard" }, stiffer, { cells: true, part: false }],
    ["other supports", {}, { pin: 1 }, { cells: true, part: false }],
    ["more clusters in the part", {}, { mca: { part: 7 } }, { cells: true, part: false }],
    ["another finest cell", {}, { radius: 0.42 }, { cells: false, part: false }],
    ["a smoothed training", {}, { mca: { smooth: true } }, { cells: false, part: false }],
  ])("as far as %s allow, and the result is that of a fresh run", async (_, mca, change, reused) => {
    const memo = new Memo(0);
    await run("hmm", caseOf({ mca }), { memo });
    const changed = caseOf({ mca, ...change });
    const [again, fresh] = [await run("hmm", changed, { memo }), await run("hmm", changed)];
    expect(again.measured.mca.reused).toEqual([reused]);
    expect(again.values).toEqual(fresh.values);
  });

  test("within a budget, by dropping what was used least recently", () => {
    const shelf = new Shelf(2100);
    const found = [..."abacab"].map((key) => shelf.kept(key, () => new Uint8Array(1000)).reused);
    expect(found).toEqual([false, false, true, false, true, false]);
  });
});

describe("clusters that are far off say so", () => {
  const PORES = [METAL, { void: true }];
  const OFF = /its clusters are (\d+(\.\d+)?) % off the full cell/;

  test("on a coarse porous cell, whether or not FE² is run beside them", async () => {
    expect((await run("hmm", stub({ model: "mca" }))).warnings.join()).toMatch(OFF);
    const { warnings } = await run("hmm", stub({ model: "mca", compare: [{ model: "cell" }] }));
    expect(warnings.join()).toMatch(/is \d+ % off the full cell/);
  });

  test.each([
    ["pores", PORES, {}],
    ["rigid particles", [METAL, { E: 1e4, nu: 0.2 }], {}],
    ["mild particles", [MATRIX, PARTICLE], {}],
    ["mild particles at finite strain", [MATRIX, PARTICLE], { finite: true, path: [{ strain: [0.1, 0.05, 0, null] }] }],
  ])("the check of %s warns just if the whole curve leaves the paper's band", async (_, phases, keys) => {
    const compare = [{ model: "cell", bBar: !keys.finite }];
    const [{ error }] = (await pulled(phases, { ...keys, compare })).values.test.runs;
    const { warnings, notes } = await pulled(phases, keys);
    expect(OFF.test(warnings.join())).toBe(error > 0.05);
    expect(/within [\d.]+ % of the full cell/.test(notes.join())).toBe(error <= 0.05);
  });

  test("a finer cell is named, and a fine grid is checked on a coarser one", async () => {
    const cell = { micro: disc(0.3), resolution: 52, phases: PORES };
    const { warnings } = await pulled(
      [{ name: "Foam", cell }, METAL],
      { steps: 2, mca: { selfConsistent: false } },
      { resolution: 5 },
    );
    expect(warnings.join()).toMatch(/The cell of Foam: on a typical path, its clusters are \d+ % off/);
  });

  test("a porous cell that is too large to check is a warning", async () => {
    const cell = { dimension: 3, micro: disc(0.3, [0.5, 0.5, 0.5]), resolution: 11 };
    const { warnings } = await pulled(PORES, { path: [{ strain: [0.02, 0, 0, 0, 0, 0] }], steps: 2 }, cell);
    expect(warnings.join()).toMatch(/could not be checked/);
  });

  test.each([
    [4, true],
    [48, false],
  ])("a part of %i clusters under a force warns just if it leaves the band", async (part, isOff) => {
    const cell = {
      ...DISC,
      resolution: 4,
      phases: [{ ...MATRIX, plasticity: { kind: "linear", yield: 6, h: 150 } }, PARTICLE],
    };
    const forced = (solid) => {
      const document = plate(cell, { part, scales: 1 }, solid, 0.9);
      document.macro.boundary[2] = { on: "top", traction: [0, 7] };
      return run("hmm", document);
    };
    const [{ error }] = (await forced({ compare: [{ mca: { part: 0 } }] })).values.solid.runs;
    expect(error > 0.05).toBe(isOff);
    expect(/softens too much/.test((await forced({})).warnings.join())).toBe(isOff);
  });
});
