import { extent } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Phase, PixelsSpec } from "../micro/medium/medium.ts";

/** An image with more distinct values than this is a photograph, and gets a threshold. */
export const MAX_LABELS = 32;

/** Pixels run along x first, and the row at y = 0 (the bottom of the picture) comes first. */
export interface Image {
  size: number[];
  /** The file's own grey value, or the luminance of a colour. */
  grey: Uint16Array;
  /** The grey value of white. */
  white: number;
  /** Present if the image has few distinct values: their names, darkest first, and each pixel's index among them. */
  labels?: { names: string[]; data: Uint8Array };
  /** What was assumed or left out in reading the file. */
  remarks: string[];
}

export interface Segmentation {
  names: string[];
  data: Uint8Array;
}

/** Halfway between the darkest and the brightest value: 128 for a full 8-bit range. */
export function middleThreshold({ grey }: Image): number {
  const [darkest, brightest] = extent(grey);
  return Math.ceil((darkest + brightest) / 2);
}

export function histogram({ grey, white }: Image): Float64Array {
  const counts = new Float64Array(white + 1);
  for (const value of grey) counts[value]++;
  return counts;
}

/** The threshold that best separates two classes of grey (Otsu 1979). */
export function otsuThreshold(image: Image): number {
  const counts = histogram(image);
  const total = image.grey.length;
  const mean = counts.reduce((moment, count, value) => moment + count * value, 0) / total;
  let best = { threshold: middleThreshold(image), spread: 0 };
  for (let threshold = 1, dark = 0, moment = 0; threshold < counts.length; threshold++) {
    dark += counts[threshold - 1];
    moment += counts[threshold - 1] * (threshold - 1);
    const spread = (mean * dark - moment) ** 2 / (dark * (total - dark));
    if (dark < total && spread > best.spread) best = { threshold, spread };
  }
  return best.threshold;
}

/** With a threshold, two phases: below it and from it up. Without, the image's labels if it has them. */
export function segment(image: Image, threshold?: number): Segmentation {
  if (threshold === undefined && image.labels) return image.labels;
  const level = threshold ?? middleThreshold(image);
  if (!(level >= 0 && level <= image.white)) {
    throw new InputError(`The threshold must lie between 0 and ${image.white}, the grey values of this image.`);
  }
  return {
    names: [`dark (< ${level})`, `bright (≥ ${level})`],
    data: Uint8Array.from(image.grey, (value) => Number(value >= level)),
  };
}

/** A cell with the image's proportions and its longest side 1. The moduli are placeholders: 1, 10, 20, … */
export function cellOfImage({ size }: Image, { names, data }: Segmentation): { micro: PixelsSpec; phases: Phase[] } {
  const period = size.map((count) => count / Math.max(...size));
  return {
    micro: { kind: "pixels", size, data: Array.from(data), period, aperiodic: false },
    phases: names.map((name, index) => ({ name, a: Math.max(1, 10 * index) })),
  };
}
