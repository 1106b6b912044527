import { create } from "zustand";
import { currentCase } from "../state/case-store.ts";
import { currentView } from "../state/choices.ts";
import { useRuns } from "../state/run-store.ts";
import type { Answer } from "./answer.ts";

/** The pin outlasts the opening of another case, so that two demos or files can be compared too. */
export const usePin = create<{ pinned?: Answer }>(() => ({}));

export function pin(): void {
  usePin.setState({ pinned: { document: currentCase(), runs: useRuns.getState(), view: currentView() } });
}
