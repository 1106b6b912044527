import { percent } from "../../../base/text.ts";
import type { Forces, Loading } from "./loading.ts";

/** Curves have this many points to a frame. */
const POINTS_PER_FRAME = 5;
/** Between two points, in shares of the peak so far. */
const MOST_CHANGE = 0.05;
/** The grips of a run without inertia may differ by this share of the peak. */
const MOST_GAP = 0.05;
/** A peak is too high by about the share of the work that goes into motion, and in compression by seven times that. */
const MOST_UNREST = { tension: 0.03, compression: 0.005 };
const MOST_COARSENESS = 5;
const MOST_IMBALANCE = 0.02;

/** The forces of a test against its travel. */
export class LoadCurve {
  readonly loading: Loading;
  readonly travel: number[] = [0];
  readonly forces: Record<keyof Forces, number[]> = { moving: [0], fixed: [0], platen: [0], measured: [0] };

  constructor(loading: Loading) {
    this.loading = loading;
  }

  /**
   * Runs on to `travel`. Time steps that are longer than the gaps between points each give one. Without inertia a steep
   * stretch gets more, so that a long travel does not hide the peak.
   */
  extendTo(travel: number): void {
    const { loading } = this;
    const { forces, peaks, plan } = loading;
    const from = loading.travel;
    for (let point = 1; point <= POINTS_PER_FRAME; point++) {
      while (!loading.hasReached(from + ((travel - from) * point) / POINTS_PER_FRAME)) {
        loading.step();
        const change = Math.abs(forces.measured - this.forces.measured[this.travel.length - 1]);
        if (!plan.machine && change > MOST_CHANGE * peaks.measured) this.addPoint();
      }
      this.addPoint();
    }
  }

  private addPoint(): void {
    const { travel, forces } = this.loading;
    if (travel === this.travel.at(-1)) return;
    this.travel.push(travel);
    for (const [name, values] of Object.entries(this.forces)) values.push(forces[name as keyof Forces]);
  }

  /** Force over travel, where the force first passes a fifth of its peak. */
  get stiffness(): number {
    const { measured } = this.forces;
    const point = Math.max(
      1,
      measured.findIndex((force) => force > this.loading.peaks.measured / 5),
    );
    return measured[point] / this.travel[point];
  }
}

/** Whether the force has fallen from its greatest value, so that this is the strength. */
export function hasPeaked({ forces, peaks }: Loading): boolean {
  return forces.measured < 0.98 * peaks.measured;
}

/** Why a finished run is not to be trusted, if it is not. */
export function doubtsAbout(loading: Loading): string[] {
  const { peaks, atPeak, plan, unrest, coarseness } = loading;
  const gap = 2 * Math.abs(1 - atPeak.fixed / peaks.measured);
  const { imbalance } = loading.energy();
  const relaxed = !plan.machine;
  const doubts = [];
  if (relaxed && (gap > MOST_GAP || unrest > MOST_UNREST[plan.sign > 0 ? "tension" : "compression"])) {
    const signs = `at its peak the grips differ by ${percent(gap)}, and ${percent(unrest)} of the work has gone into motion`;
    doubts.push(`The run without inertia was not in equilibrium: ${signs}. Raise lattice.steps.`);
  }
  if (coarseness > MOST_COARSENESS)
    doubts.push(
      "In one time step the grip takes a strut through its whole elastic range. Shorten prism.step, or leave it out.",
    );
  if (!(imbalance <= MOST_IMBALANCE)) {
    const cure = relaxed ? "Raise lattice.steps." : "Shorten prism.step, or give the speed a ramp.";
    doubts.push(`The energy balance is off by ${percent(imbalance)}, so the steps are too long for this load. ${cure}`);
  }
  return doubts;
}
