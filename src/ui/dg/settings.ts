// The settings of the discontinuous solver in the case, and what the page has of its result.
import { create } from "zustand";
import type { HmmCase } from "../../studies/hmm/schema.ts";
import type { DgValues } from "../../studies/hmm/dg/values.ts";
import type { LaneState } from "../state/run-store.ts";
import { editPart } from "../structure/editor-store.ts";

type Settings = NonNullable<HmmCase["macro"]["dg"]>;

export const useArrows = create(() => true);

export function changeDg(change: Settings, gesture?: string): void {
  editPart((now) => {
    const entries = Object.entries({ ...now.macro.dg, ...change }).filter(([, value]) => value !== undefined);
    return { ...now, macro: { ...now.macro, dg: entries.length > 0 ? Object.fromEntries(entries) : undefined } };
  }, gesture);
}

export function dgValuesOf({ shown }: LaneState): DgValues | undefined {
  return (shown?.result.values as { dg?: DgValues } | undefined)?.dg;
}
