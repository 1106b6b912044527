// Central differences with diagonal masses, for true dynamics and for damped quasi-static runs.
import { InputError, type Path } from "../base/errors.ts";
import { brief } from "../base/text.ts";
import { type Arena, doublesAt, heapDoubles } from "../kernels/heap.ts";
import type { Address } from "../kernels/kernels.ts";
import { latticeKernels } from "../kernels/lattice.ts";
import { inner } from "./dense.ts";
import { Drive, massOrthonormal, type Mode } from "./drive.ts";
import type { Inertia } from "./inertia.ts";

export interface Body {
  /** How many unknowns it has; an even number. */
  readonly size: number;
  readonly position: Address;
  readonly forces: Address;
  /** Finds the internal forces at the present position. Each call is a step of its history. */
  respond(): void;
}

export interface StepOptions {
  /** Nine tenths of the stable step if left out. */
  step?: number;
  /** The share of the free velocity that each step takes away. */
  damping?: number;
  drive?: Drive;
  /** Where the case gives the step, for the message if it is unstable. */
  path?: Path;
}

/** external = internal + kinetic + damped, but for the error of the time steps. */
export interface Energy {
  /** The work of the prescribed motion and the loads. */
  external: number;
  /** The work done on the material, stored or dissipated. */
  internal: number;
  /** Of the free motion, beyond the drive's pattern. */
  kinetic: number;
  damped: number;
  /** What is missing from the balance, over the greatest term so far. */
  imbalance: number;
}

const SAFETY = 0.9;

export class Stepper {
  readonly body: Body;
  /** Changed only by `setStep`. */
  step: number;
  readonly damping: number;
  /** Multiplies the drive's pattern, and may change from step to step. */
  rate = 0;
  /** Multiplies the drive's loads. */
  loadFactor = 0;
  steps = 0;
  private readonly inertia: Inertia;
  private readonly path?: Path;
  private readonly vectors: Record<
    "velocity" | "mass" | "inverseMass" | "tied" | "pattern" | "loads" | "sums",
    Address
  >;
  private readonly record: Address;
  private drive!: Drive;
  private modes: Mode[] = [];
  private lastRate = 0;
  private readonly work = { driving: 0, free: 0, loading: 0, damped: 0 };
  private greatestEnergy = 0;

  constructor(arena: Arena, body: Body, inertia: Inertia, { step, damping = 0, drive, path }: StepOptions = {}) {
    const limit = inertia.stableStep * Math.sqrt(1 - damping / 2);
    this.body = body;
    this.inertia = inertia;
    this.step = step ?? SAFETY * limit;
    this.damping = damping;
    this.path = path;
    if (!(this.step <= limit)) {
      const reason = `A time step of ${brief(this.step)} is unstable: the fastest vibration allows at most ${brief(limit)}.`;
      throw new InputError(`${reason} Shorten the step, or leave it out to have it chosen.`, { path });
    }
    const [velocity, mass, inverseMass, tied, pattern, loads] = Array.from({ length: 6 }, () =>
      arena.doubles(body.size),
    );
    this.vectors = { velocity, mass, inverseMass, tied, pattern, loads, sums: arena.doubles(4) };
    this.record = arena.integers([8 * body.size, body.position, body.forces, ...Object.values(this.vectors)]);
    this.view(mass).set(inertia.masses);
    this.setDrive(drive ?? new Drive(body.size));
  }

  get time(): number {
    return this.steps * this.step;
  }

  /** The free velocity of the last step. Like every view, it is valid only until the next allocation. */
  get velocity(): Float64Array {
    return this.view(this.vectors.velocity);
  }

  /** May be called between steps, for the next leg of a load path. An unknown that becomes bound stops dead. */
  setDrive(drive: Drive): void {
    const { masses } = this.inertia;
    const [velocity, inverseMass] = [this.velocity, this.view(this.vectors.inverseMass)];
    // The half of the last step's work that the next would add belongs to the old pattern.
    const pending = (this.step * this.lastRate) / 2;
    if (pending !== 0) this.work.driving += pending * inner(this.view(this.body.forces), this.drive.pattern);
    this.lastRate = 0;
    masses.forEach((mass, unknown) => {
      inverseMass[unknown] = mass > 0 && !drive.bound[unknown] ? 1 / mass : 0;
      if (!drive.bound[unknown]) return;
      this.work.damped += (mass * velocity[unknown] ** 2) / 2;
      velocity[unknown] = 0;
    });
    this.view(this.vectors.tied).fill(0);
    this.view(this.vectors.pattern).set(drive.pattern);
    this.view(this.vectors.loads).set(drive.loads);
    this.drive = drive;
    this.modes = drive.grips.flatMap((free) => massOrthonormal(free, masses));
  }

