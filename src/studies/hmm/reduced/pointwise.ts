// The second reconstruction, u^H(x) + ε Σ χⁱ(x; x/ε) ∂ᵢu^H(x), with an online solve at each x (Abdulle and Bai 2012, Eq. 3.51).
import { reconstruction } from "../../../macro/continuous/reconstruction.ts";
import { ReducedModel } from "../../../micro/reduced/reduced-model.ts";
import type { Series } from "../../result.ts";
import { lineCut } from "../line-cut.ts";
import type { MacroSolution } from "../macro-run.ts";
import type { Materials } from "../materials.ts";
import { errorsAgainst, knownSolution, type Solved } from "../readings.ts";
import type { ReducedValues } from "./values.ts";

const NAME = "Reconstructed";
/** That of the cut's colours which the first reconstruction and the comparisons leave free. */
const GROUP_SHIFT = 8;

function solvedPointwise(materials: Materials, solution: MacroSolution): Solved {
  const { epsilon } = materials.document;
  const { points, space } = solution.run;
  const { size } = space.kinematics;
  const numbers = materials.ofPoints(space.mesh, points);
  const repeated = reconstruction((point) => materials.get(numbers[point]).model, points, solution, epsilon);
  return {
    ...solution,
    oscillationAt(point) {
      const { model } = materials.get(numbers[point]);
      if (!(model instanceof ReducedModel)) return repeated(point);
      return (x, strain = solution.strain.subarray(point * size, (point + 1) * size)) => {
        const y = x.map((coordinate) => coordinate / epsilon);
        const { value, gradient } = model.fluctuationAt(x, strain, y);
        return { value: value.map((part) => epsilon * part), gradient };
      };
    },
  };
}

/** Its curves along the case's cut, and its errors against an oscillating exact solution. */
export function reconstructPointwise(
  materials: Materials,
  solution: MacroSolution,
): { series: Series[]; errors: ReducedValues["pointwise"] } {
  const { document } = materials;
  const solved = solvedPointwise(materials, solution);
  const curves = document.cut ? lineCut(document, solved, { values: {}, converged: true }).series : [];
  const known = document.exact?.oscillating && knownSolution(document, solution.run.space.kinematics.components);
  return {
    series: curves
      .filter(({ name }) => name.startsWith(NAME))
      .map((curve) => ({ ...curve, name: curve.name.replace(NAME, "Pointwise"), group: curve.group! + GROUP_SHIFT })),
    errors: known ? errorsAgainst(known, true, solved).reconstructed : undefined,
  };
}
