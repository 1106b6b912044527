// Materials whose formulas use the time t. A case at one moment has that number written in its place.
import { tokenise } from "../../formula/tokens.ts";
import { mapFormulas } from "../../micro/medium/grading.ts";
import type { HmmCase, MaterialEntry } from "./schema.ts";

type Made = Partial<Pick<MaterialEntry, "micro" | "phases" | "plain">>;

function withTime(source: string, t: number): string {
  return tokenise(source)
    .filter(({ text }) => text === "t")
    .reduceRight((text, { column }) => `${text.slice(0, column - 1)}(${t})${text.slice(column)}`, source);
}

/** Parts without t are shared with the original. */
function madeAt<Given extends Made>(given: Given, t: number): Given {
  const { micro, phases, plain } = given;
  const hasFormulas = micro && !["pixels", "mesh", "random"].includes(micro.kind);
  const parts: Made = plain ? { plain } : hasFormulas ? { micro, phases } : { phases };
  const changed = mapFormulas(parts, [], (source) => withTime(source, t));
  return changed === parts ? given : { ...given, ...changed };
}

/** Whether the case is in time, and its material of this number depends on t. Number 0 is the case's own. */
export function changesInTime(document: HmmCase, number: number): boolean {
  const given: Made = number === 0 ? document : document.materials![number - 1];
  return document.macro.time !== undefined && madeAt(given, 0) !== given;
}

/** The case with its materials as they are at the time t. */
export function atMoment(document: HmmCase, t: number): HmmCase {
  const { materials } = document;
  return { ...madeAt(document, t), ...(materials && { materials: materials.map((entry) => madeAt(entry, t)) }) };
}
