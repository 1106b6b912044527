// The colours of grains and their boundaries. The thumbnails use them too.
import { channelsOf } from "../channels.ts";
import type { ColourMap } from "../colours.ts";

function rampOf(...stops: string[]): ColourMap {
  const colours = stops.map(channelsOf);
  return new Uint8Array(4 * 256).map((_, at) => {
    const place = ((at >> 2) / 255) * (stops.length - 1);
    const below = Math.min(stops.length - 2, Math.floor(place));
    const [from, to] = [below, below + 1].map((stop) => colours[stop][at & 3] ?? 255);
    return Math.round(from + (place - below) * (to - from));
  });
}

/** Pale, so that cracks stand out; it returns to its start, as an orientation does after 180°. */
export const GRAINS = rampOf("#f4ead6", "#d9c9a6", "#c2cbb2", "#e2e9dc", "#c9c3cf", "#e6d3c8", "#f4ead6");
export const DAMAGE = rampOf("#8d8a82", "#f2b62c", "#f2711c", "#dc1f36", "#a1003c");
/** For the indicators: pale where all is well. */
export const ALARM = rampOf("#d9ecfb", "#9ccbee", "#5a9bd6", "#3b62b9", "#3a2a8c");
export const PLAIN = { light: rampOf("#dfe3ea", "#dfe3ea"), dark: rampOf("#46516a", "#46516a") };

/** From 0 to 1 along `GRAINS`. */
export function grainShade(degrees: number): number {
  return (((degrees % 180) + 180) % 180) / 180;
}

export function colourAt(map: ColourMap, share: number): string {
  const at = 4 * Math.round(255 * share);
  return `rgb(${map.subarray(at, at + 3).join(" ")})`;
}
