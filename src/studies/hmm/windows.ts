import { filled, sum } from "../../base/arrays.ts";
import { grouped } from "../../base/text.ts";
import type { Bounds } from "../../geometry/polygon.ts";
import type { Arena } from "../../kernels/heap.ts";
import { buildModel } from "../../micro/build-model.ts";
import type { Estimate } from "../../micro/estimator.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import type { Medium } from "../../micro/medium/medium.ts";
import type { Mean } from "../../micro/window/means.ts";
import type { JobHandler, RunContext } from "../study.ts";
import type { TensorSource } from "./changing.ts";
import { type MicroModel, modelKitOf, solverKitOf } from "./choices/kits.ts";
import type { WindowSolver } from "./interpolation.ts";
import type { Materials } from "./materials.ts";
import type { HmmCase } from "./schema.ts";
import { type WindowJob, WindowTable } from "./window-table.ts";

export { type WindowJob, WindowTable };

export function microModelOf(
  document: HmmCase,
  arena: Arena,
  extent: () => Bounds,
): { medium: Medium; model: MicroModel } {
  const { sampling, epsilon, tolerance } = document;
  // The medium takes the window's own mesh width, so that a drawing is not first made coarser than the window.
  const perPeriod = sampling.elements && Math.max(1, Math.round(sampling.elements / sampling.size));
  const meshed = perPeriod ? { ...document, resolution: filled(document.dimension, perPeriod) } : document;
  const own = solverKitOf(document.macro)?.microModel?.(meshed, arena);
  if (own) return own;
  const medium = buildMedium(meshed);
  const model = modelKitOf(sampling)?.build(arena, medium, document, extent);
  return { medium, model: model ?? buildModel(arena, medium, sampling, epsilon, tolerance) };
}

export function handlerFor(materials: Materials): JobHandler<WindowJob, Estimate[]> {
  return ({ points, materials: numbers, mean, inFull }) =>
    points.map((x, index) =>
      mean ? materials.meanAt(numbers[index], x, mean) : materials.tensorAt(numbers[index], x, inFull),
    );
}

/** The seconds that the windows of a material will take. Refuses an interpolation that cannot be made. */
export async function windowSeconds(table: WindowTable, material: number, threads: number): Promise<number> {
  const { materials } = table;
  const forecast = table.forecasts().find((own) => own.material === material);
  if (!forecast) return 0;
  const { seconds, count } = forecast;
  if (!materials.document.sampling.interpolate) return seconds * Math.ceil(count / threads);
  const { checkInterpolable, expectedSolves } = await import("./interpolation.ts");
  checkInterpolable(materials.get(material));
  return seconds * Math.ceil(expectedSolves(materials.get(material), count) / threads);
}

/** Fills in what can be interpolated. */
async function interpolate(table: WindowTable, context: RunContext, label: string): Promise<void> {
  const { checkInterpolable, interpolateWindows } = await import("./interpolation.ts");
  const { materials, mean } = table;
  const { document } = materials;
  const fromOrigin = materials.with({ sampling: { ...document.sampling, aligned: true } });
  for (const { material } of table.forecasts()) {
    checkInterpolable(materials.get(material));
    const windows = table.pendingOf(material);
    if (windows.length < 2) continue;
    const solve: WindowSolver = async (at, aligned) => {
      if (at.length === 0) return [];
      const points = { count: at.length, coordinates: Float64Array.from(at.flat()) };
      const numbers = new Int32Array(at.length).fill(material);
      const few = new WindowTable(points, aligned ? fromOrigin : materials, numbers, false, mean);
      await solvePending(few, context, `To interpolate: ${label.toLowerCase()}`);
      return at.map((_, point) => few.estimateOf(point));
    };
    const centres = windows.map((window) => table.centres[window]);
    const found = await interpolateWindows(materials.get(material), centres, solve);
    table.interpolations.push(found);
    if (found.estimates) table.record({ windows }, found.estimates);
  }
  if (table.interpolations.every(({ estimates }) => estimates)) return;
  const left = table.forecasts().map(({ material, seconds }) => seconds * table.pendingOf(material).length);
  context.forecast(sum(left) / context.pool.threads);
}

async function solvePending(
  table: WindowTable,
  context: RunContext,
  label: string,
  onSome?: () => void,
): Promise<void> {
  const { distinct } = table.counts;
  if (table.solvedCount === distinct) return;
  const forecasts = table.forecasts();
  const jobs = table.jobs(Math.max(...forecasts.map(({ seconds }) => seconds)), context.pool.shards);
  const perWindow = new Map(forecasts.map(({ material, seconds }) => [material, seconds]));
  const secondsOf = ({ materials }: WindowJob): number => sum(materials.map((material) => perWindow.get(material)!));
  await context.pool.run({
    document: table.materials.document,
    signal: context.signal,
    handler: handlerFor(table.materials),
    jobs,
    shardable: { of: "hmm", seconds: () => jobs.map(secondsOf) },
    receive(estimates, job) {
      table.record(job, estimates);
      context.progress({
        share: table.solvedCount / distinct,
        label: `${label} ${grouped(table.solvedCount)} of ${grouped(distinct)}`,
      });
      if (table.solvedCount < distinct) onSome?.();
    },
  });
}

/** Fills the table over the pool. `label` names a window in the progress, and `onSome` is called until the last. */
export async function solveWindows(
  table: WindowTable,
  context: RunContext,
  label: string,
  onSome?: () => void,
): Promise<void> {
  const { sampling } = table.materials.document;
  if (!table.mean && !context.pool.shards) await modelKitOf(sampling)?.fill?.(table, context);
  if (sampling.interpolate) await interpolate(table, context, label);
  await solvePending(table, context, label, onSome);
}

/** The tensor of each site's window, or that mean over it. `inspect` is shown the filled table. */
export function fromWindows(label: string, inspect: (table: WindowTable) => void, mean?: Mean): TensorSource {
  return async (materials, { points, numbers }, context) => {
    const table = new WindowTable(points, materials, numbers, materials.document.sampling.reuse, mean);
    await solveWindows(table, context, label);
    inspect(table);
    return table.tensors(materials.get(numbers[0]).medium.physics.size);
  };
}
