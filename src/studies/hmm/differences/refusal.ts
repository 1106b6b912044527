import { macroDegree } from "../../../macro/elements.ts";
import { isNested } from "../../../micro/nested/spec.ts";
import type { HmmCase } from "../schema.ts";

function obstacleIn(document: HmmCase & { convergence?: object }): string | undefined {
  const { macro, dimension, physics, sampling, compare, routes, recovery, convergence } = document;
  if (dimension !== 1 || physics !== "conduction") return "is for a scalar wave in 1D: choose 1D and conduction";
  if (macro.time?.scheme !== "leapfrog") return 'is for waves: give a time, with the scheme "leapfrog"';
  if (macro.mesh.kind !== "box" || macroDegree(macro) > 1) return "needs equal cells: a box of degree 1";
  if (macro.boundary.some(({ flux, transfer }) => (flux ?? transfer) !== undefined))
    return "takes ends that are joined, held or free, and no flux or Robin condition";
  if (isNested(document) || (sampling.model ?? "direct") !== "direct")
    return "has micro problems of its own, so it takes no other micro model and no finer cells";
  if (routes || recovery) return "has no elements to compare with FE² or to recover";
  if (convergence || compare?.split)
    return "turns unstable on finer grids, so it has no convergence study or error split";
  return undefined;
}

export function whyNotDifferences(document: HmmCase): string | undefined {
  const obstacle = obstacleIn(document);
  return obstacle && `Finite difference HMM ${obstacle}.`;
}
