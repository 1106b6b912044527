// The tensor of an anisotropic material in the axes of the cell.
import { filled, range } from "../base/arrays.ts";
import { InputError, type Path } from "../base/errors.ts";
import { brief } from "../base/text.ts";
import { kinematicsOf, type PhysicsKind } from "../fem/kinematics.ts";
import { type Matrix, matrixOf, multiply, symmetricInverse, symmetricSpectrum } from "../linalg/dense.ts";
import { symmetrise, transpose } from "../linalg/dense.ts";
import type { Physics } from "./laws.ts";

/** In the material's own axes. νij is the contraction along j under tension along i; a transverse material's axis is 1. */
export type Stiffness =
  | ({ kind: "orthotropic" } & Record<"E1" | "E2" | "E3" | "nu12" | "nu13" | "nu23" | "G12" | "G13" | "G23", number>)
  | ({ kind: "transverse" } & Record<"E1" | "E2" | "nu12" | "nu23" | "G12", number>)
  | ({ kind: "cubic" } & Record<"C11" | "C12" | "C44", number>)
  | { kind: "matrix"; C: Matrix };

/** Degrees about z; or about the cell's x, y and z axes, in that order. */
export type Turn = number | number[];

/** The columns are the material's axes. */
function rotationOf(turn: Turn): Matrix {
  const steps = (Array.isArray(turn) ? turn : [0, 0, turn]).map((degrees, axis) => {
    const [cosine, sine] = [Math.cos, Math.sin].map((wave) => wave((degrees * Math.PI) / 180));
    return matrixOf(3, 3, (i, j) => {
      if (i === axis || j === axis) return Number(i === j);
      return i === j ? cosine : j === (i + 1) % 3 ? -sine : sine;
    });
  });
  return steps.reduce((total, step) => multiply(step, total));
}

/** R a Rᵀ, or for a stiffness the same with Bond's matrix, which turns a stress in Voigt order. */
export function turned(kind: PhysicsKind, dimension: number, tensor: Matrix, turn: Turn): Matrix {
  const R = rotationOf(turn);
  const indices = kinematicsOf(kind, dimension).labels.map((label) => Array.from(label, (digit) => Number(digit) - 1));
  const change = indices.map(([i, j]) =>
    indices.map(([k, l]) => (j === undefined ? R[i][k] : R[i][k] * R[j][l] + (k === l ? 0 : R[i][l] * R[j][k]))),
  );
  return symmetrise(multiply(multiply(change, tensor), transpose(change)));
}

function checkDefinite(tensor: Matrix, problem: string, path: Path): void {
  const { values } = symmetricSpectrum(tensor);
  if (!(values[0] > 1e-14 * values.at(-1)!)) throw new InputError(problem, { path });
}

function checkedMatrix(rows: Matrix, sizes: number[], path: Path): Matrix {
  if (!sizes.includes(rows.length) || rows.some((row) => row.length !== rows.length))
    throw new InputError(`This tensor must be ${sizes.map((n) => `${n} × ${n}`).join(" or ")}.`, { path });
  rows.forEach((row, i) =>
    row.forEach((entry, j) => {
      if (Math.abs(entry - rows[j][i]) <= 1e-10 * Math.abs(row[i] + rows[j][j])) return;
      const problem = `The tensor must be symmetric, but has ${brief(entry)} opposite ${brief(rows[j][i])}.`;
      throw new InputError(problem, { path: [...path, i, j] });
    }),
  );
  checkDefinite(rows, "The tensor must be positive definite: its diagonal positive, and the rest small enough.", path);
  return rows;
}

const diagonalOf = (values: number[]): Matrix => values.map((value, i) => filled(values.length, 0).with(i, value));

/** From principal values or rows. A tensor of more dimensions than the cell is turned first and then cut down. */
export function conductivityOf(a: number[] | Matrix, dimension: number, path: Path): Matrix {
  const sizes = range(4).slice(dimension);
  if (Array.isArray(a[0])) return checkedMatrix(a as Matrix, sizes, path);
  const values = a as number[];
  if (!sizes.includes(values.length))
    throw new InputError(`A ${dimension}D case needs ${sizes.join(" or ")} principal values.`, { path });
  const faulty = values.findIndex((value) => !(value > 0));
  if (faulty < 0) return diagonalOf(values);
  throw new InputError(`A principal value must be positive, but is ${brief(values[faulty])}.`, {
    path: [...path, faulty],
  });
}

/** The Voigt matrix in the material's axes: 6 × 6, unless a smaller one is given. */
export function stiffnessOf(given: Stiffness, dimension: number, path: Path): Matrix {
  if (given.kind === "matrix") return checkedMatrix(given.C, dimension < 3 ? [3, 6] : [6], [...path, "C"]);
  for (const [key, value] of Object.entries(given)) {
    if (/^(?:[EG]|C11|C44)/.test(key) && !((value as number) > 0))
      throw new InputError(`${key} must be positive, but is ${brief(value as number)}.`, { path: [...path, key] });
  }
  if (given.kind === "cubic") {
    const { C11, C12, C44 } = given;
    const tensor = matrixOf(6, 6, (i, j) => (i < 3 && j < 3 ? (i === j ? C11 : C12) : i === j ? C44 : 0));
    checkDefinite(tensor, "A stable cubic material has C12 between −C11/2 and C11.", [...path, "C12"]);
    return tensor;
  }
  const { E1, E2, nu12, nu23, G12 } = given;
  const { E3, nu13, G13, G23 } =
    given.kind === "orthotropic" ? given : { E3: E2, nu13: nu12, G13: G12, G23: E2 / (2 * (1 + nu23)) };
  const compliance = diagonalOf([E1, E2, E3, G23, G13, G12].map((modulus) => 1 / modulus));
  compliance[0][1] = compliance[1][0] = -nu12 / E1;
  compliance[0][2] = compliance[2][0] = -nu13 / E1;
  compliance[1][2] = compliance[2][1] = -nu23 / E2;
  const problem = "These Poisson's ratios are too large for the moduli: the stiffness is not positive definite.";
  checkDefinite(compliance, problem, path);
  return symmetricInverse(compliance);
}

/** Turns a material's own tensor by each of `turns`, and reduces it to the cell's dimension and plane. */
export function inCellAxes(
  { kind, dimension, plane, labels }: Physics,
  own: Matrix,
  turns: Turn[],
  path: Path,
): Matrix {
  const ownDimension = kind === "conduction" ? own.length : own.length === 6 ? 3 : 2;
  const leaves = (turn: Turn): boolean =>
    [turn].flat().some((degrees, axis, all) => degrees !== 0 && (ownDimension === 1 || axis < all.length - 1));
  if (ownDimension < 3 && turns.some(leaves))
    throw new InputError(`This turn needs the material's tensor in 3D, not in ${ownDimension}D.`, { path });
  const tensor = turns.reduce<Matrix>((before, turn) => turned(kind, ownDimension, before, turn), own);
  const ownLabels = kinematicsOf(kind, ownDimension).labels;
  const rows = labels.map((label) => ownLabels.indexOf(label));
  const block = (matrix: Matrix): Matrix => rows.map((i) => rows.map((j) => matrix[i][j]));
  const unloaded = kind === "elasticity" && dimension < ownDimension && (dimension === 1 || plane === "stress");
  return unloaded ? symmetricInverse(block(symmetricInverse(tensor))) : block(tensor);
}
