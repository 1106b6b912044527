import release from "virtual:release";
import { expect, test } from "vitest";
import { barLine } from "../../src/cli/progress.ts";
import { shardOf, ShardSet, shardText } from "../../src/cli/shard-file.ts";
import { readCase } from "../../src/io/case-file.ts";
import { parseCase } from "../../src/studies/registry.ts";
import { formula } from "../support.ts";

const document = parseCase({ version: 1, study: "cell", micro: formula("2") });
const shard = (index, count = 3, own = document) =>
  shardText({ index, count }, own, { jobs: count, answers: [[index - 1, { tensor: [[NaN, 0.125]] }]] }, 1);

function joined(...texts) {
  const shards = new ShardSet();
  texts.forEach((text, at) => shards.add("abcdef"[at], text));
  return shards.whole();
}

test("shards are taken in any order, and under any title", () => {
  const { shares } = joined(shard(3), shard(1, 3, { ...document, title: "Again" }), shard(2));
  expect(shares.map(({ answers }) => answers)).toEqual([0, 1, 2].map((job) => [[job, { tensor: [[NaN, 0.125]] }]]));
});

test.each([
  ["missing", [], /merged\.\n/],
  ["empty", [""], /a is empty/],
  ["cut short", [shard(2).slice(0, -9)], /a \(shard 2\/3\) is cut short/],
  ["changed", [shard(2).replace("0.125", "0.126")], /a \(shard 2\/3\) is damaged/],
  ["of another case", [shard(2, 3, { ...document, resolution: 8 })], /a is of another case than b/],
  ["of another count", [shard(2, 4)], /a is one of 4 shards, but b is one of 3/],
  ["of another release", [shard(2).replace(release, "0.0.1")], /a \(shard 2\/3\) was made by release 0.0.1/],
  ["a case", [JSON.stringify(document)], /a is no shard/],
  ["a copy of another", [shard(1)], /Shard 1\/3 is given twice: a and b/],
])("a shard that is %s is named for a rerun", (_, texts, fault) => {
  const merge = () => joined(...texts, shard(1), shard(3));
  expect(merge).toThrow(fault);
  expect(merge).toThrow(/Shard 2 of 3 is missing. Rerun it with --shard 2\/3/);
});

test("a doubled shard is refused although none is missing, and many missing ones are listed for Slurm", () => {
  expect(() => joined(shard(1), shard(2), shard(3), shard(2))).toThrow(/given twice: b and d. Leave one out.$/);
  expect(() => joined(shard(2, 500), shard(4, 500))).toThrow("Shards 1,3,5-500 of 500 are missing");
});

test("shards count from 1, and one alone is no case", () => {
  expect(shardOf("8/8")).toEqual({ index: 8, count: 8 });
  for (const text of ["0/8", "9/8", "3", "1.5/3", "1/0", "1/99999999"]) expect(shardOf(text)).toBeUndefined();
  expect(() => readCase(shard(1))).toThrow(/one shard of a run.*homlab merge/);
});

test("the bar shows the share and the time left, and never wraps", () => {
  const progress = { share: 0.25, label: "Sample 5 of 20" };
  expect(barLine(progress, 10, 80)).toBe(`${"█".repeat(5)}${"░".repeat(15)}  25 %  Sample 5 of 20, 30 s left`);
  expect(barLine(progress, 10, 30)).toHaveLength(29);
});
