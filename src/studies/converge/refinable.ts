// All that the convergence study knows of the study that it refines.
import type { PhysicsKind } from "../../fem/kinematics.ts";
import type { Mesh } from "../../geometry/mesh.ts";
import type { Matrix } from "../../linalg/dense.ts";
import type { RunContext } from "../study.ts";

export type Scale = "macro" | "micro";

/** How many times finer than the case's own each mesh is, and the degree of each. */
export interface Level {
  macro: number;
  micro: number;
  p: number;
  q: number;
  /** In a nested material, the depth of the cells that `micro` is about, and how many times finer the others are. */
  depth?: number;
  others?: number;
}

/** A solution that can be compared with another. It is plain data, which travels between threads and machines. */
export interface Solution {
  /** Cells need not share nodes, and the norms are then broken ones. Its regions are where the material jumps. */
  mesh: Mesh;
  physics: PhysicsKind;
  /** By node, then load, then component. */
  u: Float64Array;
  loads: number;
  /** If given, errors in L² are relative to the rise above this, such as an ambient temperature. */
  level?: number;
  /** The mean tensor of each cell, row-major. It weighs the energy norm. */
  tensors: Float32Array;
  /** The sizes of the elements; h is in periods. */
  H?: number;
  h: number;
  /** The effective tensor. */
  tensor: Matrix;
  /** Further numbers for the table, by the names in `Refinable.readings`. */
  readings: Record<string, number>;
  converged: boolean;
  warnings: string[];
}

/**
 * Writes a function and its gradient (by entry, then axis) at the points `x`, which lie in one region. What it does not
 * know, it sets to NaN.
 */
export type Probe = (x: Float64Array, region: number, values: Float64Array, gradients: Float64Array) => void;

export interface Refinable {
  /** The scale on whose mesh a solution lives. A study on the micro scale has no macro mesh. */
  scale: Scale;
  /** The case as it is. */
  own: Level;
  /** How many levels of cells its materials have. */
  depth: number;
  /** Whether a solution is fixed only up to a constant. */
  floating?: boolean;
  /** The label of each reading. */
  readings: Record<string, string>;
  /** The nearest level that can be meshed. Refuses one that is far from any. */
  nearest(level: Level): Level;
  /** For a legend, such as "16 × 16". */
  meshName(scale: Scale, level: Level): string;
  /** Roughly how many numbers a solution has. */
  unknowns(level: Level): number;
  /** Gives its forecast to the context first, like any run. */
  solve(level: Level, context: RunContext): Promise<Solution>;
  /** The same problem with its microstructure resolved. */
  resolve?(context: RunContext): Promise<Solution>;
  /** The solution that the case knows. Refuses if it knows none. */
  exact?(): Probe;
  /** What the user should know about all levels. */
  caveats?: string[];
  /** In a sentence each: what can make the error fall too slowly on a scale, and what no mesh removes. */
  causes: Partial<Record<Scale, string>> & { exact?: string; resolved?: string };
}
