import { expect, onTestFinished, test, vi } from "vitest";
import { percent, signedPercent } from "../../src/base/text.ts";
import { layoutOf } from "../../src/ui/results/traces.ts";

test("a share is written in per cent, with its sign if it is an excess", () => {
  expect([percent(0.1234), percent(0.1234, 3), percent(1)]).toEqual(["12 %", "12.3 %", "100 %"]);
  expect([0.05, -0.05, 0].map((share) => signedPercent(share))).toEqual(["+5 %", "−5 %", "0 %"]);
});

test.each([
  ["two points", [1, 10], [1, 100], [[1, 2]]],
  ["one point", [10], [100], [[1, 2]]],
  ["an end that the logarithm cannot show", [10, 10], [100, 0], [[1, 2]]],
  ["no point that it can show", [1, 10], [-1, NaN], []],
  ["no points", [], [], []],
])("a guide with %s has no label off the plot", (_, x, y, places) => {
  vi.stubGlobal("document", {});
  vi.stubGlobal("getComputedStyle", () => ({ getPropertyValue: () => "" }));
  onTestFinished(() => void vi.unstubAllGlobals());
  const plot = { id: "p", xLabel: "x", yLabel: "y", logX: true, logY: true };
  const { annotations } = layoutOf(plot, [{ plot: "p", name: "Slope", role: "guide", x, y }]);
  expect(annotations.map((label) => [label.x, label.y])).toEqual(places);
});
