import { filled, range, sum } from "../../base/arrays.ts";
import { briefPoint, counted, grouped } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { MaterialPoints } from "../../macro/continuous/steady.ts";
import { buildModel } from "../../micro/build-model.ts";
import type { Estimate } from "../../micro/estimator.ts";
import { buildMedium } from "../../micro/medium/build.ts";
import type { Medium } from "../../micro/medium/medium.ts";
import type { LinearMicroModel } from "../../micro/model.ts";
import { type JobHandler, JOBS_PER_SHARD, type RunContext } from "../study.ts";
import type { Materials } from "./materials.ts";
import type { HmmCase } from "./schema.ts";

/** Jobs of about this many seconds keep threads evenly busy and cancelling prompt. */
const JOB_SECONDS = 0.015;

export interface WindowJob {
  /** Numbers of distinct windows, and the point and material with which each is solved. */
  windows: number[];
  points: number[][];
  materials: number[];
}

export function microModelOf(document: HmmCase, arena: Arena): { medium: Medium; model: LinearMicroModel } {
  const { sampling, epsilon, tolerance } = document;
  // The medium takes the window's own mesh width, so that a drawing is not first made coarser than the window.
  const perPeriod = sampling.elements && Math.max(1, Math.round(sampling.elements / sampling.size));
  const medium = buildMedium(perPeriod ? { ...document, resolution: filled(document.dimension, perPeriod) } : document);
  return { medium, model: buildModel(arena, medium, sampling, epsilon, tolerance) };
}

export function handlerFor(materials: Materials): JobHandler<WindowJob, Estimate[]> {
  return (job) => job.points.map((point, index) => materials.tensorAt(job.materials[index], point));
}

/** Groups the material points into distinct windows, and collects their estimates as they arrive. */
export class WindowTable {
  /** The point at which each distinct window is solved: the first that needs it, whatever the number of threads. */
  readonly centres: number[][] = [];
  readonly materials: Materials;
  /** How many material points have a window, and how many of the distinct windows need solving. */
  readonly counts = { total: 0, distinct: 0 };
  solvedCount = 0;
  private readonly materialOf: number[] = [];
  private readonly windowOf: Int32Array;
  private readonly estimates: (Estimate | undefined)[] = [];

  /** `numbers` has the material of each point. Plain ones are entered at once. */
  constructor(points: MaterialPoints, materials: Materials, numbers: Int32Array, reuse: boolean) {
    const dimension = points.coordinates.length / points.count;
    const known = new Map<string, number>();
    this.materials = materials;
    this.windowOf = numbers.map((material, point) => {
      const x = Array.from(points.coordinates.subarray(point * dimension, (point + 1) * dimension));
      const plain = !materials.get(material).model;
      const key = reuse || plain ? `${material} ${materials.keyAt(material, x)}` : String(point);
      if (!plain) this.counts.total++;
      if (!known.has(key)) {
        known.set(key, this.centres.push(x) - 1);
        this.materialOf.push(material);
        if (plain) this.estimates[this.centres.length - 1] = materials.tensorAt(material, x);
        else this.counts.distinct++;
      }
      return known.get(key)!;
    });
  }

  /** Each material that has windows, with its first one, and the cost of one. Refuses windows that would not fit. */
  forecasts(): { material: number; at: number[]; seconds: number; elements: readonly number[]; count: number }[] {
    return [...new Set(this.materialOf)].flatMap((material) => {
      const at = this.centres[this.materialOf.indexOf(material)];
      const forecast = this.materials.using(material, ({ model }) => model?.forecast(at));
      const count = this.materialOf.filter((own) => own === material).length;
      return forecast ? [{ ...forecast, material, at, count }] : [];
    });
  }

  /** In a scattered order, so that the first answers already stand for the whole structure. */
  jobs(secondsPerWindow: number, shards?: number): WindowJob[] {
    const scatter = (window: number): number => (window * 0.6180339887498949) % 1;
    const order = range(this.centres.length)
      .filter((window) => !this.estimates[window])
      .toSorted((a, b) => scatter(a) - scatter(b));
    const most = shards ? order.length / (JOBS_PER_SHARD * shards) : Infinity;
    const perJob = Math.max(1, Math.floor(Math.min(JOB_SECONDS / secondsPerWindow, most)));
    return range(Math.ceil(order.length / perJob)).map((job) => {
      const windows = order.slice(job * perJob, (job + 1) * perJob);
      return {
        windows,
        points: windows.map((window) => this.centres[window]),
        materials: windows.map((window) => this.materialOf[window]),
      };
    });
  }

  record({ windows }: WindowJob, estimates: Estimate[]): void {
    windows.forEach((window, index) => (this.estimates[window] = estimates[index]));
    this.solvedCount += windows.length;
  }

  /** Per material point, 1 if its window is solved. */
  solved(): Uint8Array {
    return Uint8Array.from(this.windowOf, (window) => Number(this.estimates[window] !== undefined));
  }

  /** One row-major tensor per material point. A window that is still to come takes the mean of the others. */
  tensors(size: number): Float64Array {
    const flat = this.estimates.map((estimate) => estimate!.tensor.flat());
    const mean = new Float64Array(size * size);
    const known = this.solvedCount + this.centres.length - this.counts.distinct;
    flat.forEach((tensor) => tensor.forEach((entry, at) => (mean[at] += entry / known)));
    const tensors = new Float64Array(this.windowOf.length * size * size);
    this.windowOf.forEach((window, point) => tensors.set(flat[window] ?? mean, point * size * size));
    return tensors;
  }

  get converged(): boolean {
    return this.estimates.every((estimate) => estimate!.converged);
  }

  /** Each warning once, with how many windows it concerns and where the first is. */
  warnings(): string[] {
    const found = new Map<string, { first: number; count: number }>();
    for (const window of this.windowOf) {
      for (const warning of this.estimates[window]?.warnings ?? []) {
        if (!found.has(warning)) found.set(warning, { first: window, count: 0 });
        found.get(warning)!.count++;
      }
    }
    const { total } = this.counts;
    return Array.from(found, ([warning, { first, count }]) =>
      count === total
        ? `In every window: ${warning}`
        : `In ${grouped(count)} of ${counted(total, "window")}, first at ${briefPoint(this.centres[first])}: ${warning}`,
    ).slice(0, 8);
  }
}

/** Fills the table over the pool. `label` names a window in the progress, and `onSome` is called until the last. */
export async function solveWindows(
  table: WindowTable,
  context: RunContext,
  label: string,
  onSome?: () => void,
): Promise<void> {
  const { distinct } = table.counts;
  if (distinct === 0) return;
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
