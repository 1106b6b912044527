import { macroDegree } from "../../../macro/elements.ts";
import type { HmmCase } from "../schema.ts";

export function whyNotWave(document: HmmCase): string | undefined {
  const { macro, dimension, physics, sampling, routes, recovery, compare } = document;
  const { method, moment } = macro.wave ?? {};
  if (physics !== "conduction" || dimension > 2)
    return "FE-HMM-L is for scalar waves in 1D and 2D. Other waves take continuous elements with leapfrog.";
  if (macro.time?.scheme !== "leapfrog") return 'This solver is for waves: give "time" with the scheme "leapfrog".';
  if (routes || recovery) return "The routes to the element matrix and patch recovery need continuous elements.";
  if (compare?.split) return "The error of this solver is not split. A convergence study shows that of each mesh.";
  if (method === "cubic" && (dimension > 1 || macroDegree(macro) < 3))
    return "Cubic coupling needs a third derivative in each element: 1D, and degree 3 or 4.";
  if (moment === "whole" && sampling.method.kind === "wave-kernel" && (sampling.method.p ?? 3) < 2)
    return "The mass correction from the whole wave needs a kernel with p ≥ 2, whose second moment vanishes.";
  return undefined;
}
