// The affine expansion of a family's coefficients, by empirical interpolation (Abdulle, Budáč and Imboden 2016, §4.3).
// For a piecewise affine map the interpolation of the metric ends by itself, with the shortest exact expansion.
import {
  interpolationBasis,
  interpolationWeights,
  selectInterpolation,
} from "../../reduction/empirical-interpolation.ts";
import { finish, reporting } from "../../reduction/steps.ts";
import type { Site } from "./description.ts";
import { type CellFamily, type FinerModels, phaseOfPoint } from "./family.ts";
import { MOTION, motionAt, writeMetric } from "./pull-back.ts";
import { type Coefficients, METRIC, type TaylorHood } from "./taylor-hood.ts";

/** Relative errors at which the interpolations end. */
const TOLERANCE = { metric: 1e-7, drag: 1e-10 };
const MOST_METRIC_TERMS = 40;
/** The snapshots of the metric may hold so many numbers together. */
const METRIC_ENTRIES = 6e6;
const SAMPLED_POINTS = 300;

export interface Interpolation {
  /** The functions qⁿ, the magic entries, and the lower triangle of qᵐ at them. */
  basis: Float64Array[];
  entries: number[];
  lower: Float64Array[];
  /** The greatest residual over the greatest entry, with no term, with one, and so on. */
  errors: number[];
}

/** The greedy choice, with its errors relative to the greatest entry. It overwrites the snapshots. */
function choose(
  snapshots: readonly Float64Array[],
  { tolerance, most }: { tolerance: number; most: number },
): { picks: number[]; points: number[]; errors: number[] } {
  const scale = Math.max(...snapshots.map((own) => own.reduce((top, value) => Math.max(top, Math.abs(value)), 0)));
  const errors: number[] = [];
  const steps = selectInterpolation(snapshots, { tolerance: tolerance * scale, most });
  const { picks, points, error } = finish(reporting(steps, (sofar) => errors.push(sofar.error / scale)));
  return { picks, points, errors: [...errors, error / scale] };
}

export function interpolateMetric(family: CellFamily, sites: readonly Site[]): Interpolation {
  const affordable = Math.max(2 * MOST_METRIC_TERMS, METRIC_ENTRIES / (METRIC * family.space.weights.length));
  const stride = family.morph!.modes.length === 0 ? sites.length : Math.ceil(sites.length / affordable);
  const some = sites.filter((_, at) => at % stride === 0);
  const metricAt = (site: Site): Float64Array => family.pose(site).metric;
  const { picks, points, errors } = choose(some.map(metricAt), {
    tolerance: TOLERANCE.metric,
    most: MOST_METRIC_TERMS,
  });
  const chosen = picks.map((pick) => metricAt(some[pick]));
  return { ...interpolationBasis(chosen, points), entries: points, errors };
}

/** The choice is made among every so-manyth porous point, which spares most finer cells. It takes all points of the rule. */
export function dragStrideOf({ porous }: TaylorHood): number {
  return [1, 5, 7, 11, 13, 17, 23, 35, 47].findLast(
    (stride) => stride === 1 || porous.length >= stride * SAMPLED_POINTS,
  )!;
}

/** `tick` is told the share that is done. */
export function interpolateDrag(
  family: CellFamily,
  sites: readonly Site[],
  finer: FinerModels,
  most: number,
  tick: (share: number) => void = () => undefined,
): Interpolation {
  if (family.space.porous.length === 0) return { basis: [], entries: [], lower: [], errors: [0] };
  const stride = dragStrideOf(family.space);
  const samples = sites.map((site, at) => {
    tick(at / sites.length / 2);
    return family.dragOf(family.pose(site), finer, stride);
  });
  const { picks, points, errors } = choose(samples, { tolerance: TOLERANCE.drag, most });
  const chosen = picks.map((pick, at) => {
    tick((1 + at / picks.length) / 2);
    return family.dragOf(family.pose(sites[pick]), finer);
  });
  const entries = points.map((entry) => 3 * stride * Math.floor(entry / 3) + (entry % 3));
  return { ...interpolationBasis(chosen, entries), entries, errors };
}

