import { expect, test } from "vitest";
import { expectClose, run, tensorOf } from "../support.ts";
import { block, column, cylinders, drawn, entriesOf, PORES, threeScales } from "./porous-flow-cases.ts";

const flow = (micro, rest = {}) => ({ physics: "flow", micro, phases: PORES, ...rest });

test("plane-channel", async () => {
  const tensor = await tensorOf(flow(drawn([block([1, 0.6], [0.5, 0.5], 0)], 1), { resolution: 8 }));
  entriesOf(tensor).forEach((entry, at) => expect(Math.abs(entry - [0.6 ** 3 / 12, 0, 0][at])).toBeLessThan(1e-11));
});

test("cylinder-array", async () => {
  const drags = { 0.05: 15.56, 0.1: 24.83, 0.2: 51.53, 0.3: 102.9, 0.4: 217.89, 0.5: 532.55, 0.6: 1763, 0.7: 13520 };
  for (const [fraction, drag] of Object.entries(drags)) {
    const [[b11]] = await tensorOf(flow(cylinders(Number(fraction))));
    expectClose(1 / b11, drag, fraction === "0.7" ? 0.01 : 0.005);
  }
});

const layers = (resolution) =>
  tensorOf(flow(drawn([block([1, 0.5])]), { phases: [{}, { permeability: 1 / 400 }], resolution: [2, resolution] }));

test("brinkman-layers", async () => {
  const [[a11], [, a22]] = await layers(48);
  expectClose(a11, 0.0204172, 1e-4);
  expectClose(a22, 0.005, 1e-4);
});

test("the error of the Brinkman layers falls like h⁴", async () => {
  const exact = 1.5 / 400 + 0.25 / Math.tanh(5) / 40 + 0.5 ** 3 / 12;
  const [coarse, fine] = await Promise.all([32, 64].map(async (count) => (await layers(count))[0][0] - exact));
  expect(Math.log2(coarse / fine)).toBeCloseTo(4, 0);
});

test.each([
  ["micro-+0.000+0.000", [0, 0], [0.0130204, 0.0130204]],
  ["micro-+0.083-0.083", [1, -1], [0.0265696, 0.00529695]],
  ["micro-+0.083+0.083", [1, 1], [0.00356482, 0.00356482]],
  ["micro--0.083-0.083", [-1, -1], [0.033935, 0.033935]],
])("%s", async (_, signs, expected) => {
  const tensor = await tensorOf(flow(drawn([block(signs.map((sign) => 0.5 + sign / 6))])));
  expected.forEach((entry, axis) => expectClose(tensor[axis][axis], entry, 0.003));
});

test("fitted triangles round a turned square agree with the graded grid", async () => {
  const tensor = await tensorOf(flow(drawn([{ ...block([0.5, 0.5]), angle: 90 }])));
  expectClose(entriesOf(tensor), [0.0130204, 0, 0.0130204], 0.003);
});

test.each([
  ["meso-0-0", [0, 0], [0.000719384, -3.08627e-6, 0.000688164]],
  ["meso-0.5-0.5", [0.5, 0.5], [0.000707955, -1.17228e-5, 0.000564005]],
  ["meso-1-1.5", [1, 1.5], [0.000600341, -2.39917e-5, 0.000277791]],
  ["meso-1.5-0.4", [1.5, 0.4], [0.000756231, 3.05744e-5, 0.00125108]],
])("%s", async (_, at, expected) => {
  const tensor = await tensorOf({ physics: "flow", ...threeScales(), at, flow: { finerBasis: 6, training: 40 } });
  entriesOf(tensor).forEach((entry, k) => expect(Math.abs(entry - expected[k])).toBeLessThan(0.01 * expected[0]));
});

test("a constant permeability leaves the column without pressure, at the flow rate 2 a₂", async () => {
  const material = { micro: drawn([]), phases: [{ permeability: [3, 0.7] }], resolution: 2 };
  const { values } = await run("hmm", {
    physics: "flow",
    ...material,
    macro: column([4, 6], "P2"),
    flow: { force: [0, -1] },
  });
  expect(values.gradient).toBeLessThan(1e-12);
  expectClose(values.outflows, [-1.4], 1e-12);
});
