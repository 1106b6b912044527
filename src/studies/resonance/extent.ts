import type { MicroSpec } from "../../micro/medium/medium.ts";
import { DEFAULT_EXTENT } from "../../micro/medium/random-medium.ts";
import type { ResonanceCase } from "./schema.ts";

/** The box that stands in for the whole of an aperiodic medium. */
export function referenceSize({ sizes }: Pick<ResonanceCase, "sizes">): number {
  return Math.ceil(1.5 * Math.max(...sizes));
}

/** A random field must not repeat within twice the largest box, so unless the case fixes its extent, it grows to fit. */
export function microOfSweep(document: Pick<ResonanceCase, "micro" | "sizes" | "dimension">): MicroSpec {
  const { micro, sizes, dimension } = document;
  if (micro.kind !== "random" || micro.extent !== undefined) return micro;
  return { ...micro, extent: Math.max(DEFAULT_EXTENT[dimension - 1], 2 * Math.max(...sizes)) };
}
