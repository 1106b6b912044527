import { channelsOf } from "../channels.ts";
import type { ColourMap } from "../colours.ts";

function rampThrough(...stops: string[]): ColourMap {
  const colours = stops.map(channelsOf);
  return new Uint8Array(4 * 256).map((_, at) => {
    if (at % 4 === 3) return 255;
    const place = ((at >> 2) / 256) * (stops.length - 1);
    const [below, above] = [0, 1].map((step) => colours[Math.floor(place) + step][at % 4]);
    return below + (place % 1) * (above - below);
  });
}

/** From the finest grain to the coarsest. Stone is cool and dull, so that cracks stand out. */
export const STONE = rampThrough("#d9dce1", "#a9b4c2", "#6c7f97");

/** From a hairline to a wide crack. It darkens steadily, and neither end is lost on a light or a dark page. */
export const CRACK = rampThrough("#ffe27a", "#fca63c", "#ec5a29", "#c4203f", "#7d1257");

/** Of a hexahedron: elastic, and with an RVE. */
export const ELASTIC = "#c3cad4";
export const ENRICHED = "#dc3b34";
export const MODELS = rampThrough(ELASTIC, ENRICHED);
