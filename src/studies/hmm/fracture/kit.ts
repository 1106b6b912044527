import type { SolverKit } from "../choices/kits.ts";
import { run } from "./run.ts";

export const kit: SolverKit = { run };
