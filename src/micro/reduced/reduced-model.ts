import { range } from "../../base/arrays.ts";
import type { Arena } from "../../kernels/heap.ts";
import { matrixOf, symmetricSpectrum } from "../../linalg/dense.ts";
import { ReducedSolver } from "../../reduction/reduced-solver.ts";
import { finish, type Steps } from "../../reduction/steps.ts";
import { type Correctors, fluctuationAt } from "../box/correctors.ts";
import { zeroBlocked } from "../classical/blocked.ts";
import type { Estimate } from "../estimator.ts";
import type { LinearMicroModel } from "../model.ts";
import { keepBasis, recallBasis, type Stored } from "./basis-store.ts";
import type { CellFamily } from "./cell-family.ts";
import { scaleOf, squaredBound } from "./error-bound.ts";
import { type OfflineReport, type OfflineSettings, offlineStage } from "./offline.ts";
import type { Domain } from "./training.ts";

export interface ReducedOptions {
  offline: Omit<OfflineSettings, "domain">;
  /** Asked only if a basis is needed. */
  domain(): Domain;
  /** Only so many functions are used online. */
  size?: number;
  fullTolerance: number;
}

/** What is known about the error at one point. */
export interface Certificate {
  /** The greatest Δ_i², and the greatest Δ_i²/a_ii. */
  absolute: number;
  relative: number;
  /** By an online solve; by one whose coercivity came from the sites of the cell; or by a full solve, without a bound. */
  route: "online" | "sites" | "full";
}

export interface Certified extends Estimate, Certificate {
  /** By unit strain: the diagonal entry is above that of the full solve by at most this, rounding included. */
  bounds: number[];
}

/** Of the mean of a diagonal entry, from which the tensor is found by a subtraction. */
const ROUNDING = 1e-12;
const ONLINE_SECONDS = 2e-5;

interface Online extends Stored {
  solver: ReducedSolver;
  theta: Float64Array;
  /** Those of a full solve. What its mesh, its voids and its contrast bring holds for the basis too. */
  warnings: string[];
  converged: boolean;
  /** Whether voids leave the tensor singular. */
  blocked: boolean;
}

/** The micro model of the reduced basis FE-HMM (Abdulle and Bai 2012): one small dense solve for each point. */
export class ReducedModel implements LinearMicroModel {
  readonly family: CellFamily;
  /** Plain FE-HMM on the same mesh. */
  readonly inFull: LinearMicroModel;
  /** Whether the basis was there before this model asked for it. */
  reused = false;
  /** The online solves so far, and their time. */
  readonly spent = { solves: 0, seconds: 0 };
  private readonly arena: Arena;
  private readonly options: ReducedOptions;
  private readonly certificates = new Map<string, Certificate>();
  private domain: Domain | undefined;
  private state: Online | undefined;

  constructor(arena: Arena, family: CellFamily, options: ReducedOptions) {
    this.arena = arena;
    this.family = family;
    this.options = options;
    this.inFull = family.fullModel(arena, options.fullTolerance);
  }

  /** The part's extent along an axis that the material does not use has no bearing on the basis. */
  get settings(): OfflineSettings {
    const { min, max } = (this.domain ??= this.options.domain());
    const used = (corner: readonly number[]): number[] =>
      corner.map((x, axis) => (this.family.slowAxes.includes(axis) ? x : 0));
    return { ...this.options.offline, domain: { min: used(min), max: used(max) } };
  }

  /** All that the basis depends on. */
  private get key(): string {
    const { spec, medium, sampling } = this.family;
    const material = [spec.dimension, spec.physics, spec.plane, spec.micro, spec.phases, medium.resolution];
    return JSON.stringify([material, sampling, this.settings]);
  }

  get isPrepared(): boolean {
    return this.state !== undefined || recallBasis(this.key) !== undefined;
  }

  /** The offline stage, unless its outcome has been kept. Whatever needs it runs it, if no one has. */
  *prepare(): Steps<OfflineReport, void> {
    if (this.state) return;
    let stored = recallBasis(this.key);
    this.reused = stored !== undefined;
    if (!stored) {
      const start = performance.now();
      const basis = yield* offlineStage(this.family, this.settings);
      keepBasis(this.key, (stored = { basis, seconds: (performance.now() - start) / 1000 }));
    }
    const { system, checks } = stored.basis;
    const [{ warnings, converged, tensor }] = checks.solved;
    const { values } = symmetricSpectrum(tensor);
    this.state = {
      ...stored,
      solver: new ReducedSolver(this.arena, system, Math.min(this.options.size ?? Infinity, system.size)),
      theta: new Float64Array(system.terms.length),
      warnings,
      converged,
      blocked: values[0] <= 1e-14 * values.at(-1)!,
    };
  }

