import type { FunctionComponent } from "react";
import type { Views } from "../choices/views.ts";
import type { HmmDocument } from "../edits/structure.ts";
import { deferred } from "../shell/deferred.tsx";
import { withFractureSolver } from "./edits.ts";

/** Its settings take the place of the material's, at the top of the panel. */
export const fractureViews: Views = {
  hides: ["time", "sampling", "comparisons"],
  Cards: deferred<{ document: HmmDocument }>(
    async () => (await import("./FractureCards.tsx")).FractureCards as FunctionComponent,
  ),
  entering: withFractureSolver,
};
