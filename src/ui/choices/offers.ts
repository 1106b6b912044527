// What the side panel offers under the chosen macro solver and micro model.
import { valueAt, withValue } from "../../base/paths.ts";
import { refusalOf } from "../../studies/hmm/choices/refusals.ts";
import type { HmmDocument } from "../edits/structure.ts";

/** Whether the run would take the change. A case that is already refused may need any on the way to being mended. */
export function isOffered(document: HmmDocument, changed: HmmDocument): boolean {
  return refusalOf(document) !== undefined || !refusalOf(changed);
}

/** A switch that is on is always shown, so that it can be turned off. */
export function isSwitchOffered(document: HmmDocument, path: string[], on: unknown = true): boolean {
  return Boolean(valueAt(document, path)) || isOffered(document, withValue(document, path, on));
}
