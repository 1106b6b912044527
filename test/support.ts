import { expect } from "vitest";
import { InputError } from "../src/base/errors.ts";
import { parseCase } from "../src/studies/registry.ts";
import { runCase } from "../src/studies/run.ts";

export function run(study, keys, options = {}) {
  return runCase(parseCase({ version: 1, study, ...keys }), options);
}

/** The tensor of a cell case, which must have converged. */
export async function tensorOf(keys) {
  const result = await run("cell", keys);
  expect(result.converged).toBe(true);
  return result.values.tensor;
}

export const formula = (a, rest = {}) => ({ kind: "formula", a, ...rest });

/** An image from rows of digits, the bottom row first. */
export function image(...rows) {
  return { kind: "pixels", size: [rows[0].length, rows.length], data: Array.from(rows.join(""), Number) };
}

export function imageOf(nx, ny, phaseAt) {
  const data = Array.from({ length: nx * ny }, (_, at) => Number(phaseAt(at % nx, Math.floor(at / nx))));
  return { kind: "pixels", size: [nx, ny], data };
}

export const disc = (radius, center = [0.5, 0.5]) => ({
  kind: "shapes",
  shapes: [{ type: "circle", center, radius, phase: 1 }],
});

export const rectangle = (width, height) => [
  [0, 0],
  [width, 0],
  [width, height],
  [0, height],
];

export const diagonal = (...entries) => entries.map((entry, i) => entries.map((_, j) => (i === j ? entry : 0)));

/** The largest error of an entry over the largest expected entry. */
export function relativeError(actual, expected) {
  const [got, wanted] = [actual, expected].map((value) => [value].flat(Infinity));
  expect(got).toHaveLength(wanted.length);
  return Math.max(...wanted.map((value, i) => Math.abs(got[i] - value))) / Math.max(...wanted.map(Math.abs));
}

export function expectClose(actual, expected, tolerance) {
  expect(
    relativeError(actual, expected),
    `${JSON.stringify(actual)} against ${JSON.stringify(expected)}`,
  ).toBeLessThanOrEqual(tolerance);
}

/** The `InputError` that some work ends in. */
export async function refusal(work) {
  const error = await (async () => (typeof work === "function" ? work() : work))().then(
    () => "no error",
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(InputError);
  return error;
}

export async function expectRefusal(work, message) {
  expect((await refusal(work)).message).toMatch(message);
}

/** A repeatable stream of numbers in (0, 1). */
export function randomNumbers(seed) {
  let state = seed;
  return () => (state = (state * 48271) % 2147483647) / 2147483647;
}

export const SEEDED = { seed: 20261220, numRuns: 100 };
