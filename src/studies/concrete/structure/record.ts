// The load-displacement curve of one model, and what is read from it.
import { extent } from "../../../base/arrays.ts";
import { doublesAt } from "../../../kernels/heap.ts";
import type { Stepper } from "../../../linalg/explicit.ts";
import type { GripDrive } from "./grips.ts";
import { SAMPLES_PER_FRAME, type Schedule } from "./plan.ts";
import type { ModelValues } from "./values.ts";

export type Readings = Pick<
  ModelValues,
  "slope" | "peak" | "peakAt" | "lastLoad" | "gripLoads" | "steps" | "energy" | "kineticShare"
>;

/** A model as it stands after a frame. */
export interface Standing {
  values: ModelValues;
  curve: { x: number[]; y: number[] };
  seconds: number;
}

export class Recorder {
  readonly curve = { x: [0], y: [0] };
  private readonly stepper: Stepper;
  private readonly schedule: Schedule;
  private readonly drive: GripDrive;
  private slope = 0;
  private peak = { load: 0, at: 0 };
  private kineticShares = [0];
  /** In the last step. */
  load = 0;

  /** Sets the stepper's rate. */
  constructor(stepper: Stepper, schedule: Schedule, drive: GripDrive) {
    this.drive = drive;
    this.stepper = stepper;
    this.schedule = schedule;
    stepper.rate = schedule.travel / schedule.steps;
  }

  get displacement(): number {
    return (this.schedule.travel * this.stepper.steps) / this.schedule.steps;
  }

  /** Whether the present step is a point of the curve. */
  get samples(): boolean {
    const { steps, frames } = this.schedule;
    return this.stepper.steps % (steps / (frames * SAMPLES_PER_FRAME)) === 0;
  }

  /** To be called after each step, with the kinetic energy that the stepper cannot see. */
  note(hiddenKinetic = 0): void {
    const { displacement, stepper } = this;
    const load = (this.load = stepper.reaction());
    if (displacement <= this.schedule.elasticUntil || stepper.steps === 1) this.slope = load / displacement;
    if (load > this.peak.load) this.peak = { load, at: displacement };
    if (!this.samples) return;
    const { kinetic, internal } = stepper.energy();
    this.curve.x.push(displacement);
    this.curve.y.push(load);
    const moving = kinetic + hiddenKinetic;
    this.kineticShares.push(moving && moving / internal);
  }

  readings(): Readings {
    const { slope, peak, stepper, curve } = this;
    return {
      slope,
      peak: peak.load,
      peakAt: peak.at,
      lastLoad: this.load,
      gripLoads: this.drive.loadsOf(doublesAt(stepper.body.forces, stepper.body.size)),
      steps: stepper.steps,
      energy: stepper.energy(),
      kineticShare: Math.max(...this.kineticShares.filter((_, sample) => curve.x[sample] <= peak.at)),
    };
  }
}

/** Smaller openings are rounding, in mm. */
const SHUT = 1e-9;

/** The mean place of what has opened at least half as far as the widest, weighted by opening. */
export function crackOf(openings: Float32Array, placeOf: (index: number) => ArrayLike<number>): ModelValues["crack"] {
  const opening = extent(openings)[1];
  if (opening < SHUT) return null;
  let [x, y, weight] = [0, 0, 0];
  openings.forEach((own, index) => {
    if (own < opening / 2) return;
    const place = placeOf(index);
    x += own * place[0];
    y += own * place[1];
    weight += own;
  });
  return { at: [x / weight, y / weight], opening };
}
