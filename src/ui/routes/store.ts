import { create } from "zustand";
import { useCaseStore } from "../state/case-store.ts";
import { type Shown, useRuns } from "../state/run-store.ts";
import { useView } from "../state/view-store.ts";

/** A solved structure, and the point of it whose element is looked into; if there is none, any is. */
export interface Subject {
  shown: Shown;
  picked: number[] | undefined;
}

export const useElementView = create<{ subject?: Subject }>(() => ({}));

export function openElement(): void {
  const { shown } = useRuns.getState().study;
  useElementView.setState({ subject: shown && { shown, picked: useView.getState().picked } });
}

export function closeElement(): void {
  useElementView.setState({ subject: undefined });
}

useCaseStore.subscribe((state, before) => state.document !== before.document && closeElement());
