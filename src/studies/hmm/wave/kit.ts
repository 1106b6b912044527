import type { SolverKit } from "../choices/kits.ts";

export const kit: SolverKit = {};
