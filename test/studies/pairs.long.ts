// Every linear micro model under every macro solver that takes one.
import { describe, expect, test } from "vitest";
import { METHOD_NAMES } from "../../src/micro/methods.ts";
import { MODEL_NAMES } from "../../src/studies/hmm/choices/schema.ts";
import { expectClose, expectRefusal, formula, refusal, run } from "../support.ts";

/**
 * Layers whose harmonic mean is √(1.5625 − x²). Held at x = 0 and under a unit flux at x = 1, the strip reaches the integral
 * of its inverse, asin 0.8 = 0.927. The arithmetic mean would give 0.8.
 */
const LAYERS = "1.25 + x1*cos(2*pi*y1)";
const TIP = Math.asin(0.8);

const wide = (kind) => ({ sampling: { size: 8, method: { kind } } });
const MODELS = {
  periodic: {},
  "periodic, degree 2": { micro: formula(LAYERS, { element: "Q2" }), resolution: 6 },
  ...Object.fromEntries(
    Object.keys(METHOD_NAMES)
      .filter((kind) => kind !== "periodic")
      .map((kind) => [kind, wide(kind)]),
  ),
  // Its resonance error falls only as 1/R.
  dirichlet: { sampling: { size: 16, method: { kind: "dirichlet" } } },
  "wave-kernel": { sampling: { method: { kind: "wave-kernel", eta: 3, tau: 3 } } },
  interpolated: { sampling: { interpolate: true } },
  "reduced-basis": { sampling: { model: "reduced-basis", reducedBasis: { training: 20 } } },
  nonconforming: { sampling: { model: "nonconforming" } },
  nested: { micro: formula("1.25 + x1*cos(2*pi*z1)", { nested: [{ resolution: 8, element: "Q2" }] }), resolution: 2 },
};

const SOLVERS = {
  "continuous P1": { element: "P1" },
  "continuous Q2": { element: "Q2", mesh: { kind: "box", size: [1, 0.25], cells: [2, 1] } },
  dg: { solver: "dg", element: "P1" },
  nonconforming: { solver: "nonconforming" },
  nonlinear: { solver: "nonlinear", element: "P1" },
};

const strip = (model, solver) => ({
  micro: formula(LAYERS),
  resolution: [16, 2],
  ...model,
  sampling: { aligned: true, ...model.sampling },
  macro: {
    mesh: { kind: "box", size: [1, 0.25], cells: [4, 1] },
    boundary: [
      { on: "left", value: 0 },
      { on: "right", flux: 1 },
    ],
    ...solver,
  },
  probes: [[1, 0.125]],
});

test("the table holds every micro model", () => {
  expect(Object.keys(MODELS)).toEqual(expect.arrayContaining(Object.keys(MODEL_NAMES).slice(1)));
});

const REFUSED = { nonlinear: { "reduced-basis": /linear material/, nested: /finer cells/ } };

describe.each(Object.entries(SOLVERS))("under the solver %s", (name, solver) => {
  const valid = Object.entries(MODELS).filter(([model]) => !REFUSED[name]?.[model]);

  test.each(valid)("the model %s gives the closed form", async (_, model) => {
    const { values, converged } = await run("hmm", strip(model, solver));
    expect(converged).toBe(true);
    expectClose(values.probes[0], TIP, 0.02);
  });
});

test.each(Object.entries(REFUSED.nonlinear))("the nonlinear solver refuses the model %s", (model, reason) =>
  expectRefusal(run("hmm", strip(MODELS[model], SOLVERS.nonlinear)), reason),
);

/** Even layers with the harmonic mean 1 and the arithmetic mean 1.25. The strip starts in its lowest mode, sin(πx/2). */
const inTime = (model, { scheme, ...solver }) => {
  const micro = model.micro ?? formula(LAYERS);
  const time = { scheme, initial: "sin(pi*x1/2)", end: 0.5, step: 0.01 };
  return strip(
    { ...model, micro: { ...micro, a: micro.a.replace("x1", "0.75") } },
    { ...SOLVERS["continuous Q2"], boundary: [{ on: "left", value: 0 }], time, ...solver },
  );
};

describe.each([
  ["heat", { scheme: "crank-nicolson" }, Math.exp(-(Math.PI ** 2) / 8)],
  ["plain wave", { scheme: "leapfrog" }, Math.cos(Math.PI / 4)],
  ["FE-HMM-L", { scheme: "leapfrog", solver: "wave" }, Math.cos(Math.PI / 4)],
])("under the %s solver", (_, solver, tip) => {
  test.each(Object.entries(MODELS))("the model %s gives the closed form", async (_name, model) => {
    const { values, converged } = await run("hmm", inTime(model, solver));
    expect(converged).toBe(true);
    expectClose(values.probes[0], tip, 0.02);
  });
});

test.each([
  ["reduced-basis", "parabolic", /periodic or Dirichlet/],
  ["nonconforming", "wave", /periodic or Dirichlet/],
])("the model %s is refused for %s windows, with the reason", async (model, kind, reason) => {
  const error = await refusal(run("hmm", strip({ sampling: { ...wide(kind).sampling, model } }, SOLVERS.dg)));
  expect(error.message).toMatch(reason);
  expect(error.place.path).toEqual(["sampling", "model"]);
});
