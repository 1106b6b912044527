import fc from "fast-check";
import { expect, test } from "vitest";
import { range, sum } from "../../src/base/arrays.ts";
import { writeJson } from "../../src/io/case-file.ts";
import { packed, unpacked } from "../../src/io/exact-json.ts";
import { readingOf } from "../../src/io/reading-of.ts";
import { storedKeys } from "../../src/io/stored/stored-result.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { runCase } from "../../src/studies/run.ts";
import { dealt, mergeShares, runShard } from "../../src/studies/sharding.ts";
import { serialPool } from "../../src/studies/study.ts";
import { disc, expectRefusal, formula, SEEDED } from "../support.ts";

const kinds = (...names) => names.map((kind) => ({ kind }));
const cell = { study: "cell", micro: disc(0.3), phases: [{ a: 1 }, { a: 10 }], resolution: 8 };
const hmm = {
  study: "hmm",
  micro: formula("2+x1*cos(2*pi*y1)+x2"),
  resolution: 4,
  epsilon: 0.01,
  macro: { mesh: { kind: "box", size: [1, 1], cells: [2, 2] }, source: 1, boundary: [{ on: "all", value: 0 }] },
  probes: [[0.5, 0.5]],
};
const resonance = { study: "resonance", micro: formula("2+cos(2*pi*y1)*sin(2*pi*y2)"), resolution: 6 };
const random = { ...resonance, micro: { kind: "random" }, resolution: 2, methods: kinds("dirichlet", "periodic") };
const CASES = {
  sizes: { ...resonance, sizes: [1.5, 2, 2.5, 3], methods: kinds("dirichlet"), split: true, target: 0.01 },
  methods: {
    ...resonance,
    sizes: [3.5],
    methods: kinds("dirichlet", "oversampled", "filtered", "parabolic", "regularised", "modified", "dyadic", "wave"),
    timeSweep: { method: 3, R: 3.5 },
  },
  samples: { ...random, sizes: [2, 4], samples: 7 },
  "few samples": { ...random, sizes: [2, 3, 4], samples: 2 },
  "a sweep with a refused point": { ...cell, vary: { path: "micro.shapes.0.radius", values: [0.4, -1, 0.1, 0.2] } },
  "a sweep with a target": { ...cell, vary: { path: "phases.1.a", from: 1, to: 20, count: 4, target: 1.3 } },
  "a sweep of structures": { ...hmm, vary: { path: "macro.source", values: [1, 2, 3] } },
  windows: { ...hmm, compare: { homogenized: true }, cut: { from: [0, 0.5], to: [1, 0.5] } },
  "windows in time": { ...hmm, macro: { ...hmm.macro, time: { end: 0.1, step: 0.05 } } },
};

const caseOf = (keys) => parseCase({ version: 1, ...keys });
const throughText = (value) => unpacked(JSON.parse(JSON.stringify(packed(value))));

async function sharesOf(document, count) {
  const shares = [];
  for (const index of range(count)) shares.push(throughText(await runShard(document, { index: index + 1, count })));
  return shares;
}

function opened(file) {
  return readingOf([{ name: "merged.json", bytes: new TextEncoder().encode(writeJson(file)) }], {});
}

const ORIGIN = { release: "1", shards: 2, seconds: 3 };

test.each(Object.keys(CASES))("shards of %s merge to the digits of one run, which a file keeps whole", async (name) => {
  const document = caseOf(CASES[name]);
  const whole = await runCase(document);
  let curve;
  for (const count of [2, 9]) {
    const shares = await sharesOf(document, count);
    expect(shares.slice(0, 3).map(({ answers }) => answers.length)).not.toContain(0);
    const merged = await mergeShares(document, shares.toReversed(), { onCurve: (own) => (curve = own) });
    expect({ ...merged, measured: undefined }).toEqual({ ...whole, measured: undefined });
  }
  const reading = opened(storedKeys(document, curve ?? whole, ORIGIN));
  expect(reading).toEqual({ kind: "case", document, stored: { ...ORIGIN, result: curve ?? whole } });
});

test("a merge solves no job again, and refuses shares that leave one out", async () => {
  const document = caseOf(CASES.samples);
  const shares = await sharesOf(document, 2);
  const pool = { ...serialPool, run: () => expect.unreachable() };
  expect((await mergeShares(document, shares, { pool })).converged).toBe(true);
  await expectRefusal(mergeShares(document, [shares[0], shares[0]]), /do not hold each of the \d+ jobs/);
});

test("a case of one problem has nothing to shard, and a fault of the case is told by the shard", async () => {
  const first = { index: 1, count: 2 };
  for (const keys of [cell, { ...hmm, micro: formula("2+cos(2*pi*y1)"), sampling: { aligned: true } }])
    await expectRefusal(runShard(caseOf(keys), first), /nothing to shard/);
  const vary = { path: "phases.1.a", values: [1, 2], outputs: ["tensr.0.0"] };
  await expectRefusal(runShard(caseOf({ ...cell, vary }), first), /no number "tensr.0.0"/);
});

test("no shard has more work than another plus one job", () => {
  const costs = fc.array(fc.integer({ min: 1, max: 9999 }), { minLength: 1, maxLength: 60 });
  const balanced = (seconds, count) => {
    const shards = dealt(seconds, count);
    const own = range(count).map((shard) => seconds.filter((_, job) => shards[job] === shard));
    expect(own.flat()).toHaveLength(seconds.length);
    const least = Math.min(...own.map(sum));
    for (const jobs of own) expect(sum(jobs) - Math.min(...jobs)).toBeLessThanOrEqual(least);
  };
  fc.assert(fc.property(costs, fc.integer({ min: 1, max: 12 }), balanced), SEEDED);
});

test("exact JSON keeps what plain JSON loses", () => {
  const value = [NaN, -Infinity, -0, 0.1, Float32Array.of(1, 2, NaN).subarray(1), new Map([["left", [1]]])];
  expect(throughText(value)).toEqual(value);
});

test("a stored result that is damaged, or answers another case, is set aside and the case still opens", async () => {
  const document = caseOf(CASES.windows);
  const result = await runCase(document);
  const { structure } = result;
  const { mesh, fields } = structure;
  const file = storedKeys(document, result, ORIGIN);
  const spoilt = (change) => storedKeys(document, { ...result, ...change }, ORIGIN);
  const cells = { ...mesh.cells, nodes: mesh.cells.nodes.with(0, 999) };
  for (const [bad, reason] of [
    [{ ...file, case: { ...document, epsilon: 0.02 } }, /changed after the run/],
    [{ ...file, stored: null }, /Expected an object/],
    [{ ...file, stored: { ...file.stored, result: { $array: "Array", base64: "" } } }, /cannot be unpacked/],
    [spoilt({ values: { ...result.values, energy: "<b>1</b>" } }), /values.energy: Expected a number/],
    [spoilt({ structure: { ...structure, mesh: { ...mesh, cells } } }), /do not fit/],
    [spoilt({ structure: { ...structure, fields: [{ ...fields[0], values: Float32Array.of(1) }] } }), /do not fit/],
  ])
    expect(opened(bad)).toEqual({ kind: "case", document: bad.case, stored: expect.stringMatching(reason) });
  expect(opened({ ...file, case: { ...document, title: "Renamed" } }).stored.result).toEqual(result);
});
