// Builds the pictures of 3D media, which can take seconds.
import { expose } from "comlink";
import { InputError } from "../../base/errors.ts";
import type { Grid } from "../../geometry/voxel-skin.ts";
import type { MediumSpec } from "../../micro/medium/build.ts";
import type { Field } from "../../studies/result.ts";
import { attempt, hasPhases, homeGrid, modulusOn } from "./media.ts";
import { type PhasePicture, phasePicture, type PhaseWishes } from "./phase-bodies.ts";

export interface MediumOrder {
  spec: MediumSpec;
  /** The slow position. */
  at: readonly number[] | undefined;
  /** A box to show, or so many periods each way. */
  within: Grid | number;
  wishes: PhaseWishes;
}

export type MediumPicture = (PhasePicture | { kind: "modulus"; grid: Grid; field: Field }) & {
  /** Those of the medium itself, if it consists of voxels. The picture's may be fewer. */
  voxels: readonly number[] | undefined;
};

/** The picture, or why there is none. */
function drawMedium({ spec, at, within, wishes }: MediumOrder): MediumPicture | string {
  const picture = attempt((): MediumPicture => {
    const { kind } = spec.micro;
    const smooth = wishes.smooth || !hasPhases(spec);
    const box = typeof within === "number" ? homeGrid(spec, within, smooth) : within;
    const voxels = !smooth || kind === "pixels" || kind === "random" ? box.cells : undefined;
    if (hasPhases(spec)) return { ...phasePicture(spec, box, at, wishes), voxels };
    return { kind: "modulus", ...modulusOn(spec, box, at), voxels };
  });
  return picture instanceof InputError ? picture.reason : picture;
}

export type DrawMedium = typeof drawMedium;

expose(drawMedium);
