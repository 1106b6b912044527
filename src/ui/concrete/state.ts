import { withValue } from "../../base/paths.ts";
import type { SectionName } from "../../studies/concrete/schema.ts";
import { mixOf, sectionOf } from "../../studies/concrete/settings.ts";
import type { CaseOf } from "../../studies/registry.ts";
import type { Result } from "../../studies/result.ts";
import { edit, useCase } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";

export type ConcreteDocument = CaseOf<"concrete">;

/** The mix, or a section of the settings. */
export type Group = SectionName | "mix";

export function useConcrete(): ConcreteDocument {
  return useCase() as ConcreteDocument;
}

export function groupOf(document: ConcreteDocument, group: Group): Record<string, unknown> {
  return group === "mix" ? mixOf(document) : sectionOf(document, group);
}

/** A group that the case left to its defaults is written out whole. */
export function withSetting(document: ConcreteDocument, group: Group, key: string, value: unknown): ConcreteDocument {
  return withValue(document, [group], withValue(groupOf(document, group), [key], value));
}

export function setSetting(group: Group, key: string, value: unknown, gesture?: string | object): void {
  edit((document) => withSetting(document as ConcreteDocument, group, key, value), gesture);
}

/** The experiment's result on screen, which may be partial or out of date. */
export function useResult<Values extends object = object>(): Result<Values> | undefined {
  return useRuns((runs) => runs.study.shown?.result) as Result<Values> | undefined;
}
