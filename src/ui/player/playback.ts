// The pace of a film.

export const SPEEDS = [0.25, 0.5, 1, 2, 4];

const FRAMES_PER_SECOND = 24;
/** A film of few frames is slowed to last this long. */
const LEAST_SECONDS = 5;
/** It rests on its last frame, and then begins again. */
const REST_SECONDS = 1;
/** After a longer stall, or a time in a hidden tab, it goes on from where it was. */
const LONGEST_TICK_SECONDS = 0.25;

export interface Reel {
  /** The number of the film's last frame, and of the last that is there. */
  last: number;
  arrived: number;
  /** More frames are on their way. */
  growing: boolean;
}

/** Frames per second. */
export function rateOf(last: number, speed: number): number {
  return speed * Math.min(FRAMES_PER_SECOND, Math.max(1, last) / LEAST_SECONDS);
}

/** Where a film is after `seconds`, in frames. Beyond the last frame, it is resting there. */
export function advance(position: number, seconds: number, speed: number, { last, arrived, growing }: Reel): number {
  const rate = rateOf(last, speed);
  const next = position + rate * Math.min(seconds, LONGEST_TICK_SECONDS);
  if (growing) return Math.min(next, arrived);
  return next > arrived + Math.max(1, rate * REST_SECONDS) ? 0 : next;
}
