import { InputError, type Path } from "../../../base/errors.ts";
import { brief } from "../../../base/text.ts";

export interface Jump {
  at: number;
  factor: number;
}

/** A speed or a strain rate that jumps on the way. Jumps may come in any order. */
export interface Schedule {
  speed: number;
  jumps: readonly Jump[];
}

/** A stretch of the way that is covered at one speed. */
export interface Leg {
  from: number;
  to: number;
  speed: number;
}

const SPEED_LIMITS = [1e-15, 1e9];

/** The speed from `place` onwards. */
export function speedAt({ speed, jumps }: Schedule, place: number): number {
  const product = jumps.reduce((own, { at, factor }) => (at <= place ? own * factor : own), speed);
  // So that a jump and its inverse lead back to the very same speed.
  return Number(product.toPrecision(12));
}

export function legsOf(schedule: Schedule, end: number): Leg[] {
  const starts = [...new Set([0, ...schedule.jumps.map(({ at }) => at)])].filter((at) => at < end);
  starts.sort((a, b) => a - b);
  return starts.map((from, leg) => ({ from, to: starts[leg + 1] ?? end, speed: speedAt(schedule, from) }));
}

/** Where the last leg starts. */
export function lastJump(schedule: Schedule, end: number): number {
  return legsOf(schedule, end).at(-1)!.from;
}

export function durationOf(schedule: Schedule, end: number): number {
  return legsOf(schedule, end).reduce((total, { from, to, speed }) => total + (to - from) / speed, 0);
}

/** Each speed that occurs, once. */
export function speedsOf(schedule: Schedule, end: number): number[] {
  return [...new Set(legsOf(schedule, end).map(({ speed }) => speed))];
}

/** Refuses speeds that mean nothing, and gives a warning for each jump that the run never reaches. */
export function checkSchedule(schedule: Schedule, end: number, path: Path): string[] {
  const wild = speedsOf(schedule, end).find((speed) => speed < SPEED_LIMITS[0] || speed > SPEED_LIMITS[1]);
  if (wild !== undefined) {
    throw new InputError(
      `The speed reaches ${brief(wild)}. Keep it between ${SPEED_LIMITS.map(brief).join(" and ")}.`,
      {
        path,
      },
    );
  }
  return schedule.jumps
    .filter(({ at }) => at >= end)
    .map(({ at }) => `The jump at ${brief(at)} has no effect, since the run ends at ${brief(end)}.`);
}

/** Cusatis (2011) counts 180, 1.8 and 0.03 s for 3.3e-5, 3.3e-3 and 0.2 /s: the time to a strain of about 0.6 %. */
export function eventSeconds(strainRate: number): number {
  return 0.006 / strainRate;
}
