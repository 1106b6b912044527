import type { Views } from "../choices/views.ts";
import { deferred } from "../shell/deferred.tsx";

export const reducedBasisViews: Views = {
  Options: deferred(async () => (await import("./Options.tsx")).Options),
  Cards: deferred(async () => (await import("./Cards.tsx")).Cards),
  entering: (document) => ({
    ...document,
    routes: undefined,
    sampling: { ...document.sampling, aligned: true, frozen: true, interpolate: undefined },
  }),
};
