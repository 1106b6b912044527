import { extent, range } from "../base/arrays.ts";
import { type Matrix, symmetricInverse, weightedSum } from "../linalg/dense.ts";
import type { Law, Physics } from "./laws.ts";

/** The materials in a cell: `moduli[k][i]` is modulus k of material i, which takes the share `shares[i]`. */
export interface Composition {
  shares: ArrayLike<number>;
  moduli: ArrayLike<number>[];
}

export interface TensorBounds {
  voigt: Matrix;
  reuss: Matrix;
  /** For isotropic phases. They bound an isotropic result only. */
  hashinShtrikman?: { lower: Matrix; upper: Matrix };
}

function mean(values: ArrayLike<number>, shares: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < shares.length; i++) total += shares[i] * values[i];
  return total;
}

/** ⟨1/(m + s)⟩⁻¹ − s: the harmonic mean at s = 0, rising to the arithmetic one. */
function shiftedHarmonicMean(values: ArrayLike<number>, shares: ArrayLike<number>, shift: number): number {
  let total = 0;
  for (let i = 0; i < shares.length; i++) total += shares[i] / (values[i] + shift);
  return 1 / total - shift;
}

/** The shift of each modulus for a comparison material (Hashin and Shtrikman 1962, 1963; Walpole 1966). */
function comparisonShifts({ kind, dimension: d }: Physics, [bulk, shear = 0]: number[]): number[] {
  if (kind === "conduction") return [(d - 1) * bulk];
  const shearShift = (shear * (d * d * bulk + 2 * (d + 1) * (d - 2) * shear)) / (2 * d * (bulk + 2 * shear));
  return [(2 * (d - 1) * shear) / d, shear > 0 ? shearShift : 0];
}

function meanInverse(basis: Matrix[], { shares, moduli }: Composition): Matrix {
  return range(shares.length).reduce(
    (total, i) => {
      const own = moduli.map((values) => values[i]);
      return weightedSum([total, symmetricInverse(weightedSum(basis, own))], [1, shares[i]]);
    },
    weightedSum([basis[0]], [0]),
  );
}

/** Every share must be positive. Voids have moduli of zero. */
export function tensorBounds(physics: Physics, { basis, isotropic }: Law, composition: Composition): TensorBounds {
  const { shares, moduli } = composition;
  const means = moduli.map((values) => mean(values, shares));
  const voigt = weightedSum(basis, means);
  if (!isotropic) {
    const hasVoid = extent(moduli[0])[0] === 0;
    return { voigt, reuss: hasVoid ? weightedSum([voigt], [0]) : symmetricInverse(meanInverse(basis, composition)) };
  }

  const shifted = (shifts: number[]): Matrix =>
    weightedSum(
      basis,
      moduli.map((values, k) => shiftedHarmonicMean(values, shares, shifts[k])),
    );
  const extents = moduli.map(extent);
  const [lower, upper] = [0, 1].map((end) => {
    const comparison = extents.map((ends) => ends[end]);
    return shifted(comparisonShifts(physics, comparison));
  });
  return { voigt, reuss: shifted([0, 0]), hashinShtrikman: { lower, upper } };
}
