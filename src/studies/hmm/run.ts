import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import { reconstruction } from "../../macro/continuous/reconstruction.ts";
import { physicsOf } from "../../materials/laws.ts";
import type { Estimate } from "../../micro/estimator.ts";
import type { LinearMicroModel } from "../../micro/model.ts";
import { throttled } from "../cost.ts";
import { type Result, resultOf } from "../result.ts";
import type { JobHandler, RunContext } from "../study.ts";
import { solveInTime } from "./changing.ts";
import { loadKits, solverKitOf } from "./choices/kits.ts";
import { compareSolution } from "./comparisons.ts";
import { doubtsAboutWindows } from "./doubts.ts";
import { forecastOf } from "./forecast.ts";
import { MacroRun, type MacroSolution, meshOfCase } from "./macro-run.ts";
import { Materials } from "./materials.ts";
import { knownSolution, locateProbes, type Solved } from "./readings.ts";
import { type HmmValues, reportOf } from "./report.ts";
import type { HmmCase } from "./schema.ts";
import { structureFields } from "./structure-fields.ts";
import { Tally } from "./tally.ts";
import { fromWindows, handlerFor, solveWindows, type WindowJob, WindowTable } from "./windows.ts";

export type { HmmValues };
export { loadKits as load };

export function createHandler(document: HmmCase, arena: Arena): JobHandler<WindowJob, Estimate[]> {
  const own = solverKitOf(document.macro)?.createHandler?.(document, arena);
  return (own as JobHandler<WindowJob, Estimate[]> | undefined) ?? handlerFor(new Materials(document, arena));
}

/** A singular structure usually comes from singular windows, so their warning is added to the message. */
async function explaining<T>(table: WindowTable, solve: () => Promise<T>): Promise<T> {
  try {
    return await solve();
  } catch (error) {
    if (!(error instanceof InputError) || error.place.path) throw error;
    throw new InputError([error.reason, ...table.warnings().slice(0, 1)].join(" "), error.place);
  }
}

function checkFinite(tensors: Float64Array, { points, space }: MacroRun): void {
  const { size, dimension } = space.kinematics;
  const point = Math.floor(tensors.findIndex((entry) => !Number.isFinite(entry)) / size ** 2);
  if (point < 0) return;
  const where = briefPoint(points.coordinates.subarray(point * dimension, (point + 1) * dimension));
  throw new InputError(`The window at ${where} overflowed. Use units that bring the moduli nearer to 1.`);
}

/** The result holds fields for the screen; the solution itself is for those who compare it with others. */
export async function solveCase(document: HmmCase, context: RunContext): Promise<[MacroSolution, Result<HmmValues>]> {
  const whole = solverKitOf(document.macro)?.solveCase;
  if (whole) return whole(document, context);
  const { arena, pool, partial } = context;
  const { macro, sampling } = document;
  const mesh = meshOfCase(document);
  partial?.(resultOf({}, { structure: { mesh, fields: [] } }));

  const physics = physicsOf(document);
  const materials = new Materials(document, arena);
  const used = new Map(Array.from(new Set(materials.ofCells(mesh)), (number) => [number, materials.get(number)]));
  const macroRun = new MacroRun(arena, macro, mesh, physics);
  const { space, points } = macroRun;
  const known = knownSolution(document, physics.components);
  const probes = locateProbes(document, () => macroRun.locator);
  const numbers = materials.ofPoints(space.mesh, points);
  const table = new WindowTable(points, materials, numbers, sampling.reuse);
  const keepWindows = solverKitOf(macro)?.recallWindows?.(table, { points, numbers }, context);
  context.forecast(await forecastOf(table, used, macroRun, pool.threads));

  const show = (solution: MacroSolution): void =>
    partial?.(resultOf({}, { structure: structureFields(physics, table.solved(), solution) }));
  const showProvisional = throttled(120, () => {
    try {
      show(macroRun.solve(table.tensors(physics.size)));
    } catch (error) {
      // The first few windows may be singular although the whole is not.
      if (!(error instanceof InputError)) throw error;
    }
  });
  await solveWindows(table, context, "Window", partial && !macro.time ? showProvisional : undefined);
  keepWindows?.();

  const tensors = table.tensors(physics.size);
  checkFinite(tensors, macroRun);
  let latest: () => MacroSolution;
  const showStep = throttled(120, () => partial && show(latest()));
  const onStep = (_share: number, sofar: () => MacroSolution): void => {
    latest = sofar;
    showStep();
  };
  const tally = new Tally(table);
  const source = fromWindows("Window", (later) => tally.add(later));
  const course = { source, sites: { points, numbers }, atEnd: tensors, label: "Stepping in time", onStep };
  const solution = await explaining(table, () => solveInTime(macroRun, document, course, context));
  const comparisons = await compareSolution(materials, solution, context);
  const modelOf = (point: number): LinearMicroModel | undefined => materials.get(numbers[point]).model;
  const solved: Solved = { ...solution, oscillationAt: reconstruction(modelOf, points, solution, document.epsilon) };
  const doubts = table
    .forecasts()
    .flatMap(({ material, elements }) =>
      doubtsAboutWindows(materials.get(material), mesh, table.centresOf(material), elements),
    );
  const { values, converged, warnings, notes } = tally;
  const windows = { values, converged, warnings: [...new Set(doubts), ...warnings], notes };
  return [
    solution,
    await reportOf(materials, { mesh, solution: solved, comparisons, windows, probes, known }, context),
  ];
}

export async function run(document: HmmCase, context: RunContext): Promise<Result<HmmValues>> {
  return solverKitOf(document.macro)?.run?.(document, context) ?? (await solveCase(document, context))[1];
}
