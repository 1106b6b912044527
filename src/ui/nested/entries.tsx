// All that the first picture needs of nested materials.
import type { ReactElement } from "react";
import { hasFinerCells } from "../../micro/nested/spec.ts";
import { deferred } from "../shell/deferred.tsx";
import { useCaseStore } from "../state/case-store.ts";
import { showProblem } from "../state/view-store.ts";

const loadPanel = (): Promise<typeof import("./LevelsPanel.tsx")> => import("./LevelsPanel.tsx");

const LevelsPanel = deferred(async () => (await loadPanel()).LevelsPanel);
export const NestedCards = deferred(async () => (await import("./NestedCards.tsx")).NestedCards);

function addScale(): void {
  loadPanel()
    .then((panel) => panel.addScale())
    .catch((error: unknown) => showProblem("The scale cannot be added", error));
}

export function ScalesPanel(): ReactElement {
  return useCaseStore((state) => hasFinerCells(state.document!)) ? (
    <LevelsPanel />
  ) : (
    <section className="continued">
      <button type="button" className="quiet" onClick={addScale}>
        Add a finer scale
      </button>
    </section>
  );
}
