// The three-holed plate, which stands in for that of Yu, Kafka and Liu (2021). Its values were computed independently.
import { expect, test } from "vitest";
import { DISC, ellipse, plate, solved, square } from "./mca-cases.ts";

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
  const [disc, , at30, at15, at0] = ratios;
  expect([at0 > at15, at15 > at30, at0 > disc]).toEqual([true, true, true]);
});
