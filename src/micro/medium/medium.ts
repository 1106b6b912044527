import type { FormulaSource } from "../../formula/parse.ts";
import type { Raster } from "../../geometry/raster.ts";
import type { Shape } from "../../geometry/shapes.ts";
import type { Law, Physics } from "../../materials/laws.ts";

interface CommonSpec {
  period?: number[];
  aperiodic: boolean;
}

export interface FormulaSpec extends CommonSpec {
  kind: "formula";
  a?: FormulaSource | FormulaSource[][];
  E?: FormulaSource;
  nu?: FormulaSource;
}

export interface ShapesSpec extends CommonSpec {
  kind: "shapes";
  background: number;
  shapes: Shape[];
}

export interface PixelsSpec extends CommonSpec {
  kind: "pixels";
  size: number[];
  data: number[];
}

export type MicroSpec = FormulaSpec | ShapesSpec | PixelsSpec;

export interface Phase {
  name?: string;
  a?: number;
  E?: number;
  nu?: number;
  void?: boolean;
}

export const DEFAULT_POISSON_RATIO = 0.3;

/** A box of the fast variable y, cut into equal elements. */
export interface Box {
  origin: readonly number[];
  size: readonly number[];
  cells: readonly number[];
}

/** The slow variable over a box: x = at + slope · (y − the box's centre). It is frozen if the slope is 0. */
export interface SlowField {
  at: readonly number[];
  slope: number;
}

/** Modulus k at point q of element (i, j, l) goes to `data[starts[k][q] + (i, j, l) · strides]`. */
export interface SampleTarget {
  data: Float64Array;
  starts: number[][];
  strides: readonly number[];
}

export interface SampleSummary {
  /** Per modulus, its mean over the box, voids included. */
  means: number[];
  /** Per modulus, its range over the solid. */
  least: number[];
  greatest: number[];
  hasVoid: boolean;
}

/** How a medium depends on one axis. */
export interface Dependence {
  slow: boolean;
  fast: boolean;
  /** Known for certain to repeat with the period. */
  repeats: boolean;
}

/** A material that fills all of space, whatever it was made from. */
export interface Medium {
  physics: Physics;
  law: Law;
  period: number[];
  /** Elements per period along each axis. */
  resolution: number[];
  /** 1 if the moduli are constant in an element; otherwise they are taken at its 2^d Gauss points. */
  pointsPerElement: number;
  dependence: Dependence[];
  /** One period, for media made of phases. */
  raster?: Raster;
  /** What the user should know about how the medium was read. */
  warnings: string[];
  sample(box: Box, slow: SlowField, target: SampleTarget): SampleSummary;
}
