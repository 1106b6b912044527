import { range } from "../../base/arrays.ts";
import { nearestStiffnessPoint } from "../../fem/locate.ts";
import type { Quadrature } from "../../fem/quadrature.ts";
import type { RuleChoice, Space } from "../../fem/space.ts";
import type { CellType } from "../../geometry/cells.ts";
import type { MacroFormula } from "../macro-formula.ts";
import type { Oscillation } from "./reconstruction.ts";

/** A known solution: `value` by component; `gradient` by component, then axis. Either may be empty. */
export interface KnownSolution {
  value: MacroFormula[];
  gradient: MacroFormula[];
}

/**
 * The distance of `u` from a known solution in L² and in the broken H¹ seminorm, each relative to that solution's norm.
 * `oscillationIn(cell, part)` adds a reconstruction to `u`.
 */
export function relativeErrors(
  space: Space,
  u: Float64Array,
  known: KnownSolution,
  rule: RuleChoice,
  oscillationIn?: (cell: number, part: number) => Oscillation,
): { L2?: number; H1?: number } {
  const { components: m, dimension: d } = space.kinematics;
  const rules = new Map<CellType, Quadrature>();
  const value = { error: 0, norm: 0 };
  const slope = { error: 0, norm: 0 };
  const add = (total: typeof value, computed: number, exact: number, weight: number): void => {
    total.error += weight * (computed - exact) ** 2;
    total.norm += weight * exact ** 2;
  };

  const keptRule: RuleChoice = (type) => rules.set(type, rule(type)).get(type)!;
  space.forEachCell(keptRule, ({ index, values, unknowns }) => {
    const { type, nodeCount: n, N, dNdx, dOmega, x } = values;
    const exactValues = known.value.map((formula) => formula.at(x));
    const exactSlopes = known.gradient.map((formula) => formula.at(x));
    const parts = oscillationIn && range(type.simplex ? 1 : 2 ** d).map((part) => oscillationIn(index, part));
    rules.get(type)!.points.forEach((xi, q) => {
      const fine = parts?.[nearestStiffnessPoint(type, xi)]([...x.subarray(q * d, (q + 1) * d)]);
      exactValues.forEach((exact, c) => {
        let computed = fine?.value[c] ?? 0;
        for (let a = 0; a < n; a++) computed += N[q * n + a] * u[unknowns[a * m + c]];
        add(value, computed, exact[q], dOmega[q]);
      });
      exactSlopes.forEach((exact, entry) => {
        const [c, axis] = [Math.floor(entry / d), entry % d];
        let computed = fine?.gradient[c][axis] ?? 0;
        for (let a = 0; a < n; a++) computed += dNdx[(q * n + a) * d + axis] * u[unknowns[a * m + c]];
        add(slope, computed, exact[q], dOmega[q]);
      });
    });
  });
  return {
    ...(value.norm > 0 && { L2: Math.sqrt(value.error / value.norm) }),
    ...(slope.norm > 0 && { H1: Math.sqrt(slope.error / slope.norm) }),
  };
}
