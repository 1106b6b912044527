// From a file's samples to an image: orientation, grey values and labels.
import { extent, product, range, stridesOf, threeAxes } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { grouped } from "../../base/text.ts";
import type { Numbers } from "../bytes.ts";
import type { Image, Segmentation } from "../image.ts";
import type { ReadOptions } from "../reading.ts";

/** A picture with more distinct values than this is a photograph, and gets a threshold. */
export const MAX_LABELS = 32;

/** Values in the lab's order, before they are looked at. */
export interface Samples extends Pick<Image, "format" | "size" | "spacing" | "remarks" | "axes" | "arrays" | "raw"> {
  grey: Numbers;
  /** The value of white, if the format has one. */
  white?: number;
  /** For a colour picture: a number that tells each pixel's colour, and the name of that colour. */
  colours?: { keys: Numbers; nameOf(key: number): string };
  /** Compression has blurred its values. */
  lossy?: boolean;
}

export function checkPixelCount(size: readonly number[]): void {
  if (size.every((count) => Number.isInteger(count) && count >= 1) && product(size) <= LIMITS.pixels) return;
  throw new InputError(
    `The image has ${size.join(" × ")} pixels; the lab takes from 1 to the limit of ${grouped(LIMITS.pixels)}.`,
  );
}

export function emptyLike(values: Numbers, length: number): Numbers {
  return new (values.constructor as new (length: number) => Numbers)(length);
}

/** Reorders an array whose index i has `shape[i]` entries, the last index running fastest unless `firstFastest`. */
export function orient(
  values: Numbers,
  shape: number[],
  axes: string,
  firstFastest = false,
): { size: number[]; grey: Numbers } {
  const named =
    axes
      .toLowerCase()
      .replaceAll("−", "-")
      .match(/-?[^\s,]/g) ?? [];
  const letters = range(shape.length).map((axis) => "xyz"[axis]);
  const indices = letters.map((letter) => named.findIndex((name) => name.endsWith(letter)));
  if (named.length !== shape.length || indices.includes(-1)) {
    throw new InputError(
      `The axes must name each of ${letters.join(", ")} once, as in "${letters.join("")}", not "${axes}".`,
    );
  }
  const strides = firstFastest ? stridesOf(shape) : stridesOf(shape.toReversed()).toReversed();
  const size = indices.map((index) => shape[index]);
  const steps = indices.map((index) => (named[index].startsWith("-") ? -strides[index] : strides[index]));
  const first = steps.reduce((start, step, axis) => start + Math.max(0, -step * (size[axis] - 1)), 0);
  const [nx, ny, nz] = threeAxes(size);
  const [dx, dy, dz] = threeAxes(steps, 0);
  const grey = emptyLike(values, product(size));
  for (let k = 0, to = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0, from = first + k * dz + j * dy; i < nx; i++, from += dx) grey[to++] = values[from];
    }
  }
  return { size, grey };
}

/** The shortest spelling of a value that tells it from its neighbours in the array's precision. */
function valueName(value: number, single: boolean): string {
  const digits = single
    ? range(9).find((more) => Math.fround(Number(value.toPrecision(more + 1))) === value)
    : undefined;
  return String(digits === undefined ? value : Number(value.toPrecision(digits + 1)));
}

function labelsOf({ grey, colours }: Samples): Segmentation | undefined {
  const keys = colours?.keys ?? grey;
  const found = new Map<number, number>();
  const firstPixels: number[] = [];
  const data = new Uint8Array(keys.length);
  for (let pixel = 0, label = 0; pixel < keys.length; pixel++) {
    if (pixel === 0 || keys[pixel] !== keys[pixel - 1]) {
      label = found.get(keys[pixel]) ?? found.size;
      if (label === LIMITS.phases) return undefined;
      if (label === found.size) found.set(keys[pixel], firstPixels.push(pixel) - 1);
    }
    data[pixel] = label;
  }
  const sorted = firstPixels.toSorted((a, b) => grey[a] - grey[b] || keys[a] - keys[b]);
  const ranks = firstPixels.map((pixel) => sorted.indexOf(pixel));
  for (let pixel = 0; pixel < data.length; pixel++) data[pixel] = ranks[data[pixel]];
  const names = sorted.map(
    (pixel) => colours?.nameOf(keys[pixel]) ?? valueName(keys[pixel], keys instanceof Float32Array),
  );
  return { names, data };
}

/** Grains are patches: along every axis, a typical label mostly continues. The grey levels of a scan do not. */
function formsPatches({ names, data }: Segmentation, size: readonly number[]): boolean {
  return stridesOf(size).every((stride) => {
    const [seen, continued] = [new Float64Array(names.length), new Float64Array(names.length)];
    for (let pixel = 0; pixel < data.length; pixel++) {
      seen[data[pixel]]++;
      if (data[pixel] === data[(pixel + stride) % data.length]) continued[data[pixel]]++;
    }
    return continued.map((count, label) => count / seen[label]).toSorted()[names.length >> 1] > 0.4;
  });
}

function pageOf(samples: Samples, page: number): Samples {
  const { size, grey, colours, spacing } = samples;
  const pages = size[2] ?? 1;
  if (page < 1 || page > pages) throw new InputError(`There is no page ${page}: the file has ${pages}.`);
  if (size.length < 3) return samples;
  const cut = (values: Numbers): Numbers => values.slice((page - 1) * size[0] * size[1], page * size[0] * size[1]);
  return {
    ...samples,
    size: size.slice(0, 2),
    spacing: spacing?.slice(0, 2),
    grey: cut(grey),
    colours: colours && { ...colours, keys: cut(colours.keys) },
    remarks: [...samples.remarks, `Page ${page} of ${pages} is used.`],
  };
}

export function imageOf(whole: Samples, { page }: ReadOptions): Image {
  const samples = page === undefined ? whole : pageOf(whole, page);
  const { colours: _colours, white, lossy, ...image } = samples;
  const { grey, size } = image;
  let integers = true;
  for (let pixel = 0; pixel < grey.length; pixel++) {
    if (Number.isInteger(grey[pixel])) continue;
    integers = false;
    if (Number.isFinite(grey[pixel])) continue;
    const place = stridesOf(size).map((stride, axis) => Math.floor(pixel / stride) % size[axis]);
    throw new InputError(`The value at (${place.join(", ")}) is ${grey[pixel]}. Replace what is not a finite number.`);
  }
  const labels = labelsOf(samples);
  const picture = white !== undefined && size.length < 3;
  const few = labels && labels.names.length <= (lossy ? 2 : MAX_LABELS);
  const grains = labels && !few && !picture && !lossy && integers && formsPatches(labels, size);
  return {
    ...image,
    range: white === undefined ? extent(grey) : [0, white],
    whole: integers,
    labels,
    continuous: !few && !grains,
    pages: whole.size[2],
  };
}
