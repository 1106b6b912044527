// Solves what a case is to be compared with. Loaded only for a case that asks for it.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { linearElement } from "../../macro/elements.ts";
import type { RunContext } from "../study.ts";
import { budgetOf } from "./budget.ts";
import { chosenSites, placeTensors, type Sites } from "./changing.ts";
import { type Compared, type Comparisons, MEANS, nodalRange, resolvingFactor } from "./comparisons.ts";
import { type MacroSolution, meshOfCase } from "./macro-run.ts";
import { hasUnitCells, type Materials, tensorsOfMedium } from "./materials.ts";
import { distanceTo, Variations } from "./variations.ts";

export function compared(solution: MacroSolution, other: MacroSolution): Compared {
  return { ...distanceTo(solution, other), energy: other.energy, ...nodalRange(other) };
}

/** Each material itself at its points, with y = x/ε. */
export function resolvedTensors(materials: Materials, sites: Sites): Float64Array {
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

export async function solveOthers(
  materials: Materials,
  solution: MacroSolution,
  context: RunContext,
): Promise<Comparisons> {
  const { document } = materials;
  const { macro } = document;
  const compare = document.compare!;
  const found: Comparisons = { values: {}, converged: true };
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
    // A penalty that suits the homogenized tensor need not hold the oscillating one, so that takes the safe one.
    const factor = resolvingFactor(document, used, macro.dg?.refine ? meshOfCase(document) : solution.run.space.mesh);
    const run = variations.runOn(factor, { element, dg: undefined });
    const resolved = (found.resolved = await variations.solveWith(run, resolvedTensors, "Resolved solution"));
    const homogenizedL2 = found.homogenized && distanceTo(found.homogenized, resolved).L2;
    found.values.resolved = { ...compared(solution, resolved), unknowns: run.space.size, homogenizedL2 };
  }
  return { ...found, converged: variations.converged };
}
