// The same macro problem with other tensors or on finer meshes, and how far the two-scale solution is from each.
import { range } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { brief, grouped } from "../../base/text.ts";
import { interpolate } from "../../fem/locate.ts";
import { countOf, type Mesh, nodeAt, nodeCountOf, nodesOf } from "../../geometry/mesh.ts";
import { distance } from "../../geometry/polygon.ts";
import { normsOf } from "../../macro/continuous/errors.ts";
import { refined } from "../../macro/mesh-spec.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import { isAperiodic } from "../../micro/medium/medium.ts";
import { sampledScales } from "../../micro/medium/scales.ts";
import type { RunContext } from "../study.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "./macro-run.ts";
import { type Material, Materials, tensorsOfMedium } from "./materials.ts";
import type { HmmCase } from "./schema.ts";
import { solveWindows, WindowTable } from "./windows.ts";

/** Per macro unknown: to set up and solve, and for each time step. */
const SOLVE_SECONDS = 4e-5;
const STEP_SECONDS = 6e-8;

/** Relative to the other solution, in L² and the H¹ seminorm; and the L² distance itself. */
export interface Distance {
  L2: number;
  H1: number;
  absoluteL2: number;
}

export interface ComparisonValues {
  homogenized?: Distance;
  resolved?: Distance & { unknowns: number; homogenizedL2?: number };
  /** Estimates in relative L². Without a unit cell, the micro error is part of `modelling`. */
  split?: { macro: number; micro?: number; modelling: number };
}

export interface Comparisons {
  values: ComparisonValues;
  homogenized?: MacroSolution;
  resolved?: MacroSolution;
  converged: boolean;
}

/** Measured on the mesh of `other`, which is the finer if they differ. */
function distanceTo(solution: MacroSolution, other: MacroSolution): Distance {
  const { space } = other.run;
  const { components } = space.kinematics;
  const own = solution.run === other.run ? solution.u : other.u.slice();
  for (let node = 0; solution.run !== other.run && node < nodeCountOf(space.mesh); node++) {
    // A finer mesh of a curved part has nodes just outside the coarser one; those count as agreeing.
    const location = solution.run.locator.locate(nodeAt(space.mesh, node));
    if (location) own.set(interpolate(location, solution.u, components), node * components);
  }
  const [gap, size] = [own.map((value, i) => value - other.u[i]), other.u].map((u) => normsOf(space, u));
  return { L2: gap.L2 / (size.L2 || 1), H1: gap.H1 / (size.H1 || 1), absoluteL2: gap.L2 };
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
  const [a, b] = Array.from(nodesOf(mesh.cells, 0), (node) => nodeAt(mesh, node));
  return distance(a, b);
}

/** By how much the mesh must be refined to resolve the microstructure. */
function resolvingFactor({ compare, epsilon, dimension, macro }: HmmCase, used: Material[], mesh: Mesh): number {
  const period = Math.min(...used.flatMap(({ medium, model }) => (model ? medium.period : [])));
  const H = elementSize(macro, mesh);
  const factor = Math.max(1, Math.ceil((H * compare!.elements) / (epsilon * period) - 1e-9));
  const cells = countOf(mesh.cells) * factor ** dimension;
  if (cells <= LIMITS.macroCells) return factor;
  const fitting = 1.2 * epsilon * (cells / LIMITS.macroCells) ** (1 / dimension);
  const problem = `Resolving ε = ${brief(epsilon)} takes about ${grouped(cells)} cells, past the limit of ${grouped(LIMITS.macroCells)}.`;
  throw new InputError(`${problem} ε = ${brief(fitting)} would fit.`, { path: ["compare", "resolved"] });
}

