import { extent } from "../../base/arrays.ts";
import { DIVERGING } from "../colours.ts";
import type { ColourScale } from "./layers.ts";

/**
 * One scale for the films of a wave, with rest in its middle. A pulse soon spreads to a fraction of its first height,
 * which would leave it pale, so the scale then ends at the height of the median frame.
 */
export function waveScaleOf(films: readonly (readonly ArrayLike<number>[])[]): ColourScale {
  const peaks = films.map((frames) => frames.map(peakOf));
  const sorted = peaks.flat().toSorted((a, b) => a - b);
  const usual = sorted[sorted.length >> 1];
  const clipped = usual > 0 && peaks.some(([first]) => first > 1.4 * usual);
  const reach = (clipped ? usual : sorted.at(-1)) || 1;
  return { map: DIVERGING, range: [-reach, reach], clipped };
}

const knownPeaks = new WeakMap<ArrayLike<number>, number>();

function peakOf(frame: ArrayLike<number>): number {
  if (!knownPeaks.has(frame))
    knownPeaks.set(frame, Math.max(0, ...extent(frame).filter(Number.isFinite).map(Math.abs)));
  return knownPeaks.get(frame)!;
}
