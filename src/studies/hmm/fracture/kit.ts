import { InputError } from "../../../base/errors.ts";
import type { SolverKit } from "../choices/kits.ts";

export const kit: SolverKit = {
  solveCase: () => Promise.reject(new InputError("This version cannot run fracture.", { path: ["macro", "solver"] })),
};
