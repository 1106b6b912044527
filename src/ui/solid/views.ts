import type { FunctionComponent } from "react";
import type { Views } from "../choices/views.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { deferred } from "../shell/deferred.tsx";
import { useRuns } from "../state/run-store.ts";
import { withSolidSolver } from "./edits.ts";

/** Its settings stand at the top of the panel, with those of the test machine. */
export const solidViews: Views = {
  hides: ["time", "sampling", "comparisons"],
  Cards: deferred<{ document: HmmDocument }>(
    async () => (await import("./SolidCards.tsx")).SolidCards as FunctionComponent,
  ),
  entering: (document) => withSolidSolver(document, useRuns.getState().study.shown?.result.structure),
};
