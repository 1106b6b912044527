// PNG, after the W3C recommendation: every colour type and depth, with or without interlacing.
import { InputError } from "../../base/errors.ts";
import { byteText, crc32, inflateZlib, joinBytes, packedSample, viewOf } from "../bytes.ts";
import { type ColourReader, colourSamples } from "./colour.ts";
import { checkPixelCount, type Samples } from "./samples.ts";

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const CHANNELS: Record<number, number | undefined> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };
const PALETTE = 3;
/** The first column and row of each pass of Adam7, and its steps between them. */
const PASSES = "0088 4088 0448 2044 0224 1022 0112".split(" ").map((pass) => Array.from(pass, Number));

export function isPng(bytes: Uint8Array): boolean {
  return SIGNATURE.every((byte, at) => bytes[at] === byte);
}

function damaged(problem: string): InputError {
  return new InputError(`The PNG file is damaged or cut short: ${problem}.`);
}

function chunksOf(bytes: Uint8Array): Map<string, Uint8Array[]> {
  const view = viewOf(bytes);
  const chunks = new Map<string, Uint8Array[]>();
  for (let at = SIGNATURE.length; !chunks.has("IEND");) {
    const end = at + 8 + (at + 4 <= bytes.length ? view.getUint32(at) : 0);
    if (end + 4 > bytes.length) throw damaged("it has no end");
    if (crc32(bytes.subarray(at + 4, end)) !== view.getUint32(end)) throw damaged("a checksum is wrong");
    const name = byteText(bytes.subarray(at + 4, at + 8));
    if (!chunks.has(name)) chunks.set(name, []);
    chunks.get(name)!.push(bytes.subarray(at + 8, end));
    at = end + 4;
  }
  return chunks;
}

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  return fromLeft <= fromAbove && fromLeft <= fromCorner ? left : fromAbove <= fromCorner ? above : corner;
}

/** Undoes the filter of the row that starts at `start`, after its filter byte. */
function unfilter(data: Uint8Array, start: number, length: number, pixelBytes: number, first: boolean): void {
  const filter = data[start - 1];
  if (filter > 4) throw damaged("a row has an unknown filter");
  for (let i = 0, at = start; filter > 0 && i < length; i++, at++) {
    const left = i < pixelBytes ? 0 : data[at - pixelBytes];
    const above = first ? 0 : data[at - length - 1];
    if (filter < 4) data[at] += filter === 1 ? left : filter === 2 ? above : (left + above) >> 1;
    else data[at] += paeth(left, above, first || i < pixelBytes ? 0 : data[at - length - 1 - pixelBytes]);
  }
}

function decodeSamples(
  packed: Uint8Array,
  [width, height]: number[],
  channels: number,
  depth: number,
  interlaced: boolean,
): Uint16Array {
  const passes = (interlaced ? PASSES : [[0, 0, 1, 1]])
    .map(([left, top, across, down]) => {
      const [columns, rows] = [Math.ceil((width - left) / across), Math.ceil((height - top) / down)];
      return { left, top, across, down, columns, rows, rowBytes: Math.ceil((columns * channels * depth) / 8) };
    })
    .filter(({ columns, rows }) => columns > 0 && rows > 0);
  const data = inflateZlib(
    packed,
    passes.reduce((length, { rows, rowBytes }) => length + rows * (rowBytes + 1), 0),
  );
  const samples = new Uint16Array(width * height * channels);
  let start = 1;
  for (const { left, top, across, down, columns, rows, rowBytes } of passes) {
    for (let row = 0; row < rows; row++, start += rowBytes + 1) {
      unfilter(data, start, rowBytes, Math.ceil((channels * depth) / 8), row === 0);
      for (let column = 0, i = 0; column < columns; column++) {
        const to = ((top + row * down) * width + left + column * across) * channels;
        for (let channel = 0; channel < channels; channel++, i++) {
          samples[to + channel] =
            depth === 16 ? (data[start + 2 * i] << 8) | data[start + 2 * i + 1] : packedSample(data, start, i, depth);
        }
      }
    }
  }
  return samples;
}

export function readPng(bytes: Uint8Array): Samples {
  const chunks = chunksOf(bytes);
  const [header, palette, transparency] = ["IHDR", "PLTE", "tRNS"].map((name) => chunks.get(name)?.[0]);
  if (header?.length !== 13) throw damaged("it has no header");
  const size = [viewOf(header).getUint32(0), viewOf(header).getUint32(4)];
  const [depth, colourType, , , interlace] = header.subarray(8);
  const channels = CHANNELS[colourType];
  checkPixelCount(size);
  if (!channels || ![1, 2, 4, 8, 16].includes(depth)) throw damaged("its colour type or depth is unknown");
  if (colourType === PALETTE && !palette) throw damaged("it has no palette");
  const samples = decodeSamples(joinBytes(chunks.get("IDAT") ?? []), size, channels, depth, interlace === 1);
  const white = colourType === PALETTE ? 255 : 2 ** depth - 1;

  const fromPalette: ColourReader = (pixel, rgba) => {
    for (let channel = 0; channel < 3; channel++) rgba[channel] = palette![3 * samples[pixel] + channel] ?? 0;
    rgba[3] = transparency?.[samples[pixel]] ?? white;
  };
  const direct: ColourReader = (pixel, rgba) => {
    let keyedOut = transparency !== undefined;
    for (let channel = 0; channel < 3; channel++) {
      const own = channels < 3 ? 0 : channel;
      rgba[channel] = samples[pixel * channels + own];
      keyedOut &&= rgba[channel] === 256 * transparency![2 * own] + transparency![2 * own + 1];
    }
    rgba[3] = channels % 2 === 0 ? samples[(pixel + 1) * channels - 1] : keyedOut ? 0 : white;
  };
  return {
    format: `PNG, ${depth} bit`,
    ...colourSamples(size, white, colourType === PALETTE ? fromPalette : direct),
    remarks: chunks.has("acTL") ? ["The file is an animation; its first picture is used."] : [],
  };
}