  /** May be called between steps, with one that is stable. `time` no longer holds then. */
  setStep(step: number): void {
    // The next step would give the last one's second half its own length.
    const missing = (this.step - step) / 2;
    const { velocity, work, drive } = this;
    const [forces, inverseMass] = [this.view(this.body.forces), this.view(this.vectors.inverseMass)];
    work.driving += missing * this.lastRate * inner(forces, drive.pattern);
    work.free += missing * inner(forces, velocity);
    for (let unknown = 0; unknown < velocity.length; unknown++) {
      velocity[unknown] += missing * (this.loadFactor * drive.loads[unknown] - forces[unknown]) * inverseMass[unknown];
    }
    this.step = step;
  }

  /**
   * Hands a share of the free velocity over to the drive's pattern. Called regularly, it lets a steady motion go on
   * without the drag of the damping, which is left to act on vibrations. The rate must not be 0.
   */
  absorbDrift(share: number): void {
    const { velocity, rate, work, inertia } = this;
    const { pattern } = this.drive;
    for (let unknown = 0; unknown < velocity.length; unknown++) {
      const before = velocity[unknown];
      pattern[unknown] += (share * before) / rate;
      velocity[unknown] -= share * before;
      work.damped += (inertia.masses[unknown] * (before * before - velocity[unknown] * velocity[unknown])) / 2;
    }
    this.view(this.vectors.pattern).set(pattern);
  }

  advance(steps = 1): void {
    for (let count = 0; count < steps; count++) {
      this.move();
      this.body.respond();
    }
  }

  /** The first half of a step. The body's forces must be found before the next. */
  move(): void {
    const { step, damping, rate, loadFactor, work } = this;
    this.accelerateGrips();
    latticeKernels.leap(this.record, step, damping, rate, loadFactor);
    const heap = heapDoubles();
    const sums = this.vectors.sums / 8;
    const travel = (step * (this.lastRate + rate)) / 2;
    work.driving += travel * heap[sums];
    work.free += step * heap[sums + 1];
    work.loading += step * loadFactor * heap[sums + 2];
    work.damped += damping * heap[sums + 3];
    this.lastRate = rate;
    this.steps++;
    if (!Number.isFinite(work.free)) {
      const reason = `The motion grew without bound after ${this.steps} steps, so the time step is unstable. Shorten it.`;
      throw new InputError(reason, { path: this.path });
    }
  }

  /** The force that goes with the rate: Σ f · pattern over the bound unknowns, without their own inertia. */
  reaction(): number {
    const { bound, pattern } = this.drive;
    const forces = this.view(this.body.forces);
    let reaction = 0;
    for (let unknown = 0; unknown < bound.length; unknown++) {
      if (bound[unknown]) reaction += forces[unknown] * pattern[unknown];
    }
    return reaction;
  }

  /** At the present position. Work is summed by the trapezoidal rule, and the velocity is that between two steps. */
  energy(): Energy {
    const { step, damping, loadFactor, work, drive } = this;
    this.accelerateGrips();
    const { masses } = this.inertia;
    const { velocity } = this;
    const [forces, inverseMass, tied] = [this.body.forces, this.vectors.inverseMass, this.vectors.tied].map((address) =>
      this.view(address),
    );
    let [kinetic, lagging] = [0, 0];
    for (let unknown = 0; unknown < masses.length; unknown++) {
      const acceleration = (loadFactor * drive.loads[unknown] - forces[unknown]) * inverseMass[unknown] + tied[unknown];
      const mean = (1 - damping / 2) * velocity[unknown] + (step / 2) * acceleration;
      kinetic += (masses[unknown] * mean ** 2) / 2;
      lagging += (masses[unknown] * velocity[unknown] ** 2) / 2;
    }
    const driving = work.driving + (step / 2) * this.lastRate * inner(forces, drive.pattern);
    const external = driving + work.loading + (step / 2) * loadFactor * inner(drive.loads, velocity);
    const internal = driving + work.free + (step / 2) * inner(forces, velocity);
    const damped = work.damped + damping * lagging;
    this.greatestEnergy = Math.max(this.greatestEnergy, Math.abs(external), Math.abs(internal), kinetic);
    const missing = Math.abs(external - internal - kinetic - damped);
    return { external, internal, kinetic, damped, imbalance: missing && missing / this.greatestEnergy };
  }

  private view(address: Address): Float64Array {
    return doublesAt(address, this.body.size);
  }

  private accelerateGrips(): void {
    if (this.modes.length === 0) return;
    const heap = heapDoubles();
    const forces = this.body.forces / 8;
    const tied = this.vectors.tied / 8;
    const { loads } = this.drive;
    for (const { unknowns } of this.modes) for (const unknown of unknowns) heap[tied + unknown] = 0;
    for (const { unknowns, shape } of this.modes) {
      let push = 0;
      for (let at = 0; at < unknowns.length; at++) {
        push += shape[at] * (this.loadFactor * loads[unknowns[at]] - heap[forces + unknowns[at]]);
      }
      for (let at = 0; at < unknowns.length; at++) heap[tied + unknowns[at]] += push * shape[at];
    }
  }
}
