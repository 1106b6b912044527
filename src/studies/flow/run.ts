import type { Case } from "../registry.ts";
import type { Study } from "../study.ts";
import { runCell } from "./cell.ts";
import { checkFlow } from "./settings.ts";

/** The cell study and the study of a part, under flow. */
export function flowStudy(document: Case): Study<Case> {
  checkFlow(document);
  return {
    async run(own, context) {
      if (own.study === "hmm") return (await import("./part.ts")).runPart(own, context);
      return runCell(own as Case & { study: "cell" }, context);
    },
  };
}
