import { expect, test } from "vitest";
import { parseCase } from "../../src/studies/registry.ts";
import { isSwitchOffered } from "../../src/ui/choices/offers.ts";
import { formula } from "../support.ts";

const part = (macro, keys) =>
  parseCase({
    version: 1,
    study: "hmm",
    micro: formula("2 + cos(2*pi*y1)"),
    macro: { mesh: { kind: "box", size: [1, 1], cells: [2, 2] }, element: "P1", ...macro },
    ...keys,
  });

test("a switch is offered unless the chosen solver or model would refuse it", () => {
  expect(isSwitchOffered(part({}), ["routes"], {})).toBe(true);
  expect(isSwitchOffered(part({ solver: "dg" }), ["routes"], {})).toBe(false);
  expect(isSwitchOffered(part({ solver: "dg" }), ["compare", "split"])).toBe(true);
  expect(isSwitchOffered(part({}, { sampling: { model: "reduced-basis" } }), ["sampling", "interpolate"])).toBe(false);
});

test("a refused case shows the switch that is at fault", () => {
  expect(isSwitchOffered(part({ solver: "dg" }, { recovery: true }), ["recovery"])).toBe(true);
});
