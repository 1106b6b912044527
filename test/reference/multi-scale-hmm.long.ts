import { expect, test } from "vitest";
import { expectClose, run } from "../support.ts";
import { paperCase } from "./multi-scale-cases.ts";
import { errorsAgainstLimit } from "./multi-scale-errors.ts";

test("paper-errors and paper-plateau: N = 32, and N = n₂ = 64 with n₁ held", async () => {
  const errorsOf = await errorsAgainstLimit(64);
  const { L2, H1 } = await errorsOf(32, [32, 32]);
  expectClose(L2, 0.0032846607, 0.03);
  expectClose(H1, 0.055932845, 0.03);
  for (const [n, plateau] of [
    [2, 0.065171443],
    [4, 0.02029324],
    [8, 0.0035627632],
    [16, 0.0014375049],
  ])
    expectClose((await errorsOf(64, [n, 64])).L2, plateau, 0.03);
});

test("the full cascade at 8/8/8 has 16,384 finest cells, and agrees with reuse", async () => {
  const [full, reused] = [
    await run("hmm", paperCase(8, [8, 8], { reuse: false })),
    await run("hmm", paperCase(8, [8, 8])),
  ];
  expect(full.values.nested.levels.map(({ solved }) => solved)).toEqual([128, 16_384]);
  expectClose(reused.values.energy, full.values.energy, 1e-12);
});
