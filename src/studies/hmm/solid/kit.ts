import { Share, type ShareJob } from "../../solid/share.ts";
import type { SolverKit } from "../choices/kits.ts";
import { RegionMaterials } from "./materials.ts";
import { solvePart } from "./run.ts";

export const kit: SolverKit = {
  async solveCase(document, context) {
    const hasOthers = document.macro.solid?.alternatives?.length;
    const solve = hasOthers ? (await import("./alternatives.ts")).solveWithAlternatives : solvePart;
    const { solution, result } = await solve(document, context);
    return [solution, result];
  },
  createHandler(document, arena) {
    const share = new Share(new RegionMaterials(document, arena), arena);
    return (job: ShareJob) => share.perform(job);
  },
};
