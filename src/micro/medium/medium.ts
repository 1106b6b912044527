import type { FormulaSource } from "../../formula/parse.ts";
import type { Pattern } from "../../geometry/generators/pattern.ts";
import type { Raster } from "../../geometry/raster.ts";
import type { Shape } from "../../geometry/shapes.ts";
import type { Stiffness, Turn } from "../../materials/anisotropy.ts";
import type { Composition } from "../../materials/bounds.ts";
import type { Law, Physics } from "../../materials/laws.ts";
import type { Damage } from "../../materials/solid/damage.ts";
import type { Plasticity } from "../../materials/solid/hardening.ts";
import type { FinerCell, LevelSpec, Nest } from "../nested/spec.ts";
import type { Graded } from "./grading.ts";

interface CommonSpec {
  period?: number[];
  aperiodic: boolean;
}

/** The grid, with elements of degree 1 ("pixels" or "Q1") or more. */
export type GridElement = "pixels" | "Q1" | "Q2" | "Q3" | "Q4";
/** Or triangles that follow the interfaces. */
export type CellElement = GridElement | "P1" | "P2" | "P3" | "P4";

export interface FormulaSpec extends CommonSpec {
  kind: "formula";
  /** Triangles are the grid's squares cut in two, and need `nested`. */
  element?: CellElement;
  /** The cells of the further fast variables z, zz and so on. */
  nested?: LevelSpec[];
  a?: FormulaSource | FormulaSource[][];
  E?: FormulaSource;
  nu?: FormulaSource;
  /** The stiffness in Voigt order. It takes the place of E and nu, which are then only kept. */
  C?: FormulaSource[][];
  alpha?: FormulaSource;
  /** Where in each element the formula is taken; at the Gauss points if left out. */
  points?: "gauss" | "centre" | "lobatto";
}

export interface ShapesSpec extends CommonSpec {
  kind: "shapes";
  background: number;
  shapes: Shape[];
  element?: CellElement;
}

/** As a case holds it: its measures may be formulas in x. */
export type DrawingSpec = Graded<ShapesSpec>;

export type GeneratedSpec = Graded<Pattern> & CommonSpec & { kind: "generated"; element?: CellElement };

/** A mesh within (0, period), with nodes in VTK order and a phase number per cell. What is not meshed is void. */
export interface MeshCellSpec extends CommonSpec {
  kind: "mesh";
  nodes: number[][];
  cells: number[][];
  data: number[];
}

/** A cell of phases at one slow position, for solving it on a mesh of its own. */
export interface Meshable {
  source: ShapesSpec | MeshCellSpec;
  /** By phase; those of a void are zero. */
  moduli: Float64Array[];
  /** Present if the "phases" above are turned grains: the phase of the case that each is made of. */
  phaseOf?: number[];
  /** By phase, as `Medium.expansionAt` has it. */
  expansions?: number[][];
}

export interface PixelsSpec extends CommonSpec {
  kind: "pixels";
  element?: GridElement;
  size: number[];
  data: number[];
}

/** The schema in case/micro-schema.ts explains each key. */
export interface RandomSpec extends CommonSpec {
  kind: "random";
  law: "lognormal" | "logit" | "checkerboard" | "smoothed";
  covariance: "gaussian" | "exponential" | "matern" | "long-range";
  length: number;
  variance: number;
  low: number;
  high: number;
  seed: number;
  extent?: number;
  nu?: number;
}

export type PhasedSpec = DrawingSpec | GeneratedSpec | PixelsSpec | MeshCellSpec;
export type MicroSpec = FormulaSpec | RandomSpec | PhasedSpec;

export function isAperiodic(micro: MicroSpec): boolean {
  return micro.aperiodic || micro.kind === "random";
}

export function elementOf(micro: MicroSpec): CellElement {
  return ("element" in micro && micro.element) || "pixels";
}

export function isFitted(micro: MicroSpec): boolean {
  return elementOf(micro).startsWith("P");
}

export function degreeOf(micro: MicroSpec): number {
  return Number(elementOf(micro)[1]) || 1;
}

export function isLattice(micro: MicroSpec): boolean {
  return micro.kind === "generated" && (micro.pattern === "honeycomb" || micro.pattern === "re-entrant");
}

export interface PhaseValues {
  name?: string;
  /** The entry of the library that the numbers were copied from. */
  material?: string;
  /** One value, the principal values, or the rows of a tensor. */
  a?: number | number[] | number[][];
  E?: number;
  nu?: number;
  stiffness?: Stiffness;
  /** The thermal expansion: one value, or three principal ones. */
  alpha?: number | number[];
  angle?: Turn;
  /** Only the test machine and the nonlinear solid read it. */
  plasticity?: Plasticity;
  /** Likewise. The phase stays elastic, but its secant shear modulus has halved at this deviatoric strain. */
  saturation?: number;
  /** It follows the plastic strain, so without `plasticity` it is only kept. */
  damage?: Damage;
  void?: boolean;
  /** Of a porous phase, in the cell's unit of length squared; in the forms of `a`. */
  permeability?: number | number[] | number[][];
}

/** With a `cell` it is made of that, and its own moduli are only kept. */
export type Phase = Graded<PhaseValues> & { cell?: FinerCell; flow?: "fluid" | "solid" | "porous" };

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
  /** Present if the medium has it at hand. */
  composition?: Composition;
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
  /** Of the grid's elements, if it is to be above 1. */
  degree?: number;
  /** Such elements then take the moduli at their nodes, by the Gauss-Lobatto rule. */
  lobatto?: boolean;
  dependence: Dependence[];
  /** Constant on the elements of the grid that has a node at y = 0. */
  pixelated: boolean;
  random: boolean;
  /** One period, for media made of phases whose geometry does not vary with x. */
  raster?: Raster;
  /** One period at a slow position, for all media made of phases. */
  rasterAt?(at: readonly number[]): Raster;
  /** Present if the moduli are the tensors of finer cells. */
  nest?: Nest;
  /** Present if the moduli depend on the solution: the value at which they are taken. It may be changed. */
  u?: number;
  /** What the user should know about how the medium was read. */
  warnings: string[];
  /** Further warnings, from a closer look at the period at this slow position. */
  survey?(at: readonly number[]): string[];
  /** Present if the cell is to be solved on a fitted or given mesh; `sample` then gives its pixels. */
  meshable?(at: readonly number[]): Meshable;
  /** Present if all the solid has a thermal expansion: by row, the strain of one degree at scattered points. */
  expansionAt?(y: readonly Float64Array[], at: readonly number[]): Float64Array[];
  sample(box: Box, slow: SlowField, target: SampleTarget): SampleSummary;
  /** Each modulus at scattered points, given one array per axis of the fast and of the slow variable. */
  moduliAt(y: readonly Float64Array[], x: readonly Float64Array[]): Float64Array[];
}

/** What the nonlinear solver asks of a medium besides. */
export interface MediumOptions {
  /** The first value of `Medium.u`; 0 if left out. */
  u?: number;
  /** Tensors of conduction need not be symmetric. */
  unsymmetric?: boolean;
}
