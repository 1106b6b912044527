import type { SolverKit } from "../choices/kits.ts";
import { handlerFor } from "../windows.ts";
import { WaveMaterials } from "./coefficients.ts";
import { solveCase } from "./run.ts";

export const kit: SolverKit = {
  solveCase,
  createHandler: (document, arena) => handlerFor(new WaveMaterials(document, arena)),
};
