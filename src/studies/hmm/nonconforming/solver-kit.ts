import { NonconformingProblem } from "../../../macro/nonconforming/problem.ts";
import type { SolverKit } from "../choices/kits.ts";
import { report } from "./report.ts";

export const kit: SolverKit = {
  discretise(arena, macro, mesh, kinematics) {
    const problem = new NonconformingProblem(arena, mesh, kinematics, macro);
    return { space: problem.space, loading: problem.loading, problem, unknowns: problem.unknowns };
  },
  // Where the windows are nonconforming too, their kit reports on both scales.
  report: (materials, solution, context) =>
    materials.document.sampling.model === "nonconforming" ? {} : report(materials, solution, context),
};
