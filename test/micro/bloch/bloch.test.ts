import { expect, test } from "vitest";
import { lowestBand, periodicCell, readBand } from "../../../src/micro/bloch/cell.ts";
import { BlochWave } from "../../../src/micro/bloch/wave.ts";
import { expectClose } from "../../support.ts";

const cellOf = (a) => periodicCell(new Float64Array(2048).map((_, i) => a((i + 0.5) / 2048)));
const sine = cellOf((y) => 1.1 + Math.sin(2 * Math.PI * y));

test("abar-beta: the corrector formula, and the band as k → 0", () => {
  expectClose(sine.mean, 0.4582575695, 1e-8);
  expectClose(sine.beta, 0.01078280318, 1e-8);
  expectClose(readBand(sine).mean, 0.4582575695, 1e-8);
  expectClose(readBand(sine).beta, 0.01078280318, 1e-6);
});

test("γ of the model medium is the m of FE-HMM-L", () => {
  expectClose(cellOf((y) => Math.SQRT2 + Math.sin(2 * Math.PI * y)).gamma, 9.0963265e-3, 1e-7);
});

test("bloch-band", () => {
  const expected = [0.1138796997, 0.4467598727, 1.607926883, 2.585372812];
  [0.5, 1, 2, 3].forEach((k, at) => expectClose(lowestBand(sine, k), expected[at], 1e-6));
});

test("two layers have the closed-form γ, and the band of Kronig and Penney", () => {
  const cell = cellOf((y) => (y < 0.5 ? 1 : 4));
  expectClose(cell.mean, 1.6, 1e-12);
  expectClose(cell.gamma, 0.0075, 1e-5);
  const omega = Math.sqrt(lowestBand(cell, 2));
  const trace = Math.cos(omega / 2) * Math.cos(omega / 4) - 1.25 * Math.sin(omega / 2) * Math.sin(omega / 4);
  expect(trace).toBeCloseTo(Math.cos(2), 5);
});

test("Ā and β scale with the medium, and β vanishes for a constant one", () => {
  const tripled = cellOf((y) => 3.3 + 3 * Math.sin(2 * Math.PI * y));
  expectClose([tripled.mean / sine.mean, tripled.beta / sine.beta], [3, 3], 1e-12);
  expect(cellOf(() => 2).beta).toBeLessThan(1e-25);
});

test.each([1, 4, 7])("a uniform ring of %i periods carries d'Alembert's wave", (periods) => {
  const shape = (x) => Math.exp(Math.sin(Math.PI * x));
  const wave = new BlochWave(
    cellOf(() => 4),
    {
      origin: 0.3,
      length: 2,
      periods,
      initial: (x) => x.map(shape),
      velocity: (x) => x.map((at) => 0.5 - 2 * Math.PI * Math.cos(Math.PI * at) * shape(at)),
    },
  );
  const x = [0.4, 1, 2.1];
  expectClose(
    [...wave.along(x)(3.3)],
    x.map((at) => shape(at - 6.6) + 1.65),
    1e-8,
  );
});

test("the model medium at T = 100 has the independently computed wave train", () => {
  const cell = cellOf((y) => Math.SQRT2 + Math.sin(2 * Math.PI * y));
  const initial = (x) => x.map((at) => Math.exp(-100 * at * at));
  const wave = new BlochWave(cell, { origin: -1, length: 2, periods: 100, initial });
  const u = wave.along([0, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4])(100);
  // From the eigenpairs of the tridiagonal plane-wave matrix of a itself, by LAPACK.
  expectClose([...u], [0.71498, 0.676161, 0.520505, 0.317465, 0.037986, -0.097046, 0.071236], 2e-6);
  expect(wave.lost).toBeLessThan(1e-12);
});
