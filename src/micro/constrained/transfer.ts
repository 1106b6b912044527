// The transfer matrix T from a macro element's nodal values to the nodes of one of its windows, and what follows from
// it (Eidel and Fischer 2018, Eqs. 23-24 and section 2.7).
import { range } from "../../base/arrays.ts";
import { type Kinematics, linearFieldOf } from "../../fem/kinematics.ts";
import { applyMatrix, identity, inner, type Matrix, matrixOf } from "../../linalg/dense.ts";
import { linearField } from "../mesh/solve-mesh.ts";
import type { SaddlePoint } from "./saddle-point.ts";
import { fromCentre } from "./window-problem.ts";

/** Eidel and Fischer drive a window by the whole macro gradient; Laishram et al. drop its rotation. */
export type Linearisation = "gradient" | "strain";

export interface Transfer {
  /**
   * One per unknown of the macro element, by node and then component, in units of ε. Each lacks its constant part
   * N_I(x_l) e_i, which stores no energy and would swamp the rest in rounding, being H/ε times as large.
   */
  columns: Float64Array[];
  /** Tᵀ K T / |K_δ|: the window's part of the element matrix, but for its quadrature weight. */
  energies: Matrix;
  /** The greatest of the columns'. */
  residual: number;
}

/** The gradient, by component and then axis, of e_i N for a shape function with this slope. */
function unitGradient(
  { kind, components }: Kinematics,
  slope: readonly number[],
  moved: number,
  linearisation: Linearisation,
): Matrix {
  const gradient = matrixOf(components, slope.length, (c, axis) => (c === moved ? slope[axis] : 0));
  if (kind === "conduction" || linearisation === "gradient") return gradient;
  return gradient.map((row, c) => row.map((entry, axis) => (entry + gradient[axis][c]) / 2));
}

/** `slopes` holds ∇N_I(x_l) for each node of the macro element. */
export function transferMatrix(system: SaddlePoint, slopes: Matrix, linearisation: Linearisation): Transfer {
  const { kinematics, cell } = system.problem;
  const places = fromCentre(cell);
  const solved = slopes.flatMap((slope) =>
    range(kinematics.components).map((moved) =>
      system.solve(linearField(kinematics, unitGradient(kinematics, slope, moved, linearisation), places)),
    ),
  );
  return {
    columns: solved.map(({ field }) => field),
    energies: solved.map(({ field }) => solved.map(({ forces }) => inner(field, forces) / system.volume)),
    residual: Math.max(...solved.map(({ residual }) => residual)),
  };
}

/**
 * The homogenized tensor, with no further solve: (T c_J)ᵀ K (T c_K) / |K_δ|, where c_J holds the nodal values of the
 * linear field with unit strain J. `offsets` are the macro nodes' places from the quadrature point, by node and then axis.
 */
export function tensorOfTransfer(kinematics: Kinematics, energies: Matrix, offsets: Float64Array): Matrix {
  const states = identity(kinematics.size).map((strain) =>
    linearField(kinematics, linearFieldOf(kinematics, strain), offsets),
  );
  return states.map((first) => states.map((second) => inner(first, applyMatrix(energies, second))));
}
