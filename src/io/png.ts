import { decode, type DecodedPng, hasPngSignature } from "fast-png";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import { grouped } from "../base/text.ts";
import { type Image, MAX_LABELS } from "./image.ts";

export function isPng(bytes: Uint8Array): boolean {
  return hasPngSignature(bytes);
}

function decodeChecked(bytes: Uint8Array): DecodedPng {
  if (bytes.length < 33) throw new InputError("The PNG file is cut short: it ends within its header.");
  const header = new DataView(bytes.buffer, bytes.byteOffset);
  const [width, height] = [header.getUint32(16), header.getUint32(20)];
  if (width * height > LIMITS.pixels || width * height === 0) {
    throw new InputError(
      `The image has ${width} × ${height} pixels; the lab takes from 1 to ${grouped(LIMITS.pixels)}.`,
    );
  }
  // The decoder does not unpack these correctly.
  if (bytes[28] === 1 && bytes[24] < 8) {
    throw new InputError(`The PNG is interlaced with ${bytes[24]}-bit pixels. Save it without interlacing.`);
  }
  try {
    return decode(bytes, { checkCrc: true });
  } catch (error) {
    throw new InputError(`The PNG file is damaged or cut short (${(error as Error).message}).`);
  }
}

/** Fills `rgba` with the colour of a pixel, counted from the top left, on the scale of the file's samples. */
function colourReader(png: DecodedPng, white: number): (column: number, row: number, rgba: number[]) => void {
  const { data, width, depth, channels, palette, transparency } = png;
  const rowBytes = Math.ceil((width * depth) / 8);
  const sample = (column: number, row: number, channel: number): number => {
    if (depth >= 8) return data[(row * width + column) * channels + channel];
    const bit = column * depth;
    return (data[row * rowBytes + (bit >> 3)] >> (8 - depth - (bit & 7))) & (2 ** depth - 1);
  };
  return (column, row, rgba) => {
    if (palette && channels === 1) {
      const entry = palette[sample(column, row, 0)] ?? [0, 0, 0];
      for (let channel = 0; channel < 4; channel++) rgba[channel] = entry[channel] ?? white;
      return;
    }
    for (let channel = 0; channel < 3; channel++) rgba[channel] = sample(column, row, channels < 3 ? 0 : channel);
    const keyedOut = transparency?.every((value, channel) => value === rgba[channel]);
    rgba[3] = channels % 2 === 0 ? sample(column, row, channels - 1) : keyedOut ? 0 : white;
  };
}

function labelName([red, green, blue, alpha]: number[], white: number): string {
  if (alpha === 0) return "transparent";
  const hex = (value: number): string => value.toString(16).padStart(white > 255 ? 4 : 2, "0");
  const colour = red === green && green === blue ? String(red) : `#${hex(red)}${hex(green)}${hex(blue)}`;
  return alpha === white ? colour : `${colour} at alpha ${alpha}`;
}

/** Reads grey, colour and palette images of any depth. Transparent parts are seen against white. */
export function readPng(bytes: Uint8Array): Image {
  const png = decodeChecked(bytes);
  const { width, height } = png;
  const white = png.palette && png.channels === 1 ? 255 : 2 ** png.depth - 1;
  const read = colourReader(png, white);
  const grey = new Uint16Array(width * height);
  const labelOf = new Uint8Array(grey.length);
  const labels: { rgba: number[]; grey: number }[] = [];
  const rgba = [0, 0, 0, 0];
  const matches = (label: { rgba: number[] }): boolean => label.rgba.every((value, channel) => value === rgba[channel]);

  for (let row = 0; row < height; row++) {
    for (let column = 0, pixel = (height - 1 - row) * width; column < width; column++, pixel++) {
      read(column, row, rgba);
      if (rgba[3] === 0) rgba.fill(0);
      const opacity = rgba[3] / white;
      grey[pixel] = Math.round(opacity * (0.299 * rgba[0] + 0.587 * rgba[1] + 0.114 * rgba[2]) + (1 - opacity) * white);
      if (labels.length > MAX_LABELS) continue;
      const known = labels.findIndex(matches);
      labelOf[pixel] = known >= 0 ? known : labels.push({ rgba: [...rgba], grey: grey[pixel] }) - 1;
    }
  }

  const animated = new TextDecoder("latin1").decode(bytes.subarray(0, 4096)).split("IDAT")[0].includes("acTL");
  const remarks = animated ? ["The file is an animation; its first picture is used."] : [];
  const image: Image = { size: [width, height], grey, white, remarks };
  if (labels.length > MAX_LABELS) return image;
  const sorted = labels.toSorted((a, b) => a.grey - b.grey);
  const ranks = labels.map((label) => sorted.indexOf(label));
  const names = sorted.map((label) => labelName(label.rgba, white));
  return { ...image, labels: { names, data: labelOf.map((label) => ranks[label]) } };
}
