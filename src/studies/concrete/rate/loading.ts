// One test of a specimen whose grip moves at a given speed, with or without inertia.
import { clamp, sum } from "../../../base/arrays.ts";
import type { Arena } from "../../../kernels/heap.ts";
import { Stepper } from "../../../linalg/explicit.ts";
import { SECONDS_PER_DAY } from "../../../materials/strut/creep.ts";
import { mortarResponse } from "../../../materials/strut/mortar.ts";
import { scaledInertia } from "../../../micro/particles/inertia.ts";
import { NODE_SIZE } from "../../../micro/particles/lattice.ts";
import { StrutCreep } from "../../../micro/particles/strut-creep.ts";
import type { LatticeKeys } from "./material.ts";
import { StrutModel } from "./model.ts";
import type { Rig } from "./rig.ts";
import { durationOf, type Leg, legsOf, type Schedule } from "./speeds.ts";
import type { EnergyAccount } from "./values.ts";

export interface Machine {
  /** In kg. */
  platen: number;
  /** The seconds over which the speed changes. */
  ramp: number;
  step?: number;
}

export interface Plan {
  /** 1 pulls and −1 pushes. */
  sign: number;
  /** In mm/s, with jumps at distances travelled. */
  schedule: Schedule;
  /** How far the grip is expected to go. */
  travel: number;
  /** How long an event at this speed lasts, for the tangent Maxwell unit. */
  eventSeconds(speed: number): number;
  /** If left out, there is no inertia. */
  machine?: Machine;
  hinged?: boolean;
}

/** In N, positive in the sense of the loading. */
export interface Forces {
  /** What the struts put on each grip. */
  moving: number;
  fixed: number;
  /** What it takes to speed up the platen and the nodes on it. */
  platen: number;
  /** `moving` + `platen`, which a load cell behind the platen reads. Without inertia, the mean of the two grips. */
  measured: number;
}

/** The share of the free velocity that each step of a run without inertia takes away. */
const DAMPING = 0.03;
/** Of a strut's elastic range, the most that one step with inertia may take up. */
const ELASTIC_SHARE = 0.2;
/** A hinged grip turns steadily, and must feel no drag: every so many steps, this share of that velocity is spared. */
const DRIFT = { every: 10, share: 0.1 };
/** With inertia, however short the travel. */
const LEAST_STEPS = 20;
const ROUNDING = 1e-12;
const GROWTH = 1.1;
const CREEP_STEPS = 300;
const TONNES_PER_KG = 1e-3;

/** About twice the travel at which a plain prism has its peak. */
export function breakingTravel({ length }: Rig, { sigmaT, sigmaS, q1 }: LatticeKeys, sign: number): number {
  return (sign > 0 ? 3 * sigmaT : 10 * sigmaS) * q1 * length;
}

/** About how many steps a travel takes without inertia. Beyond the breaking travel, they grow with it. */
export function relaxedSteps(rig: Rig, material: LatticeKeys, { sign, travel }: Pick<Plan, "sign" | "travel">): number {
  return material.steps * (1 + Math.log(Math.max(1, travel / breakingTravel(rig, material, sign))));
}

/** In mm. A fast grip would take the first layer of struts past their peak within one stable step. */
export function resolutionOf({ struts: { length } }: Rig, { sigmaT, q1 }: LatticeKeys): number {
  return (ELASTIC_SHARE * sigmaT * q1 * sum(length)) / length.length;
}

/**
 * Without inertia there are two clocks. The stepper has scaled masses and damps all but a uniform strain, while the
 * material is given the true time of each increment.
 */
export class Loading {
  readonly model: StrutModel;
  readonly plan: Plan;
  readonly stepper: Stepper;
  readonly forces: Forces = { moving: 0, fixed: 0, platen: 0, measured: 0 };
  readonly peaks: Forces = { ...this.forces };
  /** Where and when the measured force was greatest, and what the fixed end felt then. */
  readonly atPeak = { travel: 0, time: 0, fixed: 0 };
  /** Without inertia: the share of the work up to the peak that went into motion, which there should be none of. */
  unrest = 0;
  /** Without inertia: the struts' openings just after the peak, if there has been one. */
  peakOpenings?: Float32Array;
  /** With inertia: the longest travel of one step, over the longest that would be chosen. */
  coarseness = 0;
  travel = 0;
  time = 0;
  /** The grip's own, in mm/s. */
  speed = 0;
  private readonly legs: (Leg & { viscosity: number })[];
  private readonly creep?: StrutCreep;
  private readonly drivenMass: number;
  /** Without inertia: the travel of one step, and the travel at which that next grows. */
  private increment: number;
  private growsAt: number;
  /** With inertia: the time step at low speeds, and the most that the grip may travel in one. */
  private readonly longestStep: number;
  private readonly resolution: number;
  private leg = -1;
  private acceleration = 0;
  private creptAt = 0;
  private work = 0;

