// The problems that a case poses to each lane.
import { InputError } from "../../base/errors.ts";
import { variesWithPosition } from "../../micro/medium/build.ts";
import { isFlow } from "../../micro/pores/kinds.ts";
import { type Case, STUDY_KEYS } from "../../studies/registry.ts";
import { sweptNumbers, withNumbers } from "../../studies/vary/numbers.ts";
import { bareProblem, isSwept, without, withoutSweep } from "../../studies/vary/swept-case.ts";
import { heldU, standpointOf } from "./standpoint.ts";

const PREVIEW_RESOLUTION = { cell: 40, hmm: 16 };

/** The screen shows seven digits of the tensor, and fields whose error is the root of the tensor's. */
export function sharpened(document: Case, tolerance: number): Case {
  return { ...document, tolerance: Math.min(document.tolerance, tolerance) };
}

export function previewOf(document: Case): Case | undefined {
  const { micro, resolution } = document;
  // On a coarser mesh, pores may close.
  if (isFlow(document) || document.study === "concrete") return undefined;
  if (document.study === "resonance" || document.dimension === 1 || micro.kind === "random") return undefined;
  if (document.study === "cell" && micro.kind === "mesh") return undefined;
  const finest = Math.max(...[resolution ?? (micro.kind === "pixels" ? micro.size : 64)].flat());
  const coarse = PREVIEW_RESOLUTION[document.study] / (document.dimension - 1) ** 2;
  return finest > 1.25 * coarse ? { ...bareProblem(document), resolution: coarse } : undefined;
}

/** The periodic unit cell of any case, for the tensor panel; a graded material is taken at the picked point. */
export function unitCellOf(document: Case, picked: number[] | undefined): Case {
  if (document.study === "cell") return { ...withoutSweep(document), test: undefined } as Case;
  const foreign = new Set([...Object.keys(STUDY_KEYS[document.study]), "drafts", "checks", "demo"]);
  const shared = Object.fromEntries(Object.entries(document).filter(([key]) => !foreign.has(key)));
  const at = variesWithPosition(document) ? standpointOf(document, picked) : undefined;
  return { ...shared, study: "cell", coupling: "periodic", at, u: heldU(document) } as Case;
}

/** Compares all that a run depends on. Unchanged parts of a case are the same objects, and the first difference ends it. */
export function sameProblem(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return false;
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((entry, index) => sameProblem(entry, b[index], depth + 1));
  }
  const keys = [...new Set([...Object.keys(a), ...Object.keys(b)])];
  const ignored = depth === 0 ? ["title", "notes", "demo", "drafts", "target"] : [];
  return keys.every(
    (key) => ignored.includes(key) || sameProblem(a[key as keyof object], b[key as keyof object], depth + 1),
  );
}

/** What the curve depends on, which the present value of the swept number is not; nothing if that number is gone. */
export function curveProblemOf(document: Case): Case | undefined {
  if (!isSwept(document)) return undefined;
  try {
    return withNumbers(bareProblem(without(document, "convergence")), sweptNumbers(document, document.vary), 0);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
