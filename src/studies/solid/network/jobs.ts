// The work that a network's preparation spreads over threads.
import { InputError } from "../../../base/errors.ts";
import { type Arena, withArena } from "../../../kernels/heap.ts";
import { hasHistory } from "../../../materials/solid/law.ts";
import { buildMedium, type MediumSpec } from "../../../micro/medium/build.ts";
import { Sampler } from "../../../micro/neural/sampler.ts";
import type { Samples } from "../../../micro/neural/samples.ts";
import type { Surrogate } from "../../../micro/neural/shape.ts";
import { type DataSet, type Recipe, Training } from "../../../micro/neural/training.ts";
import { CellSystem } from "../../../micro/solid/cell-system.ts";
import { FullCell } from "../../../micro/solid/full-cell.ts";
import { solidCell } from "../../../micro/solid/solid-cell.ts";
import type { Site } from "../kits.ts";
import { HAS_HISTORY } from "./refusal.ts";

const SCHEME = { scheme: "staggered", keep: "nothing", shareElastic: true, maxIterations: 25 } as const;

/** A site's cell as plain data. */
export interface CellOrder {
  spec: MediumSpec;
  at: number[];
  bBar: boolean;
}

export interface SamplingJob {
  cell: CellOrder;
  /** Equal for the jobs of one cell. */
  key: string;
  first: number;
  strains: Float64Array;
}

export interface TrainingJob {
  place: number;
  data: DataSet;
  recipe: Recipe;
}

export function cellOrderOf({ document, at, settings }: Site): CellOrder {
  const { dimension, physics, plane, micro, phases, units, resolution } = document;
  return { spec: { dimension, physics, plane, micro, phases, units, resolution }, at, bBar: settings.bBar };
}

export function samplerOf(arena: Arena, { spec, at, bBar }: CellOrder, medium = buildMedium(spec)): Sampler {
  const solid = solidCell(spec, at, { bBar }, medium);
  if (solid.laws.some(hasHistory)) throw new InputError(HAS_HISTORY, { path: ["phases"] });
  return new Sampler(new FullCell(arena, new CellSystem(arena, solid), 1, SCHEME));
}

let latest: { key: string; arena: Arena; sampler: Sampler } | undefined;

/** A thread keeps the cell from one job to the next, as long as `arena` lasts. */
export function sample({ cell, key, strains }: SamplingJob, arena: Arena): Samples {
  if (latest?.key !== key || latest.arena !== arena) {
    latest = { key, arena, sampler: samplerOf(arena, cell) };
    arena.onRelease(() => (latest = undefined));
  }
  return latest.sampler.solve(strains);
}

/** Nothing if the training has diverged. */
export function trainAtOnce({ data, recipe }: TrainingJob): Surrogate | undefined {
  return withArena((arena) => {
    const training = new Training(arena, data, recipe);
    while (!training.isDone) training.runEpoch();
    return training.surrogate();
  });
}
