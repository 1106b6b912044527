import { sum } from "../../base/arrays.ts";
import type { ConstrainedSystem } from "../../fem/constrained-system.ts";
import type { Space } from "../../fem/space.ts";
import { multiplySparse, type Pattern } from "../../linalg/sparse/pattern.ts";
import { type Loading, prescribedRise } from "../conditions.ts";
import { type HeatBalance, heldHeat, lossOf, withExchange } from "../exchange.ts";

export interface HeatSetting {
  space: Space;
  pattern: Pattern;
  mass: Float64Array;
  system: ConstrainedSystem;
  loadingAt(t: number): Loading;
  /** Whether α of a Robin boundary depends on t. */
  transferChanges: boolean;
  /** 1 for backward Euler, ½ for Crank-Nicolson. */
  theta: number;
  dt: number;
}

/**
 * The heat equation, a step at a time: (M + θΔt Sₙ₊₁) uⁿ⁺¹ = (M − (1 − θ)Δt Sₙ) uⁿ + Δt F(tₙ + θΔt), where S includes the
 * Robin boundaries. The matrix is factored anew only when S changes.
 */
export class HeatMarch {
  /** The steps taken. */
  n = 0;
  private readonly setting: HeatSetting;
  private readonly level: number;
  /** u − level */
  private readonly rise: Float64Array;
  private readonly right: Float64Array;
  private readonly totals = { source: 0, flux: 0, held: 0, lost: 0 };
  private readonly heatAtStart: number;
  private loading: Loading;
  private stiffness: Float64Array;
  private explicit: Float64Array;
  private implicit: Float64Array | undefined;

  constructor(setting: HeatSetting, initial: Float64Array, stiffness: Float64Array) {
    this.setting = setting;
    this.loading = setting.loadingAt(0);
    this.level = this.loading.exchange?.level ?? 0;
    this.rise = initial.map((value) => value - this.level);
    this.right = new Float64Array(initial.length);
    this.stiffness = stiffness;
    this.explicit = this.massPlus(setting.theta - 1);
    this.heatAtStart = this.heat();
  }

  /** Valid until the next step. */
  get u(): Float64Array {
    const { rise, level } = this;
    return this.setting.space.completed(level === 0 ? rise : rise.map((value) => value + level));
  }

  /** Over the steps so far, if there are Robin boundaries. */
  get balance(): HeatBalance | undefined {
    return this.loading.exchange && { ...this.totals, stored: this.heat() - this.heatAtStart };
  }

  /** `stiffness` is that at the end of the step, if the material changes. */
  advance(stiffness?: Float64Array): void {
    const { pattern, system, loadingAt, transferChanges, theta, dt } = this.setting;
    const { rise, right, totals } = this;
    const before = this.loading.exchange;
    const now = (this.loading = loadingAt((this.n + 1) * dt));
    const { load, power } = theta === 1 ? now : loadingAt((this.n + theta) * dt);
    const after = now.exchange;
    multiplySparse(right, pattern, this.explicit, rise);
    for (let i = 0; i < right.length; i++) right[i] += dt * load[i];
    if (before && after) {
      for (let i = 0; i < right.length; i++) right[i] += dt * (theta * after.load[i] + (1 - theta) * before.load[i]);
      totals.lost += (1 - theta) * dt * lossOf(before, rise);
    }
    if (stiffness || transferChanges || !this.implicit) {
      this.stiffness = stiffness ?? this.stiffness;
      this.implicit = this.massPlus(theta);
      this.explicit = this.massPlus(theta - 1);
      system.factor(this.implicit);
    }
    system.solveOnce(rise, right, prescribedRise(now));
    this.n++;
    if (!after) return;
    totals.source += dt * power.source;
    totals.flux += dt * power.flux;
    totals.held += heldHeat(pattern, this.implicit, rise, right, now.fixed);
    totals.lost += theta * dt * lossOf(after, rise);
  }

  /** M + share · Δt S, at the present time. */
  private massPlus(share: number): Float64Array {
    const { pattern, mass, dt } = this.setting;
    if (share === 0) return mass;
    const matrix = withExchange(pattern, this.stiffness, this.loading.exchange);
    return mass.map((entry, at) => entry + share * dt * matrix[at]);
  }

  /** ∫ (u − level) */
  private heat(): number {
    multiplySparse(this.right, this.setting.pattern, this.setting.mass, this.rise);
    return sum(this.right);
  }
}
