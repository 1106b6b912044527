import type { Case } from "../../studies/registry.ts";
import { withSolver } from "../choices/edits.ts";
import { shownResolution } from "../edits/cell-size.ts";
import { currentCase, edit, useCaseStore } from "../state/case-store.ts";
import { useRuns } from "../state/run-store.ts";
import { choosePhysics } from "../state/shelf.ts";
import { toast } from "../state/view-store.ts";
import { withTest } from "./edits.ts";

function changed(document: Case, plastic: boolean): Case {
  if (document.study === "hmm") return withSolver(document, plastic ? "solid" : "continuous");
  return document.study !== "cell" ? document : plastic ? withTest(document) : { ...document, test: undefined };
}

export function choosePlastic(plastic: boolean): void {
  const before = currentCase();
  edit((document) => changed(document, plastic));
  const after = currentCase();
  const news = [
    after.phases !== before.phases && "The softest phase now yields.",
    after.resolution !== before.resolution &&
      `Elements per period are now ${shownResolution(after)}, to keep it quick.`,
  ].filter(Boolean);
  if (news.length > 0) toast(news.join(" "));
}

/** A part that has only just become elastic is solved first, since its stresses suggest the load factor. */
export function loadPastYield(): void {
  if (currentCase().physics === "elasticity") return choosePlastic(true);
  choosePhysics("elasticity");
  const elastic = currentCase();
  if (elastic.study === "cell") return choosePlastic(true);
  const stop = useRuns.subscribe(({ study }) => {
    const isCurrent = useCaseStore.getState().document === elastic;
    if (isCurrent && study.status === "running") return;
    stop();
    if (isCurrent) choosePlastic(true);
  });
}
