import { Share, type ShareJob } from "../../solid/share.ts";
import type { SolverKit } from "../choices/kits.ts";
import { RegionMaterials } from "./materials.ts";
import { solveCase } from "./run.ts";

export const kit: SolverKit = {
  solveCase,
  createHandler(document, arena) {
    const share = new Share(new RegionMaterials(document, arena), arena);
    return (job: ShareJob) => share.perform(job);
  },
};
