import { whyNotSolidRuns } from "../../solid/refusal.ts";
import type { HmmCase } from "../schema.ts";

type Refined = HmmCase & { convergence?: { reference?: unknown } };

/** The keys that only a linear problem can answer. */
export const LINEAR_KEYS = ["compare", "routes", "recovery", "cut", "exact"] as const;

export function whyNotSolid(document: Refined): string | undefined {
  const { macro, sampling, dimension } = document;
  const { solid = {} } = macro;
  const ofRuns = whyNotSolidRuns(document, solid);
  if (ofRuns) return ofRuns;
  if (macro.time) return 'A nonlinear solid is loaded slowly, in load steps, so it takes no "time".';
  if (sampling.method.kind !== "periodic" || sampling.size !== 1 || (sampling.model ?? "direct") !== "direct")
    return "Each point of a nonlinear solid has one periodic cell, so its windows are periodic, of size 1 and solved directly.";
  const linear = LINEAR_KEYS.find((key) => document[key]);
  if (linear || document.convergence?.reference === "resolved")
    return `"${linear ?? "resolved"}" is for linear problems. Remove it to solve a nonlinear solid.`;
  if (solid.partBBar && solid.finite) return "B-bar elements are for small strain. Use elements of degree 2.";
  if (solid.serendipity && (dimension !== 2 || macro.element !== "Q2"))
    return 'Eight-node quadrilaterals are made from the 2D element "Q2".';
  return undefined;
}
