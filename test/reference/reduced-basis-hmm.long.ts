import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { massRule } from "../../src/fem/quadrature.ts";
import { countOf } from "../../src/geometry/mesh.ts";
import { expectClose, run } from "../support.ts";
import {
  AFFINE,
  AFFINE_BASIS,
  BLOCKS,
  diagonalAt,
  errorOf,
  LEAD_FRAME,
  NONAFFINE,
  PAPER,
  RESIN,
  solutionOf,
  square,
  TABLE_2,
  withExactTensor,
} from "./reduced-basis-cases.ts";

const SIDES = [8, 16, 32, 64, 128];
const quadratic = (macro) => square({ ...AFFINE, element: "Q2" }, 64, AFFINE_BASIS, macro);

/** With f = 1 and no value held but 0, the energy is the integral of u. */
async function expectSolution(keys, [centre, integral], tolerance) {
  const { values } = await run("hmm", keys);
  expectClose(values.probes[0], centre, tolerance);
  expectClose(values.energy ** 2, integral, tolerance);
}

test("affine-solution: cubic macro elements over quadratic cells", () =>
  expectSolution(quadratic({ cells: 16, element: "P3" }), [0.0389203322, 0.0260722922], 1e-5));

test.each([2, 3])("macro elements of degree %i converge at one order more, with that same basis", async (degree) => {
  const errors = [];
  for (const cells of [4, 8]) errors.push(await errorOf(quadratic({ cells, element: `P${degree}` }), 32));
  expect(Math.abs(Math.log2(errors[0] / errors[1]) - degree - 1)).toBeLessThan(0.35);
});

test.each(SIDES)(
  "table2-rb: %i squares a side, with the paper's offline mesh of 500²",
  async (cells) => {
    expectClose(await errorOf(square(AFFINE, 500, AFFINE_BASIS, { cells }), 32), TABLE_2.reduced[cells], 0.02);
  },
  300_000,
);

test.each([32, 64, 128])("table2-computed: %i squares a side, with the exact tensor", async (cells) => {
  expectClose(await errorOf(withExactTensor({ cells }), 32), TABLE_2.exactTensor[cells], 0.01);
});

// The finer rows would take up to 32,768 full solves of 128². The bound shows that the basis gives their tensors.
test.each(SIDES)("table2-fehmm: %i squares a side, in the structure and in the cell", async (cells) => {
  const keys = square(AFFINE, cells, { ...AFFINE_BASIS, compare: cells <= 16 }, { cells });
  expectClose(await errorOf(keys, 32), TABLE_2.plain[cells], 0.02);
  const { bound, comparison } = (await run("hmm", keys)).values.reducedBasis;
  expect(cells <= 16 ? comparison.L2 : bound).toBeLessThan(1e-10);
});

test("discontinuous-tensor: the blocks at the centre", async () => {
  const [along, across] = await diagonalAt(square(BLOCKS, 60, { ...PAPER, tolerance: 1e-7 }), [0.5, 0.5]);
  expectClose(along, 2.55277687, 0.005);
  expectClose(across, 1.4265943, 0.005);
});

const nonaffine = square(NONAFFINE, 128, PAPER, { cells: 16, element: "P2" });

test("nonaffine-sizes: 14 to 30 terms for each entry, and 9 to 16 functions", async () => {
  const [{ interpolation, size }] = (await run("hmm", nonaffine)).values.reducedBasis.bases;
  expect(interpolation.terms.map((count) => count >= 14 && count <= 30)).toEqual([true, true]);
  expect(interpolation.error).toBeLessThan(1e-5);
  expect(size).toBeGreaterThanOrEqual(9);
  expect(size).toBeLessThanOrEqual(16);
});

test("nonaffine-tensor: the harmonic means at the centre", async () => {
  const [along, across] = await diagonalAt(nonaffine, [0.5, 0.5]);
  expectClose(along, 0.664657005, 5e-4);
  expectClose(across, 0.313230027, 5e-4);
});

test("nonaffine-solution", () => expectSolution(nonaffine, [0.191010567, 0.128389611], 3e-4));

const CHIP = JSON.parse(readFileSync("public/demos/reduced-basis-chip.json", "utf8"));

test("microchip-tensors: within 4 % on 24³, and of second order", async () => {
  const errorsOn = async (resolution) => {
    const keys = {
      ...CHIP,
      micro: RESIN,
      resolution,
      materials: [{ ...CHIP.materials[0], micro: LEAD_FRAME, resolution }],
    };
    const found = [...(await diagonalAt(keys, [0, 0, 0], 1)), ...(await diagonalAt(keys, [0, 0, 0]))];
    const exact = [1118.03399, 1118.03399, 1118.03399, 4.16989508, 5.22534449, 6.158417];
    return found.map((entry, i) => entry / exact[i] - 1);
  };
  const [coarse, fine] = [await errorsOn(12), await errorsOn(24)];
  expect(Math.max(...fine.map(Math.abs))).toBeLessThan(0.04);
  // The resin's shortest wave has only four elements on the coarser mesh, so the order is read off the lead frame.
  expect(Math.log2(coarse[0] / fine[0])).toBeCloseTo(2, 0);
}, 300_000);

test("microchip-balance: the mean surface temperature, on tetrahedra with a basis for each region", async () => {
  const { run: macro, u } = await solutionOf({ ...CHIP, resolution: 8 });
  const facets = Array.from({ length: countOf(macro.space.mesh.facets) }, (_, facet) => facet);
  let [integral, area] = [0, 0];
  macro.space.forEachFacet(facets, massRule, ({ values: { N, dOmega, nodeCount }, unknowns }) =>
    N.forEach((value, at) => {
      integral += value * u[unknowns[at % nodeCount]] * dOmega[Math.floor(at / nodeCount)];
      area += value * dOmega[Math.floor(at / nodeCount)];
    }),
  );
  expect(Math.abs(integral / area - 314.738548)).toBeLessThan(1e-3);
});
