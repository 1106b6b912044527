// Where a cell leaves its elastic line, which calibrates the insertion criterion (Rezakhani et al. 2017, §4.1).
import { extent, filled, range, sum } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { withArena } from "../../kernels/heap.ts";
import type { FacetModel } from "./facet-model.ts";
import { type CellLoad, STRAIN_SIZE } from "./rve-elastic.ts";
import { CellLoading } from "./rve-loading.ts";

export interface LimitOptions {
  /** The share by which the stress has fallen below the elastic line. */
  deviation?: number;
  /** Called every few steps; it may throw to cancel. */
  onStep?: () => void;
}

export interface ElasticLimit {
  /** On the elastic line, in Voigt order: that is the stress which an element without a cell has there. */
  stress: number[];
  /** The way there, as multiples of that stress: on the elastic line, and in the cell. */
  curve: { elastic: number[]; actual: number[] };
}

export const LIMIT_DEVIATION = 0.05;
/** The load grows by this factor in so many steps, so that the limit is met at the same pace for any material. */
const GROWTH = 1.02;
const STEPS = 5;
/** The search starts at this share of the strain at which a facet can first fail, and covers so wide a range. */
const START = 0.2;
const RANGE = 1e5;

/** Along a load of any size. */
export function elasticLimit(model: FacetModel, load: CellLoad, options: LimitOptions = {}): ElasticLimit {
  const { deviation = LIMIT_DEVIATION, onStep } = options;
  const { E0, alpha, sigmaT, rSt, sigmaC0 } = model.material;
  const onset = Math.min(sigmaT, (rSt * sigmaT) / alpha, sigmaC0) / E0;
  const start = (START * onset) / extent(load.map((value) => Math.abs(value ?? 0)))[1];
  return withArena((arena) => {
    const loading = new CellLoading(arena, model, load, onStep);
    const stiffness = loading.resistance(loading.elastic.stresses);
    const [shares, reached] = [[0], [0]];
    for (let share = start, lastGap = 0; share < RANGE * start; share *= GROWTH) {
      const before = loading.share;
      loading.advanceTo(share, STEPS);
      const actual = loading.resistance() / stiffness;
      const gap = 1 - actual / share;
      shares.push(share);
      reached.push(actual);
      if (gap >= deviation) {
        const limit = before + ((share - before) * (deviation - lastGap)) / (gap - lastGap);
        return {
          stress: loading.elastic.stresses.slice(0, STRAIN_SIZE).map((stress) => limit * stress),
          curve: { elastic: shares.map((own) => own / limit), actual: reached.map((own) => own / limit) },
        };
      }
      lastGap = gap;
      onStep?.();
    }
    throw new InputError("With these facets the cell never leaves its elastic line, so it has no elastic limit.", {
      path: ["facet"],
    });
  });
}

/** A strain along one axis, with every other stress zero. */
export function uniaxialLoad(axis: number, strain: number): CellLoad {
  return filled<number | null>(STRAIN_SIZE, null).with(axis, strain);
}

/** f_t and f_c, each the mean over the cell's three axes. */
export function elasticLimits(model: FacetModel, options?: LimitOptions): { tension: number; compression: number } {
  const [tension, compression] = [1, -1].map(
    (sign) =>
      sum(range(3).map((axis) => sign * elasticLimit(model, uniaxialLoad(axis, sign), options).stress[axis])) / 3,
  );
  return { tension, compression };
}
