import { InputError } from "../../../base/errors.ts";
import { DgProblem } from "../../../macro/dg/problem.ts";
import type { SolverKit } from "../choices/kits.ts";
import type { Costed } from "../macro-run.ts";
import { recallWindows } from "./kept-windows.ts";
import { whyNotDgOn } from "./refusal.ts";
import { report } from "./report.ts";

export const kit: SolverKit = {
  discretise(arena, macro, mesh, kinematics): Costed {
    const refusal = whyNotDgOn(macro, mesh.dimension);
    if (refusal) throw new InputError(refusal, { path: ["macro", "solver"] });
    // Only a mesh that is given node by node can have cells that merely touch.
    const spec = macro.mesh;
    const apart = spec.kind === "explicit" && mesh.dimension === 2 ? Object.keys(spec.boundaries ?? {}) : undefined;
    const problem = new DgProblem(arena, mesh, kinematics, macro, { ...macro.dg, apart });
    return { space: problem.setting.space, loading: problem.loading, cost: problem.cost, problem };
  },
  recallWindows,
  report,
};
