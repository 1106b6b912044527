import { isWhole, wrap } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { briefPoint } from "../../base/text.ts";
import type { Arena } from "../../kernels/heap.ts";
import type { Correctors } from "../box/correctors.ts";
import { type LocalResponse, localResponse } from "../box/local-response.ts";
import { BoxOperator } from "../box/operator.ts";
import type { Estimate, Estimator, Monitor } from "../estimator.ts";
import type { Medium } from "../medium/medium.ts";
import { createEstimator, type Method } from "../methods.ts";
import type { LinearMicroModel } from "../model.ts";

export interface Sampling {
  /** δ/ε: the window's side in periods. */
  size: number;
  method: Method;
  /** Holds the slow variable at the quadrature point. */
  frozen: boolean;
  /** Starts every window at y = 0 instead of centring it on x/ε. */
  aligned: boolean;
  /** Per side of the window, instead of the medium's resolution. */
  elements?: number;
}

/** Past this many elements from the origin, a double cannot place the points within an element. */
const FARTHEST_ELEMENT = 1e12;

export function windowCells(medium: Medium, { size, elements }: Sampling): number[] {
  return medium.resolution.map((count) => elements ?? Math.max(1, Math.round(size * count)));
}

/** The micro model of FE-HMM (Abdulle and Nonnenmacher 2009): a corrector problem on a window round each point. */
export class WindowModel implements LinearMicroModel {
  private readonly arena: Arena;
  private readonly medium: Medium;
  private readonly sampling: Sampling;
  private readonly epsilon: number;
  private readonly tolerance: number;
  private readonly size: number[];
  private readonly cells: number[];
  /** Per axis: the window's elements are the medium's pixels, so it is moved by under half a pixel to meet them. */
  private readonly onPixels: boolean[];
  /** Per axis: a shift by one element only renumbers the unknowns. */
  private readonly cyclic: boolean[];
  private solver: { operator: BoxOperator; estimator: Estimator } | undefined;
  private kept: { key: string; correctors: Correctors } | undefined;

  constructor(arena: Arena, medium: Medium, sampling: Sampling, epsilon: number, tolerance: number) {
    this.arena = arena;
    this.medium = medium;
    this.sampling = sampling;
    this.epsilon = epsilon;
    this.tolerance = tolerance;
    this.size = medium.period.map((length) => sampling.size * length);
    this.cells = windowCells(medium, sampling);
    this.onPixels = medium.resolution.map(
      (count, axis) => medium.raster !== undefined && Math.abs(sampling.size * count - this.cells[axis]) < 1e-9,
    );
    const wraps = sampling.method.kind === "periodic" && isWhole(sampling.size);
    this.cyclic = medium.dependence.map(({ repeats }) => wraps && repeats);
  }

  keyAt(x: readonly number[]): string {
    const origin = this.originAt(x);
    const parts = this.medium.dependence.map(({ slow, fast, repeats }, axis) => {
      const position = slow || (fast && !repeats && !this.sampling.aligned) ? x[axis].toPrecision(13) : "";
      if (!fast || !repeats || (this.cyclic[axis] && this.onPixels[axis])) return position;
      const cycle = this.cyclic[axis] ? this.size[axis] / this.cells[axis] : this.medium.period[axis];
      return `${position}@${wrap(Math.round(1e8 * wrap(origin[axis] / cycle, 1)), 1e8)}`;
    });
    return parts.join();
  }

  tensorAt(x: readonly number[], monitor?: Monitor): Estimate {
    if (!this.solver) {
      const operator = new BoxOperator(this.arena, this.medium, this.size, this.cells);
      this.solver = { operator, estimator: createEstimator(this.arena, operator, this.sampling.method) };
    }
    this.solver.operator.assemble(this.originAt(x), { at: x, slope: this.sampling.frozen ? 0 : this.epsilon });
    return this.solver.estimator.estimate(this.tolerance, monitor);
  }

  correctorsAt(x: readonly number[]): Correctors {
    const key = this.keyAt(x);
    if (this.kept?.key !== key) {
      this.tensorAt(x);
      this.kept = { key, correctors: { box: this.solver!.operator.box, fields: this.solver!.estimator.correctors() } };
    }
    // Along a cyclic axis the kept correctors are already the right periodic function of y.
    const { box, fields } = this.kept.correctors;
    const origin = this.originAt(x).map((own, axis) => (this.cyclic[axis] ? box.origin[axis] : own));
    return { box: { ...box, origin }, fields };
  }

  responseAt(x: readonly number[], strain: readonly number[]): LocalResponse & Estimate {
    const estimate = this.tensorAt(x);
    return { ...estimate, ...localResponse(this.solver!.operator, this.solver!.estimator.correctors(), strain) };
  }

  private originAt(x: readonly number[]): number[] {
    return this.size.map((side, axis) => {
      if (this.sampling.aligned) return 0;
      const start = x[axis] / this.epsilon - side / 2;
      const h = side / this.cells[axis];
      if (Math.abs(start / h) > FARTHEST_ELEMENT) {
        const problem = `ε is so small that rounding loses the window's place at ${briefPoint(x)}`;
        throw new InputError(`${problem}. Raise it, or align the windows.`, { path: ["epsilon"], point: x });
      }
      return this.onPixels[axis] ? h * Math.floor(start / h + 0.5 + 1e-7) : start;
    });
  }
}
