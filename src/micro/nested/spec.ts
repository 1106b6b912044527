// What a case says about cells within cells. It is in the first picture, so it holds no solver.
import type { Arena } from "../../kernels/heap.ts";
import type { Coupling } from "../classical/estimator.ts";
import type { Monitor } from "../estimator.ts";
import { mapFormulas } from "../medium/grading.ts";
import type { CellElement, MicroSpec, Phase } from "../medium/medium.ts";
import type { MeshModel } from "../mesh/mesh-model.ts";
import type { Windows } from "../mesh/raised-model.ts";
import type { LinearMicroModel } from "../model.ts";
import type { Sampling } from "../window/window-model.ts";

/** Levels of cells, the case's own included. */
export const MAX_DEPTH = 32;
/** In a picture, each scale is so many times smaller than the one before. */
export const DRAWN_RATIO = 8;

/** How the cells of one finer level are solved. `levels.ts` has the defaults. */
export interface LevelSpec {
  /** Elements per period, along its longest side. */
  resolution?: number;
  element?: CellElement;
  /** δ/ε of this level. */
  size?: number;
  method?: { kind: "periodic" | "dirichlet" };
  /** The cell starts at 0 and holds the slower variables. Otherwise it sits at its true place, and they vary in it. */
  collocated?: boolean;
  /** This level's ε over that of the level above. */
  ratio?: number;
  reuse?: boolean;
}

export interface Made {
  micro: MicroSpec;
  phases: Phase[];
}

export type FinerCell = Made & LevelSpec;

/** What a medium of finer cells offers besides its moduli. */
export interface Nest {
  model(arena: Arena, sampling: Sampling, epsilon: number, tolerance: number): LinearMicroModel;
  /** Present if the first level's grid is cut into triangles. */
  onTriangles?(windows: Windows, coupling: Coupling, tolerance: number): MeshModel;
  /** The rough time of the finer cells of one period. */
  finerSeconds(at: readonly number[]): number;
  /** Told how far the finer cells of a box have come. */
  monitor?: Monitor;
}

export function hasFinerCells({ micro, phases = [] }: Partial<Made>): boolean {
  if (micro?.kind === "formula") return micro.nested !== undefined;
  return micro?.kind !== "random" && phases.some((phase) => phase.cell && !phase.void);
}

/** Whether any material of a case is nested. Flow has finer cells of its own kind. */
export function isNested(
  document: Made & { study?: string; physics?: string; materials?: (Partial<Made> & { plain?: Phase })[] },
): boolean {
  const { study, physics, materials = [] } = document;
  if (physics === "flow" || study === "concrete") return false;
  return hasFinerCells(document) || materials.some((own) => hasFinerCells(own.plain ? { phases: [own.plain] } : own));
}

/** A material of one scale that looks like this one. It is for pictures, and its moduli are not those that are solved. */
export function outerCell({ micro, phases }: Made): Made {
  if (micro.kind !== "formula")
    return { micro, phases: phases.map((phase) => (phase.cell && !phase.void ? { a: 1, E: 1 } : phase)) };
  if (!micro.nested) return { micro, phases };
  const drawn = mapFormulas({ ...micro, nested: undefined, element: undefined }, [], (source) =>
    source.replace(/\b(z+)([123₁₂₃])/gi, (_, { length }, axis) => `(${DRAWN_RATIO ** length}*y${axis})`),
  );
  return { micro: drawn, phases };
}
