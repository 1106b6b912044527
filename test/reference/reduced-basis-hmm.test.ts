import { expect, test } from "vitest";
import { expectClose, run } from "../support.ts";
import {
  AFFINE,
  AFFINE_BASIS,
  BLOCKS,
  diagonalAt,
  errorOf,
  PAPER,
  square,
  TABLE_2,
  withExactTensor,
} from "./reduced-basis-cases.ts";

const affine = (cells) => square(AFFINE, 128, AFFINE_BASIS, { cells });

test("affine-basis: 7 to 12 functions reach 5e-11, with four terms and the min-Θ bound", async () => {
  const [basis] = (await run("hmm", affine(4))).values.reducedBasis.bases;
  expect(basis).toMatchObject({ terms: 4, coercivity: "min-theta", stop: "tolerance", training: 800 });
  expect(basis.size).toBeGreaterThanOrEqual(7);
  expect(basis.size).toBeLessThanOrEqual(12);
}, 60_000);

test("affine-tensor: the closed form at the centre", async () => {
  const [along, across] = await diagonalAt(affine(4), [0.5, 0.5]);
  expectClose(along, 3.10684728, 1e-4);
  expectClose(across, 2.50549396, 1e-4);
});

test.each([8, 16, 32])("table2-rb: %i squares a side, with an offline mesh of 128²", async (cells) => {
  expectClose(await errorOf(affine(cells)), TABLE_2.reduced[cells], 0.02);
});

test.each([8, 16])("table2-computed: %i squares a side, with the exact tensor", async (cells) => {
  expectClose(await errorOf(withExactTensor({ cells })), TABLE_2.exactTensor[cells], 0.01);
});

test("discontinuous-basis: 30 to 50 functions reach 1e-7, with seven terms and successive constraints", async () => {
  const { values } = await run("hmm", square(BLOCKS, 30, { ...PAPER, tolerance: 1e-7, coercivity: "scm" }));
  const [basis] = values.reducedBasis.bases;
  expect(basis).toMatchObject({ terms: 7, coercivity: "scm", stop: "tolerance", points: { fromSites: 0 } });
  expect(basis.interpolation).toBeUndefined();
  expect(Math.abs(basis.size - 40)).toBeLessThanOrEqual(10);
}, 60_000);