function isAperiodicMaterial({ document }: Material): boolean {
  return isAperiodic(document.micro);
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
  if ((compare.homogenized || compare.split) && used.some(isAperiodicMaterial) && compare.tensor === undefined) {
    throw new InputError("An aperiodic medium has no unit cell, so give its homogenized tensor.", {
      path: ["compare", "tensor"],
    });
  }
  if (compare.tensor !== undefined && used.length > 1)
    throw new InputError("One homogenized tensor cannot stand for several materials.", { path: ["compare", "tensor"] });
  if (compare.split || compare.resolved) refined(macro.mesh, 1);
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
  const { compare, macro, epsilon } = document;
  const found: Comparisons = { values: {}, converged: true };
  if (!compare) return found;
  const { mesh, kinematics } = solution.run.space;
  const used = Array.from(new Set(materials.ofCells(mesh)), (number) => materials.get(number));
  const solveOn = (run: MacroRun, tensors: Float64Array, label: string): MacroSolution => {
    const other = run.solve(tensors, {
      inStepWith: solution.film,
      onStep: (share) => context.progress({ share, label }),
    });
    found.converged &&= other.relativeError < 1e-5;
    return other;
  };
  const runOn = (factor: number, element = macro.element): MacroRun => {
    const finer = meshOfCase({ ...document, macro: { ...macro, mesh: refined(macro.mesh, factor), element } });
    return new MacroRun(context.arena, macro, finer, kinematics);
  };

  const withUnitCell = async (run: MacroRun, refinement: number): Promise<MacroSolution> => {
    const ofPoints = materials.ofPoints(run.space.mesh, run.points);
    const resolutionOf = (number: number): number[] | undefined =>
      ofPoints.includes(number)
        ? materials.get(number).medium.resolution.map((count) => count * refinement)
        : undefined;
    const cells: HmmCase = {
      ...document,
      resolution: resolutionOf(0),
      materials: document.materials?.map((entry, index) => ({ ...entry, resolution: resolutionOf(index + 1) })),
      sampling: { size: 1, method: { kind: "periodic" }, frozen: true, aligned: true, reuse: true },
      tolerance: Math.min(document.tolerance, 1e-10),
    };
    const table = new WindowTable(run.points, new Materials(cells, context.arena), ofPoints, true);
    await solveWindows(table, context, "Unit cell");
    found.converged &&= table.converged;
    return solveOn(run, table.tensors(kinematics.size), "Homogenized solution");
  };
  const homogenizedOn = async (run: MacroRun): Promise<MacroSolution> => {
    if (compare.tensor === undefined) return withUnitCell(run, 1);
    try {
      const given = buildMedium({
        ...document,
        resolution: 1,
        micro: { kind: "formula", a: compare.tensor, aperiodic: true },
      });
      return solveOn(run, tensorsOfMedium(given, run.points.coordinates, epsilon), "Homogenized solution");
    } catch (error) {
      throw error instanceof InputError && error.place.path?.[0] === "micro"
        ? new InputError(error.reason, { path: ["compare", "tensor"] })
        : error;
    }
  };

  if (compare.homogenized || compare.split) {
    found.homogenized = await homogenizedOn(solution.run);
    found.values.homogenized = distanceTo(solution, found.homogenized);
  }
  if (compare.split) {
    // Halving a mesh of order r removes the share 1 − 2⁻ʳ of its error.
    const whole = (part: Distance, order: number): number => part.L2 / (1 - 2 ** -order);
    const macroError = whole(
      distanceTo(found.homogenized!, await homogenizedOn(runOn(2))),
      macro.element === "P3" ? 4 : 2,
    );
    found.values.split = { macro: macroError, modelling: found.values.homogenized!.L2 };
    if (!used.some(isAperiodicMaterial)) {
      const onSameMesh = compare.tensor === undefined ? found.homogenized! : await withUnitCell(solution.run, 1);
      const micro =
        compare.tensor === undefined
          ? whole(
              distanceTo(onSameMesh, await withUnitCell(solution.run, 2)),
              used.some(({ medium, model }) => model && medium.pixelated) ? 1 : 2,
            )
          : distanceTo(onSameMesh, found.homogenized!).L2;
      found.values.split = { macro: macroError, micro, modelling: distanceTo(solution, onSameMesh).L2 };
    }
  }
  if (compare.resolved) {
    const run = runOn(resolvingFactor(document, used, mesh), macro.element === "P3" ? "Q1" : macro.element);
    const resolved = (found.resolved = solveOn(run, resolvedTensors(materials, run), "Resolved solution"));
    const homogenizedL2 = found.homogenized && distanceTo(found.homogenized, resolved).L2;
    found.values.resolved = { ...distanceTo(solution, resolved), unknowns: run.space.size, homogenizedL2 };
  }
  return found;
}
