import { deferred } from "../shell/deferred.tsx";
import { type Clock, useView } from "../state/view-store.ts";

/** The frame that a clock points at, of `count` frames. */
export function useFrame(clock: Clock, count: number): number {
  return useView((view) => Math.max(0, Math.round(view.clocks[clock] * (count - 1))));
}

export const TimeSlider = deferred(async () => (await import("../player/Transport.tsx")).Transport);
