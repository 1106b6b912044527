import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { bar, LAYERS, square } from "../reference/reduced-basis-cases.ts";
import { run } from "../support.ts";

test("an online solve at each x follows the true gradient better than a repeated corrector", async () => {
  // A unit flux gives u' = 1/a.
  const exact = { gradient: ["1/(2 + x1*cos(2*pi*y1))"], oscillating: true };
  const keys = bar({ pointwise: true }, { exact, cut: { from: [0], to: [1] }, resolution: 256, epsilon: 0.01 });
  const { values, series } = await run("hmm", keys);
  expect(values.reducedBasis.pointwise.H1).toBeLessThan(0.5 * values.errors.reconstructed.H1);
  expect(values.errors.reconstructed.H1).toBeLessThan(0.2 * values.errors.H1);
  expect(series.map(({ name }) => name)).toEqual(expect.arrayContaining(["Reconstructed u", "Pointwise u"]));
});

test("the plot of orders leaves out meshes that a part's holes keep from growing coarser", async () => {
  const hole = (x) => ({ type: "circle", name: `hole at ${x}`, role: "cut", center: [x, 0.5], radius: 0.12 });
  const shapes = [{ type: "rectangle", name: "plate", corner: [0, 0], size: [1, 1] }, hole(0.3), hole(0.7)];
  const keys = square(LAYERS, 8, { orders: true, training: 40 });
  const macro = { mesh: { kind: "drawing", size: 0.1, shapes }, source: 1, boundary: [{ on: "all", value: 0 }] };
  const [{ L2 }] = (await run("hmm", { ...keys, macro })).values.reducedBasis.orders;
  expect(L2.length).toBeGreaterThan(1);
  L2.slice(1).forEach((error, at) => expect(error).toBeLessThan(0.7 * L2[at]));
});

test("the values are the same on one thread and on two", () => {
  const command = ["dist/node/homlab.js", "run", "--demo", "reduced-basis-inclusions", "--threads"];
  const [one, two] = ["1", "2"].map(
    (threads) => JSON.parse(execFileSync(process.execPath, [...command, threads], { stdio: "pipe" })).values,
  );
  expect(one.reducedBasis.comparison.overBound).toBeLessThanOrEqual(1);
  expect(two).toEqual(one);
});
