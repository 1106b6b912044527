import type { ReducedMeasured, ReducedValues, SearchValues } from "../../studies/hmm/reduced/values.ts";
import type { LaneState } from "../state/run-store.ts";

interface ShownBasis {
  values?: ReducedValues;
  measured?: ReducedMeasured;
  /** During the offline stage. */
  growing?: SearchValues;
}

export function shownBasis({ shown }: LaneState): ShownBasis {
  const { values, measured } = shown?.result ?? {};
  const own = (values as { reducedBasis?: ReducedValues | { growing: SearchValues } } | undefined)?.reducedBasis;
  return own && "growing" in own ? own : { values: own, measured: measured?.reducedBasis as ReducedMeasured };
}
