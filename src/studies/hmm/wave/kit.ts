import type { SolverKit } from "../choices/kits.ts";
import { handlerFor } from "../windows.ts";
import { WaveMaterials } from "./coefficients.ts";

export const kit: SolverKit = {
  createHandler: (document, arena) => handlerFor(new WaveMaterials(document, arena)),
};
