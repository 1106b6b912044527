import { range } from "../../base/arrays.ts";
import { type Arena, copyAt } from "../../kernels/heap.ts";
import { type Address, kernels } from "../../kernels/kernels.ts";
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
  private readonly shifted: Address;
  private readonly zero: Address;
  private readonly load: Address;
  /** At order 4, the loads at the steps n − 1, n and n + 1, if they change. */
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
    [this.shifted, this.zero, this.load] = range(3).map(() => arena.doubles(size));
    this.driven = new Float64Array(size);
    this.loads = order === 4 && forcing.loadChanges ? range(3).map(() => new Float64Array(size)) : [];
    system.view(this.load).set(forcing.loadAt(0));
    this.u.set(start.u);
    this.velocity.set(start.velocity);
  }

  /** A view that lasts until the next step, or until the kernels' memory grows. */
  get u(): Float64Array {
    return this.system.matrices.space.completed(this.system.view(this.oscillator.position));
  }

  /** (Uⁿ − Uⁿ⁻¹)/Δt once a step is taken; a view like `u`. */
  get velocity(): Float64Array {
    return this.system.view(this.oscillator.velocity);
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
    const { system, u, velocity, dt, shifted: before, oscillator } = this;
    const { bytes, acceleration } = oscillator;
    copyAt(before, oscillator.position, bytes);
    kernels.addScaled(before, -dt, oscillator.velocity, bytes);
    if (this.order === 4) {
      system.accelerate(acceleration, before, this.zero);
      kernels.addScaled(before, dt ** 2 / 12, acceleration, bytes);
    }
    const [kinetic, potential] = [system.times("mass", velocity), system.times("stiffness", system.view(before))];
    return (inner(velocity, kinetic) + inner(u, potential)) / 2;
  }

  private accelerate(): void {
    const { system, forcing, dt, n, shifted, load, loads } = this;
    const { bytes, position, velocity, acceleration } = this.oscillator;
    const driven = forcing.valuesChange ? this.drive() : undefined;
    if (forcing.loadChanges) system.view(load).set(loads.length > 0 ? this.moveLoads() : forcing.loadAt(n * dt));
    system.accelerate(acceleration, position, load, driven);
    if (this.order === 2) return;
    copyAt(shifted, position, bytes);
    kernels.addScaled(shifted, dt ** 2 / 12, acceleration, bytes);
    // The first step is not centred, so its series keeps the odd term too.
    if (n === 0) kernels.addScaled(shifted, dt / 3, velocity, bytes);
    if (forcing.loadChanges) this.smoothLoad(system.view(load));
    system.accelerate(acceleration, shifted, load, driven);
  }

  /** The acceleration that brings each held unknown to its next value. */
  private drive(): Float64Array {
    const { driven, dt, n, u, velocity } = this;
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

  /** Writes F + (Δt²/12) F″, and at the first step also (Δt/3) F′, from values of F alone. */
  private smoothLoad(load: Float64Array): void {
    const [before, now, after] = this.loads;
    if (this.n === 0) this.forcing.loadAt(this.dt / 2).forEach((half, i) => (load[i] = (now[i] + 2 * half) / 3));
    else for (let i = 0; i < load.length; i++) load[i] = (before[i] + 10 * now[i] + after[i]) / 12;
  }
}
