import { nearestStiffnessPoint } from "../../fem/locate.ts";
import { massRule, type Quadrature, stiffnessRule } from "../../fem/quadrature.ts";
import type { RuleChoice, Space } from "../../fem/space.ts";
import type { CellType } from "../../geometry/cells.ts";
import type { MacroFormula } from "../macro-formula.ts";
import { type Oscillation, strainWithin } from "./reconstruction.ts";

/** A known solution: `value` by component; `gradient` by component, then axis. Either may be empty. */
export interface KnownSolution {
  value: MacroFormula[];
  gradient: MacroFormula[];
  t: number;
  /** If given, the error of the values is relative to their rise above this. */
  level?: number;
}

/** The squares of an error, and of the norm of the known solution. */
interface Squares {
  error: number;
  norm: number;
}

/**
 * The distance of `u` from a known solution in L² and in the broken H¹ seminorm. `oscillationIn(cell, part)` adds a
 * reconstruction to `u`.
 */
export function squaredErrors(
  space: Space,
  u: Float64Array,
  known: KnownSolution,
  rule: RuleChoice,
  oscillationIn?: (cell: number, part: number) => Oscillation,
): { value: Squares; slope: Squares } {
  const { components: m, dimension: d } = space.kinematics;
  const rules = new Map<CellType, Quadrature>();
  const value = { error: 0, norm: 0, level: known.level ?? 0 };
  const slope = { error: 0, norm: 0, level: 0 };
  const add = (total: typeof value, computed: number, exact: number, weight: number): void => {
    total.error += weight * (computed - exact) ** 2;
    total.norm += weight * (exact - total.level) ** 2;
  };

  const keptRule: RuleChoice = (type) => rules.set(type, rule(type)).get(type)!;
  space.forEachCell(keptRule, ({ index, values, unknowns }) => {
    const { type, nodeCount: n, N, dNdx, dOmega, x } = values;
    const exactValues = known.value.map((formula) => formula.at(x, known.t));
    const exactSlopes = known.gradient.map((formula) => formula.at(x, known.t));
    const parts = oscillationIn && stiffnessRule(type).points.map((_, part) => oscillationIn(index, part));
    const local = Array.from(unknowns, (unknown) => u[unknown]);
    rules.get(type)!.points.forEach((xi, q) => {
      const fine = parts?.[nearestStiffnessPoint(type, xi)](
        [...x.subarray(q * d, (q + 1) * d)],
        strainWithin(space.kinematics, values, q, local),
      );
      exactValues.forEach((exact, c) => {
        let computed = fine?.value[c] ?? 0;
        for (let a = 0; a < n; a++) computed += N[q * n + a] * local[a * m + c];
        add(value, computed, exact[q], dOmega[q]);
      });
      exactSlopes.forEach((exact, entry) => {
        const [c, axis] = [Math.floor(entry / d), entry % d];
        let computed = fine?.gradient[c][axis] ?? 0;
        for (let a = 0; a < n; a++) computed += dNdx[(q * n + a) * d + axis] * local[a * m + c];
        add(slope, computed, exact[q], dOmega[q]);
      });
    });
  });
  return { value, slope };
}

/** The same, each relative to the known solution's norm. */
export function relativeErrors(...given: Parameters<typeof squaredErrors>): { L2?: number; H1?: number } {
  const { value, slope } = squaredErrors(...given);
  return {
    ...(value.norm > 0 && { L2: Math.sqrt(value.error / value.norm) }),
    ...(slope.norm > 0 && { H1: Math.sqrt(slope.error / slope.norm) }),
  };
}

/** The L² norm and the H¹ seminorm of a finite element function. */
export function normsOf(space: Space, u: Float64Array): { L2: number; H1: number } {
  const { components: m, dimension: d } = space.kinematics;
  const squares = { value: 0, slope: 0 };
  space.forEachCell(massRule, ({ values: { nodeCount: n, pointCount, N, dNdx, dOmega }, unknowns }) => {
    for (let q = 0; q < pointCount; q++) {
      for (let c = 0; c < m; c++) {
        // Axis −1 stands for the value itself.
        for (let axis = -1; axis < d; axis++) {
          let total = 0;
          for (let a = 0; a < n; a++)
            total += (axis < 0 ? N[q * n + a] : dNdx[(q * n + a) * d + axis]) * u[unknowns[a * m + c]];
          squares[axis < 0 ? "value" : "slope"] += total * total * dOmega[q];
        }
      }
    }
  });
  return { L2: Math.sqrt(squares.value), H1: Math.sqrt(squares.slope) };
}
