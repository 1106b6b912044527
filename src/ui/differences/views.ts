import type { Views } from "../choices/views.ts";
import { deferred } from "../shell/deferred.tsx";
import { asLongWave } from "./edits.ts";

export const differencesViews: Views = {
  Options: deferred(async () => (await import("./Options.tsx")).Options),
  Cards: deferred(async () => (await import("./Cards.tsx")).Cards),
  entering: asLongWave,
};
