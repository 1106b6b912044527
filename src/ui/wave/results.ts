import type { WaveMeasured, WaveValues } from "../../studies/hmm/wave/values.ts";
import type { LaneState } from "../state/run-store.ts";

export function waveValuesOf({ shown }: LaneState): WaveValues | undefined {
  return (shown?.result.values as { wave?: WaveValues } | undefined)?.wave;
}

export function waveSecondsOf({ shown }: LaneState): WaveMeasured | undefined {
  return shown?.result.measured?.wave as WaveMeasured | undefined;
}
