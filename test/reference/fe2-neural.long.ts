// The fitted cell of Eivazi et al. (2023), fine macro meshes, and networks of the usual size.
import { describe, expect, test } from "vitest";
import { Memo } from "../../src/studies/memo.ts";
import { expectClose, run } from "../support.ts";
import { answers, cook, expectRows, paperCell, PIXELS_16, PIXELS_8 } from "./fe2-neural-cases.ts";
import { PLAIN_MATRIX, STRAINS } from "./fe2-neural-cases.ts";

const reaction = async (document, options) => (await run("hmm", document, options)).values.solid.force.at(-1);
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

describe("the paper's cell", () => {
  let solved;
  const found = () => (solved ??= answers(paperCell(32), [...STRAINS, [0, 0, 0]]));
  const TOLERANCES = [0.01, 0.03, 0.01, 0.01];

  test("paper-cell-stress", () => {
    const expected = [
      [211.05593, 187.195739, 0],
      [0, 0, 39.885241],
      [22.6239079, -22.624073, 0],
      [212.116728, 179.851596, 23.4576118],
    ];
    expectRows(found().stress, expected, TOLERANCES);
  });

  test("paper-cell-published-network", () => {
    expectRows(
      found().stress,
      [
        [211, 187.14, 0],
        [0, 0, 39.6],
        [22.62, -22.61, 0],
        [212.11, 179.85, 23.35],
      ],
      TOLERANCES,
    );
  });

  test("paper-cell-initial-tangent", () => {
    const C = found().tangent.subarray(36);
    expectRows([C[0], C[1], C[8]], [[11262.8941], [9220.03782], [2706.97565]], 0.01);
  });

  test("cook-paper-cell", async () => {
    // A coarser cell, which is still as near in pure shear as "paper-cell-stress" asks.
    const cell = paperCell(24);
    expectClose(answers(cell, [STRAINS[1]]).stress[2], 39.885241, 0.03);
    const memo = new Memo(0);
    const keys = { model: "network", network: { samples: 64, epochs: 2400, split: true } };
    expectClose(await reaction(cook(cell, [6, 4], keys), { memo }), 318.17, 0.03);
    expectClose(await reaction(cook(cell, [30, 20], keys), { memo }), 311.2, 0.03);
  });
});

test("cook-matrix-30x20", async () => {
  expectClose(await reaction(cook(PLAIN_MATRIX, [30, 20])), 100.189291, 1e-6);
});

test("cook-two-scale-3x2, by a surrogate of the usual settings", async () => {
  expectClose(await reaction(cook(PIXELS_8, [3, 2], { model: "network" })), 372.383641, 0.01);
});

test("on Cook's membrane, Sobolev training beats the stress alone and two networks, over three seeds", async () => {
  const seeds = [1, 2, 3];
  const pairs = seeds.map((seed) => ({ network: { architecture: "pair", seed } }));
  const compare = [...seeds.slice(1).map((seed) => ({ network: { seed } })), ...pairs, { network: { beta: 0 } }];
  const keys = { model: "network", bBar: true, compare: [...compare, { model: "cell" }] };
  const { values, series } = await run("hmm", cook(PIXELS_16, [6, 4], keys));
  const reactions = series.filter(({ plot }) => plot === "load").map(({ y }) => y.at(-1));
  const runs = values.network.runs.map((own) => ({
    ...values.solid.runs[own.run],
    ...own,
    reaction: reactions[own.run],
  }));
  const [sobolev, pair, [stressOnly]] = [runs.slice(0, 3), runs.slice(3, 6), runs.slice(6)];

  expectClose(reactions.at(-1), 387.2, 2e-4);
  for (const { losses, error, reaction: found, weights, solves } of sobolev) {
    expect([weights, solves]).toEqual([2339, 256]);
    expect(losses.stress).toBeLessThanOrEqual(2e-5);
    expect(losses.tangent).toBeLessThanOrEqual(1e-4);
    expect(error.mean).toBeLessThanOrEqual(2.5);
    expectClose(found, reactions.at(-1), 0.015);
  }
  expect(sobolev[0].error.mean).toBeLessThan(stressOnly.error.mean);
  for (const of of [({ error }) => error.mean, ({ iterations }) => iterations])
    expect(median(sobolev.map(of))).toBeLessThan(median(pair.map(of)));

  // NN-2 has the same stress network, so its tangent changes the iterations and not the solution.
  expectClose(pair[0].reaction, stressOnly.reaction, 1e-6);
  expect(pair[0].iterations).toBeGreaterThan(stressOnly.iterations);
});
