// Stored cases depend on every step of the generators in this folder, and on the order of their random numbers.
import { product, threeAxes } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { brief } from "../../base/text.ts";
import { type Raster, rasterise } from "../raster.ts";
import type { Shape } from "../shapes.ts";

interface Scattered {
  fraction: number;
  count: number;
  /** The least distance between two particles, in diameters. */
  gap: number;
  seed: number;
}

/** `fraction` is the share of phase 1. The schema in case/generator-schema.ts explains each key. */
export type Pattern =
  | ({ pattern: "discs" } & Scattered)
  | ({ pattern: "spheres" } & Scattered)
  | ({ pattern: "fibres"; aspect: number; angle: number; spread: number } & Scattered)
  | ({ pattern: "ellipsoids"; aspect: number; angle: number; spread: number; spacing: number } & Scattered)
  | { pattern: "voronoi"; count: number; kinds: number; boundary: number; oriented: boolean; seed: number }
  | { pattern: "laminate"; fraction: number; normal: number[] }
  | { pattern: "checkerboard"; count: number }
  | { pattern: "honeycomb"; fraction: number; angle: number }
  | { pattern: "re-entrant"; fraction: number; angle: number }
  | { pattern: "gyroid"; fraction: number; form: "network" | "sheet" }
  | { pattern: "gaussian"; fraction: number; length: number; seed: number };

export type PatternName = Pattern["pattern"];
export type PatternOf<Name extends PatternName> = Extract<Pattern, { pattern: Name }>;

export interface Grain {
  phase: number;
  /** Degrees about x, y and z, by which the grain's material is turned. */
  turn?: number[];
}

/** What a generator makes. It does not depend on any resolution. */
export interface Layout {
  paint(size: readonly number[]): Raster;
  /** If it is made of shapes. */
  drawing?: { background: number; shapes: Shape[] };
  /** If present, pixels and shapes carry the number of a grain in place of a phase. */
  grains?: Grain[];
  /** The number of separate pieces of phase 1. */
  particles?: number;
}

export function drawnLayout(period: readonly number[], background: number, shapes: Shape[]): Layout {
  return { drawing: { background, shapes }, paint: (size) => rasterise(size, period, background, shapes) };
}

/** Paints each pixel by the place of its centre, in shares of the period. An axis that is missing is at ½. */
export function paintByPlace(size: readonly number[], phaseAt: (u: number, v: number, w: number) => number): Raster {
  const [nx, ny, nz] = threeAxes(size);
  const data = new Uint8Array(product(size));
  for (let k = 0, at = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) data[at++] = phaseAt((i + 0.5) / nx, (j + 0.5) / ny, (k + 0.5) / nz);
    }
  }
  return { size, data };
}

/** Drops the last digits, in which the library functions of browsers differ. */
export function steady(value: number): number {
  return Number(value.toPrecision(11));
}

export function refuse(key: string, problem: string): never {
  throw new InputError(problem, { path: ["micro", key] });
}

export function checkRange(key: string, value: number, least: number, greatest: number): void {
  if (value >= least && value <= greatest) return;
  refuse(key, `This must lie between ${brief(least)} and ${brief(greatest)}, but is ${brief(value)}.`);
}
