import { isWhole } from "../../base/arrays.ts";
import { isAperiodic } from "../../micro/medium/medium.ts";
import { isNonlinear } from "../../studies/hmm/nonlinear/dependence.ts";
import type { Views } from "../choices/views.ts";
import { deferred } from "../shell/deferred.tsx";
import { heldU } from "../state/standpoint.ts";

export const nonlinearViews: Views = {
  Options: deferred(async () => (await import("./Options.tsx")).Options),
  Cards: deferred(async () => (await import("./Cards.tsx")).Cards),
  /** With a table it answers as quickly as the linear solver, if the windows are alike: whole periods may start anywhere. */
  entering(document) {
    const { macro, sampling, compare, micro } = document;
    const cyclic = sampling.method.kind === "periodic" && isWhole(sampling.size) && !isAperiodic(micro);
    return {
      ...document,
      u: undefined,
      routes: undefined,
      compare: compare && { ...compare, split: undefined },
      sampling: { ...sampling, aligned: sampling.aligned || cyclic },
      macro: { ...macro, nonlinear: macro.nonlinear ?? { tabulate: true } },
    };
  },
  leaving: (document) => (isNonlinear(document) ? { ...document, u: heldU(document) ?? 0 } : document),
};
