import type { ModelName, SolverName } from "../../studies/hmm/choices/schema.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { MODEL_VIEWS, SOLVER_VIEWS } from "./views.ts";

export function withSolver(document: HmmDocument, name: SolverName): HmmDocument {
  const left = SOLVER_VIEWS[document.macro.solver ?? "continuous"]?.leaving?.(document) ?? document;
  const chosen = { ...left, macro: { ...left.macro, solver: name === "continuous" ? undefined : name } };
  return SOLVER_VIEWS[name]?.entering?.(chosen) ?? chosen;
}

export function withModel(document: HmmDocument, name: ModelName): HmmDocument {
  const left = MODEL_VIEWS[document.sampling.model ?? "direct"]?.leaving?.(document) ?? document;
  const chosen = { ...left, sampling: { ...left.sampling, model: name === "direct" ? undefined : name } };
  return MODEL_VIEWS[name]?.entering?.(chosen) ?? chosen;
}
