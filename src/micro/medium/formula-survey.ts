import { filled, range } from "../../base/arrays.ts";
import { scatteredPoints } from "../../base/random.ts";
import { brief } from "../../base/text.ts";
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
  const { period, resolution, pointsPerElement, law, physics } = medium;
  const d = period.length;
  const shares = scatteredPoints(SAMPLES, d);
  const slow = at.map((x) => new Float64Array(SAMPLES).fill(x));
  const pointsBy = (place: (share: number, axis: number) => number): Float64Array[] =>
    range(d).map((axis) =>
      new Float64Array(SAMPLES).map((_, point) => period[axis] * place(shares[point * d + axis], axis)),
    );
  const offsets = pointsPerElement === 1 ? filled(2, 0.5) : [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];
  const nearestSample = (share: number, axis: number): number => {
    const half = Math.floor(2 * share * resolution[axis]);
    return ((half >> 1) + offsets[half & 1]) / resolution[axis];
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
