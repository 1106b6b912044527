// The strut of Cusatis (2011) and its mortar, at one point.
import { describe, expect, test } from "vitest";
import { range } from "../../src/base/arrays.ts";
import { compliance, KelvinChain, SECONDS_PER_DAY, tangentMaxwell } from "../../src/materials/strut/creep.ts";
import {
  advanceStrut,
  domainOf,
  rateFactor,
  safeStress,
  seriesModulus,
  strength,
  strutOf,
  VIRGIN,
} from "../../src/materials/strut/law.ts";
import { SingleStrut } from "../../src/materials/strut/single.ts";
import { MATERIAL, MORTAR } from "./strain-rate-cases.ts";

const DOMAIN = domainOf(MATERIAL);
const STRUT = strutOf(10, 1e5, 500, MATERIAL);
const radians = (degrees) => (degrees * Math.PI) / 180;

function expectWithin(computed, expected, tolerance) {
  expect(computed).toHaveLength(expected.length);
  for (const [at, value] of expected.entries()) expect(Math.abs(computed[at] / value - 1)).toBeLessThan(tolerance);
}

/** Strains a strut on at a constant rate, and gives the stress after each step. */
function pull(single, to, rate, steps) {
  const from = single.strain;
  return range(steps).map((step) => {
    single.strainTo(from + ((step + 1) * (to - from)) / steps, Math.abs(to - from) / steps / rate);
    return single.stress;
  });
}

/** The strain per unit of a stress that is put on at once, after each of the durations. */
function chainCompliance(durations) {
  const chain = new KelvinChain(MORTAR, 1e-4, 1e4, 1);
  const times = [0, ...range(101).map((step) => 10 ** (step / 10 - 6))];
  const strains = new Map();
  let creep = 0;
  for (const [step, time] of times.entries()) {
    chain.begin(times[step - 1] ?? 0, time);
    creep += chain.drift(0) + chain.compliance * (1 - chain.stress[0]);
    chain.commit(0, 1);
    strains.set(time.toPrecision(6), MORTAR.q1 + creep);
  }
  return durations.map((duration) => strains.get(duration.toPrecision(6)));
}

describe("reference values", () => {
  test("strength-domain: the effective strength in six directions", () => {
    const strengths = [90, 45, 0, -20, -45, -90].map((omega) => strength(Math.sin(radians(omega)), DOMAIN));
    expectWithin(strengths, [6, 8.253266, 36, 122.3448, 98.66306, 78], 1e-6);
  });

  test("rate-factor: F of a strut of 10 mm at four strain rates", () => {
    const factors = [3.3e-5, 3.3e-3, 0.2, 10].map((rate) => rateFactor(10 * rate, MATERIAL));
    expectWithin(factors, [1.00165, 1.095464, 1.299574, 1.495174], 1e-6);
  });

  test("strut: the stress after proportional straining in five states", () => {
    const states = [
      [90, 0.0005, 0],
      [90, 0.0005, 0.2],
      [0, 0.002, 0.2],
      [45, 0.001, 10],
      [-90, 0.005, 0.2],
    ];
    const stresses = states.map(([omega, strain, rate]) =>
      pull(new SingleStrut(STRUT, MATERIAL, radians(omega)), strain, rate, 50).at(-1),
    );
    expectWithin(stresses, [3.006149, 4.018578, 17.93273, 2.261036, 103.9904], 1e-5);
  });

  test("compliance: J by quadrature and by the Kelvin chain", () => {
    const durations = [0.01, 1, 100, 10000];
    const expected = [2.039967e-5, 2.193335e-5, 2.860092e-5, 4.449673e-5];
    const integrated = durations.map((duration) => compliance(MORTAR, duration));
    expectWithin(integrated, expected, 1e-4);
    expectWithin(chainCompliance(durations), expected, 0.015);
  });

  test("maxwell: the tangent modulus and viscosity for three durations", () => {
    const units = [180, 1.8, 0.03].flatMap((seconds) => Object.values(tangentMaxwell(MORTAR, seconds)));
    expectWithin(units, [51022.12, 386755800, 53338.06, 5375263, 54920.37, 123992.9], 1e-3);
  });
});