  get online(): Online {
    if (!this.state) finish(this.prepare());
    return this.state!;
  }

  keyAt(x: readonly number[]): string {
    return this.family.slowAxes.map((axis) => x[axis]).join();
  }

  forecast(x: readonly number[]): { seconds: number; elements: readonly number[] } {
    this.family.checkSize();
    return { seconds: ONLINE_SECONDS, elements: this.inFull.forecast(x).elements };
  }

  tensorAt(x: readonly number[]): Estimate {
    const { spent, online } = this;
    const start = performance.now();
    const { tensor, converged, iterations, warnings, absolute, relative, route } = this.certifiedAt(x, online);
    spent.seconds += (performance.now() - start) / 1000;
    spent.solves++;
    this.certificates.set(this.keyAt(x), { absolute, relative, route });
    return { tensor, converged, iterations, warnings };
  }

  certificateAt(x: readonly number[]): Certificate {
    if (!this.certificates.has(this.keyAt(x))) this.tensorAt(x);
    return this.certificates.get(this.keyAt(x))!;
  }

  /** Where the form or its coercivity fails, the cell is solved in full, which also names any fault of the material. */
  certifiedAt(x: readonly number[], { basis, solver, theta, warnings, converged, blocked } = this.online): Certified {
    const { loads, outputs, constant } = solver;
    basis.screen?.(x);
    const coercivity = basis.weigh(x, theta) ? basis.stability.lower(theta) : 0;
    if (!(coercivity > 0) || !solver.solve(theta))
      return { ...this.inFull.tensorAt(x), bounds: range(loads).map(() => 0), absolute: 0, relative: 0, route: "full" };
    const bounds: number[] = [];
    let absolute = 0;
    let relative = 0;
    for (let load = 0; load < loads; load++) {
      const squared = squaredBound(solver, load, coercivity, basis.spared);
      bounds.push(squared + ROUNDING * constant[load * (loads + 1)]);
      absolute = Math.max(absolute, squared);
      relative = Math.max(relative, squared / scaleOf(solver, load));
    }
    let tensor = matrixOf(loads, loads, (i, k) => outputs[i * loads + k]);
    if (blocked && relative < 1e-3)
      tensor = zeroBlocked(this.family.medium.physics, tensor, loads * Math.max(...bounds), []);
    const route = basis.stability.fromSites ? "sites" : "online";
    return { tensor, converged, iterations: 0, warnings, bounds, absolute, relative, route };
  }

  /** χⁱ = Σ α_nⁱ ξ_n */
  correctorsAt(x: readonly number[]): Correctors {
    const amounts = this.amountsAt(x);
    if (!amounts) return this.inFull.correctorsAt(x);
    const { basis, solver } = this.online;
    const { box, fields, solid } = basis.sampled;
    const combined = range(solver.loads).map((load) => {
      const total = new Float64Array(solid.length * this.family.medium.physics.components);
      for (let n = 0; n < solver.size; n++) {
        const [amount, field] = [amounts[n * solver.loads + load], fields[n]];
        for (let at = 0; at < total.length; at++) total[at] += amount * field[at];
      }
      return total;
    });
    return { box, fields: combined };
  }

  /** Σ strain[i] χⁱ(x; y) and its gradient in y, by a fresh online solve at x (Abdulle and Bai 2012, Eq. 3.51). */
  fluctuationAt(
    x: readonly number[],
    strain: ArrayLike<number>,
    y: readonly number[],
  ): ReturnType<typeof fluctuationAt> {
    const { basis, solver } = this.online;
    const amounts = solver.size > 0 && this.amountsAt(x);
    if (!amounts) return fluctuationAt(this.correctorsAt(x), strain, y);
    const weights = new Float64Array(solver.size);
    amounts.forEach((amount, at) => (weights[Math.floor(at / solver.loads)] += amount * strain[at % solver.loads]));
    return fluctuationAt({ box: basis.sampled.box, fields: basis.sampled.fields.slice(0, solver.size) }, weights, y);
  }

  /** To look into one window, a full solve is cheaper than an offline stage. */
  open(x: readonly number[]): ReturnType<LinearMicroModel["open"]> {
    return this.inFull.open(x);
  }

  private amountsAt(x: readonly number[]): Float64Array | undefined {
    const { basis, solver, theta } = this.online;
    return basis.weigh(x, theta) && solver.solve(theta) ? solver.amounts : undefined;
  }
}
