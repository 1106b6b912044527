// What the rest of the page needs to know of a load path.
import { extent } from "../../base/arrays.ts";
import type { Case } from "../../studies/registry.ts";
import type { StructureFields } from "../../studies/result.ts";
import { roundStep } from "../format.ts";

export function isTested(document: Case): boolean {
  return document.study === "cell" && document.test !== undefined;
}

export function isPlastic(document: Case): boolean {
  return document.study === "hmm" ? document.macro.solver === "solid" : isTested(document);
}

/**
 * The displacement at one load step, and a magnification for all steps, under which the greatest is about `drawn` long.
 * It is never drawn smaller than it is. Nothing for a solution that has no load steps.
 */
export function shapeAt(
  solution: StructureFields | undefined,
  frame: number,
  drawn: number,
): { displacement: Float64Array; magnification: number } | undefined {
  const framesOf = (wanted: string): Float32Array[] | undefined =>
    solution?.fields.find(({ id }) => id === wanted)?.frames;
  const lengths = framesOf("solution");
  if (!lengths || !solution?.displacement) return undefined;
  const parts = ["u1", "u2", "u3"].map((id) => framesOf(id)?.[Math.min(frame, lengths.length - 1)]);
  const d = solution.mesh.dimension;
  const greatest = Math.max(...lengths.map((own) => extent(own)[1]));
  return {
    displacement: solution.displacement.map((_, at) => parts[at % d]![Math.floor(at / d)]),
    magnification: greatest > 0 ? Math.max(1, roundStep(drawn / greatest)) : 1,
  };
}
