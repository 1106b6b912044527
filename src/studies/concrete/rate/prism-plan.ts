// How a prism is loaded at a nominal strain rate, for one test and for a sweep of them.
import { sum } from "../../../base/arrays.ts";
import { InputError } from "../../../base/errors.ts";
import { withArena } from "../../../kernels/heap.ts";
import type { Memo } from "../../memo.ts";
import type { ConcreteCase, Section } from "../schema.ts";
import { sectionOf } from "../settings.ts";
import { prism } from "../specimens.ts";
import { breakingTravel, Loading, type Machine, type Plan, resolutionOf } from "./loading.ts";
import { type LatticeKeys, materialOf } from "./material.ts";
import { waveSpeed } from "./model.ts";
import { type Rig, rigOf } from "./rig.ts";
import { eventSeconds, type Jump, legsOf } from "./speeds.ts";

export type Direction = Section<"prism">["direction"];

export interface PrismTest {
  direction: Direction;
  rate: number;
  jumps?: readonly Jump[];
  /** The nominal strain at the end. */
  strain?: number;
}

/** A run with inertia costs in proportion to its duration, and is left out beyond this many steps. */
export const MOST_STEPS = 100_000;
/** A wave is given the time to cross the specimen this often. */
export const LEAST_CROSSINGS = 4;

export function prismRig(document: ConcreteCase, memo: Memo): Rig {
  return rigOf(document, sectionOf(document, "prism").specimen ?? prism(40, 80), "prism", memo);
}

export class PrismBench {
  readonly rig: Rig;
  readonly material: LatticeKeys;
  readonly machine: Machine;
  /** The seconds that a wave takes from one grip to the other. */
  readonly crossing: number;
  private step?: number;

  constructor(document: ConcreteCase, memo: Memo) {
    const { platen, ramp, step } = sectionOf(document, "prism");
    this.material = materialOf(document);
    this.machine = { platen, ramp, step };
    this.rig = prismRig(document, memo);
    this.crossing = this.rig.length / waveSpeed(this.rig, this.material);
  }

  /** Without inertia. With `waves`, the default end leaves them time to cross. */
  plan({ direction, rate, jumps = [], strain }: PrismTest, waves: boolean): Plan {
    const { length } = this.rig;
    const sign = direction === "tension" ? 1 : -1;
    const slow = breakingTravel(this.rig, this.material, sign) / length;
    const fast = waves ? rate * LEAST_CROSSINGS * this.crossing : 0;
    const end = strain ?? Number(Math.max(slow, fast).toPrecision(2));
    return {
      sign,
      schedule: { speed: rate * length, jumps: jumps.map(({ at, factor }) => ({ at: at * length, factor })) },
      travel: end * length,
      eventSeconds: (speed) => eventSeconds(speed / length),
    };
  }

  /** About how many steps a plan takes with inertia. */
  dynamicSteps(plan: Plan): number {
    const { machine, rig, material } = this;
    if (machine.platen > 0 && machine.ramp === 0) {
      const reason = "A platen that has mass cannot reach its speed at once: that would take an infinite force.";
      throw new InputError(`${reason} Give the ramp a time, such as 1e-5 s.`, { path: ["prism", "ramp"] });
    }
    this.step ??= withArena((arena) => new Loading(arena, rig, material, { ...plan, machine }).stepper.step);
    const { schedule, travel } = plan;
    const ramping = Math.min(machine.ramp / 2, Math.sqrt((2 * travel * machine.ramp) / schedule.speed));
    const resolution = machine.step ? Infinity : resolutionOf(rig, material);
    const stepAt = (speed: number): number => Math.min(this.step!, resolution / speed);
    const steps = legsOf(schedule, travel).map(({ from, to, speed }) => (to - from) / speed / stepAt(speed));
    return Math.ceil(sum(steps) + ramping / stepAt(schedule.speed));
  }
}
