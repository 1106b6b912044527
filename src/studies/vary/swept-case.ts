import { withValue } from "../../base/paths.ts";
import type { Case, CaseOf } from "../registry.ts";
import type { Vary } from "./schema.ts";

export type SweptCase = (CaseOf<"cell"> | CaseOf<"hmm">) & { vary: Vary };

export function isSwept(document: Case): document is SweptCase {
  return document.study !== "resonance" && document.vary !== undefined;
}

/** The case itself, without its sweep and the checks on that. */
export function withoutSweep(document: Case): Case {
  if (!isSwept(document)) return document;
  const checks = document.checks?.filter(({ value }) => !value.startsWith("vary."));
  return withValue(withValue(document, ["vary"], undefined), ["checks"], checks?.length ? checks : undefined);
}

/** The case without what has no bearing on its numbers, and without the costly estimate of their accuracy. */
export function bareProblem(document: Case): Case {
  const extras = ["title", "notes", "drafts", "demo", "checks", "accuracy"];
  return extras.reduce((rest, key) => withValue(rest, [key], undefined), document);
}
