// The offline and online stages within a run, with progress and a chance to cancel.
import { grouped } from "../../../base/text.ts";
import { modulusFormulas } from "../../../micro/reduced/affine-parts.ts";
import { ReducedModel } from "../../../micro/reduced/reduced-model.ts";
import { splitFormula } from "../../../micro/reduced/split-formula.ts";
import { resultOf } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { WindowTable } from "../window-table.ts";
import type { SearchValues } from "./values.ts";

/** Messages are let in this often, one of which may cancel the run. */
const PAUSE_MS = 40;
const POINTS_AT_ONCE = 512;
/** Per unknown of the cell; in 3D also per its square, for the factor; and per training point. */
const OFFLINE_SECONDS = { unknown: 1e-4, squared: 8e-9, point: 3e-4 };
/** How many times as long it takes with interpolation. */
const INTERPOLATED = 5;

export function reducedModels(
  table: WindowTable,
): { model: ReducedModel; material: number; at: number[]; count: number }[] {
  return table.forecasts().flatMap((forecast) => {
    const { model } = table.materials.get(forecast.material);
    return model instanceof ReducedModel ? [{ ...forecast, model }] : [];
  });
}

export function offlineSeconds({ family, isPrepared, settings }: ReducedModel): number {
  if (isPrepared) return 0;
  const { unknowns, medium, moving } = family;
  const { unknown, squared, point } = OFFLINE_SECONDS;
  const interpolated = moving || modulusFormulas(family)?.some((formula) => !splitFormula(formula));
  const search = (unknown * unknowns + point * settings.training) * medium.physics.components;
  return search * (interpolated ? INTERPOLATED : 1) + (medium.period.length === 3 ? squared * unknowns ** 2 : 0);
}

/** Gives a function to await between pieces of work. */
export function pauses(): () => Promise<void> {
  let last = performance.now();
  return async () => {
    if (performance.now() - last < PAUSE_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    last = performance.now();
  };
}

async function train(table: WindowTable, material: number, model: ReducedModel, context: RunContext): Promise<void> {
  const { materials } = table;
  const pause = pauses();
  const steps = model.prepare();
  try {
    for (;;) {
      const step = materials.using(material, () => steps.next());
      if (step.done) return;
      const { share, label, search } = step.value;
      context.progress({ share, label });
      if (search) {
        const growing: SearchValues = { ...search, material, axes: model.family.slowAxes };
        context.partial?.(resultOf({ reducedBasis: { growing } }));
      }
      await pause();
    }
  } finally {
    steps.return();
  }
}

/** The online stage is too quick to gain from other threads, which would each need the basis. */
export async function fillTable(table: WindowTable, context: RunContext): Promise<void> {
  const { materials, centres, counts } = table;
  const pause = pauses();
  for (const { material, model } of reducedModels(table)) {
    await train(table, material, model, context);
    const pending = table.pendingOf(material);
    for (let first = 0; first < pending.length; first += POINTS_AT_ONCE) {
      const windows = pending.slice(first, first + POINTS_AT_ONCE);
      table.record(
        { windows },
        materials.using(material, () => windows.map((window) => model.tensorAt(centres[window]))),
      );
      const label = `Online solve ${grouped(table.solvedCount)} of ${grouped(counts.distinct)}`;
      context.progress({ share: table.solvedCount / counts.distinct, label });
      await pause();
    }
  }
}
