import { throttled } from "../../cost.ts";
import type { Result } from "../../result.ts";
import type { RunContext } from "../../study.ts";
import type { Rig } from "./rig.ts";

/** Under compression, many more struts are at their boundary. */
const UPDATES_PER_SECOND = { pulled: 3.5e7, pushed: 2.2e7 };
export const PACKING = { share: 0, label: "Packing the aggregate" };
const PARTIAL_MS = 150;
const BREATH_MS = 40;

/**
 * What to await between the frames of a run: it reports, shows the result so far, and lets a cancellation in. Up to the
 * share `known` it shows nothing: the user who has just made the speed jump there has seen that part.
 */
export function watcher(
  context: RunContext,
  label: string,
  resultSoFar: () => Result<object>,
  known = 0,
): (share: number) => Promise<void> {
  const show = throttled(PARTIAL_MS, () => context.partial?.(resultSoFar()));
  let breathedAt = performance.now();
  return async (share) => {
    context.progress({ share, label });
    if (share >= known) show();
    if (performance.now() - breathedAt < BREATH_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    breathedAt = performance.now();
  };
}

/** The same context, for a part of the run that fills its progress between two shares. */
export function stage(context: RunContext, from: number, to: number): RunContext {
  return { ...context, progress: ({ share, label }) => context.progress({ share: from + share * (to - from), label }) };
}

/** The forecast for so many steps on one thread; `sign` is negative in compression. */
export function secondsFor({ struts }: Rig, steps: number, sign: number): number {
  return (steps * struts.length.length) / UPDATES_PER_SECOND[sign < 0 ? "pushed" : "pulled"];
}
