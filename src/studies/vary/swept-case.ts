import { pathOf, valueAt, withValue } from "../../base/paths.ts";
import type { Case, CaseOf } from "../registry.ts";
import type { Vary } from "./schema.ts";

export type SweptCase = (CaseOf<"cell"> | CaseOf<"hmm">) & { vary: Vary };

export function isSwept(document: Case): document is SweptCase {
  return document.study !== "resonance" && document.vary !== undefined;
}

/** The case without one of the keys that run it again and again, and without the checks on that. */
export function without<Own extends Case>(document: Own, key: "vary" | "convergence"): Own {
  if (valueAt(document, [key]) === undefined) return document;
  const checks = document.checks?.filter(({ value }) => !value.startsWith(`${key}.`));
  return withValue(withValue(document, [key], undefined), ["checks"], checks?.length ? checks : undefined);
}

/** The case itself, without its sweep and its convergence study. */
export function withoutSweep(document: Case): Case {
  return without(without(document, "vary"), "convergence");
}

/** The case without what has no bearing on its numbers, and without the costly checks of them. */
export function bareProblem(document: Case): Case {
  const extras = ["title", "notes", "drafts", "demo", "checks", "accuracy", "routes"];
  const studiesOfMethods = ["sampling.nonconforming.studies", "macro.dg.sweep"];
  return [...extras, ...studiesOfMethods]
    .map(pathOf)
    .reduce((rest, path) => (valueAt(rest, path) === undefined ? rest : withValue(rest, path, undefined)), document);
}
