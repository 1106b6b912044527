// A material's micro mesh at another level, for any study that has one.
import { product } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { counted } from "../../base/text.ts";
import { cellTypeOf } from "../../geometry/cells.ts";
import { type MediumSpec, resolutionOf } from "../../micro/medium/build.ts";
import { type CellElement, degreeOf, isFitted } from "../../micro/medium/medium.ts";
import { halvedMesh } from "../../micro/mesh/given-mesh.ts";
import { scaledResolution, withFinerLevels } from "../../micro/nested/levels.ts";
import { degreeRatio, factorAt } from "./nested-levels.ts";
import type { Level, Scale } from "./refinable.ts";

/** Solves are tightened to this, so that their own error stays below that of the meshes. */
export const LEVEL_TOLERANCE = 1e-10;

export function refuseLevel(problem: string, key: string): never {
  throw new InputError(problem, { path: ["convergence", key] });
}

/** A mesh that is given can only have its elements halved. */
export function nearestHalving(factor: number, scale: Scale): number {
  if (factor < 0.75) refuseLevel("A mesh that is given node by node can be made finer, but not coarser.", scale);
  return 2 ** Math.round(Math.log2(factor));
}

export function microDegreeOf({ micro, dimension }: MediumSpec): number {
  if (micro.kind === "mesh") return cellTypeOf(dimension, micro.cells[0].length)?.degree ?? 1;
  return degreeOf(micro);
}

/** `elements` are those along the longest side that the factor multiplies. */
export function nearestMicro(
  spec: MediumSpec,
  { micro: factor, q }: Level,
  elements = Math.max(...resolutionOf(spec)),
): number {
  const { kind } = spec.micro;
  if (q !== microDegreeOf(spec) && (kind === "mesh" || kind === "random"))
    refuseLevel(
      `The degree of a ${kind === "mesh" ? "given mesh" : "random medium"} cannot be changed.`,
      "microDegrees",
    );
  return kind === "mesh" ? nearestHalving(factor, "micro") : Math.max(1, Math.round(factor * elements)) / elements;
}

export function scaledCounts(counts: readonly number[], factor: number): number[] {
  return counts.map((count) => Math.max(1, Math.round(count * factor)));
}

/** The degree is set only where the material leaves it open. */
export function refinedMaterial(
  spec: MediumSpec,
  level: Level,
  degree?: number,
): Pick<MediumSpec, "micro" | "phases" | "resolution"> {
  const factor = factorAt(level, 1);
  const own = microDegreeOf(spec);
  const finer = withFinerLevels(spec, (cell) => ({
    resolution: scaledResolution(cell, factorAt(level, cell.depth, degreeRatio(cell, own, degree))),
    ...(degree && { element: `${cell.element[0]}${degree}` as CellElement }),
  }));
  const { phases } = finer;
  let { micro } = finer;
  if (micro.kind === "mesh") {
    if (micro.cells.length * factor ** spec.dimension > LIMITS.meshEntries)
      refuseLevel("The cell's mesh would have too many elements.", "micro");
    for (let step = 1.5; step < factor; step *= 2) micro = halvedMesh(micro);
    return { micro, phases, resolution: spec.resolution };
  }
  if (degree && micro.kind !== "random" && degree !== own)
    micro = { ...micro, element: `${isFitted(micro) ? "P" : "Q"}${degree}` } as typeof micro;
  return { micro, phases, resolution: factor === 1 ? spec.resolution : scaledCounts(resolutionOf(spec), factor) };
}

export function microCells(spec: MediumSpec, factor: number): number {
  const { micro, dimension } = spec;
  return micro.kind === "mesh"
    ? micro.cells.length * factor ** dimension
    : product(scaledCounts(resolutionOf(spec), factor));
}

/** The side of an element over that of the period. */
export function microSize(spec: MediumSpec, factor: number): number {
  if (spec.micro.kind === "mesh") return microCells(spec, factor) ** (-1 / spec.dimension);
  return 1 / Math.max(...scaledCounts(resolutionOf(spec), factor));
}

export function microName(spec: MediumSpec, factor: number): string {
  if (spec.micro.kind === "mesh") return counted(microCells(spec, factor), "cell");
  return scaledCounts(resolutionOf(spec), factor).join(" × ");
}

/** What can keep the micro error from its order. */
export function microCause(spec: MediumSpec): string {
  const { kind } = spec.micro;
  if (kind === "formula")
    return "A formula with a jump or a kink does that, and so does a mesh too coarse for its swings.";
  const corners = "The fields are singular at the corners of an inclusion, which holds the order down.";
  if (kind === "mesh" || kind === "pixels" || kind === "random") return corners;
  if (isFitted(spec.micro)) return `${corners} So does a mesh that is still too coarse for a curved interface.`;
  return `Pixels turn a curved or slanted interface into stairs, whose error is erratic; fitted elements follow it. ${corners}`;
}
