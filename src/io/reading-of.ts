// Opened files as plain data, for the trip from a worker to the page.
import { type Failure, InputError, toFailure } from "../base/errors.ts";
import type { Case } from "../studies/registry.ts";
import { RawLayoutError } from "./images/raw.ts";
import { type Offer, offerOfDrawing, offerOfMesh } from "./offer.ts";
import { type Opened, openFiles } from "./open.ts";
import type { NamedFile, ReadOptions } from "./reading.ts";
import type { Part } from "./starter-part.ts";
import { type Stored, storedResultOf } from "./stored/stored-result.ts";

/** `part` is the reason why there is none, if there is none. */
export type Geometry = Omit<Offer, "part"> & { kind: "geometry"; part: Part | string };

/** `stored` is the result that came with a case, or the reason why that cannot be shown. */
export type Reading =
  { kind: "case"; document: Case; stored?: Stored | string } | Extract<Opened, { kind: "image" }> | Geometry;

export interface Unread {
  kind: "failed";
  failure: Failure;
  /** The size or sample type of a raw file would help. */
  needsLayout: boolean;
}

function partOrReason(offer: Offer): Part | string {
  try {
    return offer.part();
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export function readingOf(files: readonly NamedFile[], options: ReadOptions): Reading | Unread {
  try {
    const opened = openFiles(files, options);
    if (opened.kind === "image") return opened;
    if (opened.kind === "case") {
      const { kind, document, merged } = opened;
      return { kind, document, ...(merged && { stored: storedResultOf(merged, document) }) };
    }
    const offer = opened.kind === "mesh" ? offerOfMesh(opened.mesh) : offerOfDrawing(opened.drawing);
    return { ...offer, kind: "geometry", part: partOrReason(offer) };
  } catch (error) {
    return { kind: "failed", failure: toFailure(error), needsLayout: error instanceof RawLayoutError };
  }
}
