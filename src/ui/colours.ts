import { range } from "../base/arrays.ts";
import type { Grain } from "../geometry/generators/pattern.ts";
import type { Phase } from "../micro/medium/medium.ts";
import { channelsOf } from "./channels.ts";

/** 256 colours as RGBA bytes. */
export type ColourMap = Uint8Array;

export { DIVERGING, HEAT, VIRIDIS } from "virtual:colour-maps";

export function cssGradient(map: ColourMap): string {
  const stops = range(16).map((stop) => `rgb(${map.subarray(68 * stop, 68 * stop + 3).join(" ")})`);
  return `linear-gradient(to right, ${stops.join()})`;
}

const PHASE_COLOURS = ["#a9c4e8", "#f0a63c", "#3f9c80", "#c9577a", "#6b5fb5", "#8a6a4a", "#d8d25a", "#4d5b6c"];

export function phaseColour(index: number): string {
  return PHASE_COLOURS[index % PHASE_COLOURS.length];
}

/** Entry i is the colour of phase i; voids are transparent. */
export function phaseMap(phases: readonly Phase[]): ColourMap {
  const map = new Uint8Array(4 * 256);
  const colours = PHASE_COLOURS.map(channelsOf);
  for (let index = 0; index < 256; index++) {
    map.set(colours[index % colours.length], 4 * index);
    map[4 * index + 3] = phases[index]?.void ? 0 : 255;
  }
  return map;
}

/** Entry i is the colour of grain i: that of its phase, lighter or darker so that neighbours differ. */
export function grainMap(phases: readonly Phase[], grains: readonly Grain[]): ColourMap {
  const ofPhases = phaseMap(phases);
  return new Uint8Array(ofPhases.length).map((_, at) => {
    const grain = at >> 2;
    const channel = ofPhases[4 * (grains[grain]?.phase ?? 0) + (at & 3)];
    const shade = 0.5 * ((grain * 0.382) % 1) - 0.25;
    return (at & 3) === 3 ? channel : channel + shade * (shade > 0 ? 255 - channel : channel);
  });
}

export const SERIES_COLOURS = [
  "#2f6fdb",
  "#e8730c",
  "#1a9a6c",
  "#d13d6b",
  "#8a5cd6",
  "#0c9bb5",
  "#b08a00",
  "#7c8796",
  "#a0522d",
  "#d95fd0",
];

export function seriesColour(group: number): string {
  return SERIES_COLOURS[group % SERIES_COLOURS.length];
}
