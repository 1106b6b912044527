import { interpolateInferno, interpolateRdBu, interpolateViridis } from "d3-scale-chromatic";
import type { Plugin } from "vite";
import { range } from "../base/arrays.ts";
import { channelsOf } from "./channels.ts";

const MODULE = "virtual:colour-maps";

const MAPS: Record<string, (share: number) => string> = {
  VIRIDIS: interpolateViridis,
  HEAT: (share) => interpolateInferno(0.1 + 0.88 * share),
  DIVERGING: (share) => interpolateRdBu(1 - share),
};

/** Offers the colour maps as tables of 256 RGBA colours, which weigh far less than the code that makes them. */
export function colourMapsPlugin(): Plugin {
  const tables = Object.entries(MAPS).map(([name, colourAt]) => {
    const bytes = range(256).flatMap((step) => [...channelsOf(colourAt(step / 255)), 255]);
    return `export const ${name} = Uint8Array.of(${bytes.join()});`;
  });
  return {
    name: "colour-maps",
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load: (id) => (id === `\0${MODULE}` ? tables.join("\n") : undefined),
  };
}
