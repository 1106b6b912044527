import { InputError } from "../base/errors.ts";
import { checkFileSize } from "../base/limits.ts";
import type { Case } from "../studies/registry.ts";
import { readCase } from "./case-file.ts";
import type { Image } from "./image.ts";
import { isPng, readPng } from "./png.ts";
import { decodeText } from "./text.ts";

export type Opened = { kind: "case"; document: Case } | { kind: "image"; image: Image };

const OTHER_IMAGES: [name: string, start: RegExp][] = [
  ["JPEG", /^ÿØÿ/],
  ["TIFF", /^(?:II\*|MM.\*)/s],
  ["GIF", /^GIF8/],
  ["BMP", /^BM/],
  ["WebP", /^RIFF/],
];

/** Reads a file of any kind that the lab knows, told from its first bytes and never from its name. */
export function openFile(bytes: Uint8Array): Opened {
  checkFileSize(bytes.length);
  if (isPng(bytes)) return { kind: "image", image: readPng(bytes) };
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  const other = OTHER_IMAGES.find(([, pattern]) => pattern.test(start));
  if (other) throw new InputError(`This is a ${other[0]} image, and the lab reads PNG. Save it as a PNG.`);
  return { kind: "case", document: readCase(decodeText(bytes)) };
}
