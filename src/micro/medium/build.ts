import { filled, product } from "../../base/arrays.ts";
import { InputError, type Path } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import type { PhysicsKind } from "../../fem/kinematics.ts";
import type { Raster } from "../../geometry/raster.ts";
import { physicsOf, type Plane } from "../../materials/laws.ts";
import { FormulaMedium } from "./formula-medium.ts";
import type { Medium, MicroSpec, Phase } from "./medium.ts";
import { PhaseMedium, rasterOf } from "./phase-medium.ts";
import { RandomMedium } from "./random-medium.ts";

/** The part of a case that describes its material. */
export interface MediumSpec {
  dimension: number;
  physics: PhysicsKind;
  plane: Plane;
  micro: MicroSpec;
  phases: Phase[];
  resolution?: number | number[];
}

/** Elements per period of formulas and drawings, by dimension. Part of the case format. */
const DEFAULT_RESOLUTION = [64, 64, 16];
const RANDOM_RESOLUTION = 8;

/** Refuses a list that does not have one entry per axis. */
export function perAxis<T>(values: readonly T[], dimension: number, path: Path): T[] {
  if (values.length === dimension) return [...values];
  const wanted = `${dimension} ${dimension === 1 ? "entry" : "entries"}`;
  throw new InputError(`A ${dimension}D case needs ${wanted} here, one per axis, not ${values.length}.`, { path });
}

export function periodOf({ micro, dimension }: MediumSpec): number[] {
  return micro.period ? perAxis(micro.period, dimension, ["micro", "period"]) : filled(dimension, 1);
}

/** Elements per period along each axis. An image keeps its proportions: one number counts along its longer side. */
export function resolutionOf({ micro, dimension, resolution }: MediumSpec): number[] {
  const pixels = micro.kind === "pixels" ? perAxis(micro.size, dimension, ["micro", "size"]) : undefined;
  if (Array.isArray(resolution)) return perAxis(resolution, dimension, ["resolution"]);
  if (micro.kind === "random") return filled(dimension, resolution ?? RANDOM_RESOLUTION);
  if (!pixels) return filled(dimension, resolution ?? DEFAULT_RESOLUTION[dimension - 1]);
  const scale = resolution === undefined ? 1 : resolution / Math.max(...pixels);
  return pixels.map((count) => Math.max(1, Math.round(count * scale)));
}

/** One period of any cell that is made of phases, at the slow position `at`. `withUnmeshed` lists its phases. */
export function phaseRasterOf(spec: MediumSpec, size: readonly number[], _at?: readonly number[]): Raster | undefined {
  const { micro, phases } = spec;
  if (micro.kind === "formula" || micro.kind === "random") return undefined;
  return rasterOf(micro, periodOf(spec), [...size], phases.length);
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
  if (spec.micro.kind === "random") return new RandomMedium(spec.micro, physics, period, resolution, sample);
  return spec.micro.kind === "formula"
    ? new FormulaMedium(spec.micro, physics, period, resolution)
    : new PhaseMedium(spec.micro, spec.phases, physics, period, resolution);
}
