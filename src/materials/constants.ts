// What an engineer reads off a tensor. Tensors may be singular, as those of cells with voids are.
import { filled, range, sum } from "../base/arrays.ts";
import type { Kinematics } from "../fem/kinematics.ts";
import { frobenius, frobeniusDistance, inner, type Matrix, quadraticForm } from "../linalg/dense.ts";
import { spectralFunction, type Spectrum, symmetricSpectrum, weightedSum } from "../linalg/dense.ts";
import { isotropicLaw, type Physics } from "./laws.ts";

const NEGLIGIBLE = 1e-13;

/** 1/(σᵀ C⁻¹ σ), which is 0 if the stress σ does work on a mode without stiffness. */
function modulusUnder({ values, vectors }: Spectrum, stress: readonly number[]): number {
  const floor = NEGLIGIBLE * values[values.length - 1];
  const compliances = values.map((value, k) => {
    const share = inner(vectors[k], stress) ** 2;
    return value > floor ? share / value : share > NEGLIGIBLE ? Infinity : 0;
  });
  return 1 / sum(compliances);
}

function uniaxialStress({ size, terms }: Kinematics, direction: readonly number[]): number[] {
  const stress = filled(size, 0);
  for (const { row, component, axis } of terms) stress[row] = direction[component] * direction[axis];
  return stress;
}

/** The conductivity n·k n, or Young's modulus, as a function of the unit vector n. */
export function directionalModulus(kinematics: Kinematics, tensor: Matrix): (direction: number[]) => number {
  if (kinematics.kind === "conduction") return (direction) => quadraticForm(tensor, direction);
  const spectrum = symmetricSpectrum(tensor);
  return (direction) => modulusUnder(spectrum, uniaxialStress(kinematics, direction));
}

/** In Mandel's form the Frobenius product is the tensors' own, and the isotropic basis is orthogonal. */
function mandel({ dimension }: Kinematics, matrix: Matrix): Matrix {
  const scale = (row: number): number => (row < dimension ? 1 : Math.SQRT2);
  return matrix.map((row, i) => row.map((entry, j) => entry * scale(i) * scale(j)));
}

/** The moduli of the isotropic tensor nearest to this one. */
export function nearestIsotropic(physics: Physics, tensor: Matrix): number[] {
  const own = mandel(physics, tensor).flat();
  return isotropicLaw(physics).basis.map(
    (part) => inner(mandel(physics, part).flat(), own) / frobenius(mandel(physics, part)) ** 2,
  );
}

/** The tensor's distance from the isotropic ones, relative to its size. */
export function anisotropy(physics: Physics, tensor: Matrix): number {
  const nearest = weightedSum(isotropicLaw(physics).basis, nearestIsotropic(physics, tensor));
  return (
    frobeniusDistance(mandel(physics, tensor), mandel(physics, nearest)) / (frobenius(mandel(physics, tensor)) || 1)
  );
}

/**
 * For conduction, the principal values k1 ≥ k2 (≥ k3) and in 2D the `angle` of the first in degrees. For elasticity,
 * E1…, G12…, nu12… (the contraction along 2 under tension along 1; left out if E1 is 0) and the bulk modulus K.
 */
export function engineeringConstants(kinematics: Kinematics, tensor: Matrix): Record<string, number> {
  const { kind, dimension, size, labels } = kinematics;
  const spectrum = symmetricSpectrum(tensor);
  const constants: Record<string, number> = {};
  if (kind === "conduction") {
    const { values } = spectrum;
    values.toReversed().forEach((value, index) => (constants[`k${index + 1}`] = value));
    if (dimension === 2 && values[1] - values[0] > 1e-5 * values[1]) {
      const angle = (90 / Math.PI) * Math.atan2(2 * tensor[0][1], tensor[0][0] - tensor[1][1]);
      constants.angle = angle < -89.999 ? angle + 180 : angle;
    }
    return constants;
  }

  const moduli = range(size).map((row) => modulusUnder(spectrum, filled(size, 0).with(row, 1)));
  moduli.forEach((modulus, row) => (constants[row < dimension ? `E${row + 1}` : `G${labels[row]}`] = modulus));
  const floor = NEGLIGIBLE * spectrum.values[size - 1];
  const compliance = spectralFunction(spectrum, (value) => (value > floor ? 1 / value : 0));
  for (let i = 0; i < dimension; i++) {
    for (let j = 0; j < dimension; j++) {
      if (i !== j && moduli[i] > 0 && moduli[j] > 0) constants[`nu${i + 1}${j + 1}`] = -compliance[i][j] * moduli[i];
    }
  }
  const pressure = range(size).map((row) => Number(row < dimension));
  if (dimension > 1) constants.K = modulusUnder(spectrum, pressure);
  return constants;
}
