import type { Case, CaseOf } from "../registry.ts";
import type { Convergence } from "./schema.ts";

export type RefinedCase = (CaseOf<"cell"> | CaseOf<"hmm">) & { convergence: Convergence };

export function isRefined(document: Case): document is RefinedCase {
  return "convergence" in document && document.convergence !== undefined;
}
