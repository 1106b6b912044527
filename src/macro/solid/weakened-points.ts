// Damage on the scale of the part: σ = (1 − D̄) σ₀, with the nonlocal mean D̄ of the damage that the points report (Deng,
// Apelian and Bostanabad 2023, Eqs. 14-16). Since D is one number, the points may have any cells, or none.
import type { NonlocalAverage } from "../../micro/damage/nonlocal.ts";
import { DAMAGE, FAILED } from "../../micro/damage/three-cells.ts";
import type { Response, SolidPoints, Trial, Variable } from "../../micro/solid/model.ts";

/** What a deleted point keeps of its stiffness, so that loose pieces stay in place. */
const DELETED = 1e-6;

export interface WeakeningOptions {
  /** The points whose stress is still undamaged. */
  points: readonly number[];
  average?: NonlocalAverage;
  /** Damage is held at that of each step's first trial, which keeps the step linear. */
  explicit: boolean;
}

export class WeakenedPoints implements SolidPoints {
  readonly count: number;
  readonly size: number;
  readonly variables: readonly Variable[];
  readonly definite: boolean;
  private readonly inner: SolidPoints;
  private readonly options: WeakeningOptions;
  private readonly local: Float64Array;
  private readonly acting: Float64Array;
  private readonly committed: Float64Array;

  constructor(inner: SolidPoints, options: WeakeningOptions) {
    this.count = inner.count;
    this.size = inner.size;
    this.variables = inner.variables;
    this.definite = inner.definite;
    this.inner = inner;
    this.options = options;
    [this.local, this.acting, this.committed] = [0, 1, 2].map(() => new Float64Array(inner.count));
  }

  async trial(trial: Trial, response: Response): Promise<void> {
    const { size, acting, options } = this;
    const { stress, tangent, variables } = response;
    const width = this.variables.length;
    const column = this.variables.findIndex(({ id }) => id === DAMAGE.id);
    // A region that cannot be damaged leaves its entry as it finds it.
    for (const point of options.points) variables[point * width + column] = 0;
    await this.inner.trial(trial, response);
    if (!options.explicit || trial.extrapolation !== undefined)
      this.average((point) => variables[point * width + column]);
    for (const point of options.points) {
      const intact = Math.max(DELETED, 1 - acting[point]);
      variables[point * width + column] = acting[point];
      if (intact === 1) continue;
      // A deleted point is a weak spring. If it went on flowing, nothing would hold its loose nodes.
      const isSpring = acting[point] === 1 && options.explicit;
      for (let row = point * size; isSpring && row < (point + 1) * size; row++) {
        stress[row] = 0;
        for (let k = 0; k < size; k++) stress[row] += tangent[row * size + k] * trial.strain[point * size + k];
      }
      for (let at = point * size; at < (point + 1) * size; at++) stress[at] *= intact;
      for (let at = point * size * size; at < (point + 1) * size * size; at++) tangent[at] *= intact;
    }
  }

  async commit(): Promise<void> {
    this.committed.set(this.acting);
    await this.inner.commit();
  }

  async rollBack(): Promise<void> {
    await this.inner.rollBack();
  }

  /**
   * Damage never heals. A point is deleted by its own damage, and keeps that in the means of its neighbours. By the mean
   * it never would be: flow gathers in one row of elements, whose neighbours unload and hold the mean well below 1.
   */
  private average(reported: (point: number) => number): void {
    const { local, acting, committed } = this;
    const { points, average } = this.options;
    const mean = new Float64Array(1);
    for (const point of points) if (committed[point] < 1) local[point] = reported(point);
    for (const point of points) {
      if (average) average.at(point, local, mean);
      else mean[0] = local[point];
      acting[point] = local[point] >= FAILED ? 1 : Math.max(mean[0], committed[point]);
    }
  }
}
