// The micro problem that is reported on: its numbers, and its flux as a picture in space and time.
import { extent, range } from "../../../base/arrays.ts";
import { type PeriodicCell, readBand } from "../../../micro/bloch/cell.ts";
import { kernelOf } from "../../../micro/filtered/kernel.ts";
import { fluxPicture, type PolynomialFlux, type SpaceTimeBox } from "../../../micro/wave/polynomial-flux.ts";
import type { BoxFields } from "../../result.ts";
import { fluxTaken, inStructureUnits } from "./fluxes.ts";
import type { Settings } from "./settings.ts";
import type { DifferencesValues } from "./values.ts";

const PICTURE = { width: 1200, height: 300 };
const PROFILE_POINTS = 161;

export function pointValues(
  answer: PolynomialFlux,
  box: SpaceTimeBox,
  cell: PeriodicCell | undefined,
  period: number,
  settings: Settings,
): Pick<DifferencesValues, "box" | "raw" | "flux" | "matrix" | "mean" | "beta" | "gamma" | "cell" | "band"> {
  const { raw, matrix } = answer;
  const taken = fluxTaken(answer, settings);
  return {
    box: { eta: box.eta, tau: box.tau, halfWidth: (box.a.length * box.h) / 2, points: Math.round(1 / box.h) },
    raw: inStructureUnits(raw, period),
    flux: inStructureUnits(taken, period),
    mean: taken[1],
    ...(matrix && { matrix, beta: taken[3] / 6, gamma: matrix[0][2] / 2 }),
    ...(cell && { cell: { mean: cell.mean, beta: cell.beta, gamma: cell.gamma }, band: readBand(cell) }),
  };
}

/** The second axis of its box is the time. */
export function spaceTimeFields(box: SpaceTimeBox): BoxFields {
  const { a, h, origin, eta, tau, p, q } = box;
  const cells = [Math.min(PICTURE.width, a.length), PICTURE.height];
  const kernel = kernelOf(p, q);
  return {
    box: { origin: [origin, 0], size: [a.length * h, tau], cells },
    fields: [{ id: "flux", label: "Flux a vₓ", on: "cells", values: fluxPicture(box, cells[0], cells[1]) }],
    filter: {
      share: (2 * eta) / (a.length * h),
      profile: range(PROFILE_POINTS).map((at) => kernel((2 * at) / (PROFILE_POINTS - 1) - 1)),
    },
    speed: Math.sqrt(extent(a)[1]),
  };
}
