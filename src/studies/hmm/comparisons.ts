// The same macro problem with other tensors or on finer meshes, and how far the two-scale solution is from each.
import { extent, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { brief, grouped } from "../../base/text.ts";
import { countOf, type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { distance } from "../../geometry/polygon.ts";
import { macroDegree } from "../../macro/elements.ts";
import type { Mean } from "../../micro/window/means.ts";
import type { RunContext } from "../study.ts";
import type { Budget } from "./budget.ts";
import { solverKitOf } from "./choices/kits.ts";
import type { MacroSolution } from "./macro-run.ts";
import type { Material, Materials } from "./materials.ts";
import type { HmmCase } from "./schema.ts";
import type { Distance } from "./variations.ts";

/** Another solution's own figures, and the distance of the two-scale solution from it. */
export interface Compared extends Distance {
  energy: number;
  min: number;
  max: number;
}

export interface ComparisonValues {
  homogenized?: Compared;
  arithmetic?: Compared;
  harmonic?: Compared;
  resolved?: Compared & { unknowns: number; homogenizedL2?: number };
  split?: Budget;
}

export interface Comparisons extends Partial<Record<"homogenized" | "resolved" | Mean, MacroSolution>> {
  values: ComparisonValues;
  converged: boolean;
}

export const MEANS: readonly Mean[] = ["arithmetic", "harmonic"];

/** Of the nodal values; for elasticity, of the displacement's length. */
export function nodalRange({ u, run }: MacroSolution): { min: number; max: number } {
  const { components } = run.space.kinematics;
  const lengthAt = (node: number): number => Math.hypot(...u.subarray(node * components, (node + 1) * components));
  const [min, max] = extent(components === 1 ? u : range(u.length / components).map(lengthAt));
  return { min, max };
}

export function elementSize({ mesh: spec }: HmmCase["macro"], mesh: Mesh): number {
  if (spec.kind === "polygon" || (spec.kind === "drawing" && !spec.mapped)) return spec.size;
  if (spec.kind === "box") return Math.max(...spec.size.map((side, axis) => side / spec.cells[axis]));
  const sideOf = (cell: number, corner: number): number => {
    const nodes = nodesOf(mesh.cells, cell);
    return distance(nodeAt(mesh, nodes[corner]), nodeAt(mesh, nodes[corner + 1]));
  };
  if (spec.kind === "tombstone") return sideOf(0, 0);
  const corners = spec.kind === "drawing" ? [0, 1] : [0];
  return extent(range(countOf(mesh.cells)).flatMap((cell) => corners.map((corner) => sideOf(cell, corner))))[1];
}

/** By how much the mesh must be refined for linear elements to resolve the microstructure, with no fewer nodes. */
export function resolvingFactor({ compare, epsilon, dimension, macro }: HmmCase, used: Material[], mesh: Mesh): number {
  const period = Math.min(...used.flatMap(({ medium, model }) => (model ? medium.period : [])));
  const H = elementSize(macro, mesh);
  const least = Math.max(macroDegree(macro), Math.ceil((H * compare!.elements) / (epsilon * period) - 1e-9));
  const factor = macro.mesh.kind === "explicit" ? 2 ** Math.ceil(Math.log2(least)) : least;
  const cells = countOf(mesh.cells) * factor ** dimension;
  if (cells <= LIMITS.macroCells) return factor;
  const fitting = 1.2 * epsilon * (cells / LIMITS.macroCells) ** (1 / dimension);
  const problem = `Resolving ε = ${brief(epsilon)} takes about ${grouped(cells)} cells, past the limit of ${grouped(LIMITS.macroCells)}.`;
  throw new InputError(`${problem} ε = ${brief(fitting)} would fit.`, { path: ["compare", "resolved"] });
}

export async function compareSolution(
  materials: Materials,
  solution: MacroSolution,
  context: RunContext,
): Promise<Comparisons> {
  if (!materials.document.compare) return { values: {}, converged: true };
  const own = solverKitOf(materials.document.macro)?.compare;
  if (own) return own(materials, solution, context);
  return (await import("./other-solutions.ts")).solveOthers(materials, solution, context);
}
