// An ambient temperature only shifts the solution, so no relative error may depend on it.
import { expect, test } from "vitest";
import { expectClose, formula, run } from "../support.ts";

/** cos x meets the Robin condition at x = 1; `factor` is how it changes in time. */
function rod(ambient, { factor = 1, source = 0, time }, convergence) {
  return run("hmm", {
    dimension: 1,
    micro: formula(1),
    resolution: 2,
    macro: {
      mesh: { kind: "box", size: [1], cells: [4] },
      source,
      boundary: [{ on: "right", transfer: "tan(1)", ambient }],
      time: time && { initial: `${ambient}+cos(x1)`, end: 0.5, step: 0.005, ...time },
    },
    exact: { value: `${ambient}+${factor}*cos(x1)` },
    compare: { split: true },
    convergence,
  });
}

test.each([
  ["steady", { source: "cos(x1)" }, "finer"],
  ["heat", { factor: "exp(-t)", time: { scheme: "crank-nicolson" } }, "exact"],
  ["wave", { factor: "cos(t)", time: { scheme: "leapfrog" } }, "finer"],
])("%s", async (_, problem, reference) => {
  const errorsAt = async (ambient) => {
    const { errors, comparison, convergence, time } = (await rod(ambient, problem, { macro: [1, 2], reference }))
      .values;
    expect(time?.energyDrift ?? 0).toBeLessThan(1e-9);
    return [errors.L2, comparison.split.macro, ...convergence.curves[0].levels.map((level) => level.errors.L2)];
  };
  const plain = await errorsAt(0);
  expect(plain[0]).toBeGreaterThan(1e-3);
  expectClose(await errorsAt(293), plain, 1e-6);
});

test("a wave that chooses its own steps says so", async () => {
  const { notes, warnings } = await rod(0, { time: { scheme: "leapfrog", step: undefined } }, { macro: [1, 2] });
  expect([...notes, ...warnings].join(" ")).toMatch("chosen anew on each mesh");
});
