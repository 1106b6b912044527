// What the reader of a sweep should know about how it was made.
import { brief } from "../../base/text.ts";
import { isClassical, METHOD_KEYS, type Method, methodName, outsideTheory, type Plan } from "../../micro/methods.ts";
import type { Result } from "../result.ts";
import type { Curve } from "./curves.ts";
import type { ResonanceCase } from "./schema.ts";
import type { Workbench } from "./workbench.ts";

export function referenceNote({ reference }: ResonanceCase, bench: Workbench, known: boolean): string {
  if (known)
    return `The reference is ${reference === undefined ? "the exact harmonic mean" : "the one given in the case"}.`;
  if (!bench.aperiodic)
    return "The reference is the periodic unit cell on the same mesh, so errors are those of sampling alone.";
  const { kind, R } = bench.reference().plan;
  return `The reference is the ${kind} estimate at R = ${brief(R)}, which has an error of its own.`;
}

/** Below this size the errors of most media have not reached their final rates. */
const SETTLED_SIZE = 12;

export function slopeNotes({ sizes, samples, micro }: ResonanceCase, curves: readonly Curve[]): string[] {
  if (curves.every(({ envelope }) => envelope.length === 0))
    return ["Envelopes and slopes need sizes a quarter or a half apart. The advisor goes by these sizes alone."];
  if (micro.kind === "random" && samples === 1)
    return ["The slopes of one realisation are mostly noise. Raise the number of samples."];
  return samples === 1 && Math.max(...sizes) < SETTLED_SIZE
    ? [`Slopes of a sweep that ends before R = ${SETTLED_SIZE} can be far from the final ones.`]
    : [];
}

/** `plans` holds those of every method, by rising size. */
export function remarksOn(
  { methods, sizes }: ResonanceCase,
  bench: Workbench,
  plans: ReadonlyMap<number, Plan[]>,
): Pick<Result, "notes" | "warnings"> {
  const notes: string[] = [];
  const warnings: string[] = [];
  const moved = sizes.find((R) => Math.abs(R - bench.boxes.snapped(R)) > 1e-9);
  if (moved !== undefined) {
    const text = `Sizes were moved to fit whole elements, such as ${brief(moved)} to ${brief(bench.boxes.snapped(moved))}.`;
    if (plans.size < new Set(sizes).size)
      warnings.push(`${text} Some now coincide; raise the resolution to keep them apart.`);
    else notes.push(text);
  }

  for (const method of methods) {
    const idle = Object.keys(method).filter(
      (key) => key !== "kind" && !METHOD_KEYS[method.kind].includes(key as keyof Method),
    );
    if (idle.length > 0) notes.push(`${methodName(method)} makes no use of ${idle.join(", ")}.`);
  }

  const lastSizeOf = new Map<string, number>();
  for (const plan of [...plans.values()].flat()) {
    const doubt = isClassical(plan.kind) ? undefined : outsideTheory(plan, bench.scales());
    if (doubt) lastSizeOf.set(doubt, plan.R);
  }
  // Every sweep starts with boxes too small for the theory; only one that never leaves them needs a warning.
  const largest = Math.max(...plans.keys());
  for (const [doubt, R] of lastSizeOf) (R === largest ? warnings : notes).push(`Up to R = ${brief(R)}: ${doubt}`);
  return { notes, warnings };
}