/** The weights Θ of a site, from the map and the finer cells at the magic points alone. */
export class Expansion {
  readonly family: CellFamily;
  readonly metric: Interpolation;
  readonly drag: Interpolation;
  /** By magic entry, the metric's first: the motion of its point under each mode. */
  private readonly motions: Float64Array[];
  private readonly motion = new Float64Array(MOTION);
  private readonly local = new Float64Array(METRIC);

  constructor(family: CellFamily, metric: Interpolation, drag: Interpolation) {
    const { space, morph } = family;
    this.family = family;
    this.metric = metric;
    this.drag = drag;
    this.motions = [...metric.entries.map((entry) => Math.floor(entry / METRIC)), ...this.magicPoints].map((point) => {
      const motions = new Float64Array(MOTION * morph!.modes.length);
      morph!.modes.forEach((mode, k) => motionAt(motions.subarray(MOTION * k, MOTION * (k + 1)), space, point, mode));
      return motions;
    });
  }

  /** The quadrature points at which the drag is asked. */
  get magicPoints(): number[] {
    return this.drag.entries.map((entry) => this.family.space.porous[Math.floor(entry / 3)]);
  }

  get terms(): Coefficients[] {
    return [...this.metric.basis.map((metric) => ({ metric })), ...this.drag.basis.map((drag) => ({ drag }))];
  }

  /** Moves one magic point, and returns det J there. */
  private move(magic: number, amounts: readonly number[]): number {
    const { motion } = this;
    const motions = this.motions[magic];
    for (let part = 0; part < MOTION; part++) {
      let total = 0;
      for (let k = 0; k < amounts.length; k++) total += amounts[k] * motions[MOTION * k + part];
      motion[part] = total;
    }
    return writeMetric(this.local, 0, motion);
  }

  /** Nothing if the map does not reach the site's cell. */
  thetaAt(site: Site, finer: FinerModels): Float64Array | undefined {
    const { family, metric, drag, motion } = this;
    const { space } = family;
    const values = family.description.valuesAt(site);
    const amounts = family.amountsFor(values);
    if (!amounts) return undefined;
    const first = metric.entries.length;
    const theta = new Float64Array(first + drag.entries.length);
    for (let m = 0; m < first; m++) {
      if (!(this.move(m, amounts) > 0)) return undefined;
      theta[m] = this.local[metric.entries[m] % METRIC];
    }
    interpolationWeights(metric.lower, theta);
    if (theta.length === first) return theta;
    drag.entries.forEach((entry, m) => {
      const point = space.porous[Math.floor(entry / 3)];
      const tau = this.move(first + m, amounts);
      const within = family.siteWithin(
        site,
        space.places[2 * point] + motion[0],
        space.places[2 * point + 1] + motion[1],
      );
      theta[first + m] = tau * family.dragAt(phaseOfPoint(space, point), within, values, finer)[entry % 3];
    });
    interpolationWeights(drag.lower, theta.subarray(first));
    return theta;
  }

  /** Σ Θ_q · term q. */
  coefficientsOf(theta: Float64Array): { metric: Float64Array; drag: Float64Array } {
    const { space } = this.family;
    const metric = combined(this.metric.basis, theta, METRIC * space.weights.length);
    return {
      metric,
      drag: combined(this.drag.basis, theta.subarray(this.metric.basis.length), 3 * space.porous.length),
    };
  }
}

export function combined(vectors: readonly Float64Array[], weights: Float64Array, length: number): Float64Array {
  const total = new Float64Array(length);
  vectors.forEach((vector, k) => {
    for (let at = 0; weights[k] !== 0 && at < length; at++) total[at] += weights[k] * vector[at];
  });
  return total;
}
