import { range } from "../../base/arrays.ts";
import { type Arena, doublesAt } from "../../kernels/heap.ts";
import { inner } from "../../linalg/dense.ts";
import { leapfrogStep, type Oscillator } from "../../linalg/leapfrog.ts";
import type { Forcing } from "./forcing.ts";
import type { TimeOrder, WaveSystem } from "./system.ts";

export interface WaveStart {
  u: Float64Array;
  velocity: Float64Array;
}

/**
 * M U″ + A U = F, a step at a time, with U⁺ − 2U + U⁻ = Δt² z (Stohrer 2013, section 3.1). Leap-frog has
 * z = w = M⁻¹(F − AU). The modified-equation scheme adds the next term of Taylor's series, (Δt²/12) M⁻¹(F″ − Aw).
 */
export class WaveMarch {
  /** The steps taken. */
  n = 0;
  readonly dt: number;
  readonly system: WaveSystem;
  private readonly forcing: Forcing;
  private readonly order: TimeOrder;
  private readonly oscillator: Oscillator;
  private readonly driven: Float64Array;
  private readonly shifted: Float64Array;
  private readonly smoothed: Float64Array;
  /** At order 4, the loads at the steps n − 1, n and n + 1. */
  private readonly loads: Float64Array[];

  constructor(arena: Arena, system: WaveSystem, forcing: Forcing, start: WaveStart, dt: number, order: TimeOrder) {
    const { size } = system.matrices.space;
    const [position, velocity, acceleration] = range(3).map(() => arena.doubles(size));
    const bytes = 16 * Math.ceil(size / 2);
    this.system = system;
    this.forcing = forcing;
    this.dt = dt;
    this.order = order;
    this.oscillator = { bytes, position, velocity, acceleration, accelerate: () => this.accelerate() };
    [this.driven, this.shifted, this.smoothed] = range(3).map(() => new Float64Array(size));
    this.loads = order === 4 && forcing.loadChanges ? range(3).map(() => new Float64Array(size)) : [];
    this.u.set(start.u);
    this.velocity.set(start.velocity);
  }

  /** A view that lasts until the next step, or until the kernels' memory grows. */
  get u(): Float64Array {
    const { space } = this.system.matrices;
    return space.completed(doublesAt(this.oscillator.position, space.size));
  }

  /** (Uⁿ − Uⁿ⁻¹)/Δt once a step is taken; a view like `u`. */
  get velocity(): Float64Array {
    return doublesAt(this.oscillator.velocity, this.driven.length);
  }

  advance(): void {
    leapfrogStep(this.oscillator, this.dt, this.n);
    this.n++;
  }

  /**
   * What the scheme conserves if there are no loads, over the last step: ½ (DᵀMD + UⁿᵀAUⁿ⁻¹) with D the velocity. At order 4,
   * A − (Δt²/12) A M⁻¹A takes the place of A.
   */
  energy(): number {
    const { system, u, velocity, dt, shifted, smoothed } = this;
    const before = u.map((value, i) => value - dt * velocity[i]);
    if (this.order === 4) {
      system.accelerate(shifted, before, smoothed.fill(0));
      for (let i = 0; i < before.length; i++) before[i] += (dt ** 2 / 12) * shifted[i];
    }
    return (inner(velocity, system.times("mass", velocity)) + inner(u, system.times("stiffness", before))) / 2;
  }

  private accelerate(): void {
    const { system, forcing, dt, n, shifted } = this;
    const u = doublesAt(this.oscillator.position, shifted.length);
    const z = doublesAt(this.oscillator.acceleration, shifted.length);
    const driven = forcing.valuesChange ? this.drive(u) : undefined;
    const load = this.loads.length > 0 ? this.moveLoads() : forcing.loadAt(n * dt);
    system.accelerate(z, u, load, driven);
    if (this.order === 2) return;
    const weight = dt ** 2 / 12;
    for (let i = 0; i < u.length; i++) shifted[i] = u[i] + weight * z[i];
    // The first step is not centred, so its series keeps the odd term too.
    if (n === 0) this.velocity.forEach((rate, i) => (shifted[i] += (dt / 3) * rate));
    system.accelerate(z, shifted, this.loads.length > 0 ? this.smoothedLoad() : load, driven);
  }

  /** The acceleration that brings each held unknown to its next value. */
  private drive(u: Float64Array): Float64Array {
    const { driven, dt, n, velocity } = this;
    const next = this.forcing.valuesAt((n + 1) * dt);
    for (const i of this.system.held) driven[i] = ((next[i] - u[i]) / dt - velocity[i]) / (n === 0 ? dt / 2 : dt);
    return driven;
  }

  /** Returns the load at this step. */
  private moveLoads(): Float64Array {
    const { loads, forcing, dt, n } = this;
    if (n === 0) loads[2].set(forcing.loadAt(0));
    loads.push(loads.shift()!);
    loads[2].set(forcing.loadAt((n + 1) * dt));
    return loads[1];
  }

  /** F + (Δt²/12) F″, and at the first step also (Δt/3) F′, from values of F alone. */
  private smoothedLoad(): Float64Array {
    const { smoothed } = this;
    const [before, now, after] = this.loads;
    if (this.n === 0) this.forcing.loadAt(this.dt / 2).forEach((half, i) => (smoothed[i] = (now[i] + 2 * half) / 3));
    else for (let i = 0; i < smoothed.length; i++) smoothed[i] = (before[i] + 10 * now[i] + after[i]) / 12;
    return smoothed;
  }
}
