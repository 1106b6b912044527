// The same macro problem with other tensors or on finer meshes, and how far the two-scale solution is from each.
import { extent, range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { brief, grouped } from "../../base/text.ts";
import { countOf, type Mesh, nodeAt, nodesOf } from "../../geometry/mesh.ts";
import { distance } from "../../geometry/polygon.ts";
import { sampledScales } from "../../micro/medium/scales.ts";
import type { RunContext } from "../study.ts";
import { type Budget, budgetOf } from "./budget.ts";
import type { MacroRun, MacroSolution } from "./macro-run.ts";
import { type Material, type Materials, tensorsOfMedium } from "./materials.ts";
import type { HmmCase } from "./schema.ts";
import { type Distance, distanceTo, hasUnitCells, Variations } from "./variations.ts";

/** Per macro unknown: to set up and solve, and for each time step. */
const SOLVE_SECONDS = 4e-5;
const STEP_SECONDS = 6e-8;

export interface ComparisonValues {
  homogenized?: Distance;
  resolved?: Distance & { unknowns: number; homogenizedL2?: number };
  split?: Budget;
}

export interface Comparisons {
  values: ComparisonValues;
  homogenized?: MacroSolution;
  resolved?: MacroSolution;
  converged: boolean;
}

/** Each material itself at its points, with y = x/ε. */
function resolvedTensors(materials: Materials, { points, space }: MacroRun): Float64Array {
  const { dimension, size } = space.kinematics;
  const numbers = materials.ofPoints(space.mesh, points);
  const tensors = new Float64Array(points.count * size * size);
  for (const number of new Set(numbers)) {
    const own = range(points.count).filter((point) => numbers[point] === number);
    const coordinates = new Float64Array(own.length * dimension).map(
      (_, at) => points.coordinates[own[Math.floor(at / dimension)] * dimension + (at % dimension)],
    );
    const found = materials.using(number, ({ medium }) =>
      tensorsOfMedium(medium, coordinates, materials.document.epsilon),
    );
    own.forEach((point, index) => {
      if (found[index * size * size] === 0)
        throw new InputError("A resolved solution cannot be had with voids.", { path: ["compare", "resolved"] });
      tensors.set(found.subarray(index * size * size, (index + 1) * size * size), point * size * size);
    });
  }
  return tensors;
}

function elementSize({ mesh: spec }: HmmCase["macro"], mesh: Mesh): number {
  if (spec.kind === "polygon" || spec.kind === "drawing") return spec.size;
  if (spec.kind === "box") return Math.max(...spec.size.map((side, axis) => side / spec.cells[axis]));
  const firstSide = (cell: number): number =>
    distance(nodeAt(mesh, nodesOf(mesh.cells, cell)[0]), nodeAt(mesh, nodesOf(mesh.cells, cell)[1]));
  return spec.kind === "explicit" ? extent(range(countOf(mesh.cells)).map(firstSide))[1] : firstSide(0);
}

/** By how much the mesh must be refined to resolve the microstructure. */
function resolvingFactor({ compare, epsilon, dimension, macro }: HmmCase, used: Material[], mesh: Mesh): number {
  const period = Math.min(...used.flatMap(({ medium, model }) => (model ? medium.period : [])));
  const H = elementSize(macro, mesh);
  const least = Math.max(1, Math.ceil((H * compare!.elements) / (epsilon * period) - 1e-9));
  const factor = macro.mesh.kind === "explicit" ? 2 ** Math.ceil(Math.log2(least)) : least;
  const cells = countOf(mesh.cells) * factor ** dimension;
  if (cells <= LIMITS.macroCells) return factor;
  const fitting = 1.2 * epsilon * (cells / LIMITS.macroCells) ** (1 / dimension);
  const problem = `Resolving ε = ${brief(epsilon)} takes about ${grouped(cells)} cells, past the limit of ${grouped(LIMITS.macroCells)}.`;
  throw new InputError(`${problem} ε = ${brief(fitting)} would fit.`, { path: ["compare", "resolved"] });
}

/** Refuses comparisons that cannot be made, and forecasts the macro solves of the case with those that can. */
export function macroSeconds(document: HmmCase, used: Material[], { space, cost }: MacroRun): number {
  const { compare, dimension, macro } = document;
  const { mesh } = space;
  const { time } = macro;
  const slow = { at: nodeAt(mesh, 0), slope: 0 };
  const speedIn = ({ medium }: Material): number =>
    Math.sqrt(sampledScales(medium, { origin: slow.at, size: medium.period }, slow, 256).beta);
  const speed = time?.scheme === "leapfrog" ? Math.max(...used.map(speedIn)) : 0;
  const refinedBy = (factor: number): number => {
    const stable = (2 * speed * factor * Math.sqrt(dimension)) / elementSize(macro, mesh);
    const steps = time ? time.end * Math.max(time.step ? 1 / time.step : 100 / time.end, stable) : 0;
    // In 3D the factor has n^(4/3) entries, and takes n² operations.
    if (cost && time?.scheme !== "leapfrog")
      return cost.factor * factor ** 5.5 + cost.solve * factor ** 4 * (steps + 2);
    return space.size * factor ** dimension * (SOLVE_SECONDS + STEP_SECONDS * dimension * steps);
  };
  if (!compare) return refinedBy(1);
  if (compare.homogenized && !hasUnitCells(used) && compare.tensor === undefined) {
    throw new InputError("An aperiodic medium has no unit cell, so give its homogenized tensor.", {
      path: ["compare", "tensor"],
    });
  }
  if (compare.tensor !== undefined && used.length > 1)
    throw new InputError("One homogenized tensor cannot stand for several materials.", { path: ["compare", "tensor"] });
  const onOwnMesh = 1 + (compare.split ? 3 : Number(compare.homogenized ?? false));
  return (
    onOwnMesh * refinedBy(1) +
    (compare.split ? refinedBy(2) : 0) +
    (compare.resolved ? 2 * refinedBy(resolvingFactor(document, used, mesh)) : 0)
  );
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
    found.values.homogenized = distanceTo(solution, found.homogenized);
  }
  if (compare.split) found.values.split = await budgetOf(variations, found.homogenized);
  if (compare.resolved) {
    const run = variations.runOn(
      resolvingFactor(document, used, solution.run.space.mesh),
      macro.element === "P3" ? "Q1" : macro.element,
    );
    const resolved = (found.resolved = variations.solveOn(run, resolvedTensors(materials, run), "Resolved solution"));
    const homogenizedL2 = found.homogenized && distanceTo(found.homogenized, resolved).L2;
    found.values.resolved = { ...distanceTo(solution, resolved), unknowns: run.space.size, homogenizedL2 };
  }
  return { ...found, converged: variations.converged };
}
