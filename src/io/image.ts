// Pictures and volumes, and how they become cells of pixels.
import { extent } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { brief } from "../base/text.ts";
import type { Phase, PixelsSpec } from "../micro/medium/medium.ts";
import type { Numbers } from "./bytes.ts";
import { type ArrayChoice, phasesNamed } from "./reading.ts";

/** Pixels run along x first, and the row at y = 0 (the bottom of the picture) comes first. */
export interface Image {
  format: string;
  size: number[];
  /** The sides of a pixel, if the file says that they differ. */
  spacing?: number[];
  /** The file's own value, or the luminance of a colour. */
  grey: Numbers;
  /** The values of black and white; for an array, its least and greatest. */
  range: [number, number];
  /** Whether all values are whole numbers. */
  whole: boolean;
  /** Present if each distinct value could be a phase: their names, darkest first, and each pixel's index among them. */
  labels?: Segmentation;
  /** Whether it looks like a photograph or a field, and so gets a threshold unless labels are asked for. */
  continuous: boolean;
  /** What was assumed or left out in reading the file. */
  remarks: string[];
  /** The choices that the file left open, as they were made. */
  axes?: string;
  arrays?: ArrayChoice;
  raw?: { size: number[]; type: string };
  /** The pages of the volume that this is, or is a page of. */
  pages?: number;
}

export interface Segmentation {
  names: string[];
  data: Uint8Array;
}

/** Halfway between the darkest and the brightest value: 128 for a full 8-bit range. */
export function middleThreshold({ grey, whole }: Image): number {
  const [darkest, brightest] = extent(grey);
  return whole ? Math.ceil((darkest + brightest) / 2) : tidy(darkest / 2 + brightest / 2, brightest - darkest);
}

/** A value rounded to about a ten-thousandth of `spread`. */
function tidy(value: number, spread: number): number {
  const digits = 5 + Math.ceil(Math.log10(Math.abs(value) / spread || 1));
  return Number(value.toPrecision(Math.min(17, Math.max(1, digits))));
}

/** Counts in equal bins over the image's range, and the value at which each bin starts. */
export function histogram(image: Image, bins: number): { counts: Float64Array; startOf(bin: number): number } {
  const { grey, range, whole } = image;
  const width = (range[1] - range[0] + Number(whole)) / bins || 1;
  const counts = new Float64Array(bins);
  for (let i = 0; i < grey.length; i++) counts[Math.min(bins - 1, Math.floor((grey[i] - range[0]) / width))]++;
  return { counts, startOf: (bin) => range[0] + bin * width };
}

/** The threshold that best separates two classes of grey (Otsu 1979). */
export function otsuThreshold(image: Image): number {
  const spread = image.range[1] - image.range[0];
  const { counts, startOf } = histogram(image, image.whole ? Math.min(65_536, spread + 1) : 1024);
  const total = image.grey.length;
  const mean = counts.reduce((moment, count, bin) => moment + count * bin, 0) / total;
  let best = { bin: 0, between: 0 };
  for (let bin = 1, dark = 0, moment = 0; bin < counts.length; bin++) {
    dark += counts[bin - 1];
    moment += counts[bin - 1] * (bin - 1);
    const between = (mean * dark - moment) ** 2 / (dark * (total - dark));
    if (dark < total && between > best.between) best = { bin, between };
  }
  if (best.bin === 0) return middleThreshold(image);
  return image.whole ? Math.ceil(startOf(best.bin)) : tidy(startOf(best.bin), spread);
}

/** With a threshold, two phases: below it and from it up. Without, the image's labels, unless it is continuous. */
export function segment(image: Image, threshold?: number): Segmentation {
  if (threshold === undefined && image.labels && !image.continuous) return image.labels;
  const level = threshold ?? middleThreshold(image);
  const { grey, range } = image;
  if (!(level >= range[0] && level <= range[1])) {
    const [least, greatest] = range.map((value) => (image.whole ? String(value) : brief(value)));
    throw new InputError(`The threshold must lie between ${least} and ${greatest}, the grey values of this image.`);
  }
  const data = new Uint8Array(grey.length);
  for (let i = 0; i < data.length; i++) data[i] = grey[i] >= level ? 1 : 0;
  return { names: [`dark (< ${level})`, `bright (≥ ${level})`], data };
}

/** The sides of the cell: the image's proportions, with the longest side 1. */
export function periodOfImage({ size, spacing }: Image): number[] {
  const sides = size.map((count, axis) => count * (spacing?.[axis] ?? 1));
  const period = sides.map((side) => side / Math.max(...sides));
  return spacing ? period.map((side) => Number(side.toPrecision(14))) : period;
}

export function cellOfImage(image: Image, { names, data }: Segmentation): { micro: PixelsSpec; phases: Phase[] } {
  return {
    micro: { kind: "pixels", size: image.size, data: Array.from(data), period: periodOfImage(image), aperiodic: false },
    phases: phasesNamed(names),
  };
}
