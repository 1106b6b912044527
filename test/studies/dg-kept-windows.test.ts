import { expect, test } from "vitest";
import { Memo } from "../../src/studies/memo.ts";
import { serialPool } from "../../src/studies/study.ts";
import { HELD, square } from "../reference/dg-hmm-cases.ts";
import { formula, run } from "../support.ts";

/** How many windows a run hands to the pool, its forecast, and its values. */
async function watch(memo, macro, rest = {}) {
  const seen = { solved: 0, forecast: 0 };
  const pool = {
    ...serialPool,
    run(batch) {
      for (const { windows = [] } of batch.jobs) seen.solved += windows.length;
      return serialPool.run(batch);
    },
  };
  const keys = {
    micro: formula("3 + x1 + x2*cos(2*pi*y1)"),
    resolution: 16,
    macro: { mesh: square(2), element: "P1", solver: "dg", source: 1, boundary: HELD, ...macro },
    ...rest,
  };
  const { values } = await run("hmm", keys, { memo, pool, onForecast: (seconds) => (seen.forecast = seconds) });
  return { ...seen, values };
}

test("a new penalty or boundary solves no window, and a split only the new ones", async () => {
  const memo = new Memo(0);
  const first = await watch(memo, {});
  const second = await watch(memo, { dg: { penalty: 50 }, boundary: [{ on: "left", value: 1 }] });
  expect([first.solved, second.solved]).toEqual([8, 0]);
  expect(second.forecast).toBeLessThan(first.forecast);

  const split = { dg: { refine: ["x1 + x2 < 0.6 && x1 > x2"] } };
  const { solved, values } = await watch(memo, split);
  // The middle child has its parent's centre, but for rounding.
  expect([3, 4]).toContain(solved);
  expect(values).toEqual((await watch(new Memo(0), split)).values);
  expect((await watch(memo, {})).solved).toBe(0);
});

test.each([
  { resolution: 6 },
  { epsilon: 0.03 },
  { micro: formula("4 + x1 + x2*cos(2*pi*y1)") },
  { sampling: { size: 2 } },
  { sampling: { reuse: false } },
])("every window is solved again after a change to %j", async (change) => {
  const memo = new Memo(0);
  await watch(memo, {});
  expect((await watch(memo, {}, change)).solved).toBe(8);
});