  constructor(arena: Arena, rig: Rig, material: LatticeKeys, plan: Plan) {
    const { schedule, machine } = plan;
    const mortarAt = (speed: number): ReturnType<typeof mortarResponse> =>
      mortarResponse(material, material.creep, plan.eventSeconds(speed));
    const model = (this.model = new StrutModel(arena, rig, material, mortarAt(schedule.speed)));
    const { body, law } = model;
    const drive = model.pulling(plan.hinged ?? false);
    this.plan = plan;
    this.legs = legsOf(schedule, Infinity).map((leg) => ({ ...leg, viscosity: mortarAt(leg.speed).viscosity }));
    this.drivenMass = TONNES_PER_KG * (machine?.platen ?? 0) + sum(rig.moving.nodes.map((node) => model.masses[node]));
    this.growsAt = Math.min(plan.travel, breakingTravel(rig, material, plan.sign));
    this.increment = this.growsAt / material.steps;
    if (machine) {
      this.stepper = new Stepper(arena, body, model.trueInertia(), {
        drive,
        step: machine.step,
        path: ["prism", "step"],
      });
    } else {
      rig.heights.forEach((height, node) => {
        for (const axis of [0, 1])
          drive.drift(NODE_SIZE * node + axis, rig.axis[axis] * clamp(height / rig.length, 0, 1));
      });
      this.stepper = new Stepper(arena, body, scaledInertia(body.lattice, law.elasticity), { drive, damping: DAMPING });
    }
    this.longestStep = this.stepper.step;
    this.resolution = resolutionOf(rig, material);
    if (law.creep) {
      const shortest = plan.travel / CREEP_STEPS / Math.max(...this.legs.map(({ speed }) => speed));
      const longest = durationOf(schedule, plan.travel);
      this.creep = new StrutCreep(body, law, material, shortest / SECONDS_PER_DAY, longest / SECONDS_PER_DAY);
    }
  }

  /** Whether the grip has come this far, to within half a step. */
  hasReached(travel: number): boolean {
    return this.travel + (this.plan.machine ? this.speed * this.stepper.step : this.increment) / 2 >= travel;
  }

  /** Whether the peak came before the grip had its full speed, so that it belongs to a lower rate. */
  get peakedInRamp(): boolean {
    const ramp = this.plan.machine?.ramp ?? 0;
    return ramp > 0 && this.atPeak.time <= ramp + this.stepper.step;
  }

  step(): void {
    const { stepper, model, plan, forces, peaks, legs } = this;
    while (this.travel >= (legs[this.leg + 1]?.from ?? Infinity)) {
      this.acceleration = (legs[++this.leg].speed - this.speed) / (plan.machine?.ramp ?? 0);
    }
    if (this.travel > this.growsAt) {
      this.growsAt *= GROWTH;
      this.increment *= GROWTH;
    }
    const { speed: wanted, viscosity } = legs[this.leg];
    const stride = Math.min(this.resolution, plan.travel / LEAST_STEPS);
    const step = Math.min(this.longestStep, stride / Math.max(wanted, this.speed));
    if (plan.machine && !plan.machine.step && step !== stepper.step) stepper.setStep(step);
    const seconds = plan.machine ? stepper.step : this.increment / wanted;
    const before = this.speed;
    const ramped = Math.abs(this.acceleration) * seconds;
    this.speed = plan.machine?.ramp ? before + clamp(wanted - before, -ramped, ramped) : wanted;
    stepper.rate = (plan.sign * this.speed * seconds) / stepper.step;
    model.law.setClock(seconds, viscosity);
    this.followCreep();
    stepper.advance();
    if (plan.hinged && stepper.steps % DRIFT.every === 0) stepper.absorbDrift(DRIFT.share);
    const travelled = this.travel;
    this.travel += this.speed * seconds;
    this.time += seconds;
    if (plan.machine) this.coarseness = Math.max(this.coarseness, (this.speed * seconds) / this.resolution);

    const moving = plan.sign * model.movingForce();
    this.work += (this.speed * seconds * (forces.moving + moving)) / 2;
    forces.moving = moving;
    forces.fixed = plan.sign * model.fixedForce();
    // A ramp may end within the step, and its force is then no less than m a.
    const gain = this.speed - before;
    const speeding = plan.machine?.ramp && Math.abs(gain) > ROUNDING * before ? Math.sign(gain) : 0;
    forces.platen = speeding && speeding * this.drivenMass * Math.abs(this.acceleration);
    forces.measured = plan.machine ? forces.moving + forces.platen : (forces.moving + forces.fixed) / 2;
    peaks.moving = Math.max(peaks.moving, forces.moving);
    peaks.fixed = Math.max(peaks.fixed, forces.fixed);
    peaks.platen = Math.max(peaks.platen, forces.platen);
    if (forces.measured <= peaks.measured) {
      if (!plan.machine && this.atPeak.travel === travelled) this.notePeak();
      return;
    }
    peaks.measured = forces.measured;
    this.atPeak.travel = this.travel;
    this.atPeak.time = this.time;
    this.atPeak.fixed = forces.fixed;
  }

  /** The struts keep their own account of what they store and lose, apart from the stepper's of the work. */
  energy(): EnergyAccount {
    const { work: external, stepper, model } = this;
    const account = stepper.energy();
    const { kinetic } = account;
    // Without inertia the drift does some work too, which is as artificial as the damping.
    const damped = this.plan.machine ? 0 : account.damped + external - account.external;
    const stored = model.body.storedEnergy();
    const { dissipated } = model.law;
    const missing = Math.abs(external - kinetic - stored - dissipated - damped);
    return { external, kinetic, stored, dissipated, damped, imbalance: missing && missing / Math.abs(external) };
  }

  private notePeak(): void {
    const { external, kinetic, damped } = this.energy();
    this.unrest = Math.abs(kinetic + damped) / external;
    this.peakOpenings = this.model.law.openings(this.model.body);
  }

  private followCreep(): void {
    if (!this.creep || this.travel - this.creptAt < this.plan.travel / CREEP_STEPS) return;
    this.creptAt = this.travel;
    this.creep.begin(this.time / SECONDS_PER_DAY);
    this.creep.follow();
    this.creep.commit();
  }
}
