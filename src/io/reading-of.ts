// Opened files as plain data, for the trip from a worker to the page.
import { type Failure, InputError, toFailure } from "../base/errors.ts";
import { RawLayoutError } from "./images/raw.ts";
import { type Offer, offerOfDrawing, offerOfMesh } from "./offer.ts";
import { type Opened, openFiles } from "./open.ts";
import type { NamedFile, ReadOptions } from "./reading.ts";
import type { Part } from "./starter-part.ts";

/** `part` is the reason why there is none, if there is none. */
export type Geometry = Omit<Offer, "part"> & { kind: "geometry"; part: Part | string };

export type Reading = Extract<Opened, { kind: "case" | "image" }> | Geometry;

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
    if (opened.kind === "case" || opened.kind === "image") return opened;
    const offer = opened.kind === "mesh" ? offerOfMesh(opened.mesh) : offerOfDrawing(opened.drawing);
    return { ...offer, kind: "geometry", part: partOrReason(offer) };
  } catch (error) {
    return { kind: "failed", failure: toFailure(error), needsLayout: error instanceof RawLayoutError };
  }
}
