// A level of a convergence study on a nested material, whose cells have a mesh at each depth.
import { subscript } from "../../base/text.ts";
import { degreeOfElement, type FinerLevel, finerLevelsOf, scaledResolution } from "../../micro/nested/levels.ts";
import type { Made } from "../../micro/nested/spec.ts";
import type { Level } from "./refinable.ts";

/** The readings of a nested part: its cells over all levels, and those that reuse leaves. */
export const CELL_COUNTS = { cells: "Cells", solved: "Solved" };

/** The finer cell that the level's `micro` is about, unless that is the first cell. */
export function leadOf(materials: readonly Made[], { depth }: Level): FinerLevel | undefined {
  return materials.flatMap((made) => finerLevelsOf(made)).find((level) => level.depth === depth);
}

/**
 * How many times finer the cells at some depth are. Their error goes as h^2q, so a mesh of a higher degree than the
 * leading one keeps pace with fewer elements.
 */
export function factorAt({ micro, depth: leading = 1, others = micro }: Level, depth: number, degrees = 1): number {
  return depth === leading ? micro : others ** (1 / degrees);
}

/** The degree of a finer level over that of the first, unless the study gives all the same. */
export function degreeRatio({ element }: FinerLevel, first: number, given: number | undefined): number {
  return given ? 1 : degreeOfElement(element) / first;
}

/** The nearest factor that gives it a whole number of elements. */
export function nearestLead(lead: Pick<FinerLevel, "resolution">, factor: number): number {
  return scaledResolution(lead, factor) / lead.resolution;
}

export function leadName(level: Level, lead: Pick<FinerLevel, "resolution">): string {
  return `n${subscript(String(level.depth))} = ${scaledResolution(lead, level.micro)}`;
}
