import type { Case } from "../../studies/registry.ts";
import { deferred } from "../shell/deferred.tsx";

export function isFracture(document: Case): boolean {
  return document.study === "hmm" && document.macro.solver === "fracture";
}

export const FracturePanel = deferred(async () => (await import("./FracturePanel.tsx")).FracturePanel);
export const FracturePanes = deferred(async () => (await import("./FracturePanes.tsx")).FracturePanes, {
  standIn: (message) => <div className="pane">{message}</div>,
});
