// The same macro problem with other tensors or on finer meshes, and how far the two-scale solution is from each.
import { extent, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { brief, grouped } from "../../base/text.ts";
import { countOf, type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { distance } from "../../geometry/polygon.ts";
import { linearElement, macroDegree } from "../../macro/elements.ts";
import type { Mean } from "../../micro/window/means.ts";
import type { RunContext } from "../study.ts";
import { type Budget, budgetOf } from "./budget.ts";
import { chosenSites, placeTensors, type Sites } from "./changing.ts";
import type { MacroSolution } from "./macro-run.ts";
import { type Material, type Materials, tensorsOfMedium } from "./materials.ts";
import type { HmmCase } from "./schema.ts";
import { type Distance, distanceTo, hasUnitCells, Variations } from "./variations.ts";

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

function compared(solution: MacroSolution, other: MacroSolution): Compared {
  return { ...distanceTo(solution, other), energy: other.energy, ...nodalRange(other) };
}

/** Each material itself at its points, with y = x/ε. */
function resolvedTensors(materials: Materials, sites: Sites): Float64Array {
  const { points, numbers } = sites;
  const entries = materials.get(numbers[0]).medium.physics.size ** 2;
  const tensors = new Float64Array(points.count * entries);
  for (const number of new Set(numbers)) {
    const own = range(points.count).filter((point) => numbers[point] === number);
    const found = materials.using(number, ({ medium }) =>
      tensorsOfMedium(medium, chosenSites(sites, own).points.coordinates, materials.document.epsilon),
    );
    if (own.some((_, index) => found[index * entries] === 0))
      throw new InputError("A resolved solution cannot be had with voids.", { path: ["compare", "resolved"] });
    placeTensors(tensors, own, found);
  }
  return tensors;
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
  const { document } = materials;
  const { compare, macro } = document;
  const found: Comparisons = { values: {}, converged: true };
  if (!compare) return found;
  const variations = new Variations(materials, solution, context);
  const { used } = variations;
  if (compare.homogenized || (compare.split && (hasUnitCells(used) || compare.tensor !== undefined))) {
    found.homogenized = await variations.homogenizedOn(solution.run);
    found.values.homogenized = compared(solution, found.homogenized);
  }
  for (const mean of MEANS.filter((own) => compare[own])) {
    found[mean] = await variations.withMean(mean);
    found.values[mean] = compared(solution, found[mean]);
  }
  if (compare.split) found.values.split = await budgetOf(variations, found.homogenized);
  if (compare.resolved) {
    // An explicit mesh keeps the degree of its own cells, which may be curved.
    const element = macro.mesh.kind === "explicit" ? undefined : linearElement(macro.element);
    const run = variations.runOn(resolvingFactor(document, used, solution.run.space.mesh), { element });
    const resolved = (found.resolved = await variations.solveWith(run, resolvedTensors, "Resolved solution"));
    const homogenizedL2 = found.homogenized && distanceTo(found.homogenized, resolved).L2;
    found.values.resolved = { ...compared(solution, resolved), unknowns: run.space.size, homogenizedL2 };
  }
  return { ...found, converged: variations.converged };
}
