import { range } from "../../base/arrays.ts";
import { briefPoint, counted, grouped } from "../../base/text.ts";
import type { MaterialPoints } from "../../macro/continuous/steady.ts";
import type { Estimate } from "../../micro/estimator.ts";
import type { Mean } from "../../micro/window/means.ts";
import { JOBS_PER_SHARD } from "../study.ts";
import type { Interpolation } from "./interpolation.ts";
import type { Materials } from "./materials.ts";

/** Jobs of about this many seconds keep threads evenly busy and cancelling prompt. */
const JOB_SECONDS = 0.015;

export interface WindowJob {
  /** Numbers of distinct windows, and the point and material with which each is solved. */
  windows: number[];
  points: number[][];
  materials: number[];
  /** If given, only this mean over each window is wanted. */
  mean?: Mean;
  /** Each window is to be solved, where the model would only approximate it. */
  inFull?: boolean;
}

interface Forecast {
  material: number;
  at: number[];
  seconds: number;
  elements: readonly number[];
  count: number;
}

/** Groups the material points into distinct windows, and collects their estimates as they arrive. */
export class WindowTable {
  /** The point at which each distinct window is solved: the first that needs it, whatever the number of threads. */
  readonly centres: number[][] = [];
  readonly materials: Materials;
  /** How many material points have a window, and how many of the distinct windows need solving. */
  readonly counts = { total: 0, distinct: 0 };
  readonly mean: Mean | undefined;
  /** One for each material for which it was tried. */
  readonly interpolations: Interpolation[] = [];
  solvedCount = 0;
  private readonly materialOf: number[] = [];
  private readonly windowOf: Int32Array;
  private readonly estimates: (Estimate | undefined)[] = [];
  private keptForecasts: Forecast[] | undefined;

  /** `numbers` has the material of each point. Plain ones are entered at once. */
  constructor(
    points: Pick<MaterialPoints, "count" | "coordinates">,
    materials: Materials,
    numbers: Int32Array,
    reuse: boolean,
    mean?: Mean,
  ) {
    const dimension = points.coordinates.length / points.count;
    const known = new Map<string, number>();
    this.materials = materials;
    this.mean = mean;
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
  forecasts(): Forecast[] {
    return (this.keptForecasts ??= [...new Set(this.materialOf)].flatMap((material) => {
      const at = this.centres[this.materialOf.indexOf(material)];
      const forecast = this.materials.using(material, ({ model }) => model?.forecast(at));
      const count = this.materialOf.filter((own) => own === material).length;
      return forecast ? [{ ...forecast, material, at, count }] : [];
    }));
  }

  centresOf(material: number): number[][] {
    return this.centres.filter((_, window) => this.materialOf[window] === material);
  }

  /** The distinct windows of a material that are still to come. */
  pendingOf(material: number): number[] {
    return range(this.centres.length).filter((at) => this.materialOf[at] === material && !this.estimates[at]);
  }

  estimateOf(point: number): Estimate {
    return this.estimates[this.windowOf[point]]!;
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
        ...(this.mean && { mean: this.mean }),
      };
    });
  }

  record({ windows }: Pick<WindowJob, "windows">, estimates: Estimate[]): void {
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
