import { filled, product } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import { naturalPeriod } from "../../geometry/generators/generate.ts";
import type { Raster } from "../../geometry/raster.ts";
import type { Shape } from "../../geometry/shapes.ts";
import { physicsOf, type Plane } from "../../materials/laws.ts";
import { mixedUnitsWarning, type Units } from "../../materials/units.ts";
import { hasFinerCells, outerCell } from "../nested/spec.ts";
import { FormulaMedium } from "./formula-medium.ts";
import { mapFormulas, placeOfU } from "./grading.ts";
import { degreeOf, isFitted, type Medium, type MediumOptions, type MicroSpec, type Phase } from "./medium.ts";
import { drawingByPhase, layoutOf } from "./phase-layout.ts";
import { PhaseMedium, rasterOf } from "./phase-medium.ts";
import { RandomMedium } from "./random-medium.ts";

/** The part of a case that describes its material. */
export interface MediumSpec extends MediumOptions {
  dimension: number;
  physics: PhysicsKind;
  plane: Plane;
  micro: MicroSpec;
  phases: Phase[];
  units?: Units;
  resolution?: number | number[];
}

/** Elements per period of formulas and drawings, by dimension. Part of the case format. */
const DEFAULT_RESOLUTION = [64, 64, 16];
const GENERATED_RESOLUTION = [256, 128, 32];
const RANDOM_RESOLUTION = 8;

/** Refuses a list that does not have one entry per axis. */
export function perAxis<T>(values: readonly T[], dimension: number, path: Path): T[] {
  if (values.length === dimension) return [...values];
  const wanted = `${dimension} ${dimension === 1 ? "entry" : "entries"}`;
  throw new InputError(`A ${dimension}D case needs ${wanted} here, one per axis, not ${values.length}.`, { path });
}

export function periodOf({ micro, dimension }: Pick<MediumSpec, "micro" | "dimension">): number[] {
  if (micro.period) return perAxis(micro.period, dimension, ["micro", "period"]);
  return micro.kind === "generated" ? naturalPeriod(micro.pattern, dimension) : filled(dimension, 1);
}

/** Counts that make elements about square, with `longest` along the longest side. */
export function squareCounts(period: readonly number[], longest: number): number[] {
  return period.map((length) => Math.max(1, Math.round((longest * length) / Math.max(...period))));
}

/** Whether any formula of the material names the slow variable. It never throws, whatever the formulas are. */
export function variesWithPosition({ micro, phases }: Pick<MediumSpec, "micro" | "phases">): boolean {
  if (micro.kind === "random") return false;
  const parts =
    micro.kind === "formula" ? [micro] : micro.kind === "pixels" || micro.kind === "mesh" ? phases : [micro, phases];
  let varies = false;
  mapFormulas(parts, [], (source) => {
    varies ||= /(?<![a-z])x_?[123₁₂₃]/i.test(source);
    return source;
  });
  return varies;
}

/** Whether any formula of the material names the solution u. */
export function dependsOnU({ micro, phases }: Partial<Pick<MediumSpec, "micro" | "phases">>): boolean {
  return micro?.kind !== "random" && placeOfU(micro?.kind === "formula" ? micro : phases) !== undefined;
}

/** Elements per period along each axis. For an image or a generator, one number counts along the longest side. */
export function resolutionOf({ micro, dimension, resolution }: MediumSpec): number[] {
  const pixels = micro.kind === "pixels" ? perAxis(micro.size, dimension, ["micro", "size"]) : undefined;
  if (Array.isArray(resolution)) return perAxis(resolution, dimension, ["resolution"]);
  if (micro.kind === "random") return filled(dimension, resolution ?? RANDOM_RESOLUTION);
  if (micro.kind === "generated")
    return squareCounts(periodOf({ micro, dimension }), resolution ?? GENERATED_RESOLUTION[dimension - 1]);
  if (!pixels) return filled(dimension, resolution ?? DEFAULT_RESOLUTION[dimension - 1]);
  const scale = resolution === undefined ? 1 : resolution / Math.max(...pixels);
  return pixels.map((count) => Math.max(1, Math.round(count * scale)));
}

/** One period of any cell that is made of phases, at the slow position `at`. `withUnmeshed` lists its phases. */
export function phaseRasterOf(spec: MediumSpec, size: readonly number[], at?: readonly number[]): Raster | undefined {
  const { micro, phases } = spec;
  if (micro.kind === "formula" || micro.kind === "random") return undefined;
  return rasterOf(micro, periodOf(spec), [...size], phases.length, at);
}

/** The shapes of a drawing or pattern as numbers, at the slow position `at`; none if the cell is not made of shapes. */
export function drawnShapesOf(spec: MediumSpec, at?: readonly number[]): Shape[] {
  const { micro, phases } = spec;
  if (micro.kind !== "shapes" && micro.kind !== "generated") return [];
  return drawingByPhase(layoutOf(micro, periodOf(spec), phases.length, at))?.shapes ?? [];
}

type NestedBuilder = (spec: MediumSpec, period: number[], resolution: number[]) => Medium;

function unsolvable(): never {
  throw new Error("The code for nested cells has not been loaded.");
}

/** Until a study has fetched the code that solves finer cells, a nested medium can only be drawn. */
let buildNested: NestedBuilder = (spec) =>
  Object.assign(buildMedium({ ...spec, ...outerCell(spec) }), {
    sample: unsolvable,
    meshable: unsolvable,
    degree: undefined,
  });

export function setNestedBuilder(builder: NestedBuilder): void {
  buildNested = builder;
}

/** `sample` numbers the realisations of a random medium. */
export function buildMedium(spec: MediumSpec, sample = 0): Medium {
  const physics = physicsOf(spec);
  const period = periodOf(spec);
  const resolution = resolutionOf(spec);
  if (product(resolution) > LIMITS.pixels) {
    const problem = `A cell of ${resolution.join(" × ")} elements is past the limit of ${grouped(LIMITS.pixels)}`;
    throw new InputError(`${problem}. Lower the resolution.`, { path: ["resolution"] });
  }
  if (hasFinerCells(spec) && dependsOnU(spec))
    throw new InputError("A material with finer cells cannot depend on u.", { path: ["micro"] });
  if ("points" in spec.micro && spec.micro.points === "lobatto" && (degreeOf(spec.micro) < 2 || hasFinerCells(spec)))
    throw new InputError("A formula is taken at the nodes only by elements of degree 2 to 4, on one scale.", {
      path: ["micro", "points"],
    });
  if (hasFinerCells(spec)) return buildNested(spec, period, resolution);
  if (spec.micro.kind === "formula" && isFitted(spec.micro))
    throw new InputError('A formula takes triangles only with "nested", which may be [].', {
      path: ["micro", "element"],
    });
  if (spec.micro.kind === "random") return new RandomMedium(spec.micro, physics, period, resolution, sample);
  const medium =
    spec.micro.kind === "formula"
      ? new FormulaMedium(spec.micro, physics, period, resolution, spec)
      : new PhaseMedium(spec.micro, spec.phases, physics, period, resolution, spec);
  const mixed = spec.micro.kind !== "formula" && mixedUnitsWarning(spec);
  if (mixed) medium.warnings.push(mixed);
  if (medium.u !== undefined && spec.u === undefined)
    medium.warnings.push('The material depends on the solution, and is taken at u = 0. For another value, give "u".');
  return medium;
}