describe("invariants of a strut", () => {
  const OTHER = { ...MATERIAL, alpha: 0.4, sigmaT: 4, sigmaS: 5, sigmaC: 90, mu: 0.3, beta: 2 };

  test.each([MATERIAL, OTHER])("the domain has the given strengths, and is a hyperbola between them", (material) => {
    const { alpha, sigmaT, sigmaS, sigmaC, mu } = material;
    const domain = domainOf(material);
    const strengths = [1, 0, -1].map((sine) => strength(sine, domain));
    expectWithin(strengths, [sigmaT, sigmaS / Math.sqrt(alpha), sigmaC], 1e-12);
    const sigmaA = 0.5 * sigmaT * ((sigmaS / (mu * sigmaT)) ** 2 - 1);
    for (const omega of [-0.1, 0.3, 0.9, 1.4]) {
      const sigma0 = strength(Math.sin(omega), domain);
      const [normal, shear] = [sigma0 * Math.sin(omega), sigma0 * Math.sqrt(alpha) * Math.cos(omega)];
      expect(shear ** 2).toBeCloseTo(mu ** 2 * ((normal - sigmaT - sigmaA) ** 2 - sigmaA ** 2), 8);
    }
    const least = Math.min(...range(201).map((at) => strength(at / 100 - 1, domain)));
    expect(safeStress(domain)).toBeLessThanOrEqual(least * (1 + 1e-12));
  });

  test.each([3, 10, 60])("a strut of %d mm that is broken slowly absorbs G_t in tension and G_s in shear", (length) => {
    const strut = strutOf(length, 1e5, 500, MATERIAL);
    const energies = [Math.PI / 2, 0].map((omega) => {
      const end = 0.6 / length;
      const stresses = pull(new SingleStrut(strut, MATERIAL, omega), end, 0, 20000);
      return (length * stresses.reduce((total, stress) => total + stress) * end) / stresses.length;
    });
    expectWithin(energies, [0.04, 0.64], 1e-3);
  });

  test("at a constant rate, the peak's stress and strain are both F times the static ones, unless c1 = 0", () => {
    const F = 1 + 0.05 * Math.asinh(200);
    const stresses = pull(new SingleStrut(STRUT, MATERIAL, Math.PI / 2), 2 * F * 6e-5, 0.2, 100);
    expect(stresses[49]).toBeCloseTo(6 * F, 10);
    expect(Math.max(...stresses)).toBe(stresses[49]);
    const unaffected = (rate) => pull(new SingleStrut(STRUT, { ...MATERIAL, c1: 0 }, 0.7), 1e-3, rate, 20);
    expect(unaffected(10)).toEqual(unaffected(0));
  });

  test("after a jump of the rate, a strut reloads elastically until it meets the curve of the new rate", () => {
    const fast = pull(new SingleStrut(STRUT, MATERIAL, Math.PI / 2), 4e-4, 1, 400).slice(200);
    const single = new SingleStrut(STRUT, MATERIAL, Math.PI / 2);
    const left = pull(single, 2e-4, 1e-3, 200).at(-1);
    const jumped = pull(single, 4e-4, 1, 200);
    const expected = fast.map((stress, step) => Math.min(stress, left + 1e5 * 1e-6 * (step + 1)));
    expectWithin(jumped, expected, 1e-10);
    expect(jumped[5]).toBeLessThan(fast[5]);
    expect(jumped[50]).toBeCloseTo(fast[50], 10);
  });

  test("a crack does not heal when it closes", () => {
    const step = (state, strain) => advanceStrut(STRUT, DOMAIN, state, { omega: Math.PI / 2, strain, rateFactor: 1 });
    const cracked = step(VIRGIN, 1e-3);
    expect(step(step(cracked, 0), 5e-4).stress).toBeCloseTo(cracked.stress, 12);
  });

  test("a Maxwell strut at a constant rate follows η ε̇ (1 − exp(−t/τ))", () => {
    const single = new SingleStrut(STRUT, MATERIAL, -Math.PI / 2, { mortarShare: 0.5, viscosity: 1e5 });
    const [eta, rate] = [2e5, 1e-4];
    const expected = range(8).map((step) => eta * rate * (1 - Math.exp(-(step + 1) / (eta / 1e5))));
    expectWithin(pull(single, 8e-4, rate, 8), expected, 1e-12);
  });

  test("the Maxwell unit's compliance touches J, in value and slope, halfway through the event", () => {
    const { modulus, viscosity } = tangentMaxwell(MORTAR, 180);
    const J = (seconds) => compliance(MORTAR, seconds / SECONDS_PER_DAY);
    expectWithin([1 / modulus + 90 / viscosity, 1 / viscosity], [J(90), (J(90.01) - J(89.99)) / 0.02], 1e-6);
  });

  test("a creeping strut that is strained by σ (l_a/E_a + l_c J)/l carries the constant stress σ", () => {
    const [share, stress] = [0.4, 20];
    const strut = strutOf(10, seriesModulus(share, MATERIAL.Ea, 1 / MORTAR.q1), 500, MATERIAL);
    const chain = new KelvinChain(MORTAR, 1e-6, 1e4, 1);
    const single = new SingleStrut(strut, MATERIAL, -Math.PI / 2, { mortarShare: share, chain });
    const stresses = range(101).map((step) => {
      const days = 10 ** (step / 10 - 6);
      const strain = stress * ((1 - share) / MATERIAL.Ea + share * compliance(MORTAR, days));
      single.strainTo(strain, days * SECONDS_PER_DAY - single.time);
      return single.stress;
    });
    expect(Math.max(...stresses.map((own) => Math.abs(own / stress - 1)))).toBeLessThan(0.015);
  });
});
