// The concrete of Cusatis (2011), with G_s and β filled in.
import { expect } from "vitest";
import { run } from "../support.ts";

export const MATERIAL = {
  alpha: 0.25,
  Ea: 300000,
  sigmaT: 6,
  sigmaS: 18,
  sigmaC: 78,
  mu: 0.6,
  beta: 1,
  Gt: 0.04,
  Gs: 0.64,
  hardening: 0.01,
  c0: 0.01,
  c1: 0.05,
};

export const MORTAR = { q1: 1.7e-5, q2: 3.2e-5, q3: 0.9e-6, q4: 3.5e-6, age: 28 };

export const concrete = (experiment, keys, options = {}) => run("concrete", { experiment, ...keys }, options);

/** The values of a run that must have converged without a warning. */
export async function cleanValues(experiment, keys) {
  const { values, warnings, converged } = await concrete(experiment, keys);
  expect({ warnings, converged }).toEqual({ warnings: [], converged: true });
  return values;
}

export const curveOf = (result, name) => result.series.find((own) => own.name.startsWith(name));

export function expectNear(computed, expected, share) {
  expect(Math.abs(computed / expected - 1), `${computed} against ${expected}`).toBeLessThan(share);
}
