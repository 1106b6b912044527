import { macroDegree, type MacroElement } from "../../macro/elements.ts";
import { mostDgDegree } from "../../studies/hmm/dg/refusal.ts";
import type { Views } from "../choices/views.ts";
import { deferred } from "../shell/deferred.tsx";

export const dgViews: Views = {
  Options: deferred(async () => (await import("./DgOptions.tsx")).DgOptions),
  Cards: deferred(async () => (await import("./DgCards.tsx")).DgCards),
  entering(document) {
    const { macro, dimension } = document;
    const element = `P${Math.min(macroDegree(macro), mostDgDegree(dimension))}` as MacroElement;
    const dg = dimension === 3 && macro.dg ? { ...macro.dg, refine: undefined } : macro.dg;
    return { ...document, routes: undefined, recovery: undefined, macro: { ...macro, element, dg } };
  },
};
