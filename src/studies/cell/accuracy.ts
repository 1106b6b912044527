// How far a cell's tensor can be trusted.
import { sum } from "../../base/arrays.ts";
import type { Progress } from "../study.ts";
import { type Guarantee, guaranteeOf, guaranteeSeconds, hasGuarantee } from "./guarantee.ts";
import { type MeshError, meshErrorOf, refinementsOf, withinBounds } from "./refinement.ts";
import type { PosedCell, SolvedCell } from "./solve.ts";

export interface Accuracy extends Partial<MeshError> {
  guaranteed?: Guarantee;
  /** What is missing, and why. */
  remarks: string[];
}

export function accuracySeconds(posed: PosedCell): number {
  return sum(refinementsOf(posed).map(({ seconds }) => seconds)) + (hasGuarantee(posed) ? guaranteeSeconds(posed) : 0);
}

export function accuracyOf(posed: PosedCell, own: SolvedCell, progress: (progress: Progress) => void): Accuracy {
  const split = hasGuarantee(posed) ? 1 - guaranteeSeconds(posed) / accuracySeconds(posed) : 1;
  const estimate = meshErrorOf(posed, own, (share) =>
    progress({ share: share * split, label: "Solving on other meshes" }),
  );
  const guarantee = hasGuarantee(posed)
    ? guaranteeOf(posed, own, (share) =>
        progress({ share: split + share * (1 - split), label: "Solving the dual problem" }),
      )
    : undefined;
  const guaranteed = typeof guarantee === "object" ? guarantee : undefined;
  const remarks = [
    !estimate && "No other mesh of this cell could be solved, so there is no estimate of the mesh error.",
    estimate?.levels.length === 2 &&
      !estimate.steady &&
      "Only two meshes were solved, so an error of first order is assumed.",
    estimate?.levels.length === 3 &&
      !estimate.steady &&
      "The tensor does not settle steadily over these meshes, so the estimate is rough.",
    posed.medium.nest && "All levels were refined together. A nested material has no guaranteed bounds.",
    typeof guarantee === "string" && `There are no guaranteed bounds. ${guarantee}`,
    guaranteed?.lower.flat().every((entry) => entry === 0) &&
      "A void runs through the medium or meets a face of the box, so the lower bound is only zero.",
  ];
  return {
    ...(estimate && guaranteed ? withinBounds(estimate, own.tensor, guaranteed) : estimate),
    ...(guaranteed && { guaranteed }),
    remarks: remarks.filter((remark) => typeof remark === "string"),
  };
}
