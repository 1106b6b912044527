// What a case's text says about its materials. It is in the first picture, so it parses no formula.
import { dependsOnU } from "../../../micro/medium/build.ts";
import type { Case } from "../../registry.ts";
import type { HmmCase, MaterialEntry } from "../schema.ts";

type Made = Partial<Pick<MaterialEntry, "micro" | "phases">>;

/** The case's own material, and those of its regions. */
export function madeOf(document: HmmCase): Made[] {
  const others = (document.materials ?? []).map((entry): Made => (entry.plain ? { phases: [entry.plain] } : entry));
  return [document, ...others];
}

export function isNonlinear(document: HmmCase): boolean {
  return madeOf(document).some(dependsOnU);
}

const bare = (entry: unknown): string => String(entry).replaceAll(" ", "");

/** Whether opposite entries of some conductivity are written differently. */
export function isUnsymmetric({ micro, phases = [] }: Made): boolean {
  const tensors = micro?.kind === "formula" ? [micro.a] : micro?.kind === "random" ? [] : phases.map(({ a }) => a);
  return tensors.some(
    (rows) =>
      Array.isArray(rows) &&
      rows.some(
        (row, i) => Array.isArray(row) && row.some((entry, j) => bare(entry) !== bare((rows[j] as unknown[])?.[i])),
      ),
  );
}

/** Only the nonlinear solver takes such a material, so its unit cell cannot be solved as a case of its own. */
export function hasUnsymmetricCell(document: Case): boolean {
  return document.study === "hmm" && document.macro.solver === "nonlinear" && isUnsymmetric(document);
}
