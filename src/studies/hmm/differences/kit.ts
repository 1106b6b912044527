import type { SolverKit } from "../choices/kits.ts";
import { Materials } from "../materials.ts";
import { type MicroJob, MicroProblems } from "./micro-jobs.ts";
import { solveCase } from "./run.ts";

export const kit: SolverKit = {
  solveCase,
  createHandler(document, arena) {
    const problems = new MicroProblems(new Materials(document, arena));
    return (job: MicroJob) => problems.solve(job);
  },
};
