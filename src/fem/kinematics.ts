import { range } from "../base/arrays.ts";
import type { CellValues } from "./cell-values.ts";

export type PhysicsKind = "conduction" | "elasticity" | "flow";

/** One summand of a row of the gradient or strain: the derivative of a component along an axis. */
export interface StrainTerm {
  row: number;
  component: number;
  axis: number;
}

/**
 * How the unknown and its "strain" are related. For conduction that is the gradient of one component; for elasticity,
 * the small strain of d components in Voigt order with engineering shear.
 */
export interface Kinematics {
  /** Darcy flow has the kinematics of conduction. */
  kind: "conduction" | "elasticity";
  dimension: number;
  components: number;
  /** The length of the strain, and so the size of the tensor. */
  size: number;
  terms: StrainTerm[];
  /** The tensor indices of each row, such as "2" or "12". */
  labels: string[];
}

const VOIGT_ORDER = [["11"], ["11", "22", "12"], ["11", "22", "33", "23", "13", "12"]];

export function kinematicsOf(kind: PhysicsKind, dimension: number): Kinematics {
  if (kind !== "elasticity") {
    const terms = range(dimension).map((axis) => ({ row: axis, component: 0, axis }));
    return {
      kind: "conduction",
      dimension,
      components: 1,
      size: dimension,
      terms,
      labels: terms.map(({ axis }) => `${axis + 1}`),
    };
  }
  const labels = VOIGT_ORDER[dimension - 1];
  const terms = labels.flatMap((label, row) => {
    const [i, j] = Array.from(label, (digit) => Number(digit) - 1);
    return (i === j ? [i] : [i, j]).map((component) => ({ row, component, axis: i + j - component }));
  });
  return { kind, dimension, components: dimension, size: labels.length, terms, labels };
}

/** The gradient, by component and then axis, of the linear field that has this strain and no rotation. */
export function linearFieldOf({ components, dimension, terms }: Kinematics, strain: ArrayLike<number>): number[][] {
  const gradient = range(components).map(() => range(dimension).map(() => 0));
  for (const { row, component, axis } of terms) {
    gradient[component][axis] = strain[row] / terms.filter((term) => term.row === row).length;
  }
  return gradient;
}

/** The fields without strain (a constant, or rigid motions), each given by its components at `point`. */
export function rigidModesAt({ kind, dimension, components }: Kinematics, point: readonly number[]): number[][] {
  const modes = range(components).map((moved) => range(components).map((component) => Number(component === moved)));
  for (let i = 0; kind === "elasticity" && i < dimension; i++) {
    for (let j = i + 1; j < dimension; j++) {
      modes.push(range(components).map((component) => (component === i ? -point[j] : component === j ? point[i] : 0)));
    }
  }
  return modes;
}

/** Writes the strain at point `q` from the cell's unknowns, which run by node and then component. */
export function strainAt(
  strain: Float64Array,
  { terms, components }: Kinematics,
  cell: CellValues,
  q: number,
  unknowns: ArrayLike<number>,
): void {
  const { nodeCount: n, dimension: d, dNdx } = cell;
  strain.fill(0);
  for (const { row, component, axis } of terms) {
    for (let a = 0; a < n; a++) strain[row] += dNdx[(q * n + a) * d + axis] * unknowns[a * components + component];
  }
}

/** Adds point `q`'s part of ∫ Bᵀ D B dΩ to the row-major matrix `ke`. D is row-major in `laws`, from `lawStart`. */
export function addStiffness(
  ke: Float64Array,
  { terms, components: m, size }: Kinematics,
  cell: CellValues,
  q: number,
  laws: ArrayLike<number>,
  lawStart = 0,
): void {
  const { nodeCount: n, dimension: d, dNdx, dOmega } = cell;
  const at = q * n * d;
  for (const test of terms) {
    for (const trial of terms) {
      const modulus = laws[lawStart + test.row * size + trial.row] * dOmega[q];
      if (modulus === 0) continue;
      for (let a = 0; a < n; a++) {
        const row = (a * m + test.component) * n * m + trial.component;
        const weighted = modulus * dNdx[at + a * d + test.axis];
        for (let b = 0; b < n; b++) ke[row + b * m] += weighted * dNdx[at + b * d + trial.axis];
      }
    }
  }
}

/** Adds point `q`'s part of ∫ Bᵀ σ dΩ to `fe`. */
export function addInternalForce(
  fe: Float64Array,
  { terms, components }: Kinematics,
  cell: CellValues,
  q: number,
  stress: ArrayLike<number>,
): void {
  const { nodeCount: n, dimension: d, dNdx, dOmega } = cell;
  for (const { row, component, axis } of terms) {
    for (let a = 0; a < n; a++)
      fe[a * components + component] += dNdx[(q * n + a) * d + axis] * stress[row] * dOmega[q];
  }
}
