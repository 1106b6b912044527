import { range } from "../../base/arrays.ts";
import { scatteredPoints } from "../../base/random.ts";
import { brief } from "../../base/text.ts";
import { gaussRule } from "../../fem/quadrature.ts";
import { cubeOf } from "../../geometry/cells.ts";
import { bulkOverShearOf, lockingWarning } from "../../materials/locking.ts";
import type { Medium } from "./medium.ts";

const SAMPLES = 4096;
/** At so many of them an anisotropic stiffness is tested for locking, which takes its spectrum. */
const SPECTRA = 128;
/** The mesh's mean of a modulus, or of its reciprocal, may be off by this share without remark. */
const RESOLVED_WITHIN = 0.1;

/**
 * Looks at one period of a formula between the points that the mesh samples. A value that is not positive is refused
 * there too, and a mesh that misses the formula's means gets a warning.
 */
export function surveyFormula(medium: Medium, at: readonly number[]): string[] {
  const { period, resolution, pointsPerElement, degree, law, physics } = medium;
  const d = period.length;
  const shares = scatteredPoints(SAMPLES, d);
  const slow = at.map((x) => new Float64Array(SAMPLES).fill(x));
  const pointsBy = (place: (share: number, axis: number) => number): Float64Array[] =>
    range(d).map((axis) =>
      new Float64Array(SAMPLES).map((_, point) => period[axis] * place(shares[point * d + axis], axis)),
    );
  const { points, weights } = gaussRule(cubeOf(1), pointsPerElement === 1 ? 1 : (degree ?? 1) + 1);
  // Each of the rule's points stands for a stretch as long as its weight.
  const nearestSample = (share: number, axis: number): number => {
    const element = Math.floor(share * resolution[axis]);
    let left = share * resolution[axis] - element;
    const point = weights.findIndex((weight) => (left -= weight) < 1e-12);
    return (element + points[point][0]) / resolution[axis];
  };
  const [meshed, anywhere] = [nearestSample, (share: number): number => share].map((place) =>
    medium.moduliAt(pointsBy(place), slow),
  );

  const gaps = [1, -1].map((power) => {
    const [seen, actual] = [meshed, anywhere].map(([moduli]) =>
      moduli.reduce((total, value) => total + value ** power, 0),
    );
    return Math.abs(seen - actual) / Math.max(seen, actual);
  });
  const gap = Math.max(...gaps);
  const examined = physics.kind === "conduction" ? 0 : law.isotropic ? SAMPLES : SPECTRA;
  const moduli = new Float64Array(anywhere.length);
  let ratio = 0;
  for (let point = 0; point < examined; point++) {
    for (let k = 0; k < moduli.length; k++) moduli[k] = anywhere[k][point];
    ratio = Math.max(ratio, bulkOverShearOf(physics, law, moduli));
  }
  return [
    gap > RESOLVED_WITHIN &&
      `The mesh does not resolve the formula: it misses its arithmetic or harmonic mean by ${brief(Math.round(100 * gap))} %. Raise the resolution.`,
    lockingWarning("The cell's elements", ratio),
  ].filter((warning) => typeof warning === "string");
}
