// How long a two-scale run will take, told before the heavy work starts.
import { sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { countOf, nodeAt } from "../../geometry/mesh.ts";
import { stepsAsked } from "../../macro/wave/steps.ts";
import { macroDegree } from "../../macro/elements.ts";
import { usesTime } from "../../macro/macro-formula.ts";
import { sampledScales } from "../../micro/medium/scales.ts";
import { changingMaterials } from "./changing.ts";
import { modelKitOf } from "./choices/kits.ts";
import { elementSize, MEANS, resolvingFactor } from "./comparisons.ts";
import type { MacroRun } from "./macro-run.ts";
import { hasUnitCells, type Material } from "./materials.ts";
import type { HmmCase } from "./schema.ts";
import { windowSeconds, type WindowTable } from "./windows.ts";

/** Per macro unknown: to set up and solve, for each time step, and to assemble and factor again. */
const SOLVE_SECONDS = 4e-5;
const STEP_SECONDS = 6e-8;
const REFACTOR_SECONDS = 1e-5;
/** Per material point, to find its window among the others. */
const SORTING_SECONDS = 4e-6;
/** The errors against an oscillating solution take this many points, and at least so many in each cell. */
const OSCILLATING_POINTS = { all: 250_000, perCell: 64 };
/** Per such point, for the macro solution and the reconstruction together. */
const OSCILLATING_SECONDS = 6e-6;

/** Refuses comparisons that cannot be made, and forecasts the macro solves of the case with those that can. */
function macroSeconds(document: HmmCase, used: Material[], { space, cost }: MacroRun, changing: boolean): number {
  const { compare, dimension, macro } = document;
  const { mesh } = space;
  const { time } = macro;
  const slow = { at: nodeAt(mesh, 0), slope: 0 };
  const speedIn = ({ medium }: Material): number =>
    Math.sqrt(sampledScales(medium, { origin: slow.at, size: medium.period }, slow, 256).beta);
  const speed = time?.scheme === "leapfrog" ? Math.max(...used.map(speedIn)) : 0;
  const refinedBy = (factor: number): number => {
    const stable = (2 * speed * factor * macroDegree(macro) * Math.sqrt(dimension)) / elementSize(macro, mesh);
    const steps = time ? time.end * Math.max(time.step ? 1 / time.step : 100 / time.end, stable) : 0;
    const factorings = changing || macro.boundary.some(({ transfer }) => usesTime(transfer)) ? steps + 1 : 1;
    // In 3D the factor has n^(4/3) entries, and takes n² operations.
    if (cost && time?.scheme !== "leapfrog")
      return factorings * cost.factor * factor ** 5.5 + cost.solve * factor ** 4 * (steps + 2);
    return (
      space.size *
      factor ** dimension *
      (SOLVE_SECONDS + REFACTOR_SECONDS * (factorings - 1) + STEP_SECONDS * dimension * steps)
    );
  };
  if (!compare) return refinedBy(1);
  if (compare.homogenized && !hasUnitCells(used) && compare.tensor === undefined) {
    throw new InputError("An aperiodic medium has no unit cell, so give its homogenized tensor.", {
      path: ["compare", "tensor"],
    });
  }
  if (compare.tensor !== undefined && used.length > 1)
    throw new InputError("One homogenized tensor cannot stand for several materials.", { path: ["compare", "tensor"] });
  const onOwnMesh =
    1 +
    MEANS.filter((mean) => compare[mean]).length +
    (compare.split ? (time ? 5 : 3) : Number(compare.homogenized ?? false));
  return (
    onOwnMesh * refinedBy(1) +
    (compare.split ? refinedBy(2) : 0) +
    (compare.resolved ? 2 * refinedBy(resolvingFactor(document, used, mesh) / macroDegree(macro)) : 0)
  );
}

/** About how many times the case's own windows the budget costs besides: on a finer part, and wider or finer ones. */
function budgetWindows({ compare, dimension }: HmmCase): number {
  return compare?.split && compare.tensor === undefined ? 1 + 2 * 2 ** dimension : 0;
}

/** The reconstruction solves the windows again, on one thread, since their correctors are not kept. */
function oscillatingSeconds(table: WindowTable, { space }: MacroRun): number {
  const points = Math.max(OSCILLATING_POINTS.all, OSCILLATING_POINTS.perCell * countOf(space.mesh.cells));
  const { total, distinct } = table.counts;
  const perWindow = sum(table.forecasts().map(({ seconds, count }) => (seconds * count) / distinct));
  return OSCILLATING_SECONDS * points + perWindow * (distinct > 1 ? total : 1);
}

/** `used` has the materials of the part by their numbers. Refuses what cannot be run. */
export async function forecastOf(
  table: WindowTable,
  used: Map<number, Material>,
  run: MacroRun,
  threads: number,
): Promise<number> {
  const { document } = table.materials;
  const { macro, compare, exact, sampling } = document;
  const changing = changingMaterials(document, used.keys());
  const steps = changing.length > 0 ? stepsAsked(macro.time!) : 0;
  const windows: number[] = [];
  for (const material of used.keys())
    windows.push((await windowSeconds(table, material, threads)) * (changing.includes(material) ? 1 + steps : 1));
  const pending = 1 - table.solvedCount / (table.counts.distinct || 1);
  const sweeps = pending + budgetWindows(document) + MEANS.filter((mean) => compare?.[mean]).length / 2;
  return (
    sweeps * (sum(windows) + SORTING_SECONDS * steps * run.points.count) +
    (modelKitOf(sampling)?.seconds?.(table, threads) ?? 0) +
    macroSeconds(document, [...used.values()], run, changing.length > 0) +
    (exact?.oscillating ? oscillatingSeconds(table, run) * (sampling.reducedBasis?.pointwise ? 2 : 1) : 0)
  );
}
