import { decode } from "jpeg-js";
import { InputError } from "../../base/errors.ts";
import { LIMITS } from "../../base/limits.ts";
import { byteText, span, viewOf } from "../bytes.ts";
import { axesOfOrientation, colourSamples } from "./colour.ts";
import { checkPixelCount, type Samples } from "./samples.ts";
import { directoriesOf } from "./tiff-tags.ts";

const [EXIF, START_OF_SCAN] = [0xe1, 0xda];
const HUFFMAN_FRAMES = [0xc0, 0xc1, 0xc2];
const OTHER_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];

export function isJpeg(bytes: Uint8Array): boolean {
  return bytes[0] === 0xff && bytes[1] === 0xd8 && bytes[2] === 0xff;
}

function orientationIn(exif: Uint8Array): number | undefined {
  try {
    const [tags] = directoriesOf(exif);
    return tags?.("orientation")?.[0];
  } catch {
    return undefined;
  }
}

/** Checks the segments before the first scan, and gives the Exif orientation. */
function surveyHeader(bytes: Uint8Array): number | undefined {
  let orientation: number | undefined;
  for (let at = 2; bytes[at] === 0xff && bytes[at + 1] !== START_OF_SCAN;) {
    const marker = bytes[at + 1];
    if (marker === 0xff) {
      at++;
      continue;
    }
    const length = viewOf(span(bytes, at + 2, 2, "the JPEG header")).getUint16(0);
    const body = span(bytes, at + 4, length - 2, "the JPEG header");
    if (marker === EXIF && byteText(body.subarray(0, 4)) === "Exif") orientation = orientationIn(body.subarray(6));
    if (OTHER_FRAMES.includes(marker) || (HUFFMAN_FRAMES.includes(marker) && body[0] !== 8)) {
      throw new InputError("The JPEG is lossless, arithmetic or of 12 bits. Save it as a PNG or a plain JPEG.");
    }
    if (HUFFMAN_FRAMES.includes(marker)) checkPixelCount([256 * body[3] + body[4], 256 * body[1] + body[2]]);
    at += 2 + length;
  }
  return orientation;
}

/** As RGB. `transform` says whether the file holds YCbCr, where its own markers cannot tell. */
export function decodeJpeg(
  bytes: Uint8Array,
  transform?: boolean,
  pixels: number = LIMITS.pixels,
): { width: number; height: number; data: Uint8Array } {
  try {
    return decode(bytes, {
      useTArray: true,
      formatAsRGBA: false,
      colorTransform: transform,
      maxResolutionInMP: pixels / 1e6,
      maxMemoryUsageInMB: 1024,
    });
  } catch {
    throw new InputError("The JPEG data are damaged or cut short.");
  }
}

export function readJpeg(bytes: Uint8Array): Samples {
  const orientation = surveyHeader(bytes) ?? 1;
  const { width, height, data } = decodeJpeg(bytes);
  checkPixelCount([width, height]);
  const read = (pixel: number, rgba: number[]): void => {
    for (let channel = 0; channel < 3; channel++) rgba[channel] = data[3 * pixel + channel];
    rgba[3] = 255;
  };
  return {
    format: "JPEG",
    ...colourSamples([width, height], 255, read, axesOfOrientation(orientation)),
    lossy: true,
    remarks: orientation > 1 ? ["The picture is turned upright, as its Exif tag asks."] : [],
  };
}
