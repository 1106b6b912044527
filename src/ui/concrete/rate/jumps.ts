// Jumps of the speed during a run. They are written into the case, so that a link repeats them.
import type { Jump } from "../../../studies/concrete/rate/speeds.ts";
import { sectionOf } from "../../../studies/concrete/settings.ts";
import type { ConcreteDocument } from "../state.ts";

export type JumpSection = "prism" | "notched" | "strut";

export const MOST_JUMPS = 20;
/** In shares of the run: how far past the peak, or past the last jump, a jump is put once the film is over. */
const AFTERWARDS = 0.08;

export function jumpSectionOf({ experiment }: ConcreteDocument): JumpSection {
  return experiment === "notched" || experiment === "strut" ? experiment : "prism";
}

export function scheduleOf(document: ConcreteDocument): { speed: number; jumps: Jump[] } {
  const keys = sectionOf(document, jumpSectionOf(document));
  return { speed: "speeds" in keys ? keys.speeds[0] : keys.rate, jumps: keys.jumps };
}

/** The frame of a new jump: the one on screen, or if that is the last, one that leaves something to see. */
export function jumpFrame(
  shown: number,
  times: readonly number[],
  loads: readonly number[],
  jumps: readonly Jump[],
): number {
  const last = times.length - 1;
  if (shown < last) return Math.max(1, shown);
  const latest = Math.max(0, ...jumps.map(({ at }) => at));
  const from = latest > 0 ? times.findLastIndex((time) => time <= latest) : loads.indexOf(Math.max(...loads));
  return Math.min(last - 1, from + Math.ceil(AFTERWARDS * last));
}

/** What came later is forgotten, as the test now takes another course. Jumps at one place join, and may cancel. */
export function withJump(jumps: readonly Jump[], place: number, factor: number): Jump[] {
  const at = Number(place.toPrecision(4));
  const joined = jumps.reduce((product, jump) => (jump.at === at ? product * jump.factor : product), factor);
  const earlier = jumps.filter((jump) => jump.at < at);
  return Math.abs(joined - 1) < 1e-9 ? earlier : [...earlier, { at, factor: Number(joined.toPrecision(12)) }];
}
