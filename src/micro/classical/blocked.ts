// Tensors that voids make singular.
import { briefPoint } from "../../base/text.ts";
import type { Kinematics } from "../../fem/kinematics.ts";
import { type Matrix, matrixOf, multiply, spectralFunction, symmetricInverse } from "../../linalg/dense.ts";
import { symmetricSpectrum, symmetrise, transpose } from "../../linalg/dense.ts";

/** With voids, a modulus below this share of the softest phase's is taken for no connection at all. */
export const BLOCKED = 1e-10;

const AXES = "xyz";

function spokenRow({ kind, dimension, labels }: Kinematics, row: number): string {
  if (kind === "conduction") return `along ${AXES[row]}`;
  if (row < dimension) return `stretching along ${AXES[row]}`;
  return `shear in ${Array.from(labels[row], (digit) => AXES[Number(digit) - 1]).join("")}`;
}

/** A sentence on the directions or strains, given by an orthonormal basis, in which a tensor is zero. */
function describeBlocked(kinematics: Kinematics, modes: Matrix): string {
  const { kind, labels } = kinematics;
  const rows = labels.flatMap((_, row) => {
    const overlap = modes.reduce((total, mode) => total + mode[row] ** 2, 0);
    return overlap > 1 - 1e-6 ? [spokenRow(kinematics, row)] : [];
  });
  const rounded = (mode: number[]): string => {
    const sign = Math.sign(mode.find((entry) => Math.abs(entry) > 0.01)!);
    return briefPoint(mode.map((entry) => Number((sign * entry).toFixed(2))));
  };
  const oblique = (mode: number[]): string =>
    kind === "conduction" ? `along ${rounded(mode)}` : `the strain (${labels.join(", ")}) = ${rounded(mode)}`;
  const list = (rows.length === modes.length ? rows : modes.map(oblique)).join(" or ");
  return kind === "conduction"
    ? `Nothing connects ${list}: the conductivity there is zero.`
    : `Nothing connects to resist ${list}: that stiffness is zero.`;
}

/** Sets the eigenvalues under `floor` to zero, and adds a warning that names their directions. */
export function zeroBlocked(kinematics: Kinematics, tensor: Matrix, floor: number, warnings: string[]): Matrix {
  const spectrum = symmetricSpectrum(tensor);
  const blocked = spectrum.vectors.filter((_, k) => Math.abs(spectrum.values[k]) < floor);
  if (blocked.length === 0) return tensor;
  warnings.push(describeBlocked(kinematics, blocked));
  const rest = spectralFunction(spectrum, (value) => (Math.abs(value) < floor ? 0 : value));
  return rest.map((row, i) => row.map((entry, j) => (Math.min(rest[i][i], rest[j][j]) < floor ? 0 : entry)));
}

/** An orthonormal basis of the stresses that do no work in any of the rows. `scale` is the square of a typical entry. */
export function balancedStresses(size: number, rows: Matrix, scale: number): Matrix {
  const gram = matrixOf(size, size, (i, j) => rows.reduce((total, row) => total + row[i] * row[j], 0));
  const { values, vectors } = symmetricSpectrum(gram);
  return vectors.filter((_, k) => values[k] <= 1e-13 * Math.max(scale, values[size - 1]));
}

/**
 * `compliance` is given in the basis `stresses`; against any other mean strain the box gives way freely. `amounts` are,
 * for each unit strain, those of each stress's solution in the field with that mean strain.
 */
export function invertCompliance(
  kinematics: Kinematics,
  compliance: Matrix,
  stresses: Matrix,
  warnings: string[],
): { tensor: Matrix; amounts?: Matrix } {
  const { size } = kinematics;
  if (stresses.length < size) {
    const free = matrixOf(size, size, (i, j) => stresses.reduce((rest, s) => rest - s[i] * s[j], Number(i === j)));
    const modes = symmetricSpectrum(free).vectors.slice(stresses.length);
    warnings.push(
      "Neumann coupling loads the faces of the box evenly, and a void or a loose piece there cannot carry its " +
        `share. ${describeBlocked(kinematics, modes)} Periodic or Dirichlet coupling suits such a cell better.`,
    );
  }
  if (stresses.length === 0) return { tensor: matrixOf(size, size, () => 0) };
  const amounts = multiply(transpose(stresses), symmetricInverse(compliance));
  return { tensor: symmetrise(multiply(amounts, stresses)), amounts };
}
