import type { Views } from "../choices/views.ts";
import { deferred } from "../shell/deferred.tsx";
import { shownScales } from "../state/part-scales.ts";
import { asLongWave } from "./edits.ts";

export const differencesViews: Views = {
  hides: ["sampling"],
  Options: deferred(async () => (await import("./Options.tsx")).Options),
  Cards: deferred(async () => (await import("./Cards.tsx")).Cards),
  entering: (document) => asLongWave(document, shownScales(document.dimension)[1]),
};
