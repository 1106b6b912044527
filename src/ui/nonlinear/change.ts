import type { GivenSettings } from "../../studies/hmm/nonlinear/settings.ts";
import { editPart } from "../structure/editor-store.ts";

export function changeSettings(change: GivenSettings, gesture?: string): void {
  editPart((now) => {
    const entries = Object.entries({ ...now.macro.nonlinear, ...change }).filter(([, value]) => value !== undefined);
    return { ...now, macro: { ...now.macro, nonlinear: Object.fromEntries(entries) } };
  }, gesture);
}
