// What fills a cell: a coefficient, or finer cells. Depth 0 is the structure, and depth 1 the case's own cell.
import type { Arena } from "../../kernels/heap.ts";
import type { Physics } from "../../materials/laws.ts";
import type { Monitor } from "../estimator.ts";
import type { Cell } from "./cell.ts";

/** Points of one cell, with the slower variables that go with them. */
export interface Points {
  count: number;
  /** By depth, then axis. An array of one entry holds for all points. */
  variables: Float64Array[][];
  /** The whole periods that were taken off the cell's own variable, so that it keeps its digits. */
  shift?: readonly number[];
  /** The product of the scalar factors that coarser levels have taken out. Only its sign is left in the tensors. */
  scale: number;
}

/** One such point, round which a finer cell lies. */
export interface Site extends Pick<Points, "shift" | "scale"> {
  variables: number[][];
}

export type Variable = readonly [depth: number, axis: number];

/** What a level knows of those above it. */
export interface Context {
  physics: Physics;
  depth: number;
  /** How fast each slower variable changes with this level's own, by depth. */
  slopes: readonly number[];
  /** False if the case as a whole forbids it. */
  reuse: boolean;
}

export interface Branch {
  cell: Cell;
  /** The phase that is made of it. */
  phase?: number;
  /** The share of the points that have one, at a slow position. */
  shareAt(at: readonly number[]): number;
}

export interface Filling {
  /** The variables on which its tensors depend, its own included. */
  needs: readonly Variable[];
  /** By axis, whether it is known to repeat with its period. */
  repeats: readonly boolean[];
  pixelated: boolean;
  hasVoid: boolean;
  warnings: readonly string[];
  branches: readonly Branch[];
  /** Overwrites `tensors` with a row-major one for each point. */
  write(arena: Arena, points: Points, tensors: Float64Array, monitor?: Monitor): void;
  /** The branch of each point, or −1 where the material is given. */
  branchesAt(points: Points): Int32Array;
  siteAt(points: Points, point: number): Site;
}

export function siteOf({ variables, shift, scale }: Points, point: number, factor = 1): Site {
  const own = variables.map((axes) => axes.map((values) => values[values.length > 1 ? point : 0]));
  return { variables: own, shift, scale: scale * factor };
}

/** Each once, in a fixed order. */
export function unionOf(variables: readonly Variable[]): Variable[] {
  const distinct = new Map(variables.map((variable) => [variable.join(), variable]));
  return [...distinct.values()].toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
}

export function axesAt(variables: readonly Variable[], depth: number): number[] {
  return variables.filter(([own]) => own === depth).map(([, axis]) => axis);
}

/** A point's number at which the monitor is told, since telling it costs as much as a small cell. */
export const MONITOR_STEP = 16;
